using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;
using UnityEngine.EventSystems;
using UnityEngine.UI;
using Kind = ModioDl.DeviceLoginItemKind;
using Object = UnityEngine.Object;

namespace ModioDl.Samples
{
    /// <summary>Draws a page's items, in a space of 900 by 700 that it scales to its room.</summary>
    sealed class PageView : IDisposable
    {
        static readonly Vector2 Size = new Vector2(900, 700);
        static readonly Color Backdrop = new Color(0.08f, 0.09f, 0.12f), Dim = new Color(0.7f, 0.74f, 0.81f), Accent = new Color(0.35f, 0.82f, 0.9f);
        // The items that stand in a column: the height of each, and its font size.
        static readonly Dictionary<Kind, Vector2Int> Lines = new Dictionary<Kind, Vector2Int>
        {
            [Kind.Headline] = new Vector2Int(130, 48),
            [Kind.Text] = new Vector2Int(90, 30),
            [Kind.Url] = new Vector2Int(60, 36),
            [Kind.Code] = new Vector2Int(130, 100),
            [Kind.Note] = new Vector2Int(45, 28),
        };

        readonly Font font;
        readonly Action<string> press;
        readonly Transform root, scaledRoot;
        readonly Canvas parentCanvas;
        readonly Image backdrop;
        readonly bool isWorldSpace;
        // By the item's place on the page.
        readonly Dictionary<int, Text> labels = new Dictionary<int, Text>();
        Transform content;
        Texture2D qr;
        GameObject selection;

        public PageView(Transform parent, Font font, Action<string> press)
        {
            this.font = font != null ? font : Resources.GetBuiltinResource<Font>("LegacyRuntime.ttf");
            this.press = press;
            root = CreateChild<CanvasGroup>(parent, 0, 0, Size.x, Size.y).transform;
            scaledRoot = CreateChild<CanvasGroup>(root, 0, 0, Size.x, Size.y).transform;
            parentCanvas = parent.GetComponentInParent<Canvas>();
            RenderMode mode = parentCanvas != null ? parentCanvas.rootCanvas.renderMode : RenderMode.ScreenSpaceOverlay;
            isWorldSpace = mode == RenderMode.WorldSpace;
            if (!isWorldSpace) AddTopCanvas();
            // On a screen it covers everything, so that no pointer reaches the game's own buttons.
            Vector2 covered = isWorldSpace ? Size : Size * 20;
            backdrop = CreateChild<Image>(scaledRoot, 0, 0, covered.x, covered.y);
            backdrop.color = Backdrop;
            if (mode == RenderMode.ScreenSpaceOverlay && Camera.main != null && Camera.main.stereoEnabled)
            {
                Debug.LogWarning("modio-dl: a headset does not show an Overlay canvas. Put the panel under a Canvas in World Space.", parent);
            }
        }

        /// <summary>False under a Canvas that is turned off, or a CanvasGroup that has faded out.</summary>
        public bool IsVisible => (parentCanvas == null || (parentCanvas.enabled && parentCanvas.rootCanvas.enabled)) && backdrop.canvasRenderer.GetInheritedAlpha() > 0;

        /// <summary>Call once a frame. Under a game's Canvas, a CanvasScaler of ours does nothing.</summary>
        public void Fit()
        {
            var container = (parentCanvas != null ? root.parent : root) as RectTransform;
            // A rectangle of Unity's default size was never meant as a room.
            while (parentCanvas != null && container != parentCanvas.rootCanvas.transform && Mathf.Min(container.rect.width, container.rect.height) <= 100)
            {
                container = container.parent as RectTransform ?? (RectTransform)parentCanvas.rootCanvas.transform;
            }
            float scale = Mathf.Min(container.rect.width / Size.x, container.rect.height / Size.y);
            if (root.lossyScale.x != 0) scaledRoot.localScale = Vector3.one * (scale * container.lossyScale.x / root.lossyScale.x);
            scaledRoot.position = container.TransformPoint(container.rect.center);
            scaledRoot.GetComponent<CanvasGroup>().blocksRaycasts = IsVisible;
        }

