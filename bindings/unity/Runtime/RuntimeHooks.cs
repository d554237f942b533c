using System.IO;
using UnityEngine;

namespace ModioDl
{
    /// <summary>
    /// Unity calls these hooks at startup. They set EngineDefaults, and make sure that no login keeps running after the
    /// game quits or Play mode ends.
    /// </summary>
    static class RuntimeHooks
    {
        [RuntimeInitializeOnLoadMethod(RuntimeInitializeLoadType.SubsystemRegistration)]
        static void Install()
        {
            // If domain reload is turned off, the logins and the subscription of the last Play session still exist.
            DeviceLogin.StopAll();
            Application.quitting -= DeviceLogin.Quit;
            Application.quitting += DeviceLogin.Quit;
            SetEngineDefaults();
        }

        // These values are read at startup because Unity gives them only to the main thread, and a login may start on
        // another thread.
#if UNITY_EDITOR
        [UnityEditor.InitializeOnLoadMethod]
#endif
        static void SetEngineDefaults()
        {
            EngineDefaults.Language = Application.systemLanguage.ToString();
#if UNITY_EDITOR || UNITY_STANDALONE
            EngineDefaults.PrivateFolder = Path.Combine(Application.persistentDataPath, EngineDefaults.FolderName);
#elif UNITY_ANDROID
            // On Android, persistentDataPath is on shared storage and is included in backups, so it is unfit for a token.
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
                // Ignored here. If a login cannot store its token, LoginResult.Message gives the reason.
            }
#endif
        }
    }
}
