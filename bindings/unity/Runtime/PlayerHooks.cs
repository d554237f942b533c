using UnityEngine;

namespace ModioDl
{
    /// <summary>No login outlives the game, or Play mode.</summary>
    static class PlayerHooks
    {
        [RuntimeInitializeOnLoadMethod(RuntimeInitializeLoadType.SubsystemRegistration)]
        static void Install()
        {
            // With domain reload off, the last run's logins and its subscription are still here.
            DeviceLogin.StopAll();
            Application.quitting -= DeviceLogin.StopAll;
            Application.quitting += DeviceLogin.StopAll;
        }
    }
}
