using System.IO;
using UnityEngine;

namespace ModioDl
{
    /// <summary>Tells the core about the engine, and lets no login outlive the game or Play mode.</summary>
    static class PlayerHooks
    {
        [RuntimeInitializeOnLoadMethod(RuntimeInitializeLoadType.SubsystemRegistration)]
        static void Install()
        {
            // With domain reload off, the last run's logins and its subscription are still here.
            DeviceLogin.StopAll();
            Application.quitting -= DeviceLogin.Quit;
            Application.quitting += DeviceLogin.Quit;
            DescribeEngine();
        }

        // Now, because only the main thread may ask, and a login may start on another.
#if UNITY_EDITOR
        [UnityEditor.InitializeOnLoadMethod]
#endif
        static void DescribeEngine()
        {
            Engine.Language = Application.systemLanguage.ToString();
#if UNITY_EDITOR || UNITY_STANDALONE
            Engine.PrivateFolder = Path.Combine(Application.persistentDataPath, Engine.FolderName);
#elif UNITY_ANDROID
            // persistentDataPath is on shared storage there, and in backups.
            using (var player = new AndroidJavaClass("com.unity3d.player.UnityPlayer"))
            using (var activity = player.GetStatic<AndroidJavaObject>("currentActivity"))
            using (var folder = activity?.Call<AndroidJavaObject>("getNoBackupFilesDir"))
            {
                if (folder != null) Engine.PrivateFolder = Path.Combine(folder.Call<string>("getAbsolutePath"), Engine.FolderName);
            }
#elif UNITY_IOS
            Engine.PrivateFolder = Path.Combine(Application.persistentDataPath, Engine.FolderName);
            try
            {
                Directory.CreateDirectory(Engine.PrivateFolder);
                UnityEngine.iOS.Device.SetNoBackupFlag(Engine.PrivateFolder);
            }
            catch (IOException)
            {
                // A login that cannot store its token says why.
            }
#endif
        }
    }
}