        public void Dispose()
        {
            if (root != null) Object.Destroy(root.gameObject);
            Object.Destroy(qr);
        }

        public bool Contains(GameObject other) => other.transform.IsChildOf(root);

        /// <summary>Follows the selection among this page's buttons, and brings it back from anywhere else.</summary>
        public void KeepSelection(EventSystem events)
        {
            GameObject selected = events.currentSelectedGameObject;
            if (selected != null && content != null && selected.transform.IsChildOf(content)) selection = selected;
            else if (selected != selection) events.SetSelectedGameObject(selection);
        }

        public void Draw(DeviceLoginPage page)
        {
            if (content != null) Object.Destroy(content.gameObject);
            Object.Destroy(qr);
            qr = page.Code?.CreateQrTexture();
            content = CreateChild<CanvasGroup>(scaledRoot, 0, 0, Size.x, Size.y).transform;
            labels.Clear();
            selection = null;

            ScrollRect terms = null;
            List<PanelControl> links = new List<PanelControl>(), buttons = new List<PanelControl>();
            float x = qr != null ? -200 : 0, width = qr != null ? 460 : 840;
            float y = page.Items.Any(item => item.Kind == Kind.Terms) ? -78 : 80 + page.Items.Sum(item => Lines.TryGetValue(item.Kind, out Vector2Int it) ? it.x : 0) / 2f;
            for (int i = 0; i < page.Items.Count; i++)
            {
                DeviceLoginItem item = page.Items[i];
                if (Lines.TryGetValue(item.Kind, out Vector2Int line))
                {
                    Color color = item.Kind == Kind.Code ? Accent : item.Kind == Kind.Note ? Dim : Color.white;
                    labels[i] = Style(CreateChild<Text>(content, x, y - line.x / 2f, width, line.x), line.y, color);
                    y -= line.x;
                }
                else if (item.Kind == Kind.Title) labels[i] = Style(CreateChild<Text>(content, 0, 312, 840, 60), 40, Color.white);
                else if (item.Kind == Kind.Qr) CreateChild<RawImage>(content, 240, 85, 370, 370).texture = qr;
                else if (item.Kind == Kind.Terms) terms = AddTerms(i);
                else if (item.Kind == Kind.Link) AddButton(page, i, links, -177, () => Application.OpenURL(item.Url));
                else if (item.Kind == Kind.Button) AddButton(page, i, buttons, -289, () => press(item.Key));
            }
            Connect(links, null, buttons.FirstOrDefault(), terms);
            Connect(buttons, links.FirstOrDefault(), null, terms);
            DrawTexts(page);
        }

        public void DrawTexts(DeviceLoginPage page)
        {
            foreach (KeyValuePair<int, Text> label in labels)
            {
                DeviceLoginItem item = page.Items[label.Key];
                label.Value.text = item.Text;
                // It stays selectable, and the library ignores its press.
                if (item.Kind == Kind.Button) label.Value.color = item.Enabled ? Color.black : Color.gray;
            }
        }

        void AddTopCanvas()
        {
            Canvas canvas = root.gameObject.AddComponent<Canvas>();
            canvas.renderMode = RenderMode.ScreenSpaceOverlay;
            canvas.overrideSorting = true;
            canvas.sortingOrder = short.MaxValue;
            root.gameObject.AddComponent<GraphicRaycaster>();
            CanvasScaler scaler = root.gameObject.AddComponent<CanvasScaler>();
            scaler.uiScaleMode = CanvasScaler.ScaleMode.ScaleWithScreenSize;
            scaler.screenMatchMode = CanvasScaler.ScreenMatchMode.Expand;
            scaler.referenceResolution = Size;
        }

        public void AddEventSystem()
        {
            GameObject events = CreateChild<EventSystem>(root, 0, 0, 0, 0).gameObject;
#if ENABLE_INPUT_SYSTEM && !ENABLE_LEGACY_INPUT_MANAGER
            events.AddComponent<UnityEngine.InputSystem.UI.InputSystemUIInputModule>();
#else
            events.AddComponent<StandaloneInputModule>();
#endif
        }

