namespace ModioDl
{
    /// <summary>Gives access to the library's UI strings, which are the translated texts for players.</summary>
    public static class LoginText
    {
        /// <summary>
        /// Returns the UI string for a string key such as "title", or "" if the key is unknown. The default language is
        /// the system's. <paramref name="value"/> replaces the placeholder {0}. docs/texts.md lists the keys.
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

        // Without the library, only the two English strings of the error page are available.
        static string WithoutLibrary(string key)
            => key == "internal" ? "Sign-in is not available on this platform." : key == "cancel" ? "Cancel" : "";
    }
}
