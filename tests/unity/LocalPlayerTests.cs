using System.Diagnostics;
using System.IO;
using ModioDl;

/// <summary>Tests several local players who share one token store.</summary>
static partial class Tests
{
    const string NotSignedIn = "NotSignedIn";

    // Each step runs in a new process. The ids differ only in letter case.
    public static void TwoPlayersSignInRestartAndSignOutIndependently()
    {
        string first = LaunchProcess("sign-in", "zoe"), second = LaunchProcess("sign-in", "Zoe");
        Check(first.Length == 94 && second.Length == 94 && first != second);
        Check(LaunchProcess("check", "zoe") == first && LaunchProcess("check", "Zoe") == second);
        Check(LaunchProcess("check", "") == NotSignedIn);

        Check(LaunchProcess("sign-out", "zoe") == "signed out");
        Check(LaunchProcess("check", "zoe") == NotSignedIn && LaunchProcess("check", "Zoe") == second);
        Check(FailureOf("wait", config => { config.SavedToken = first; config.NoCode = true; }).Error == LoginError.NotSignedIn);

        Check(LaunchProcess("sign-out", "Zoe") == "signed out");
        Check(LaunchProcess("check", "Zoe") == NotSignedIn && Directory.GetFiles("household").Length == 0);
    }

    public static void AnIdThatCWouldReadAsAnotherIdIsRejected()
    {
        foreach (string id in new[] { "zoe\0one", "\0", "zoe\ud800" })
        {
            LoginException error = FailureOf("approve:0", config => { config.StoreDir = "rejected"; config.LocalPlayer = id; });
            Check(error.Error == LoginError.InvalidConfig && error.Message.Contains("local_player"));
        }
        Check(SignInWith(config => { config.StoreDir = "accepted"; config.LocalPlayer = "Zoë 世 \ud83c\udfae"; }).Remembered);
    }

    public static void AnOpenScreenFollowsItsPlayersSignOutAndRaisesSignedOutOnce()
    {
        LoginConfig config = SimulatorConfig("approve:0"), otherPlayer = SimulatorConfig("approve:0");
        config.StoreDir = otherPlayer.StoreDir = "open-screen";
        config.LocalPlayer = "zoe";
        otherPlayer.LocalPlayer = "max";
        using (DeviceLoginScreen screen = OpenRecordedScreen(config))
        using (var settingsMenu = new DeviceLogin())
        {
            WaitForPage(screen, "signed_in");
            settingsMenu.SignInAsync(otherPlayer).Wait();
            settingsMenu.SignOutAsync(otherPlayer).Wait();
            PollAfterWorkersEnd(screen);
            Check(events == "in " && screen.Page.Result != null);

            settingsMenu.SignOutAsync(config).Wait();
            WaitForPage(screen, "signed_out");
            Check(events == "in out " && screen.Page.Result == null);
            settingsMenu.SignOutAsync(config).Wait();
            PollAfterWorkersEnd(screen);
            Check(events == "in out " && screen.Page.Name == "signed_out");
        }
    }

    static void PollAfterWorkersEnd(DeviceLoginScreen screen)
    {
        WaitUntil(() => CountWorkers() == 0);
        screen.Poll();
    }

    /// <summary>Calls RunOneLaunch in a new process, and returns its answer.</summary>
    static string LaunchProcess(string action, string localPlayer)
    {
        var start = new ProcessStartInfo("mono", $"\"{typeof(Tests).Assembly.Location}\" launch {action} \"{localPlayer}\"")
        {
            UseShellExecute = false,
            RedirectStandardOutput = true,
        };
        using (Process game = Process.Start(start))
        {
            string answer = game.StandardOutput.ReadToEnd();
            game.WaitForExit();
            Check(game.ExitCode == 0);
            return answer;
        }
    }

    /// <summary>Acts as one launch of a game, and returns the player's token, "signed out" or the error.</summary>
    static string RunOneLaunch(string action, string localPlayer)
    {
        LoginConfig config = SimulatorConfig("approve:0");
        config.StoreDir = "household";
        config.LocalPlayer = localPlayer;
        config.NoCode = action == "check";
        using (var login = new DeviceLogin())
        {
            try
            {
                if (action != "sign-out") return login.SignInAsync(config).GetAwaiter().GetResult().AccessToken;
                login.SignOutAsync(config).GetAwaiter().GetResult();
                return "signed out";
            }
            catch (LoginException error)
            {
                return error.Error.ToString();
            }
        }
    }
}
