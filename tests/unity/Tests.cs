using System;
using System.Collections.Concurrent;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Threading;
using System.Threading.Tasks;
using ModioDl;

/// <summary>The core on Mono, against the simulator. Each public method is a test.</summary>
static class Tests
{
    static string events;
    static LoginCode lastCode;
    static LoginResult lastResult;
    static DeviceLogin keptAlive;

    static void Main(string[] arguments)
    {
        if (arguments.Contains("layout"))
        {
            Layout.Print();
            return;
        }
        foreach (MethodInfo test in typeof(Tests).GetMethods(BindingFlags.Public | BindingFlags.Static))
        {
            Console.WriteLine(test.Name);
            events = "";
            test.Invoke(null, null);
            Until(() => Workers() == 0);
        }
    }

    public static void RenewalSavedTokenAndSignOut()
    {
        LoginConfig config = Playing("reset:400,approve:400");
        config.FetchUser = true;
        DeviceLogin login = Recorded(config);
        Expect(login, "code withdrawn:ConnectionLost code withdrawn: success ");
        Check(lastResult.Username == "Simulated Pläyer" && lastResult.TokenExpiresAt > 0);
        Check(lastCode.DirectUrl == lastCode.LoginUrl + "?code=" + lastCode.Code);

        config.SavedToken = lastResult.AccessToken;
        login.Start(config);
        Expect(login, "success ");
        login.SignOut(config);
        Expect(login, "signed_out ");
    }

    public static void Errors()
    {
        DeviceLogin login = Recorded(null);
        Expect(login, "failure:InvalidConfig ");
        LoginConfig config = Playing("close:400");
        config.NoRenew = true;
        login.Start(config);
        Expect(login, "code withdrawn:ConnectionLost failure:ConnectionLost ");

        // The simulator repeats an unknown step, so this text crosses as UTF-8 both ways.
        var error = Throws<LoginException>(login.SignInAsync(Playing("é世")));
        Check(error.HttpStatus == 400 && error.Message.Contains("é世"));
        error = Throws<LoginException>(login.SignInAsync(Playing("rate-limit:7")));
        Check(error.Error == LoginError.RateLimited && error.RetryAfterSeconds == 7 && error.ErrorRef == 11008);
    }

    public static void LaterListenersSeeACancelInOrder()
    {
        var login = new DeviceLogin();
        login.CodeReady += code => login.Cancel();
        Record(login).Start(Playing("wait"));
        Expect(login, "code withdrawn: cancelled ");
    }

    public static void AListenerRestarts()
    {
        DeviceLogin login = Recorded(Playing("refuse"));
        login.Failed += error => login.Start(Playing("approve:400"));
        Expect(login, "failure:Refused code withdrawn: success ");
    }

    public static void AListenerThatThrowsOrCancelsCostsNoToken()
    {
        DeviceLogin login = Recorded(Playing("approve:400"));
        login.CodeWithdrawn += why =>
        {
            login.Cancel();
            throw new FormatException();
        };
        Throws<FormatException>(Task.Run(() => Expect(login, "never")));
        Expect(login, "code withdrawn: success ");
    }

    public static void DisposeIsSilentAndStopAllIsNot()
    {
        DeviceLogin login = Waiting();
        login.Dispose();
        Expect(login, "code ");
        login = Waiting();
        DeviceLogin.StopAll();
        Expect(login, "code withdrawn:InvalidHandle failure:InvalidHandle ");
    }

    public static void AwaitingReportsOnTheGamesThread()
    {
        var game = new GameThread();
        SynchronizationContext.SetSynchronizationContext(game);
        DeviceLogin login = Record(new DeviceLogin());
        Task<LoginResult> task = login.SignInAsync(Playing("approve:600"));
        Thread reporter = null;
        login.CodeReady += code => reporter = Thread.CurrentThread;
        Until(() => game.RunFrame() && task.IsCompleted);
        SynchronizationContext.SetSynchronizationContext(null);
        Check(reporter == Thread.CurrentThread && task.Result == lastResult);

        LoginConfig config = Playing("wait");
        config.SavedToken = task.Result.AccessToken;
        login.SignOutAsync(config).Wait();
        Expect(login, "code withdrawn: success signed_out ");
    }

