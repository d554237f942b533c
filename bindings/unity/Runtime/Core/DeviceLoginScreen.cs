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
        uint revision;
        bool hasSignedOut;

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
            config = config?.Clone() ?? new LoginConfig();
            config.Language = EngineDefaults.LanguageFor(config.Language);
            // The game's own token must not undo a sign-out on an earlier screen.
            if (hasSignedOut) config.SavedToken = null;
            handle = new NativeHandle(config, Native.modio_dl_screen_open);
        }

        /// <summary>Call once a frame. It never waits, and allocates only when something has changed.</summary>
        public void Poll() => Poll(false);

        /// <summary>With a button's Key, or the page's Back. A link is yours to open.</summary>
        public void Press(string key)
        {
            if (handle == null) return;
            if (handle.Value != 0)
            {
                using (var strings = new Utf8Strings()) Native.modio_dl_screen_press(handle.Value, strings.Pin(key));
            }
            Poll(true);
        }

        /// <summary>For a screen that is hidden. It cancels a login in silence. A sign-out runs to its end.</summary>
        public void Close() => Dispose();

        /// <summary>The same as Close.</summary>
        public void Dispose()
        {
            handle?.Dispose();
            handle = null;
            revision = 0;
            Page = new DeviceLoginPage();
        }

        void Poll(bool wasPressed)
        {
            uint changes = handle == null ? 0 : handle.Value == 0 ? ReadWithoutLibrary(wasPressed) : Read();
            LoginResult result = Page.Result;
            hasSignedOut |= (changes & Native.MODIO_DL_CHANGE_SIGNED_OUT) != 0;
            if ((changes & Native.MODIO_DL_CHANGE_PAGE) != 0) PageChanged?.Invoke();
            else if ((changes & Native.MODIO_DL_CHANGE_TEXTS) != 0) TextsChanged?.Invoke();
            if ((changes & Native.MODIO_DL_CHANGE_SIGNED_IN) != 0) SignedIn?.Invoke(result);
            if ((changes & Native.MODIO_DL_CHANGE_SIGNED_OUT) != 0) SignedOut?.Invoke();
            if ((changes & Native.MODIO_DL_CHANGE_CLOSED) != 0) Closed?.Invoke();
        }

        uint Read()
        {
            lock (NativeHandle.ReadLock)
            {
                var native = new Native.modio_dl_page { struct_size = PageSize };
                uint outcome = Native.modio_dl_screen_poll(handle.Value, ref native);
                if (native.revision == revision) return 0;
                revision = native.revision;
                Page = new DeviceLoginPage(ref native, outcome);
                GC.KeepAlive(handle);
                // A screen that StopAll has freed has no items left, and closes.
                return native.item_count != 0 ? native.changes : Native.MODIO_DL_CHANGE_PAGE | Native.MODIO_DL_CHANGE_CLOSED;
            }
        }

        uint ReadWithoutLibrary(bool wasPressed)
        {
            uint changes = (Page.Items.Count == 0 ? Native.MODIO_DL_CHANGE_PAGE : 0) | (wasPressed ? Native.MODIO_DL_CHANGE_CLOSED : 0);
            if (changes != 0) Page = new DeviceLoginPage(wasPressed ? DeviceLoginOutcome.Cancelled : DeviceLoginOutcome.Open);
            return changes;
        }
    }
}
