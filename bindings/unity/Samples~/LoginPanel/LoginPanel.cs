using ModioDl;
using UnityEngine;
using UnityEngine.Events;
using UnityEngine.UI;

/// <summary>
/// A login screen in uGUI. Add it to an empty child of a Canvas, in a scene with an EventSystem,
/// and set the game's id on the Device Login component.
/// </summary>
[RequireComponent(typeof(DeviceLoginBehaviour), typeof(RectTransform))]
public sealed class LoginPanel : MonoBehaviour
{
    DeviceLoginBehaviour device;
    Text message, code;
    RawImage qr;
    Button retry, cancel;

    void Start()
    {
        Place<Image>(transform, 0, 0, 900, 700).color = new Color(0.08f, 0.09f, 0.12f);
        message = Style(Place<Text>(transform, 0, 270, 840, 140), 30, Color.white);
        code = Style(Place<Text>(transform, 0, 140, 840, 130), 100, Color.cyan);
        qr = Place<RawImage>(transform, 0, -80, 300, 300);

        device = GetComponent<DeviceLoginBehaviour>();
        retry = AddButton("Retry", -130, SignIn);
        cancel = AddButton("Cancel", 130, device.Cancel);
        device.Login.CodeReady += ready => Show("Go to " + ready.DisplayUrl + " and enter", cancel, ready.Code);
        device.Login.CodeWithdrawn += why => Show(why == null ? "Signing in…" : "Reconnecting…", cancel);
        device.Login.Succeeded += result => Show(result.UserId == 0 ? "Signed in" : "Signed in as " + result.Username, null);
        device.Login.Failed += error => Show(error.Message, retry);
        device.Login.Cancelled += () => Show("Cancelled", retry);
        device.Config.FetchUser = true;
        SignIn();
    }

    void SignIn()
    {
        device.SignIn();
        Show("Connecting…", cancel);
    }

    void Show(string text, Button offered, string codeText = "")
    {
        message.text = text;
        code.text = codeText;
        qr.texture = device.QrTexture;
        qr.enabled = codeText != "";
        retry.interactable = offered == retry;
        cancel.interactable = offered == cancel;
        if (offered != null) offered.Select();
    }

    Button AddButton(string label, float x, UnityAction action)
    {
        Image face = Place<Image>(transform, x, -290, 220, 70);
        Style(Place<Text>(face.transform, 0, 0, 220, 70), 30, Color.black).text = label;
        Button button = face.gameObject.AddComponent<Button>();
        button.targetGraphic = face;
        button.onClick.AddListener(action);
        return button;
    }

    static Text Style(Text text, int size, Color color)
    {
        text.font = Resources.GetBuiltinResource<Font>("LegacyRuntime.ttf");
        text.fontSize = size;
        text.color = color;
        text.alignment = TextAnchor.MiddleCenter;
        text.supportRichText = false; // Messages and names come from outside.
        return text;
    }

    static T Place<T>(Transform parent, float x, float y, float width, float height) where T : Graphic
    {
        T graphic = new GameObject(typeof(T).Name, typeof(RectTransform)).AddComponent<T>();
        graphic.rectTransform.SetParent(parent, false);
        graphic.rectTransform.anchoredPosition = new Vector2(x, y);
        graphic.rectTransform.sizeDelta = new Vector2(width, height);
        return graphic;
    }
}
