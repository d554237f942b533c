namespace ModioDl
{
    /// <summary>Words for players, from the library.</summary>
    public static class LoginText
    {
        /// <summary>
        /// The text for a key such as "title", or "" for an unknown key. With no language it takes
        /// the system's. <paramref name="value"/> takes the place of {0}.
        /// </summary>
        public static string Get(string key, string language = null, string value = "{0}")
        {
            if (!Native.IsAvailable) return WithoutLibrary(key);
            using (var strings = new Utf8Strings())
            {
                var text = Native.modio_dl_text(strings.Pin(key), strings.Pin(EngineDefaults.LanguageFor(language)));
                return Utf8Strings.Read(text).Replace("{0}", value);
            }
        }

        // Enough for a screen that says so, and can be left.
        static string WithoutLibrary(string key)
            => key == "internal" ? "Sign-in is not available on this platform." : key == "cancel" ? "Cancel" : "";
    }
}
