using System;

namespace ModioDl
{
    /// <summary>The MODIO_DL_ERROR_ values of modio_dl.h.</summary>
    public enum LoginError
    {
        None = 0,
        InvalidConfig = 1,
        InvalidHandle = 2,
        Network = 3,
        Proxy = 4,
        Tls = 5,
        Timeout = 6,
        Refused = 7,
        RateLimited = 8,
        Protocol = 9,
        ConnectionLost = 10,
        Expired = 11,
        Internal = 12,
    }

    /// <summary>
    /// Why a login failed or a code died. The message may quote the server: show it with rich text off.
    /// </summary>
    public sealed class LoginException : Exception
    {
        /// <summary>The class of the failure.</summary>
        public LoginError Error { get; }
        /// <summary>From mod.io's Error Object or from the HTTP reply, else 0.</summary>
        public uint HttpStatus { get; }
        /// <summary>mod.io's own number for the error, else 0.</summary>
        public uint ErrorRef { get; }
        /// <summary>How long the server asked us to wait, else 0.</summary>
        public uint RetryAfterSeconds { get; }

        internal LoginException(ref Native.modio_dl_status status) : base(Utf8Strings.Read(status.message))
        {
            Error = (LoginError)status.error;
            HttpStatus = status.http_status;
            ErrorRef = status.error_ref;
            RetryAfterSeconds = status.retry_after_s;
        }
    }
}