        ScrollRect AddTerms(int index)
        {
            ScrollRect scroll = CreateChild<RectMask2D>(content, -28, 98, 784, 352).gameObject.AddComponent<ScrollRect>();
            Text text = labels[index] = Style(CreateChild<Text>(scroll.transform, 0, 0, 784, 0), 28, Color.white);
            text.resizeTextForBestFit = false;
            text.alignment = TextAnchor.UpperLeft;
            text.rectTransform.anchorMin = text.rectTransform.anchorMax = text.rectTransform.pivot = new Vector2(0.5f, 1);
            text.gameObject.AddComponent<ContentSizeFitter>().verticalFit = ContentSizeFitter.FitMode.PreferredSize;

            Scrollbar bar = CreateChild<Scrollbar>(content, 400, 98, 48, 352);
            Image handle = CreateChild<Image>(bar.transform, 0, 0, 0, 0);
            bar.direction = Scrollbar.Direction.BottomToTop;
            bar.handleRect = handle.rectTransform;
            bar.targetGraphic = handle;
            // For a pointer alone: a selected bar would keep up and down to itself.
            bar.navigation = new Navigation { mode = Navigation.Mode.None };
            scroll.content = text.rectTransform;
            scroll.horizontal = false;
            scroll.movementType = ScrollRect.MovementType.Clamped;
            // A wheel sends a step now and then, and an XR stick one in every frame.
            scroll.scrollSensitivity = isWorldSpace ? 0.5f : 30;
            scroll.verticalScrollbar = bar;
            scroll.verticalScrollbarVisibility = ScrollRect.ScrollbarVisibility.AutoHide;
            return scroll;
        }

        void AddButton(DeviceLoginPage page, int index, List<PanelControl> row, float y, UnityEngine.Events.UnityAction click)
        {
            DeviceLoginItem item = page.Items[index];
            int count = page.Items.Count(other => other.Kind == item.Kind);
            float step = Mathf.Min(380, 860f / count);
            // 44 points high on a phone that is 390 wide.
            Image face = CreateChild<Image>(content, step * (row.Count - (count - 1) / 2f), y, step - 16, 104);
            labels[index] = Style(CreateChild<Text>(face.transform, 0, 0, step - 32, 96), 28, Color.black);
            PanelControl button = face.gameObject.AddComponent<PanelControl>();
            ColorBlock colors = button.colors;
            colors.selectedColor = Accent;
            button.colors = colors;
            button.targetGraphic = face;
            button.onClick.AddListener(click);
            button.Back = () => press(page.Back);
            if (item.Key == page.Focus) selection = button.gameObject;
            row.Add(button);
        }

        // Automatic navigation would reach every Selectable in the scene, hidden or not.
        static void Connect(List<PanelControl> row, Selectable above, Selectable below, ScrollRect terms)
        {
            for (int i = 0; i < row.Count; i++)
            {
                row[i].Terms = terms;
                row[i].navigation = new Navigation
                {
                    mode = Navigation.Mode.Explicit,
                    selectOnLeft = row.ElementAtOrDefault(i - 1),
                    selectOnRight = row.ElementAtOrDefault(i + 1),
                    selectOnUp = above,
                    selectOnDown = below,
                };
            }
        }

        Text Style(Text text, int size, Color color)
        {
            text.font = font;
            text.fontSize = text.resizeTextMaxSize = size;
            text.resizeTextForBestFit = true;
            text.color = color;
            text.alignment = TextAnchor.MiddleCenter;
            text.supportRichText = false; // The terms and the name come from outside.
            return text;
        }

        static T CreateChild<T>(Transform parent, float x, float y, float width, float height) where T : Component
        {
            var child = new GameObject(typeof(T).Name, typeof(RectTransform)) { layer = parent.gameObject.layer };
            var rect = (RectTransform)child.transform;
            rect.SetParent(parent, false);
            rect.anchoredPosition = new Vector2(x, y);
            rect.sizeDelta = new Vector2(width, height);
            return child.AddComponent<T>();
        }
    }
}
