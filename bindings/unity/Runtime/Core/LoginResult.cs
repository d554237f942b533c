namespace ModioDl
{
    /// <summary>
    /// The result of a successful login: the access token and, if it was fetched, the user who owns it.
    /// </summary>
    public sealed class LoginResult
    {
        /// <summary>The bearer token for mod.io's REST API. Keep it out of logs.</summary>
        public string AccessToken { get; }
        /// <summary>
        /// When the token expires, in Unix seconds as mod.io sent them. It is 0 if unknown, as it is for a token that
        /// you passed as LoginConfig.SavedToken.
        /// </summary>
        public long TokenExpiresAt { get; }
        /// <summary>The user's id on mod.io, or 0 if the user was not fetched.</summary>
        public ulong UserId { get; }
        /// <summary>
        /// The user's name on mod.io. Users choose their own names, so show it with rich text turned off.
        /// </summary>
        public string Username { get; }
        /// <summary>The URL of the user's avatar, which is 100 by 100 pixels. It is "" if unknown.</summary>
        public string AvatarUrl { get; }
        /// <summary>Whether the token is in the token store, so that the next launch will find it.</summary>
        public bool Remembered { get; }
        /// <summary>If the token could not be stored, the reason, for your log. Otherwise it is "".</summary>
        public string Message { get; }

        internal LoginResult(ref Native.modio_dl_status status)
        {
            AccessToken = Utf8Strings.Read(status.access_token);
            TokenExpiresAt = status.token_expires_at;
            UserId = status.user_id;
            Username = Utf8Strings.Read(status.username);
            AvatarUrl = Utf8Strings.Read(status.avatar_url);
            Remembered = status.remembered != 0;
            Message = Utf8Strings.Read(status.message);
        }
    }
}
