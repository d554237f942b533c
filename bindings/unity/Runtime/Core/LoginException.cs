using System;

namespace ModioDl
{
    /// <summary>The kinds of error, which are the MODIO_DL_ERROR_ values of modio_dl.h. See docs/errors.md.</summary>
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
    /// Describes why a login or a sign-out failed, or why a code became invalid. Write Message to your log, and show
    /// PlayerText to the player.
    /// </summary>
    public sealed class LoginException : Exception
    {
        /// <summary>The kind of error.</summary>
        public LoginError Error { get; }
        /// <summary>The library's name for Error, such as "rate_limited".</summary>
        public string Name { get; }
        /// <summary>A sentence that tells the player what to do, in the config's language.</summary>
        public string PlayerText { get; }
        /// <summary>
        /// The HTTP status from mod.io's Error Object or from the response. It is 0 if there was none.
        /// </summary>
        public uint HttpStatus { get; }
        /// <summary>mod.io's own number for the error (error_ref). It is 0 if there was none.</summary>
        public uint ErrorRef { get; }
        /// <summary>
        /// How long the server asked the game to wait before it tries again. It is 0 if the server did not say.
        /// </summary>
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
