using System;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using ModioDl;

/// <summary>Tests DeviceLogin on Mono, with the real library and the simulator.</summary>
static partial class Tests
{
    static DeviceLogin keptAlive;

    public static void ALoginRenewsItsCodeAndItsTokenCanBeReusedAndRevoked()
    {
        LoginConfig config = SimulatorConfig("reset:400,approve:400");
        config.FetchUser = true;
        DeviceLogin login = StartRecordedLogin(config);
        ExpectEvents(login, "code withdrawn:ConnectionLost code withdrawn: success ");
        Check(lastResult.Username == "Simulated Pläyer" && lastResult.TokenExpiresAt > 0);
        Check(lastCode.DirectUrl == lastCode.LoginUrl + "?code=" + lastCode.Code);

        config.SavedToken = lastResult.AccessToken;
        login.Start(config);
        ExpectEvents(login, "success ");
        login.SignOut(config);
        ExpectEvents(login, "signed_out ");
    }

    public static void AnAwaitedLoginAsksForConsentOnceAndStoresItsToken()
    {
        EngineDefaults.PrivateFolder = Path.Combine(Environment.CurrentDirectory, "Zoë");
        LoginConfig config = ConsentConfig("approve:400");
        config.Remember = true;
        DeviceLogin login = RecordEvents(new DeviceLogin());
        LoginTerms terms = null;
        login.TermsReady += shown => { terms = shown; login.Agree(); };
        Check(login.SignInAsync(config).Result.Remembered && Directory.GetFiles(EngineDefaults.PrivateFolder).Length == 1);
        ExpectEvents(login, "terms code withdrawn: success ");
        Check(terms.Text.Contains("simulated") && terms.AgreeLabel == "Agree" && terms.DeclineLabel == "Decline");
        Check(terms.Links.Count == 2 && terms.Links[1].Url.EndsWith("/privacy"));

        config.NoCode = true;
        Check(login.SignInAsync(config).Result.Remembered);
        LoginConfig secondPlayer = config.Clone();
        secondPlayer.StoreDir = "second";
        Check(Throws<LoginException>(login.SignInAsync(secondPlayer)).Error == LoginError.NotSignedIn);
        login.SignOutAsync(config).Wait();
        Check(Throws<LoginException>(login.SignInAsync(config)).Error == LoginError.NotSignedIn);
    }

    public static void DecliningIsCancelling()
    {
        DeviceLogin login = RecordEvents(new DeviceLogin());
        login.TermsReady += terms => login.Cancel();
        Throws<OperationCanceledException>(login.SignInAsync(ConsentConfig("approve:0")));
        ExpectEvents(login, "terms cancelled ");
    }

    public static void UiStringsFollowTheConfigOrTheSystemLanguage()
    {
        EngineDefaults.Language = "German";
        Check(LoginText.Get("signed_in_as", value: "{1}") == "Angemeldet als {1}" && LoginText.Get(null) == "");
        var error = Throws<LoginException>(new DeviceLogin().SignInAsync(new LoginConfig { Language = "ja" }));
        Check(error.Name == "invalid_config" && error.PlayerText.StartsWith("ログイン") && error.Message.Contains("game_id"));
        EngineDefaults.Language = null;
    }

    public static void AFailureCarriesItsErrorAndDetails()
    {
        DeviceLogin login = StartRecordedLogin(null);
        ExpectEvents(login, "failure:InvalidConfig ");
        LoginConfig config = SimulatorConfig("close:400");
        config.NoRenew = true;
        login.Start(config);
        ExpectEvents(login, "code withdrawn:ConnectionLost failure:ConnectionLost ");

        // The simulator quotes an unknown step in its error, so this text makes a round trip as UTF-8.
        var error = Throws<LoginException>(login.SignInAsync(SimulatorConfig("é世")));
        Check(error.HttpStatus == 400 && error.Message.Contains("é世"));
        error = Throws<LoginException>(login.SignInAsync(SimulatorConfig("rate-limit:7")));
        Check(error.Error == LoginError.RateLimited && error.RetryAfterSeconds == 7 && error.ErrorRef == 11008);
    }

    public static void LaterListenersSeeACancelInOrder()
    {
        var login = new DeviceLogin();
        login.CodeReady += code => login.Cancel();
        RecordEvents(login).Start(SimulatorConfig("wait"));
        ExpectEvents(login, "code withdrawn: cancelled ");
    }

