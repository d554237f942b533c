using System;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>Which of mod.io's services to use.</summary>
    public enum LoginEnvironment { Live = 0, Test = 1 }

    /// <summary>The options of a login. Zero, null and "" mean the default.</summary>
    [Serializable]
    public sealed class LoginConfig
    {
        /// <summary>The game's number on mod.io. Required.</summary>
        public ulong GameId;
        /// <summary>Decides the default URLs.</summary>
        public LoginEnvironment Environment;
        /// <summary>Overrides, as for the simulator. Set both or neither.</summary>
        public string GatewayUrl, ApiUrl;
        /// <summary>PEM text of further trusted roots.</summary>
        public string CaPem;
        /// <summary>http://[user:password@]host:port. The default comes from HTTPS_PROXY.</summary>
        public string ProxyUrl;
        /// <summary>Such as "de", "oculus" and "steam". The player reads the system's language by default.</summary>
        public string Language, Platform, Portal;
        /// <summary>A token that the game kept itself. It is never saved into a scene.</summary>
        [NonSerialized] public string SavedToken;
        /// <summary>By default 10 s, 15 min and 20 s.</summary>
        public uint ConnectTimeoutMs, LoginTimeoutMs, HeartbeatMs;
        /// <summary>Fail when a code dies, instead of fetching another.</summary>
        public bool NoRenew;
        /// <summary>After a new token, try to fetch its user.</summary>
        public bool FetchUser;
        /// <summary>Keep the token in the game's private folder, so that the player signs in once.</summary>
        public bool Remember;
        /// <summary>Keep it in this folder instead, with or without Remember.</summary>
        public string StoreDir;
        /// <summary>For the game's launch: with no token that works, fail as NotSignedIn and show nothing.</summary>
        public bool NoCode;
        /// <summary>The game's key from mod.io, for AskConsent.</summary>
        public string ApiKey;
        /// <summary>Before the first code, report mod.io's terms and wait for Agree.</summary>
        public bool AskConsent;

        /// <summary>Whether Remember or StoreDir is set.</summary>
        public bool HasStore => Remember || !string.IsNullOrWhiteSpace(StoreDir);

        /// <summary>A copy to change, SavedToken included.</summary>
        public LoginConfig Clone() => (LoginConfig)MemberwiseClone();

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
            };
        }
    }
}
