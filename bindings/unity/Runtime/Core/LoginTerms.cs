using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>mod.io's terms dialog. Show all of it with rich text off.</summary>
    public sealed class LoginTerms
    {
        /// <summary>The whole text, with its line breaks.</summary>
        public string Text { get; }
        /// <summary>For the button that calls Agree.</summary>
        public string AgreeLabel { get; }
        /// <summary>For the button that calls Cancel.</summary>
        public string DeclineLabel { get; }
        /// <summary>The terms, the privacy policy, then any other that is required.</summary>
        public IReadOnlyList<LoginLink> Links { get; }

        internal LoginTerms(ref Native.modio_dl_status status)
        {
            Text = Utf8Strings.Read(status.terms_text);
            AgreeLabel = Utf8Strings.Read(status.agree_label);
            DeclineLabel = Utf8Strings.Read(status.decline_label);
            var links = new LoginLink[status.link_count];
            int size = Marshal.SizeOf<Native.modio_dl_link>();
            for (int i = 0; i < links.Length; i++)
            {
                links[i] = new LoginLink(Marshal.PtrToStructure<Native.modio_dl_link>(status.links + i * size));
            }
            Links = links;
        }
    }

    /// <summary>A page that the terms refer to. It must open in a browser.</summary>
    public sealed class LoginLink
    {
        /// <summary>What the player reads.</summary>
        public string Text { get; }
        /// <summary>https, or http to loopback.</summary>
        public string Url { get; }

        internal LoginLink(Native.modio_dl_link link)
        {
            Text = Utf8Strings.Read(link.text);
            Url = Utf8Strings.Read(link.url);
        }
    }
}