    public static void AListenerCanRestartTheLogin()
    {
        DeviceLogin login = StartRecordedLogin(SimulatorConfig("refuse"));
        login.Failed += error => login.Start(SimulatorConfig("approve:400"));
        ExpectEvents(login, "failure:Refused code withdrawn: success ");
    }

    public static void TheTokenSurvivesAListenerThatThrowsOrCancels()
    {
        DeviceLogin login = StartRecordedLogin(SimulatorConfig("approve:400"));
        login.CodeWithdrawn += why =>
        {
            login.Cancel();
            throw new FormatException();
        };
        Throws<FormatException>(Task.Run(() => ExpectEvents(login, "never")));
        ExpectEvents(login, "code withdrawn: success ");
    }

    public static void DisposeRaisesNoEventAndStopAllRaisesFailed()
    {
        DeviceLogin login = StartAndWaitForCode();
        login.Dispose();
        ExpectEvents(login, "code ");
        login = StartAndWaitForCode();
        DeviceLogin.StopAll();
        ExpectEvents(login, "code withdrawn:InvalidHandle failure:InvalidHandle ");
    }

    public static void QuitWaitsForASignOutToDeleteTheToken()
    {
        LoginConfig config = SimulatorConfig("approve:0");
        config.StoreDir = "quitting";
        var login = new DeviceLogin();
        Check(login.SignInAsync(config).Result.Remembered);
        login.SignOut(config);
        DeviceLogin.Quit();
        Check(System.IO.Directory.GetFiles("quitting").Length == 0);
    }

    public static void AnAwaitedLoginRaisesItsEventsOnTheGamesThread()
    {
        var game = new GameThread();
        SynchronizationContext.SetSynchronizationContext(game);
        DeviceLogin login = RecordEvents(new DeviceLogin());
        Task<LoginResult> task = login.SignInAsync(SimulatorConfig("approve:600"));
        Thread eventThread = null;
        login.CodeReady += code => eventThread = Thread.CurrentThread;
        WaitUntil(() => game.RunFrame() && task.IsCompleted);
        SynchronizationContext.SetSynchronizationContext(null);
        Check(eventThread == Thread.CurrentThread && task.Result == lastResult);

        LoginConfig config = SimulatorConfig("wait");
        config.SavedToken = task.Result.AccessToken;
        login.SignOutAsync(config).Wait();
        ExpectEvents(login, "code withdrawn: success signed_out ");
    }

    public static void ACancellationTokenCancels()
    {
        var source = new CancellationTokenSource();
        DeviceLogin login = RecordEvents(new DeviceLogin());
        login.CodeReady += code => source.Cancel();
        var thrown = Throws<OperationCanceledException>(login.SignInAsync(SimulatorConfig("wait"), source.Token));
        Check(thrown.CancellationToken == source.Token);
        ExpectEvents(login, "code withdrawn: cancelled ");
    }

    public static void AnUnchangedFrameAllocatesNothing()
    {
        using (DeviceLogin login = StartAndWaitForCode())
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
        StartAndWaitForCode().Dispose();
        int size = lastCode.QrSize;
        byte[] red = lastCode.QrRgbaBottomUp().Where((value, index) => index % 4 == 0).ToArray();
        Check(red.Skip(4 * size).Take(size).SequenceEqual(lastCode.QrPixels.Skip((size - 5) * size).Take(size)));
        // The top right finder pattern is in the texture's last rows.
        Check(red.Skip((size - 5) * size + size - 11).Take(7).All(value => value == 0));
    }

    public static void GarbageCollectionStopsOnlyAnUnreferencedLogin()
    {
        DeviceLogin login = StartRecordedLogin(SimulatorConfig("approve:1000"));
        WaitUntil(() => { GC.Collect(); login.Poll(); return !login.IsRunning; });
        ExpectEvents(login, "code withdrawn: success ");

        // The login is created on another thread, because Mono scans stacks conservatively and would keep it alive.
        var abandoningThread = new Thread(() => StartAndWaitForCode());
        abandoningThread.Start();
        abandoningThread.Join();
        WaitUntil(() => { GC.Collect(); GC.WaitForPendingFinalizers(); return CountWorkers() == 0; });
    }

    public static void UnloadingADomainEndsItsLogin()
    {
        AppDomain domain = AppDomain.CreateDomain("scripts");
        domain.DoCallBack(() => keptAlive = StartAndWaitForCode());
        Check(CountWorkers() == 1 && keptAlive == null);
        AppDomain.Unload(domain);
        WaitUntil(() => CountWorkers() == 0);
        ExpectEvents(StartRecordedLogin(SimulatorConfig("approve:400")), "code withdrawn: success ");
    }
}
