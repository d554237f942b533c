using System.Reflection;
using System.Threading;
using ModioDl;

/// <summary>
/// Tests DeviceLoginBehaviour over UnityEngineStub.cs. The tests call Update, OnDisable and so on themselves.
/// </summary>
static partial class Tests
{
    public static void ADisabledComponentRaisesCancelledUnlessItIsDestroyedOrRestarted()
    {
        var game = new GameThread();
        SynchronizationContext.SetSynchronizationContext(game);
        foreach (string then in new[] { "nothing", "destroy", "on, sign in", "sign in, on" })
        {
            var device = new DeviceLoginBehaviour { Config = SimulatorConfig("wait,stall") };
            events = "";
            RecordEvents(device.Login);
            device.SignIn();
            WaitUntil(() => SendUnityMessage(device, "Update") && events == "code ");
            SendUnityMessage(device, "OnDisable");
            if (then == "destroy") SendUnityMessage(device, "OnDestroy");
            if (then == "on, sign in") SendUnityMessage(device, "OnEnable");
            if (then.Contains("sign in")) device.SignIn();
            if (then == "sign in, on") SendUnityMessage(device, "OnEnable");
            game.RunFrame();
            Check(events == (then == "destroy" ? "code " : then == "nothing" ? "code withdrawn: cancelled " : "code withdrawn: "));
            Check(device.Login.IsRunning == then.Contains("sign in"));
            SendUnityMessage(device, "OnDestroy");
        }
        SynchronizationContext.SetSynchronizationContext(null);
    }

    public static void AComponentsImmediateFailureWaitsForItsUpdate()
    {
        var device = new DeviceLoginBehaviour();
        device.SignIn();
        SendUnityMessage(device, "OnEnable");
        device.OnFailed.AddListener(message => events += message);
        SendUnityMessage(device, "Update");
        Check(events.Contains("game_id"));
    }

    static bool SendUnityMessage(DeviceLoginBehaviour device, string message)
    {
        device.GetType().GetMethod(message, BindingFlags.NonPublic | BindingFlags.Instance)?.Invoke(device, null);
        return true;
    }
}
