using System.Linq;
using Kind = ModioDl.DeviceLoginItemKind;

namespace ModioDl
{
    /// <summary>Decides what a screen reader says about a page. ScreenReaderPage passes the answers to Unity.</summary>
    internal static class SpokenPage
    {
        /// <summary>Whether the page must be announced, which is so for a new page, code or error but not for a countdown.</summary>
        public static bool NeedsAnnouncement(DeviceLoginPage before, DeviceLoginPage page)
            => page.Name != before.Name || page.Items.Count != before.Items.Count
                || page.Code?.Code != before.Code?.Code || page.Error?.Name != before.Error?.Name;

        /// <summary>Returns the position of the item to read out first: the terms, the code or the error, and otherwise the headline.</summary>
        public static int FirstToRead(DeviceLoginPage page)
        {
            int headline = 0;
            for (int i = 0; i < page.Items.Count; i++)
            {
                Kind kind = page.Items[i].Kind;
                if (kind == Kind.Terms || kind == Kind.Code || (kind == Kind.Text && page.Error != null)) return i;
                if (kind == Kind.Headline) headline = i;
            }
            return headline;
        }

        /// <summary>
        /// Returns what to say for the item at this position. The code is spelled one character at a time, after the
        /// instructions and the URL, so that its label alone is enough to sign in.
        /// </summary>
        public static string LabelOf(DeviceLoginPage page, int index)
        {
            DeviceLoginItem item = page.Items[index];
            if (item.Kind != Kind.Code) return item.Text;
            var instructions = page.Items.Take(index).Where(other => other.Kind == Kind.Text || other.Kind == Kind.Url);
            return string.Join(" ", instructions.Select(other => other.Text)) + " " + string.Join(", ", item.Text.ToCharArray());
        }
    }
}
