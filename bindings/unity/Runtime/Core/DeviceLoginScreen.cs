using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>
    /// The model of a complete login screen. The library decides what each page contains, and your code draws the page
    /// and passes the player's presses back. Subscribe to the events, call Open, and then call Poll once a frame. Use a
    /// screen from one thread only: Poll and Press raise the events on that thread. A listener may close or dispose the
    /// screen. This class does not depend on UnityEngine.
    /// </summary>
    public sealed class DeviceLoginScreen : IDisposable
    {
        static readonly uint PageSize = (uint)Marshal.SizeOf<Native.modio_dl_page>();

        NativeHandle handle;
        uint revision;
        string savedToken;
        // The tokens that this screen has seen signed out. If the game still passes one of them as SavedToken, Open
        // ignores it, because a token whose revocation failed would sign the player in again.
        readonly HashSet<string> signedOutTokens = new HashSet<string>();

        /// <summary>
        /// Raised when there is a new page. Draw Page from scratch, and select an item as Page.Focus describes.
        /// </summary>
        public event Action PageChanged;
        /// <summary>
        /// Raised when the page keeps its items but their Text or Enabled has changed, as in a countdown.
        /// </summary>
        public event Action TextsChanged;
        /// <summary>Raised with the access token when the player has signed in.</summary>
        public event Action<LoginResult> SignedIn;
        /// <summary>
        /// Raised once when the player is signed out. Stop using the token. If the player pressed Sign out, this event
        /// is raised during that call of Press. If other code in the game signed the same player out, it is raised by
        /// Poll.
        /// </summary>
        public event Action SignedOut;
        /// <summary>Raised when the player presses Continue or Cancel, or declines the terms.</summary>
        public event Action Closed;

        /// <summary>
        /// The page as of the last Poll or Press. It is never null, and has no items while the screen is closed.
        /// </summary>
        public DeviceLoginPage Page { get; private set; } = new DeviceLoginPage();

        /// <summary>Opens the screen, closing it first if it is open. The next Poll raises PageChanged.</summary>
        public void Open(LoginConfig config)
        {
            Close();
            config = config?.Clone() ?? new LoginConfig();
            config.Language = EngineDefaults.LanguageFor(config.Language);
            savedToken = config.SavedToken?.Trim();
            if (signedOutTokens.Contains(savedToken)) config.SavedToken = null;
            handle = new NativeHandle(config, Native.modio_dl_screen_open);
        }

        /// <summary>
        /// Updates Page and raises the events. Call it once a frame. It never blocks, and allocates only when something
        /// has changed.
        /// </summary>
        public void Poll() => Poll(false);

        /// <summary>
        /// Presses the button that has this key. For the Cancel action, pass Page.Back. Do not call this method for a
        /// link: open the link's Url yourself.
        /// </summary>
        public void Press(string key)
        {
            if (handle == null) return;
            if (handle.Value != 0)
            {
                using (var strings = new Utf8Strings()) Native.modio_dl_screen_press(handle.Value, strings.Pin(key));
            }
            Poll(true);
        }

        /// <summary>
        /// Closes the screen without raising any event. A running login is cancelled, but a running sign-out finishes
        /// in the background. You can call Open again afterwards.
        /// </summary>
        public void Close() => Dispose();

        /// <summary>Closes the screen, exactly as Close does.</summary>
        public void Dispose()
        {
            handle?.Dispose();
            handle = null;
            revision = 0;
            Page = new DeviceLoginPage();
        }

        void Poll(bool wasPressed)
        {
            LoginResult resultBefore = Page.Result;
            uint changes = handle == null ? 0 : handle.Value == 0 ? ReadWithoutLibrary(wasPressed) : Read();
            LoginResult result = Page.Result;
            if ((changes & Native.MODIO_DL_CHANGE_SIGNED_OUT) != 0) signedOutTokens.UnionWith(new[] { savedToken, resultBefore?.AccessToken });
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
                // A page without items means that DeviceLogin.StopAll has freed the screen, so tell the game that it
                // closed.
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
