using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading.Tasks;

/// <summary>
/// The program around each C# snippet of the manual, which the suite `snippets` pastes into Run. It supplies the
/// functions that the snippets call, and acts as a player who presses Agree and then Continue.
/// </summary>
static class Game
{
    static Action player;
    static bool hasResult, hasForgottenToken, hasContinued = true;

    static void Main() => Run().Wait();

    static async Task Run()
    {
        @0@
        for (int frame = 0; !hasResult || !hasContinued; frame++, await Task.Delay(10))
        {
            if (frame == 6000) throw new TimeoutException();
            player?.Invoke();
            @1@
        }
    }

    public static void DrawPage(IReadOnlyList<ModioDl.DeviceLoginItem> items, Action<string> press)
    {
        string key = items.Any(item => item.Key == "continue") ? "continue" : "agree";
        hasContinued = false;
        player = () => { press(key); hasContinued = key == "continue"; };
    }

    public static void UseToken(string token)
    {
        hasResult = token.Length == 94;
        if (hasResult) Console.WriteLine("a whole token");
    }

    public static void ShowSignedOut()
    {
        if (!hasForgottenToken) ShowError("the snippet kept its copy of the token");
        hasResult = true;
        Console.WriteLine("signed out");
    }

    public static void UpdateLabels(IReadOnlyList<ModioDl.DeviceLoginItem> items) { }
    public static void ForgetToken() => hasForgottenToken = true;
    public static void ShowSignInButton() => ShowError("nobody is signed in");
    public static void ShowError(string problem) { throw new Exception(problem); }
}
