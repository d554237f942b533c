using System.Collections.Generic;
using ModioDl;
using UnityEngine;
using UnityEngine.Events;
using UnityEngine.EventSystems;
using UnityEngine.UI;

/// <summary>
/// Draws a LoginScreen in uGUI. Add it to an empty GameObject, and fill in the config on the Device
/// Login component. It makes a Canvas and an EventSystem where there is none.
/// </summary>
[RequireComponent(typeof(DeviceLoginBehaviour), typeof(RectTransform))]
public sealed class LoginPanel : MonoBehaviour
{
    [Tooltip("The player pressed Continue or Cancel, or declined.")]
    public UnityEvent OnClosed = new UnityEvent();
    [Tooltip("A sign-out by the player has ended, well or not. Stop using the token.")]
    public UnityEvent OnSignedOut = new UnityEvent();
    [Tooltip("By default Unity's own.")]
    public Font Font;

    static readonly Vector2 Size = new Vector2(900, 700);
    static readonly Color Dim = new Color(0.7f, 0.74f, 0.81f), Accent = new Color(0.35f, 0.82f, 0.9f);

    readonly Dictionary<LoginScreen.Choice, Text> labels = new Dictionary<LoginScreen.Choice, Text>();
    DeviceLoginBehaviour device;
    LoginScreen screen;
    Transform backdrop, page;
    Text footnote;

    void Start()
    {
        if (Font == null) Font = Resources.GetBuiltinResource<Font>("LegacyRuntime.ttf");
        Image image = Place<Image>(CanvasRoot(), 0, 0, Size.x, Size.y);
        image.color = new Color(0.08f, 0.09f, 0.12f);
        backdrop = image.transform;
        if (EventSystem.current == null) AddEventSystem();

        device = GetComponent<DeviceLoginBehaviour>();
        screen = new LoginScreen(device.Login, device.Config)
        {
            OpenUrl = Application.OpenURL,
            Log = message => Debug.LogWarning("modio-dl: " + message, this),
            IsDesktop = SystemInfo.deviceType == DeviceType.Desktop,
        };
        screen.Changed += Draw;
        screen.Ticked += DrawCountdowns;
        screen.Closed += OnClosed.Invoke;
        screen.SignedOut += OnSignedOut.Invoke;
        screen.SignIn();
    }

    // Being disabled cancelled the login.
    void OnEnable() => screen?.SignIn();

    void Update() => screen.Tick();

    Transform CanvasRoot()
    {
        if (GetComponentInParent<Canvas>() != null) return transform;
        var root = new GameObject("Canvas", typeof(Canvas), typeof(CanvasScaler), typeof(GraphicRaycaster));
        root.transform.SetParent(transform, false);
        root.GetComponent<Canvas>().renderMode = RenderMode.ScreenSpaceOverlay;
        CanvasScaler scaler = root.GetComponent<CanvasScaler>();
        scaler.uiScaleMode = CanvasScaler.ScaleMode.ScaleWithScreenSize;
        scaler.screenMatchMode = CanvasScaler.ScreenMatchMode.Expand;
        scaler.referenceResolution = Size;
        return root.transform;
    }

    void AddEventSystem()
    {
        var events = new GameObject("EventSystem", typeof(EventSystem));
        events.transform.SetParent(transform, false);
#if ENABLE_INPUT_SYSTEM && !ENABLE_LEGACY_INPUT_MANAGER
        events.AddComponent<UnityEngine.InputSystem.UI.InputSystemUIInputModule>();
#else
        events.AddComponent<StandaloneInputModule>();
#endif
    }

