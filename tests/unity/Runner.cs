using System;
using System.Collections.Concurrent;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Threading;
using System.Threading.Tasks;
using ModioDl;

/// <summary>
/// The test runner and the shared helpers. Every public static method of Tests is a test. `cargo xtask test unity` runs
/// this program in an empty folder, with the simulator's URLs in environment variables.
/// </summary>
static partial class Tests
{
    static string events;
    static LoginCode lastCode;
    static LoginResult lastResult;

    static void Main(string[] arguments)
    {
        if (arguments.Contains("layout"))
        {
            LayoutAssertions.Print();
            return;
        }
        if (arguments.Contains("no-library"))
        {
            EveryCallFailsCleanlyWithoutALibrary(arguments.Contains("imports"));
            return;
        }
        if (arguments.FirstOrDefault() == "launch")
        {
            Console.Write(RunOneLaunch(arguments[1], arguments[2]));
            return;
        }
        foreach (MethodInfo test in typeof(Tests).GetMethods(BindingFlags.Public | BindingFlags.Static))
        {
            Console.WriteLine(test.Name);
            events = "";
            test.Invoke(null, null);
            WaitUntil(() => CountWorkers() == 0);
        }
    }

    /// <summary>Returns a config that makes the simulator play these steps, which docs/simulator.md lists.</summary>
    static LoginConfig SimulatorConfig(string steps) => new LoginConfig
    {
        GameId = 3,
        GatewayUrl = $"{Environment.GetEnvironmentVariable("VALID_URL")}?play={steps}&run={Guid.NewGuid()}",
        ApiUrl = Environment.GetEnvironmentVariable("API_URL"),
        CaPem = Environment.GetEnvironmentVariable("VALID_CA"),
    };

    static LoginConfig ConsentConfig(string steps)
    {
        LoginConfig config = SimulatorConfig(steps);
        config.ApiKey = "key";
        config.AskConsent = true;
        return config;
    }

    static DeviceLogin RecordEvents(DeviceLogin login)
    {
        login.TermsReady += terms => events += "terms ";
        login.CodeReady += code => { lastCode = code; events += "code "; };
        login.CodeWithdrawn += why => events += $"withdrawn:{why?.Error} ";
        login.Succeeded += result => { lastResult = result; events += "success "; };
        login.Failed += error => events += $"failure:{error.Error} ";
        login.SignedOut += () => events += "signed_out ";
        login.Cancelled += () => events += "cancelled ";
        return login;
    }

    // The listeners are added after Start, to check that Start itself raises none of the new login's events.
    static DeviceLogin StartRecordedLogin(LoginConfig config)
    {
        var login = new DeviceLogin();
        login.Start(config);
        return RecordEvents(login);
    }

    static DeviceLogin StartAndWaitForCode()
    {
        events = "";
        DeviceLogin login = StartRecordedLogin(SimulatorConfig("wait"));
        WaitUntil(() => { login.Poll(); return events == "code "; });
        return login;
    }

    /// <summary>Polls the login until it ends, checks the recorded events, and clears them.</summary>
    static void ExpectEvents(DeviceLogin login, string expected)
    {
        WaitUntil(() => { login.Poll(); return !login.IsRunning; });
        login.Poll();
        login.Cancel();
        if (events != expected) throw new Exception("got: " + events);
        events = "";
    }

    static T Throws<T>(Task task) where T : Exception
    {
        try { task.GetAwaiter().GetResult(); }
        catch (T thrown) { return thrown; }
        throw new Exception("nothing was thrown");
    }

    static int CountWorkers() => Directory.GetDirectories("/proc/self/task").Count(task =>
    {
        try { return File.ReadAllText(task + "/comm") == "modio-dl\n"; }
        catch (IOException) { return false; }
    });

    static void WaitUntil(Func<bool> done)
    {
        for (DateTime giveUp = DateTime.UtcNow.AddMinutes(1); !done(); Thread.Sleep(1)) Check(DateTime.UtcNow < giveUp);
    }

    static void Check(bool condition)
    {
        if (!condition) throw new Exception("check failed");
    }

    /// <summary>
    /// A stub of Unity's SynchronizationContext, which runs posted work only when a test calls RunFrame.
    /// </summary>
    sealed class GameThread : SynchronizationContext
    {
        readonly ConcurrentQueue<Action> posted = new ConcurrentQueue<Action>();

        public override void Post(SendOrPostCallback callback, object state) => posted.Enqueue(() => callback(state));

        public bool RunFrame()
        {
            for (Action next; posted.TryDequeue(out next);) next();
            return true;
        }
    }
}
