using UnityEditor;
using UnityEditor.Build;
using UnityEditor.Build.Reporting;

namespace ModioDl
{
    /// <summary>
    /// The Editor calls these hooks to adjust the build settings for Android and iOS, and to stop every login before it
    /// reloads scripts.
    /// </summary>
    sealed class EditorHooks : IPreprocessBuildWithReport
    {
        public int callbackOrder => 0;

        public void OnPreprocessBuild(BuildReport report)
        {
            // Unity detects the need for the INTERNET permission only in C# code, and the library's sockets are native.
            if (report.summary.platform == BuildTarget.Android) PlayerSettings.Android.forceInternetPermission = true;
            // The iOS library is built only for devices. A build for the Simulator links ios-simulator.c instead.
            foreach (PluginImporter plugin in PluginImporter.GetAllImporters())
            {
                if (!plugin.assetPath.EndsWith("/ios-aarch64/libmodio_dl.a")) continue;
                plugin.SetIncludeInBuildDelegate(path => PlayerSettings.iOS.sdkVersion == iOSSdkVersion.DeviceSDK);
            }
        }

        [InitializeOnLoadMethod]
        static void StopLoginsBeforeReload() => AssemblyReloadEvents.beforeAssemblyReload += DeviceLogin.Quit;
    }
}