    void Draw()
    {
        // Unity forbids new children while it deactivates their parent.
        if (!gameObject.activeInHierarchy) return;
        if (page != null) Destroy(page.gameObject);
        page = Place<RectMask2D>(backdrop, 0, 0, Size.x, Size.y).transform;
        labels.Clear();
        Write(Place<Text>(page, 0, 300, 840, 60), screen.Title, 40, Color.white);
        if (screen.Code != null)
        {
            Write(Place<Text>(page, -200, 120, 460, 170), screen.Detail, 32, Color.white);
            Write(Place<Text>(page, -200, -30, 460, 130), screen.Code.Code, 100, Accent);
            Place<RawImage>(page, 240, 10, 370, 370).texture = device.QrTexture;
        }
        else
        {
            Write(Place<Text>(page, 0, 130, 840, 140), screen.Headline, 48, Color.white);
            Write(Place<Text>(page, 0, -30, 840, 160), screen.Detail, 30, Color.white);
        }
        footnote = Write(Place<Text>(page, screen.Code != null ? -200 : 0, -140, 460, 50), "", 28, Dim);
        if (screen.Terms != "") DrawTerms();
        DrawChoices(screen.Links, -205);
        DrawChoices(screen.Buttons, -290);
        DrawCountdowns();
        if (screen.Buttons.Count > 0) labels[screen.Buttons[0]].GetComponentInParent<Button>().Select();
    }

    void DrawCountdowns()
    {
        footnote.text = screen.Footnote;
        foreach (KeyValuePair<LoginScreen.Choice, Text> label in labels)
        {
            label.Value.text = label.Key.Label;
            label.Value.color = label.Key.Enabled ? Color.black : Color.gray;
        }
    }

    // A gamepad scrolls the text by moving up to the bar.
    void DrawTerms()
    {
        ScrollRect scroll = Place<RectMask2D>(page, -15, 50, 810, 420).gameObject.AddComponent<ScrollRect>();
        Text text = Write(Place<Text>(scroll.transform, 0, 0, 810, 0), screen.Terms, 28, Color.white);
        text.resizeTextForBestFit = false;
        text.alignment = TextAnchor.UpperLeft;
        text.rectTransform.anchorMin = text.rectTransform.anchorMax = text.rectTransform.pivot = new Vector2(0.5f, 1);
        text.gameObject.AddComponent<ContentSizeFitter>().verticalFit = ContentSizeFitter.FitMode.PreferredSize;

        Scrollbar bar = Place<Scrollbar>(page, 415, 50, 20, 420);
        Image handle = Place<Image>(bar.transform, 0, 0, 0, 0);
        bar.direction = Scrollbar.Direction.BottomToTop;
        bar.handleRect = handle.rectTransform;
        Highlight(bar, handle);
        scroll.content = text.rectTransform;
        scroll.horizontal = false;
        scroll.movementType = ScrollRect.MovementType.Clamped;
        scroll.scrollSensitivity = 30;
        scroll.verticalScrollbar = bar;
        scroll.verticalScrollbarVisibility = ScrollRect.ScrollbarVisibility.AutoHide;
    }

    void DrawChoices(List<LoginScreen.Choice> choices, float y)
    {
        float step = Mathf.Min(380, 860f / Mathf.Max(1, choices.Count)), x = step * (1 - choices.Count) / 2;
        foreach (LoginScreen.Choice choice in choices)
        {
            Image face = Place<Image>(page, x, y, step - 16, 66);
            labels[choice] = Write(Place<Text>(face.transform, 0, 0, step - 32, 60), "", 28, Color.black);
            Button button = face.gameObject.AddComponent<Button>();
            button.onClick.AddListener(choice.Press.Invoke);
            Highlight(button, face);
            x += step;
        }
    }

    static void Highlight(Selectable selectable, Graphic graphic)
    {
        ColorBlock colors = selectable.colors;
        colors.selectedColor = Accent;
        selectable.colors = colors;
        selectable.targetGraphic = graphic;
    }

    Text Write(Text text, string words, int size, Color color)
    {
        text.text = words;
        text.font = Font;
        text.fontSize = text.resizeTextMaxSize = size;
        text.resizeTextForBestFit = true;
        text.color = color;
        text.alignment = TextAnchor.MiddleCenter;
        text.supportRichText = false; // The terms and the name come from outside.
        return text;
    }

    static T Place<T>(Transform parent, float x, float y, float width, float height) where T : Component
    {
        var child = new GameObject(typeof(T).Name, typeof(RectTransform)) { layer = parent.gameObject.layer };
        var rect = (RectTransform)child.transform;
        rect.SetParent(parent, false);
        rect.anchoredPosition = new Vector2(x, y);
        rect.sizeDelta = new Vector2(width, height);
        return child.AddComponent<T>();
    }
}
