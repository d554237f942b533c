using System;
using UnityEngine;
using UnityEngine.Events;
using UnityEngine.EventSystems;

namespace ModioDl.Samples
{
    /// <summary>
    /// The library's login screen in uGUI, for as long as this component is enabled. Add it to an empty
    /// GameObject, and fill in Config. It makes a Canvas and an EventSystem where there is none.
    /// </summary>
    [RequireComponent(typeof(RectTransform))]
    public sealed class LoginPanel : MonoBehaviour
    {
        public LoginConfig Config = new LoginConfig();
        [Tooltip("By default Unity's own.")]
        public Font Font;
        [Tooltip("Deactivate this GameObject when the player leaves. Activate it to open the screen again.")]
        public bool HideWhenClosed = true;

        [Tooltip("Here the token comes out.")]
        public UnityEvent<LoginResult> OnSignedIn = new UnityEvent<LoginResult>();
        [Tooltip("The player pressed Sign out. Stop using the token.")]
        public UnityEvent OnSignedOut = new UnityEvent();
        [Tooltip("The player pressed Continue or Cancel, or declined.")]
        public UnityEvent OnClosed = new UnityEvent();

        // Both are made on demand, since a recompile in Play mode leaves them null.
        DeviceLoginScreen screen;
        PageView view;
        [NonSerialized] GameObject selectedBefore;

        void Update()
        {
            if (screen == null) screen = CreateScreen();
            if (view == null)
            {
                view = new PageView(transform, Font, screen.Press);
                screen.Open(Config);
            }
            screen.Poll();
        }

        // After the input module, which clears the selection at a press on the background.
        void LateUpdate()
        {
            if (view == null) return;
            view.Fit();
            // In every frame: the scene's own may go, as may that of a screen which has just closed.
            if (EventSystem.current == null) view.AddEventSystem();
            if (!view.IsVisible)
            {
                GiveSelectionBack();
                return;
            }
            GameObject selected = EventSystem.current.currentSelectedGameObject;
            if (selected != null && !view.Contains(selected)) selectedBefore = selected;
            view.KeepSelection(EventSystem.current);
        }

        void OnDisable()
        {
            screen?.Close();
            GiveSelectionBack();
            view?.Dispose();
            view = null;
        }

        void GiveSelectionBack()
        {
            EventSystem events = EventSystem.current;
            if (view == null || events == null) return;
            GameObject selected = events.currentSelectedGameObject;
            if (selected == null ? selectedBefore != null : view.Contains(selected)) events.SetSelectedGameObject(selectedBefore);
            selectedBefore = null;
        }

        DeviceLoginScreen CreateScreen()
        {
            var created = new DeviceLoginScreen();
            created.PageChanged += () =>
            {
                view.Draw(created.Page);
                string message = created.Page.Error?.Message ?? created.Page.Result?.Message;
                if (!string.IsNullOrEmpty(message)) Debug.LogWarning("modio-dl: " + message, this);
            };
            created.TextsChanged += () => view.DrawTexts(created.Page);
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
