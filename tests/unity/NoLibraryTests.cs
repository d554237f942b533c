using System.Linq;
using System.Reflection;
using ModioDl;

/// <summary>The core where the library cannot be loaded, or is compiled out.</summary>
static partial class Tests
{
    static void WithoutALibrary(bool mayImport)
    {
        MethodInfo[] methods = typeof(Native).GetMethods();
        Check(methods.Any(method => method.Attributes.HasFlag(MethodAttributes.PinvokeImpl)) == mayImport);

        events = "";
        DeviceLogin login = Recorded(Asking("wait"));
        login.Agree();
        Expect(login, "failure:Internal ");
        login.SignOut(null);
        login.Cancel();
        Expect(login, "cancelled ");
        var error = Throws<LoginException>(login.SignInAsync(null));
        Check(error.Message.Contains("has no modio-dl library") && error.PlayerText.Contains("this platform"));
        events = "";
        DeviceLoginScreen screen = Open(Playing("wait"));
        Shows(screen, "sign_in_failed");
        Check(screen.Page.Items.Select(item => item.Text).SequenceEqual(new[] { error.PlayerText, "Cancel" }));
        Press(screen, screen.Page.Back);
        Check(events == "closed ");
        DeviceLogin.Quit();
        login.Dispose();
    }
}
