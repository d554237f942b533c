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
        /// <summary>Sent as headers, such as "de", "oculus" and "steam".</summary>
        public string Language, Platform, Portal;
        /// <summary>A token from an earlier run. It is never saved into a scene.</summary>
        [NonSerialized] public string SavedToken;
        /// <summary>By default 10 s, 15 min and 20 s.</summary>
        public uint ConnectTimeoutMs, LoginTimeoutMs, HeartbeatMs;
        /// <summary>Fail when a code dies, instead of fetching another.</summary>
        public bool NoRenew;
        /// <summary>After a new token, try to fetch its user.</summary>
        public bool FetchUser;

        internal Native.modio_dl_config ToNative(Utf8Strings strings)
        {
            return new Native.modio_dl_config
            {
                struct_size = (uint)Marshal.SizeOf<Native.modio_dl_config>(),
                game_id = GameId,
                environment = (uint)Environment,
                gateway_url = strings.Lend(GatewayUrl),
                api_url = strings.Lend(ApiUrl),
                ca_pem = strings.Lend(CaPem),
                proxy_url = strings.Lend(ProxyUrl),
                language = strings.Lend(Language),
                platform = strings.Lend(Platform),
                portal = strings.Lend(Portal),
                saved_token = strings.Lend(SavedToken),
                connect_timeout_ms = ConnectTimeoutMs,
                login_timeout_ms = LoginTimeoutMs,
                heartbeat_ms = HeartbeatMs,
                flags = (NoRenew ? Native.MODIO_DL_FLAG_NO_RENEW : 0)
                    | (FetchUser ? Native.MODIO_DL_FLAG_FETCH_USER : 0),
            };
        }
    }
}
