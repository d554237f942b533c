using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Threading;
using ModioDl;

/// <summary>
/// Tests that DeviceLoginScreen passes on the library's pages and events. The screen's rules are tested in Rust.
/// </summary>
static partial class Tests
{
    public static void TheScreenRunsTheWholeFlow()
    {
        LoginConfig config = ConsentConfig("refuse,approve:2500");
        config.StoreDir = "screen";
        config.Language = "German";
        using (DeviceLoginScreen screen = OpenRecordedScreen(config))
        {
            WaitForPage(screen, "terms");
            Check(screen.Page.Items[3].Url.EndsWith("/privacy") && screen.Page.Focus == "agree" && screen.Page.Language == "de");
            PressAfterDebounce(screen, screen.Page.Back);
            PressAfterDebounce(screen, "cancel");
            Check(events == "closed closed " && screen.Page.Outcome == DeviceLoginOutcome.Cancelled);
            PressAfterDebounce(screen, "retry");
            WaitForPage(screen, "terms");
            PressAfterDebounce(screen, "agree");
            WaitForPage(screen, "sign_in_failed");
            Check(screen.Page.Error.HttpStatus == 403 && screen.Page.Items.Last().Text == "Abbrechen");
            PressAfterDebounce(screen, "retry");

            WaitForPage(screen, "code");
            Check(screen.Page.Items.Single(item => item.Kind == DeviceLoginItemKind.Code).Text == screen.Page.Code.Code);
            int ticks = 0;
            screen.TextsChanged += () => ticks++;
            WaitForPage(screen, "signed_in");
            Check(ticks > 0 && screen.Page.Code == null && screen.Page.Items[1].Value == "Simulated Pläyer");
            PressAfterDebounce(screen, "continue");
            Check(events == "closed closed in closed " && screen.Page.Result.Remembered);
            PressAfterDebounce(screen, "sign_out");
            WaitForPage(screen, "signed_out");
            Check(events == "closed closed in closed out " && Directory.GetFiles("screen").Length == 0);
        }
    }

    public static void ASignOutFinishesAfterItsScreenCloses()
    {
        LoginConfig config = SimulatorConfig("approve:0,wait");
        config.StoreDir = "hidden";
        using (DeviceLoginScreen screen = OpenRecordedScreen(config))
        {
            WaitForPage(screen, "signed_in");
            config.SavedToken = screen.Page.Result.AccessToken;
            PressAfterDebounce(screen, "sign_out");
            screen.Close();
            Check(events == "in out ");
            config.NoCode = true;
            Check(Throws<LoginException>(new DeviceLogin().SignInAsync(config)).Error == LoginError.NotSignedIn);

            // While the REST API is down, checking SavedToken would fail. So reaching a code shows that the screen
            // ignored it.
            config.ApiUrl += "?api-fault=outage";
            screen.Open(config);
            WaitForPage(screen, "code");

            // Another token, such as the next player's, is still used.
            config = SimulatorConfig("wait");
            config.SavedToken = SignInWith(other => { }).AccessToken;
            screen.Open(config);
            WaitForPage(screen, "signed_in");
        }
    }

    public static void AScreenReaderHearsEachNewCodeAndErrorButNoCountdown()
    {
        using (DeviceLoginScreen screen = OpenRecordedScreen(ConsentConfig("expire:3,refuse")))
        {
            var announcements = new List<string>();
            DeviceLoginPage heard = screen.Page;
            int ticks = 0;
            Action listen = () =>
            {
                DeviceLoginPage page = screen.Page;
                if (SpokenPage.NeedsAnnouncement(heard, page)) announcements.Add(SpokenPage.LabelOf(page, SpokenPage.FirstToRead(page)));
                heard = page;
            };
            screen.PageChanged += listen;
            screen.TextsChanged += listen;
            screen.TextsChanged += () => ticks++;

            WaitForPage(screen, "terms");
            Check(announcements.Last().Contains("These terms are simulated"));
            PressAfterDebounce(screen, "agree");
            WaitForPage(screen, "code");
            LoginCode code = screen.Page.Code;
            Check(announcements.Last().Contains(code.DisplayUrl) && announcements.Last().EndsWith(string.Join(", ", code.Code.ToCharArray())));
            WaitForPage(screen, "sign_in_failed");
            Check(announcements.Last() == screen.Page.Error.PlayerText);
            Check(ticks > 0 && announcements.Count(label => label.Contains(code.DisplayUrl)) == 1);
        }
    }

    public static void AnUnchangedScreenAllocatesNothingAndAStoppedOneCloses()
    {
        DeviceLoginScreen screen = OpenRecordedScreen(SimulatorConfig("stall"));
        screen.Poll();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int frame = 0; frame < 1000; frame++) screen.Poll();
        Check(GC.GetAllocatedBytesForCurrentThread() == before);
        screen.Closed += screen.Close;
        DeviceLogin.StopAll();
        screen.Poll();
        screen.Poll();
        Check(events == "closed " && screen.Page.Items.Count == 0);
    }

    static DeviceLoginScreen OpenRecordedScreen(LoginConfig config)
    {
        var screen = new DeviceLoginScreen();
        screen.Open(config);
        screen.SignedIn += result => events += "in ";
        screen.SignedOut += () => events += "out ";
        screen.Closed += () => events += "closed ";
        return screen;
    }

    static void WaitForPage(DeviceLoginScreen screen, string name) => WaitUntil(() => { screen.Poll(); return screen.Page.Name == name; });

    // A screen ignores a press that comes within 0.4 s of the last one.
    static void PressAfterDebounce(DeviceLoginScreen screen, string key)
    {
        Thread.Sleep(450);
        screen.Press(key);
    }
}
