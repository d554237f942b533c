using System.Linq;
using System.Reflection;
using ModioDl;

/// <summary>
/// Tests the core on a platform where the native library cannot be loaded, or where its imports are compiled out.
/// </summary>
static partial class Tests
{
    static void EveryCallFailsCleanlyWithoutALibrary(bool mayImport)
    {
        MethodInfo[] methods = typeof(Native).GetMethods();
        Check(methods.Any(method => method.Attributes.HasFlag(MethodAttributes.PinvokeImpl)) == mayImport);

        events = "";
        DeviceLogin login = StartRecordedLogin(ConsentConfig("wait"));
        login.Agree();
        ExpectEvents(login, "failure:Internal ");
        login.SignOut(null);
        login.Cancel();
        ExpectEvents(login, "cancelled ");
        var error = Throws<LoginException>(login.SignInAsync(null));
        Check(error.Message.Contains("has no modio-dl library") && error.PlayerText.Contains("this platform"));
        events = "";
        DeviceLoginScreen screen = OpenRecordedScreen(SimulatorConfig("wait"));
        WaitForPage(screen, "sign_in_failed");
        Check(screen.Page.Items.Select(item => item.Text).SequenceEqual(new[] { error.PlayerText, "Cancel" }));
        PressAfterDebounce(screen, screen.Page.Back);
        Check(events == "closed ");
        DeviceLogin.Quit();
        login.Dispose();
    }
}
