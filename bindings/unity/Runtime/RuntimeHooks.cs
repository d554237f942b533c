using System.IO;
using UnityEngine;

namespace ModioDl
{
    /// <summary>Tells the core about the engine, and lets no login outlive the game or Play mode.</summary>
    static class RuntimeHooks
    {
        [RuntimeInitializeOnLoadMethod(RuntimeInitializeLoadType.SubsystemRegistration)]
        static void Install()
        {
            // With domain reload off, the last run's logins and its subscription are still here.
            DeviceLogin.StopAll();
            Application.quitting -= DeviceLogin.Quit;
            Application.quitting += DeviceLogin.Quit;
            SetEngineDefaults();
        }

        // Now, because only the main thread may ask, and a login may start on another.
#if UNITY_EDITOR
        [UnityEditor.InitializeOnLoadMethod]
#endif
        static void SetEngineDefaults()
        {
            EngineDefaults.Language = Application.systemLanguage.ToString();
#if UNITY_EDITOR || UNITY_STANDALONE
            EngineDefaults.PrivateFolder = Path.Combine(Application.persistentDataPath, EngineDefaults.FolderName);
#elif UNITY_ANDROID
            // persistentDataPath is on shared storage there, and in backups.
            using (var player = new AndroidJavaClass("com.unity3d.player.UnityPlayer"))
            using (var activity = player.GetStatic<AndroidJavaObject>("currentActivity"))
            using (var folder = activity?.Call<AndroidJavaObject>("getNoBackupFilesDir"))
            {
                if (folder != null) EngineDefaults.PrivateFolder = Path.Combine(folder.Call<string>("getAbsolutePath"), EngineDefaults.FolderName);
            }
#elif UNITY_IOS
            EngineDefaults.PrivateFolder = Path.Combine(Application.persistentDataPath, EngineDefaults.FolderName);
            try
            {
                Directory.CreateDirectory(EngineDefaults.PrivateFolder);
                UnityEngine.iOS.Device.SetNoBackupFlag(EngineDefaults.PrivateFolder);
            }
            catch (IOException)
            {
                // A login that cannot store its token says why.
            }
#endif
        }
    }
}
