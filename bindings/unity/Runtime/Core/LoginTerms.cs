using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>The content of mod.io's terms dialog. Show all of it, with rich text turned off.</summary>
    public sealed class LoginTerms
    {
        /// <summary>The full text of the terms, with its line breaks.</summary>
        public string Text { get; }
        /// <summary>The label of the button that calls DeviceLogin.Agree.</summary>
        public string AgreeLabel { get; }
        /// <summary>The label of the button that calls DeviceLogin.Cancel.</summary>
        public string DeclineLabel { get; }
        /// <summary>
        /// The links to show: the terms of use, the privacy policy, and any other that mod.io requires.
        /// </summary>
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

    /// <summary>A link in the terms dialog. Pressing it must open Url in a browser.</summary>
    public sealed class LoginLink
    {
        /// <summary>The link's label.</summary>
        public string Text { get; }
        /// <summary>The URL to open. It uses https, except that a loopback host may use http.</summary>
        public string Url { get; }

        internal LoginLink(Native.modio_dl_link link)
        {
            Text = Utf8Strings.Read(link.text);
            Url = Utf8Strings.Read(link.url);
        }
    }
}
