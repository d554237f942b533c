using System.Reflection;
using System.Threading;
using ModioDl;

/// <summary>DeviceLoginBehaviour, with the engine's messages sent by hand.</summary>
static partial class Tests
{
    public static void AComponentTellsOfACancelOnlyIfNothingTakesItsPlace()
    {
        var game = new GameThread();
        SynchronizationContext.SetSynchronizationContext(game);
        foreach (string then in new[] { "nothing", "destroy", "on, sign in", "sign in, on" })
        {
            var device = new DeviceLoginBehaviour { Config = Playing("wait,stall") };
            events = "";
            Record(device.Login);
            device.SignIn();
            Until(() => Send(device, "Update") && events == "code ");
            Send(device, "OnDisable");
            if (then == "destroy") Send(device, "OnDestroy");
            if (then == "on, sign in") Send(device, "OnEnable");
            if (then.Contains("sign in")) device.SignIn();
            if (then == "sign in, on") Send(device, "OnEnable");
            game.RunFrame();
            Check(events == (then == "destroy" ? "code " : then == "nothing" ? "code withdrawn: cancelled " : "code withdrawn: "));
            Check(device.Login.IsRunning == then.Contains("sign in"));
            Send(device, "OnDestroy");
        }
        SynchronizationContext.SetSynchronizationContext(null);
    }

    public static void AComponentsImmediateFailureWaitsForItsUpdate()
    {
        var device = new DeviceLoginBehaviour();
        device.SignIn();
        Send(device, "OnEnable");
        device.OnFailed.AddListener(message => events += message);
        Send(device, "Update");
        Check(events.Contains("game_id"));
    }

    static bool Send(DeviceLoginBehaviour device, string message)
    {
        device.GetType().GetMethod(message, BindingFlags.NonPublic | BindingFlags.Instance)?.Invoke(device, null);
        return true;
    }
}
