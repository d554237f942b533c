using System;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>
    /// A whole login screen, which the library decides and you draw. It needs no engine. Use it from
    /// one thread, on which Poll and Press raise the events. A listener may close or dispose it.
    /// </summary>
    public sealed class DeviceLoginScreen : IDisposable
    {
        static readonly uint PageSize = (uint)Marshal.SizeOf<Native.modio_dl_page>();

        NativeHandle handle;
        string language;
        bool isShown, mustRedraw, hasSignedOut;

        /// <summary>Draw Page afresh, and give its Focus the focus.</summary>
        public event Action PageChanged;
        /// <summary>The same items have another Text or Enabled, as in a countdown.</summary>
        public event Action TextsChanged;
        /// <summary>Here the token comes out.</summary>
        public event Action<LoginResult> SignedIn;
        /// <summary>The player pressed Sign out. Stop using the token. It is raised during that Press.</summary>
        public event Action SignedOut;
        /// <summary>The player pressed Continue or Cancel, or declined.</summary>
        public event Action Closed;

        /// <summary>As last polled. Never null.</summary>
        public DeviceLoginPage Page { get; private set; } = new DeviceLoginPage();

        /// <summary>Begins afresh. The next Poll reports the page.</summary>
        public void Open(LoginConfig config)
        {
            Close();
            isShown = mustRedraw = true;
            config = config?.Clone() ?? new LoginConfig();
            config.Language = language = Engine.LanguageFor(config.Language);
            // The game's own token must not undo a sign-out on an earlier screen.
            if (hasSignedOut) config.SavedToken = null;
            handle = new NativeHandle(config, Native.modio_dl_screen_open);
        }

        /// <summary>Call once a frame. It never waits, and allocates only when something has changed.</summary>
        public void Poll() => Poll(false);

        /// <summary>With a button's Key, or the page's Back. A link is yours to open.</summary>
        public void Press(string key)
        {
            if (!isShown) return;
            if (handle.Value != 0)
            {
                using (var strings = new Utf8Strings()) Native.modio_dl_screen_press(handle.Value, strings.Lend(key));
            }
            Poll(true);
        }

        /// <summary>For a screen that is hidden. It cancels a login in silence. A sign-out runs to its end.</summary>
        public void Close() => Dispose();

        /// <summary>The same as Close.</summary>
        public void Dispose()
        {
            isShown = false;
            handle?.Dispose();
            handle = null;
            Page = new DeviceLoginPage();
        }

        void Poll(bool wasPressed)
        {
            DeviceLoginPage before = Page, page = isShown ? Read(wasPressed) : null;
            if (page == null) return;
            bool isNew = mustRedraw || page.StatusRevision != before.StatusRevision;
            mustRedraw = false;
            hasSignedOut |= page.IsOfASignOut;
            Page = page;
            (isNew ? PageChanged : TextsChanged)?.Invoke();
            if (isNew && page.Result != null) SignedIn?.Invoke(page.Result);
            if (page.IsOfASignOut && !before.IsOfASignOut) SignedOut?.Invoke();
            if (page.Outcome != DeviceLoginOutcome.Open && (wasPressed || page.Outcome != before.Outcome)) Closed?.Invoke();
        }

        // Null, with nothing allocated, if nothing has changed.
        DeviceLoginPage Read(bool wasPressed)
        {
            if (handle.Value == 0)
            {
                DeviceLoginOutcome outcome = wasPressed ? DeviceLoginOutcome.Cancelled : DeviceLoginOutcome.Open;
                return mustRedraw || wasPressed ? new DeviceLoginPage(outcome) : null;
            }
            lock (NativeHandle.Reading)
            {
                var native = new Native.modio_dl_page { struct_size = PageSize };
                uint outcome = Native.modio_dl_screen_poll(handle.Value, ref native);
                DeviceLoginPage page = mustRedraw || native.revision != Page.Revision ? new DeviceLoginPage(ref native, outcome, language) : null;
                GC.KeepAlive(handle);
                return page;
            }
        }
    }
}
