using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>
    /// Whether the player is still on a screen (Open), has left it signed in (Continued), or has cancelled or declined
    /// (Cancelled). These are the MODIO_DL_SCREEN_ values of modio_dl.h.
    /// </summary>
    public enum DeviceLoginOutcome { Open = 0, Continued = 1, Cancelled = 2 }

    /// <summary>
    /// The kinds of item on a page, which are the MODIO_DL_ITEM_ values of modio_dl.h. A later release may add kinds,
    /// so skip an item whose kind you do not know.
    /// </summary>
    public enum DeviceLoginItemKind { Title = 0, Headline = 1, Text = 2, Terms = 3, Url = 4, Code = 5, Qr = 6, Note = 7, Link = 8, Button = 9 }

    /// <summary>One element of a page, such as a label or a button. Show its text with rich text turned off.</summary>
    public sealed class DeviceLoginItem
    {
        /// <summary>What the item is, which decides how you draw it.</summary>
        public DeviceLoginItemKind Kind { get; internal set; }
        /// <summary>
        /// False for a button that is disabled until a rate limit has passed. Keep such a button selectable.
        /// </summary>
        public bool Enabled { get; internal set; } = true;
        /// <summary>
        /// The item's name, which is the same in every language. Pass a button's key to DeviceLoginScreen.Press. Keys
        /// are not unique, because several links can share one.
        /// </summary>
        public string Key { get; internal set; }
        /// <summary>The text to show, translated and with its placeholder filled in.</summary>
        public string Text { get; internal set; }
        /// <summary>
        /// The value that replaced the placeholder {0} in Text. Use it if you supply your own translation.
        /// </summary>
        public string Value { get; internal set; } = "";
        /// <summary>The URL that a link opens. It is empty for other kinds of item.</summary>
        public string Url { get; internal set; } = "";
    }

    /// <summary>A snapshot of everything that a DeviceLoginScreen shows.</summary>
    public sealed class DeviceLoginPage
    {
        /// <summary>The page's name, such as "terms" or "code". docs/screen.md lists the pages.</summary>
        public string Name { get; } = "";
        /// <summary>The page's items, in reading order.</summary>
        public IReadOnlyList<DeviceLoginItem> Items { get; } = new DeviceLoginItem[0];
        /// <summary>
        /// The key of the page's default button, or "" if the page has no button. Select this button when the page
        /// opens, unless the page has a Terms or a Code item: then select that item.
        /// </summary>
        public string Focus { get; } = "";
        /// <summary>
        /// The key to pass to DeviceLoginScreen.Press when the player uses the Cancel action (Esc, or B on a gamepad).
        /// It is "" if that action does nothing on this page.
        /// </summary>
        public string Back { get; } = "";
        /// <summary>Whether the player has left the screen, and with which button.</summary>
        public DeviceLoginOutcome Outcome { get; }
        /// <summary>The code, with the pixels for the page's Qr item. It is null if the page shows no code.</summary>
        public LoginCode Code { get; }
        /// <summary>The token and its user, or null while nobody is signed in.</summary>
        public LoginResult Result { get; }
        /// <summary>
        /// The error that the page describes, with a message for your log. It is null if there is no error.
        /// </summary>
        public LoginException Error { get; }
        /// <summary>The language of the page's texts, as one of mod.io's language codes, such as "ja".</summary>
        public string Language { get; } = "en";

        internal DeviceLoginPage() { }

        internal DeviceLoginPage(ref Native.modio_dl_page page, uint outcome)
        {
            var status = Marshal.PtrToStructure<Native.modio_dl_status>(page.status);
            Language = Utf8Strings.Read(page.language);
            Name = Utf8Strings.Read(page.name);
            Focus = Utf8Strings.Read(page.focus);
            Back = Utf8Strings.Read(page.back);
            Outcome = (DeviceLoginOutcome)outcome;
            Code = status.qr_size != 0 ? new LoginCode(ref status) : null;
            Result = Marshal.ReadByte(status.access_token) != 0 ? new LoginResult(ref status) : null;
            Error = status.error != 0 ? new LoginException(ref status, Language) : null;
            var items = new DeviceLoginItem[page.item_count];
            for (int i = 0; i < items.Length; i++) items[i] = ItemAt(page.items + i * Marshal.SizeOf<Native.modio_dl_item>());
            Items = items;
        }

        /// <summary>Builds the page for a platform without the native library: an error and a Cancel button.</summary>
        internal DeviceLoginPage(DeviceLoginOutcome outcome)
        {
            Name = "sign_in_failed";
            Focus = Back = "cancel";
            Outcome = outcome;
            Error = LoginException.NoLibrary();
            Items = new[]
            {
                new DeviceLoginItem { Kind = DeviceLoginItemKind.Text, Key = Error.Name, Text = Error.PlayerText },
                new DeviceLoginItem { Kind = DeviceLoginItemKind.Button, Key = Back, Text = LoginText.Get(Back) },
            };
        }

        static DeviceLoginItem ItemAt(IntPtr address)
        {
            var item = Marshal.PtrToStructure<Native.modio_dl_item>(address);
            return new DeviceLoginItem
            {
                Kind = (DeviceLoginItemKind)item.kind,
                Enabled = item.enabled != 0,
                Key = Utf8Strings.Read(item.key),
                Text = Utf8Strings.Read(item.text),
                Value = Utf8Strings.Read(item.value),
                Url = Utf8Strings.Read(item.url),
            };
        }
    }
}
