using System;
using System.Collections.Generic;
using ModioDl;

/// <summary>What a login screen shows and offers at each moment. It needs no engine: LoginPanel draws it.</summary>
public sealed class LoginScreen
{
    /// <summary>A button or a link.</summary>
    public sealed class Choice
    {
        public string Label;
        public bool Enabled = true;
        public Action Press;
    }

    readonly DeviceLogin login;
    readonly LoginConfig config;
    LoginConfig running;
    LoginResult result;
    Choice retry;
    string retryKey;
    long retryAt, drawnAt;
    bool hasAgreed, hasSignedOut, isSigningOut;

    /// <summary>Somebody else polls <paramref name="login"/>.</summary>
    public LoginScreen(DeviceLogin login, LoginConfig config)
    {
        this.login = login;
        this.config = config;
        login.TermsReady += ShowTerms;
        login.CodeReady += ShowCode;
        login.CodeWithdrawn += why => Show(Words("signing_in"), Cancel());
        login.Reconnecting += why => ShowError("reconnecting", why, Cancel());
        login.Succeeded += ShowSignedIn;
        login.Failed += ShowFailure;
        login.SignedOut += ShowSignedOut;
        login.Cancelled += ShowCancelled;
    }

    /// <summary>Opens a URL in a browser.</summary>
    public Action<string> OpenUrl { get; set; }
    /// <summary>Takes the developer's messages.</summary>
    public Action<string> Log { get; set; }
    /// <summary>A phone or a headset cuts the game's connection while a browser is in front.</summary>
    public bool IsDesktop { get; set; }
    /// <summary>Unix milliseconds.</summary>
    public Func<long> Clock { get; set; } = () => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>All below has changed. The first of Buttons should take the focus.</summary>
    public event Action Changed;
    /// <summary>Only Footnote, or a button's Label or Enabled, has changed.</summary>
    public event Action Ticked;
    /// <summary>The player pressed Continue or Cancel, or declined.</summary>
    public event Action Closed;
    /// <summary>A sign-out by the player has ended, well or not. Stop using the token.</summary>
    public event Action SignedOut;

    public string Title => Words("title");
    public string Headline { get; private set; } = "";
    /// <summary>The player's sentence for an error, or where to enter the code.</summary>
    public string Detail { get; private set; } = "";
    /// <summary>The error's name, or the code's countdown.</summary>
    public string Footnote { get; private set; } = "";
    public string Terms { get; private set; } = "";
    /// <summary>Null unless a code is showing.</summary>
    public LoginCode Code { get; private set; }
    public List<Choice> Links { get; } = new List<Choice>();
    public List<Choice> Buttons { get; } = new List<Choice>();

    public void SignIn()
    {
        result = null;
        isSigningOut = false;
        login.Start(NextConfig());
        Show(Words("connecting"), Cancel());
    }

    /// <summary>Call once a frame.</summary>
    public void Tick()
    {
        if (Clock() / 1000 == drawnAt) return;
        Count();
        Ticked?.Invoke();
    }

    void SignOut()
    {
        hasSignedOut = isSigningOut = true;
        login.SignOut(NextConfig());
        Show(Words("signing_out"));
    }

    LoginConfig NextConfig()
    {
        running = config.Clone();
        running.NoCode = false;
        running.AskConsent &= !hasAgreed;
        // The name is how a player notices that a stranger entered the code.
        running.FetchUser = true;
        // The game's own token must not undo a sign-out. Ours is revoked even if it was never stored.
        if (hasSignedOut) running.SavedToken = result?.AccessToken;
        return running;
    }

    void ShowTerms(LoginTerms terms)
    {
        Clear("", new Choice { Label = terms.AgreeLabel, Press = Agree }, new Choice { Label = terms.DeclineLabel, Press = Close });
        Terms = terms.Text;
        foreach (LoginLink link in terms.Links) Links.Add(Opening(link.Text, link.Url));
        Publish();
    }

    void Agree()
    {
        hasAgreed = true;
        login.Agree();
        Show(Words("connecting"), Cancel());
    }

    void ShowCode(LoginCode code)
    {
        Clear("", Cancel());
        if (IsDesktop) Buttons.Add(Opening(Words("open_browser"), code.DirectUrl));
        Code = code;
        Detail = Words("go_to") + "\n" + code.DisplayUrl + "\n" + Words("enter_code");
        Publish();
    }

    void ShowSignedIn(LoginResult signedIn)
    {
        result = signedIn;
        hasAgreed = false;
        if (result.Message != "") Log?.Invoke(result.Message);
        string headline = result.Username == "" ? Words("signed_in") : Words("signed_in_as", result.Username);
        if (!running.HasStore) Show(headline);
        else Show(headline, new Choice { Label = Words("continue"), Press = () => Closed?.Invoke() }, new Choice { Label = Words("sign_out"), Press = SignOut });
    }

    void ShowSignedOut()
    {
        Show(Words("signed_out"), Retry("sign_in", SignIn), Cancel());
        SignedOut?.Invoke();
    }

    void ShowFailure(LoginException error)
    {
        if (isSigningOut) ShowError("sign_out_failed", error, Retry("retry", SignOut), Cancel());
        else ShowError("sign_in_failed", error, Retry("retry", SignIn), Cancel());
        if (isSigningOut) SignedOut?.Invoke();
    }

    void ShowError(string key, LoginException error, params Choice[] buttons)
    {
        Log?.Invoke(error.Message);
        retryAt = Math.Max(retryAt, Clock() + 1000L * error.RetryAfterSeconds);
        Clear(Words(key), buttons);
        Detail = error.PlayerText;
        Footnote = error.Name;
        Publish();
    }

    void ShowCancelled() => Show(Words("cancelled"), Retry("retry", SignIn), Cancel());

    void Close()
    {
        if (login.IsRunning) login.Cancel();
        else ShowCancelled();
        Closed?.Invoke();
    }

    Choice Cancel() => new Choice { Label = Words("cancel"), Press = Close };

    Choice Opening(string label, string url) => new Choice { Label = label, Press = () => OpenUrl?.Invoke(url) };

    Choice Retry(string key, Action again)
    {
        retryKey = key;
        return retry = new Choice { Press = () => { if (Clock() >= retryAt) again(); } };
    }

    void Show(string headline, params Choice[] buttons)
    {
        Clear(headline, buttons);
        Publish();
    }

    void Clear(string headline, params Choice[] buttons)
    {
        Headline = headline;
        Detail = Footnote = Terms = "";
        Code = null;
        Links.Clear();
        Buttons.Clear();
        Buttons.AddRange(buttons);
    }

    void Publish()
    {
        Count();
        // Where there is no library, there are no words for Retry, and no use for it.
        Buttons.RemoveAll(button => button.Label == "");
        Changed?.Invoke();
    }

    void Count()
    {
        long now = Clock(), wait = (retryAt - now + 999) / 1000;
        drawnAt = now / 1000;
        if (Code != null && Code.ExpiresAt != 0) Footnote = Timed("expires_in", Math.Max(0, Code.ExpiresAt - drawnAt));
        if (!Buttons.Contains(retry)) return;
        retry.Enabled = wait <= 0;
        retry.Label = retry.Enabled ? Words(retryKey) : Timed("retry_in", wait);
    }

    string Timed(string key, long seconds) => Words(key, $"{seconds / 60}:{seconds % 60:00}");

    string Words(string key, string value = "") => LoginText.Get(key, config.Language, value);
}
