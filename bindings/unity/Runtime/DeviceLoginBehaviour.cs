using System.Threading.Tasks;
using UnityEngine;
using UnityEngine.Events;

namespace ModioDl
{
    /// <summary>A DeviceLogin that polls every frame, and cancels when it is disabled, or in silence when it is destroyed.</summary>
    [AddComponentMenu("mod.io/Device Login")]
    public sealed class DeviceLoginBehaviour : MonoBehaviour
    {
        public LoginConfig Config = new LoginConfig();

        public UnityEvent<string> OnCode = new UnityEvent<string>();
        public UnityEvent<string> OnDisplayUrl = new UnityEvent<string>();
        [Tooltip("The texture is destroyed when its code is withdrawn.")]
        public UnityEvent<Texture> OnQrCode = new UnityEvent<Texture>();
        public UnityEvent OnCodeWithdrawn = new UnityEvent();
        public UnityEvent<LoginResult> OnSucceeded = new UnityEvent<LoginResult>();
        [Tooltip("The developer's message, for the log.")]
        public UnityEvent<string> OnFailed = new UnityEvent<string>();
        public UnityEvent OnSignedOut = new UnityEvent();
        public UnityEvent OnCancelled = new UnityEvent();
        [Tooltip("Show the terms, then call Agree, or Cancel to decline.")]
        public UnityEvent<LoginTerms> OnTerms = new UnityEvent<LoginTerms>();
        [Tooltip("Along with On Failed: a sentence in the player's language.")]
        public UnityEvent<string> OnFailedForPlayer = new UnityEvent<string>();

        DeviceLogin login;

        /// <summary>For the typed events and the awaitable forms.</summary>
        public DeviceLogin Login => login ?? (login = CreateLogin());

        /// <summary>The present code's QR code, or null.</summary>
        public Texture2D QrTexture { get; private set; }

        public void SignIn() => Login.Start(Config);

        /// <summary>Forgets and revokes the stored token, and Config.SavedToken.</summary>
        public void SignOut() => Login.SignOut(Config);

        public void Agree() => login?.Agree();

        public void Cancel() => login?.Cancel();

        void Update() => login?.Poll();

        // It also runs before OnDestroy, so the events wait until the next frame shows which it was.
        async void OnDisable()
        {
            if (login == null || !login.CancelWithDeferredEvents()) return;
            await Task.Yield();
            await Task.Yield();
            login.Poll();
        }

        void OnDestroy()
        {
            login?.Dispose();
            Destroy(QrTexture);
        }

        // Made on demand, because Awake does not run again after a domain reload.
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
