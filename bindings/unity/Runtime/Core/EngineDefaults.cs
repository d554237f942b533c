using System;
using System.IO;

namespace ModioDl
{
    /// <summary>
    /// The default language and token folder, which only the engine knows. In Unity, RuntimeHooks sets them before any
    /// scene loads. LoginConfig and LoginText read them.
    /// </summary>
    internal static class EngineDefaults
    {
        public const string FolderName = "modio-dl";

        // These are properties because a field that is never assigned, as in a build without Unity, causes a warning.
        public static string Language { get; set; }
        public static string PrivateFolder { get; set; }

        /// <summary>
        /// The folder that LoginConfig.Remember uses. Outside Unity, it is in the user's local application data.
        /// </summary>
        public static string StoreDir => PrivateFolder ?? Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            FolderName);

        /// <summary>
        /// Returns the language that the game chose, or the system's language if the game chose none.
        /// </summary>
        public static string LanguageFor(string chosen) => string.IsNullOrWhiteSpace(chosen) ? Language : chosen;
    }
}
