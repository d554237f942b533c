using UnityEngine;
using UnityEngine.Events;

namespace ModioDl.Samples
{
    /// <summary>
    /// Shows the library's login screen in uGUI for as long as this component is enabled. Add it to an empty
    /// GameObject and fill in Config. The panel creates a Canvas and an EventSystem if the scene has none.
    /// </summary>
    [RequireComponent(typeof(RectTransform))]
    public sealed class LoginPanel : MonoBehaviour
    {
        [Tooltip("The options of the login. The panel reads them each time it opens.")]
        public LoginConfig Config = new LoginConfig();
        [Tooltip("The font of every text except the code. The default is Unity's built-in font.")]
        public Font Font;
        [Tooltip("The font of the code, in which 0, O, 2 and Z must look different. The default is a monospaced font of the system.")]
        public Font CodeFont;
        [Tooltip("The sort order of the panel's Canvas. Give your own dialogs a higher one. It is not used in World Space.")]
        public int SortingOrder = 32000;
        [Tooltip("Deactivates this GameObject when the player leaves the screen. Activate it to open the screen again.")]
        public bool HideWhenClosed = true;

        [Tooltip("Invoked with the access token when the player has signed in.")]
        public UnityEvent<LoginResult> OnSignedIn = new UnityEvent<LoginResult>();
        [Tooltip("Invoked when the player is signed out, by the panel's button or by your own code. Stop using the token.")]
        public UnityEvent OnSignedOut = new UnityEvent();
        [Tooltip("Invoked when the player presses Continue or Cancel, or declines the terms.")]
        public UnityEvent OnClosed = new UnityEvent();

        // Update creates these objects, because a recompile in Play mode resets them to null.
        DeviceLoginScreen screen;
        PanelCanvas canvas;
        PanelFocus focus;
        FallbackEventSystem fallbackEventSystem;
        ScreenReaderPage screenReader;
        PageView view;

        void Update()
        {
            if (screen == null) screen = CreateScreen();
            if (canvas == null) Open();
            screen.Poll();
        }

        // The selection is handled in LateUpdate, after the input module and the game's own menus have changed it.
        void LateUpdate()
        {
            if (view == null) return;
            view.SetMagnification(canvas.FitToContainer());
            fallbackEventSystem.Update(canvas.IsVisible);
            focus.Update();
            if (focus.IsActive) screenReader.Show(screen.Page);
            else screenReader.Hide();
        }

        void OnDisable()
        {
            if (canvas == null) return;
            screen.Close();
            screenReader.Hide();
            focus.Release();
            view?.Dispose();
            canvas.Dispose();
            view = null;
            canvas = null;
        }

        void Open()
        {
            canvas = new PanelCanvas(transform, SortingOrder);
            focus = new PanelFocus(canvas);
            fallbackEventSystem = new FallbackEventSystem(canvas.Content);
            screenReader = new ScreenReaderPage(index => view?.RectOf(index), Press, PressBack);
            screen.Open(Config);
        }

        void DrawPage()
        {
            view?.Dispose();
            view = new PageView(canvas.Content, screen.Page, Font, CodeFont, focus, Press, PressBack);
            string message = screen.Page.Error?.Message ?? screen.Page.Result?.Message;
            if (!string.IsNullOrEmpty(message)) Debug.LogWarning("modio-dl: " + message, this);
        }

        void Press(DeviceLoginItem item)
        {
            if (!focus.AcceptsPresses) return;
            if (item.Kind == DeviceLoginItemKind.Link) Application.OpenURL(item.Url);
            else screen.Press(item.Key);
        }

        void PressBack()
        {
            if (focus.AcceptsPresses) screen.Press(screen.Page.Back);
        }

        DeviceLoginScreen CreateScreen()
        {
            var created = new DeviceLoginScreen();
            created.PageChanged += DrawPage;
            created.TextsChanged += () => view.UpdateTexts(created.Page);
            created.SignedIn += result => OnSignedIn.Invoke(result);
            created.SignedOut += () => OnSignedOut.Invoke();
            created.Closed += () =>
            {
                if (HideWhenClosed) gameObject.SetActive(false);
                OnClosed.Invoke();
            };
            return created;
        }
    }
}
