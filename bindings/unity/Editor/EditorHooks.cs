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
        }

        [InitializeOnLoadMethod]
        static void StopLoginsBeforeReload() => AssemblyReloadEvents.beforeAssemblyReload += DeviceLogin.Quit;
    }
}
