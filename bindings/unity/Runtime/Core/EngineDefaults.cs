using System;
using System.IO;

namespace ModioDl
{
    /// <summary>What only the engine knows. In Unity, RuntimeHooks sets it before any scene loads.</summary>
    internal static class EngineDefaults
    {
        public const string FolderName = "modio-dl";

        // Properties, since a field that a build never sets draws a warning.
        public static string Language { get; set; }
        public static string PrivateFolder { get; set; }

        public static string StoreDir => PrivateFolder ?? Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            FolderName);

        public static string LanguageFor(string chosen) => string.IsNullOrWhiteSpace(chosen) ? Language : chosen;
    }
}
