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
        NotSignedIn = 13,
        Storage = 14,
    }

    /// <summary>
    /// Why a login failed or a code died. Message is for the log, and PlayerText for the player.
    /// </summary>
    public sealed class LoginException : Exception
    {
        /// <summary>The class of the failure.</summary>
        public LoginError Error { get; }
        /// <summary>Error as the library names it, such as "rate_limited".</summary>
        public string Name { get; }
        /// <summary>What the player should do, in the config's language.</summary>
        public string PlayerText { get; }
        /// <summary>From mod.io's Error Object or from the HTTP reply, else 0.</summary>
        public uint HttpStatus { get; }
        /// <summary>mod.io's own number for the error, else 0.</summary>
        public uint ErrorRef { get; }
        /// <summary>How long the server asked us to wait, else 0.</summary>
        public uint RetryAfterSeconds { get; }

        internal LoginException(ref Native.modio_dl_status status, string language) : base(Utf8Strings.Read(status.message))
        {
            Error = (LoginError)status.error;
            Name = Utf8Strings.Read(Native.modio_dl_error_name(status.error));
            PlayerText = LoginText.Get(Name, language);
            HttpStatus = status.http_status;
            ErrorRef = status.error_ref;
            RetryAfterSeconds = status.retry_after_s;
        }

        LoginException(string message) : base(message)
        {
            Error = LoginError.Internal;
            Name = "internal";
            PlayerText = LoginText.Get(Name);
        }

        internal static LoginException NoLibrary()
            => new LoginException("This platform has no modio-dl library. Add it to the package's Plugins folder.");
    }
}
