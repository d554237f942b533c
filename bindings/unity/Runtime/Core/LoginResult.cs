namespace ModioDl
{
    /// <summary>A token, and its owner where the user was fetched.</summary>
    public sealed class LoginResult
    {
        /// <summary>The bearer token. Keep it out of logs.</summary>
        public string AccessToken { get; }
        /// <summary>Unix seconds as mod.io sent them, or 0 if unknown, as for a SavedToken.</summary>
        public long TokenExpiresAt { get; }
        /// <summary>0 if the user was not fetched.</summary>
        public ulong UserId { get; }
        /// <summary>Chosen by the user: show it with rich text off.</summary>
        public string Username { get; }
        /// <summary>A picture of 100 by 100 pixels, or "".</summary>
        public string AvatarUrl { get; }
        /// <summary>Whether the token is in the store.</summary>
        public bool Remembered { get; }
        /// <summary>For the log: why the token could not be stored, else "".</summary>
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
