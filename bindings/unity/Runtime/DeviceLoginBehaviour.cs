using System.Threading.Tasks;
using UnityEngine;
using UnityEngine.Events;

namespace ModioDl
{
    /// <summary>
    /// A component that polls a DeviceLogin every frame and offers its events in the Inspector. Disabling the component
    /// cancels the login and invokes OnCancelled. Destroying it cancels the login without any event.
    /// </summary>
    [AddComponentMenu("mod.io/Device Login")]
    public sealed class DeviceLoginBehaviour : MonoBehaviour
    {
        [Tooltip("The options that SignIn and SignOut use.")]
        public LoginConfig Config = new LoginConfig();

        [Tooltip("Invoked with the code that the player must type.")]
        public UnityEvent<string> OnCode = new UnityEvent<string>();
        [Tooltip("Invoked with the address of the web page where the player types the code.")]
        public UnityEvent<string> OnDisplayUrl = new UnityEvent<string>();
        [Tooltip("Invoked with the QR code. This component destroys the texture when the code is withdrawn.")]
        public UnityEvent<Texture> OnQrCode = new UnityEvent<Texture>();
        [Tooltip("Invoked when the code is no longer valid. Hide the code and its QR code.")]
        public UnityEvent OnCodeWithdrawn = new UnityEvent();
        [Tooltip("Invoked with the access token when the player has signed in.")]
        public UnityEvent<LoginResult> OnSucceeded = new UnityEvent<LoginResult>();
        [Tooltip("Invoked when a login or a sign-out fails, with an English message for your log.")]
        public UnityEvent<string> OnFailed = new UnityEvent<string>();
        [Tooltip("Invoked when SignOut has deleted and revoked the token.")]
        public UnityEvent OnSignedOut = new UnityEvent();
        [Tooltip("Invoked when Cancel is called, or this component is disabled, during a login or a sign-out.")]
        public UnityEvent OnCancelled = new UnityEvent();
        [Tooltip("Invoked with mod.io's terms. Show them, then call Agree if the player agrees or Cancel if they decline.")]
        public UnityEvent<LoginTerms> OnTerms = new UnityEvent<LoginTerms>();
        [Tooltip("Invoked after On Failed, with a sentence to show to the player in their language.")]
        public UnityEvent<string> OnFailedForPlayer = new UnityEvent<string>();

        DeviceLogin login;

        /// <summary>The underlying DeviceLogin. Use it for the C# events and the async methods.</summary>
        public DeviceLogin Login => login ?? (login = CreateLogin());

        /// <summary>The QR code of the current code, or null while there is no code.</summary>
        public Texture2D QrTexture { get; private set; }

        /// <summary>Starts a login with Config, replacing any login or sign-out that is running.</summary>
        public void SignIn() => Login.Start(Config);

        /// <summary>Deletes the stored token, and revokes both that token and Config.SavedToken.</summary>
        public void SignOut() => Login.SignOut(Config);

        /// <summary>Tells the login that the player has agreed to the terms.</summary>
        public void Agree() => login?.Agree();

        /// <summary>Cancels the running login. Call it also when the player declines the terms.</summary>
        public void Cancel() => login?.Cancel();

        void Update() => login?.Poll();

        // Unity also calls OnDisable just before OnDestroy, and a destroyed component must raise no event. So the
        // events wait for the next frame, by which time OnDestroy has discarded them if the component was destroyed.
        async void OnDisable()
        {
            if (login == null || !login.CancelWithDeferredEvents()) return;
            // The first yield can resume later in this same frame, before OnDestroy, so yield twice.
            await Task.Yield();
            await Task.Yield();
            login.Poll();
        }

        void OnDestroy()
        {
            login?.Dispose();
            Destroy(QrTexture);
        }

        // The login is created on first use, because Awake does not run again after a domain reload.
        DeviceLogin CreateLogin()
        {
            var created = new DeviceLogin();
            created.TermsReady += terms => OnTerms.Invoke(terms);
            created.CodeReady += ShowCode;
            created.CodeWithdrawn += HideCode;
            created.Succeeded += result => OnSucceeded.Invoke(result);
            created.Failed += error => OnFailed.Invoke(error.Message);
            created.Failed += error => OnFailedForPlayer.Invoke(error.PlayerText);
            created.SignedOut += () => OnSignedOut.Invoke();
            created.Cancelled += () => OnCancelled.Invoke();
            return created;
        }

        void ShowCode(LoginCode code)
        {
            QrTexture = code.CreateQrTexture();
            OnCode.Invoke(code.Code);
            OnDisplayUrl.Invoke(code.DisplayUrl);
            OnQrCode.Invoke(QrTexture);
        }

        void HideCode(LoginException why)
        {
            Destroy(QrTexture);
            QrTexture = null;
            OnCodeWithdrawn.Invoke();
        }
    }
}
