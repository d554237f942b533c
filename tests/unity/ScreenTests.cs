using System;
using System.IO;
using System.Linq;
using ModioDl;

/// <summary>The decisions of the sample's login screen.</summary>
static partial class Tests
{
    static DeviceLogin screensLogin;
    static string opened, log;

    public static void TheScreenRunsTheWholeFlow()
    {
        LoginConfig config = Asking("reset:400,outage,refuse,approve:0");
        config.StoreDir = "screen";
        LoginScreen screen = Open(config);
        Shows(() => screen.Terms.Contains("simulated"));
        screen.Links[1].Press();
        Check(opened.EndsWith("/privacy") && Labels(screen) == "Agree,Decline");
        Press(screen, "Decline");
        Press(screen, "Retry");
        Shows(() => screen.Terms != "");
        Press(screen, "Agree");

        Shows(() => screen.Code != null);
        Press(screen, "Open in browser");
        Check(opened == screen.Code.DirectUrl && screen.Detail.Contains(screen.Code.DisplayUrl));
        Check(screen.Footnote.StartsWith("Expires in") && screen.Links.Count == 0);
        Shows(() => screen.Footnote == "connection_lost");
        Check(screen.Code == null && screen.Headline == "Reconnecting…");
        Shows(() => screen.Footnote == "refused" && screen.Headline == "Reconnecting…");
        Shows(() => screen.Headline == "Could not sign in");
        Check(screen.Detail == LoginText.Get("refused") && log.Contains("HTTP 403"));

        // Retry does not ask again, but the next player is asked.
        Press(screen, "Retry");
        Shows(() => screen.Headline == "Signed in as Simulated Pläyer");
        Press(screen, "Continue");
        Press(screen, "Sign out");
        Shows(() => screen.Headline == "Signed out");
        Check(Directory.GetFiles("screen").Length == 0 && events == "closed closed signed_out ");
        Press(screen, "Sign in");
        Shows(() => screen.Terms != "");
        screensLogin.Dispose();
    }

    public static void TheScreenRetriesASignOutWithItsOwnCopyOfTheToken()
    {
        LoginConfig config = Playing("approve:0");
        config.StoreDir = "offline";
        LoginScreen screen = Open(config);
        Shows(() => Labels(screen) == "Continue,Sign out");
        config.ProxyUrl = Environment.GetEnvironmentVariable("CLOSED_URL").Replace("wss://", "");
        foreach (string label in new[] { "Sign out", "Retry" })
        {
            Press(screen, label);
            Shows(() => screen.Headline == "Sign-out did not finish");
        }
        Check(events == "signed_out signed_out ");
        config.ProxyUrl = null;
        Press(screen, "Retry");
        Shows(() => screen.Headline == "Signed out");
    }

    public static void TheScreenWaitsOutARateLimit()
    {
        LoginConfig config = Playing("rate-limit:61,approve:0");
        config.Language = "de";
        LoginScreen screen = Open(config);
        long now = 1000000;
        screen.Clock = () => now;
        Shows(() => screen.Footnote == "rate_limited");
        Press(screen, "Abbrechen");
        Press(screen, "Erneut in 1:01");
        Check(!screensLogin.IsRunning && !screen.Buttons[0].Enabled);
        now += 61000;
        screen.Tick();
        Press(screen, "Erneut versuchen");
        Shows(() => screen.Headline.StartsWith("Angemeldet"));
        Check(screen.Buttons.Count == 0);
    }

    static LoginScreen Open(LoginConfig config)
    {
        screensLogin = new DeviceLogin();
        var screen = new LoginScreen(screensLogin, config) { IsDesktop = true, OpenUrl = url => opened = url, Log = line => log += line };
        screen.Closed += () => events += "closed ";
        screen.SignedOut += () => events += "signed_out ";
        screen.SignIn();
        return screen;
    }

    static void Shows(Func<bool> isShowing) => Until(() => { screensLogin.Poll(); return isShowing(); });

    static string Labels(LoginScreen screen) => string.Join(",", screen.Buttons.Select(button => button.Label));

    static void Press(LoginScreen screen, string label) => screen.Buttons.Single(button => button.Label == label).Press();
}
