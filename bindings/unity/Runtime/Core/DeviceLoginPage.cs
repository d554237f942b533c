using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>The MODIO_DL_SCREEN_ values of modio_dl.h.</summary>
    public enum DeviceLoginOutcome { Open = 0, Continued = 1, Cancelled = 2 }

    /// <summary>The MODIO_DL_ITEM_ values of modio_dl.h. Skip an item whose kind you do not know.</summary>
    public enum DeviceLoginItemKind { Title = 0, Headline = 1, Text = 2, Terms = 3, Url = 4, Code = 5, Qr = 6, Note = 7, Link = 8, Button = 9 }

    /// <summary>One thing on a page. Show it with rich text off.</summary>
    public sealed class DeviceLoginItem
    {
        /// <summary>How to draw it.</summary>
        public DeviceLoginItemKind Kind { get; internal set; }
        /// <summary>False for a button that waits out a rate limit. It should still take the focus.</summary>
        public bool Enabled { get; internal set; } = true;
        /// <summary>Names it whatever the language, and links may share one. Pass a button's to DeviceLoginScreen.Press.</summary>
        public string Key { get; internal set; }
        /// <summary>Ready to show.</summary>
        public string Text { get; internal set; }
        /// <summary>What took the place of {0}, so that a game can use its own words for the key.</summary>
        public string Value { get; internal set; } = "";
        /// <summary>What a link opens.</summary>
        public string Url { get; internal set; } = "";
    }

    /// <summary>All that a DeviceLoginScreen shows.</summary>
    public sealed class DeviceLoginPage
    {
        /// <summary>Such as "terms" or "code".</summary>
        public string Name { get; } = "";
        /// <summary>In reading order.</summary>
        public IReadOnlyList<DeviceLoginItem> Items { get; } = new DeviceLoginItem[0];
        /// <summary>The key of the button that takes the focus, or "".</summary>
        public string Focus { get; } = "";
        /// <summary>The key of the button that Back presses, or "".</summary>
        public string Back { get; } = "";
        /// <summary>Whether the player has left, and how.</summary>
        public DeviceLoginOutcome Outcome { get; }
        /// <summary>For an item of the kind Qr, else null.</summary>
        public LoginCode Code { get; }
        /// <summary>Null while nobody is signed in.</summary>
        public LoginResult Result { get; }
        /// <summary>For the log, or null.</summary>
        public LoginException Error { get; }
        /// <summary>The one of mod.io's 22 codes that the words are in, such as "ja".</summary>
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

        /// <summary>Where there is no library: it says so, and can be left.</summary>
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