    public static void ACancellationTokenCancels()
    {
        var source = new CancellationTokenSource();
        DeviceLogin login = Record(new DeviceLogin());
        login.CodeReady += code => source.Cancel();
        var thrown = Throws<OperationCanceledException>(login.SignInAsync(Playing("wait"), source.Token));
        Check(thrown.CancellationToken == source.Token);
        Expect(login, "code withdrawn: cancelled ");
    }

    public static void AnUnchangedFrameAllocatesNothing()
    {
        using (DeviceLogin login = Waiting())
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int frame = 0; frame < 100000; frame++) login.Poll();
            Check(GC.GetAllocatedBytesForCurrentThread() == before);
            login.Cancel();
            Check(GC.GetAllocatedBytesForCurrentThread() > before);
        }
    }

    public static void TheTextureStartsAtTheBottomRow()
    {
        Waiting().Dispose();
        int size = lastCode.QrSize;
        byte[] red = lastCode.QrRgbaBottomUp().Where((value, index) => index % 4 == 0).ToArray();
        Check(red.Skip(4 * size).Take(size).SequenceEqual(lastCode.QrPixels.Skip((size - 5) * size).Take(size)));
        // The top right finder pattern is in the texture's last rows.
        Check(red.Skip((size - 5) * size + size - 11).Take(7).All(value => value == 0));
    }

    public static void CollectionSparesALoginInUseAndEndsAForgottenOne()
    {
        DeviceLogin login = Recorded(Playing("approve:1000"));
        Until(() => { GC.Collect(); login.Poll(); return !login.IsRunning; });
        Expect(login, "code withdrawn: success ");

        // On a thread of its own, because Mono scans stacks conservatively.
        var forgetful = new Thread(() => Waiting());
        forgetful.Start();
        forgetful.Join();
        Until(() => { GC.Collect(); GC.WaitForPendingFinalizers(); return Workers() == 0; });
    }

    public static void UnloadingADomainEndsItsLogin()
    {
        AppDomain domain = AppDomain.CreateDomain("scripts");
        domain.DoCallBack(() => keptAlive = Waiting());
        Check(Workers() == 1 && keptAlive == null);
        AppDomain.Unload(domain);
        Until(() => Workers() == 0);
        Expect(Recorded(Playing("approve:400")), "code withdrawn: success ");
    }

    static LoginConfig Playing(string steps) => new LoginConfig
    {
        GameId = 3,
        GatewayUrl = $"{Environment.GetEnvironmentVariable("VALID_URL")}?play={steps}&run={Guid.NewGuid()}",
        ApiUrl = Environment.GetEnvironmentVariable("API_URL"),
        CaPem = Environment.GetEnvironmentVariable("VALID_CA"),
    };

    static DeviceLogin Record(DeviceLogin login)
    {
        login.CodeReady += code => { lastCode = code; events += "code "; };
        login.CodeWithdrawn += why => events += $"withdrawn:{why?.Error} ";
        login.Succeeded += result => { lastResult = result; events += "success "; };
        login.Failed += error => events += $"failure:{error.Error} ";
        login.SignedOut += () => events += "signed_out ";
        login.Cancelled += () => events += "cancelled ";
        return login;
    }

    // The listeners come after the start.
    static DeviceLogin Recorded(LoginConfig config)
    {
        var login = new DeviceLogin();
        login.Start(config);
        return Record(login);
    }

    static DeviceLogin Waiting()
    {
        events = "";
        DeviceLogin login = Recorded(Playing("wait"));
        Until(() => { login.Poll(); return events == "code "; });
        return login;
    }

    static void Expect(DeviceLogin login, string expected)
    {
        Until(() => { login.Poll(); return !login.IsRunning; });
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

    static int Workers() => Directory.GetDirectories("/proc/self/task").Count(task =>
    {
        try { return File.ReadAllText(task + "/comm") == "modio-dl\n"; }
        catch (IOException) { return false; }
    });

    static void Until(Func<bool> done)
    {
        for (DateTime giveUp = DateTime.UtcNow.AddMinutes(1); !done(); Thread.Sleep(1)) Check(DateTime.UtcNow < giveUp);
    }

    static void Check(bool condition)
    {
        if (!condition) throw new Exception("check failed");
    }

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
