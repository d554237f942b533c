using System;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>Chooses between mod.io (Live) and test.mod.io (Test).</summary>
    public enum LoginEnvironment { Live = 0, Test = 1 }

    /// <summary>
    /// The options of a login, a sign-out or a screen. Zero, null and "" select the default. docs/options.md gives each
    /// option's default and limit.
    /// </summary>
    [Serializable]
    public sealed class LoginConfig
    {
        /// <summary>Your game's number on mod.io. It is required.</summary>
        public ulong GameId;
        /// <summary>Whether to use mod.io's live service or its test service. This decides the default URLs.</summary>
        public LoginEnvironment Environment;
        /// <summary>
        /// Replaces the URL of mod.io's WebSocket endpoint, for example to use the simulator. Set ApiUrl too.
        /// </summary>
        public string GatewayUrl;
        /// <summary>Replaces the base URL of mod.io's REST API. Set it together with GatewayUrl.</summary>
        public string ApiUrl;
        /// <summary>Additional root certificates to trust, as PEM text.</summary>
        public string CaPem;
        /// <summary>
        /// An HTTP proxy, as http://[user:password@]host:port. By default, the system's proxy is used.
        /// </summary>
        public string ProxyUrl;
        /// <summary>
        /// The language of the texts for the player, such as "de". The default is the system's language.
        /// </summary>
        public string Language;
        /// <summary>
        /// The device that the game runs on, such as "oculus". It is optional, and is sent to mod.io.
        /// </summary>
        public string Platform;
        /// <summary>
        /// The storefront that the game came from, such as "steam". It is optional, and is sent to mod.io.
        /// </summary>
        public string Portal;
        /// <summary>
        /// A token that your game has kept itself. A login tries it instead of the stored token. Unity never serializes
        /// this field, so the token cannot end up in a scene.
        /// </summary>
        [NonSerialized] public string SavedToken;
        /// <summary>How long one attempt to get a code, or one REST request, may take.</summary>
        public uint ConnectTimeoutMs;
        /// <summary>How long the whole login may take, including renewals of the code.</summary>
        public uint LoginTimeoutMs;
        /// <summary>How often the library pings mod.io to check that the connection still works.</summary>
        public uint HeartbeatMs;
        /// <summary>
        /// Makes the login fail when its code expires or its connection drops, instead of fetching a new code.
        /// </summary>
        public bool NoRenew;
        /// <summary>
        /// Makes the login fetch the user's id, name and avatar after a new token arrives. The login succeeds even if
        /// that request fails.
        /// </summary>
        public bool FetchUser;
        /// <summary>Stores the token in the game's private folder, so that the player signs in only once.</summary>
        public bool Remember;
        /// <summary>Stores the token in this folder instead, whether or not Remember is set.</summary>
        public string StoreDir;
        /// <summary>
        /// Makes the login fail with LoginError.NotSignedIn if no existing token works, instead of asking for a code.
        /// Use it at launch to find out whether the player is signed in.
        /// </summary>
        public bool NoCode;
        /// <summary>Your game's API key from mod.io. AskConsent requires it.</summary>
        public string ApiKey;
        /// <summary>
        /// Makes the login fetch mod.io's terms and wait for the player to agree before it asks for a code.
        /// </summary>
        public bool AskConsent;
        /// <summary>
        /// Your game's own id for the person who is playing, such as a Steam id or a profile name. Each id has its own
        /// stored token. The id is never sent to mod.io, and has no effect without Remember or StoreDir.
        /// </summary>
        public string LocalPlayer;

        /// <summary>Whether the token is stored, which is the case if Remember or StoreDir is set.</summary>
        public bool HasStore => Remember || !string.IsNullOrWhiteSpace(StoreDir);

        /// <summary>Returns a copy of every option, including SavedToken.</summary>
        public LoginConfig Clone() => (LoginConfig)MemberwiseClone();

        /// <summary>
        /// Converts to the C struct, whose pointers are valid until <paramref name="strings"/> is disposed.
        /// </summary>
        internal Native.modio_dl_config ToNative(Utf8Strings strings)
        {
            return new Native.modio_dl_config
            {
                struct_size = (uint)Marshal.SizeOf<Native.modio_dl_config>(),
                game_id = GameId,
                environment = (uint)Environment,
                gateway_url = strings.Pin(GatewayUrl),
                api_url = strings.Pin(ApiUrl),
                ca_pem = strings.Pin(CaPem),
                proxy_url = strings.Pin(ProxyUrl),
                // Only the terms come from mod.io in the player's language, so only they need a default language.
                language = strings.Pin(AskConsent ? EngineDefaults.LanguageFor(Language) : Language),
                platform = strings.Pin(Platform),
                portal = strings.Pin(Portal),
                saved_token = strings.Pin(SavedToken),
                connect_timeout_ms = ConnectTimeoutMs,
                login_timeout_ms = LoginTimeoutMs,
                heartbeat_ms = HeartbeatMs,
                flags = (NoRenew ? Native.MODIO_DL_FLAG_NO_RENEW : 0)
                    | (FetchUser ? Native.MODIO_DL_FLAG_FETCH_USER : 0)
                    | (NoCode ? Native.MODIO_DL_FLAG_NO_CODE : 0)
                    | (AskConsent ? Native.MODIO_DL_FLAG_ASK_CONSENT : 0),
                store_dir = strings.Pin(Remember && string.IsNullOrWhiteSpace(StoreDir) ? EngineDefaults.StoreDir : StoreDir),
                api_key = strings.Pin(ApiKey),
                local_player = strings.PinExactly(LocalPlayer),
            };
        }
    }
}
