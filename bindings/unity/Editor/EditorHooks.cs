using UnityEditor;
using UnityEditor.Build;
using UnityEditor.Build.Reporting;

namespace ModioDl
{
    sealed class EditorHooks : IPreprocessBuildWithReport
    {
        public int callbackOrder => 0;

        public void OnPreprocessBuild(BuildReport report)
        {
            // Unity infers the permission from C# alone, and our sockets are native.
            if (report.summary.platform == BuildTarget.Android) PlayerSettings.Android.forceInternetPermission = true;
            // The library is for devices. In the Simulator, ios-simulator.c stands in for it.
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
