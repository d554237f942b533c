using System;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using ModioDl;

/// <summary>The core on Mono, against the simulator. Each public method is a test.</summary>
static partial class Tests
{
    static DeviceLogin keptAlive;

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

    public static void AnAwaitedLoginAsksOnceAndIsRemembered()
    {
        EngineDefaults.PrivateFolder = Path.Combine(Environment.CurrentDirectory, "Zoë");
        LoginConfig config = Asking("approve:400");
        config.Remember = true;
        DeviceLogin login = Record(new DeviceLogin());
        LoginTerms terms = null;
        login.TermsReady += shown => { terms = shown; login.Agree(); };
        Check(login.SignInAsync(config).Result.Remembered && Directory.GetFiles(EngineDefaults.PrivateFolder).Length == 1);
        Expect(login, "terms code withdrawn: success ");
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
        DeviceLogin login = Record(new DeviceLogin());
        login.TermsReady += terms => login.Cancel();
        Throws<OperationCanceledException>(login.SignInAsync(Asking("approve:0")));
        Expect(login, "terms cancelled ");
    }

    public static void PlayersReadTheirLanguage()
    {
        EngineDefaults.Language = "German";
        Check(LoginText.Get("signed_in_as", value: "{1}") == "Angemeldet als {1}" && LoginText.Get(null) == "");
        var error = Throws<LoginException>(new DeviceLogin().SignInAsync(new LoginConfig { Language = "ja" }));
        Check(error.Name == "invalid_config" && error.PlayerText.StartsWith("ログイン") && error.Message.Contains("game_id"));
        EngineDefaults.Language = null;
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

    public static void QuittingLetsASignOutForgetTheToken()
    {
        LoginConfig config = Playing("approve:0");
        config.StoreDir = "quitting";
        var login = new DeviceLogin();
        Check(login.SignInAsync(config).Result.Remembered);
        login.SignOut(config);
        DeviceLogin.Quit();
        Check(System.IO.Directory.GetFiles("quitting").Length == 0);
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
}
