using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;
using UnityEngine.UI;
using static ModioDl.Samples.PanelCanvas;
using Kind = ModioDl.DeviceLoginItemKind;
using Object = UnityEngine.Object;

namespace ModioDl.Samples
{
    /// <summary>
    /// The widgets of one page, laid out in the 900 by 700 units of a PanelCanvas. LoginPanel creates a new PageView
    /// for each page. Edit this file to change how the panel looks.
    /// </summary>
    sealed class PageView : IDisposable
    {
        // Every text has a contrast of at least 4.5:1 against its background, in every state of a button.
        static readonly Color NoteColor = new Color(0.7f, 0.74f, 0.81f);
        static readonly Color AccentColor = new Color(0.35f, 0.82f, 0.9f);
        static readonly Color PressedColor = new Color(0.78f, 0.78f, 0.78f);
        static readonly Color DisabledTextColor = new Color(0.25f, 0.25f, 0.25f);
        // The size of each kind of item that is stacked in the page's column.
        static readonly Dictionary<Kind, (int Height, int FontSize)> ColumnItems = new Dictionary<Kind, (int Height, int FontSize)>
        {
            [Kind.Headline] = (130, 48),
            [Kind.Text] = (90, 30),
            [Kind.Url] = (60, 36),
            [Kind.Code] = (130, 100),
            [Kind.Note] = (45, 28),
        };
        // Unity uses the first of these fonts that is installed. The last is Android's, whose zero may be plain.
        static readonly string[] SystemCodeFontNames =
            { "Consolas", "Menlo", "DejaVu Sans Mono", "Liberation Mono", "Noto Sans Mono", "Roboto Mono", "Droid Sans Mono" };
        static Font systemCodeFont;

        readonly Font font;
        readonly PanelFocus focus;
        readonly Action<DeviceLoginItem> press;
        readonly Action pressBack;
        readonly Transform root;
        readonly Texture2D qrTexture;
        // These two are indexed by an item's position on the page, because item keys are not unique.
        readonly Dictionary<int, PanelLabel> labels = new Dictionary<int, PanelLabel>();
        readonly Dictionary<int, PanelControl> controls = new Dictionary<int, PanelControl>();
        float magnification = 1;

        public PageView(Transform parent, DeviceLoginPage page, Font font, Font codeFont, PanelFocus focus, Action<DeviceLoginItem> press, Action pressBack)
        {
            this.font = font != null ? font : Resources.GetBuiltinResource<Font>("LegacyRuntime.ttf");
            this.focus = focus;
            this.press = press;
            this.pressBack = pressBack;
            root = CreateChild<CanvasGroup>(parent, 0, 0, Size.x, Size.y).transform;
            qrTexture = page.Code?.CreateQrTexture();
            AddItems(page, codeFont);
            ConnectControls(page);
            UpdateTexts(page);
        }

        /// <summary>Returns the rectangle of the item at this position on the page, or null if the item has no text.</summary>
        public RectTransform RectOf(int index)
        {
            if (controls.TryGetValue(index, out PanelControl control)) return (RectTransform)control.transform;
            return labels.TryGetValue(index, out PanelLabel label) ? label.Text.rectTransform : null;
        }

        public void UpdateTexts(DeviceLoginPage page)
        {
            foreach (KeyValuePair<int, PanelLabel> label in labels)
            {
                DeviceLoginItem item = page.Items[label.Key];
                label.Value.Text.text = item.Text;
                // A disabled button stays selectable, and the library ignores its presses.
                if (item.Kind == Kind.Button) label.Value.Text.color = item.Enabled ? Color.black : DisabledTextColor;
            }
        }

        /// <summary>Keeps the texts sharp while the panel is drawn at this scale.</summary>
        public void SetMagnification(float scale)
        {
            // The upper limit keeps the code's glyphs within the size that Unity's font texture can hold.
            scale = Mathf.Clamp(scale, 1, 4);
            if (Mathf.Abs(scale - magnification) < 0.05f) return;
            magnification = scale;
            foreach (PanelLabel label in labels.Values) label.SetMagnification(scale);
        }

        public void Dispose()
        {
            if (root != null) Object.Destroy(root.gameObject);
            Object.Destroy(qrTexture);
        }

        void AddItems(DeviceLoginPage page, Font codeFont)
        {
            // The column is left of the QR code if there is one. It starts below the terms, and is otherwise centred.
            float x = qrTexture != null ? -200 : 0, width = qrTexture != null ? 460 : 840;
            float columnHeight = page.Items.Sum(item => ColumnItems.TryGetValue(item.Kind, out var size) ? size.Height : 0);
            float top = page.Items.Any(item => item.Kind == Kind.Terms) ? -78 : 80 + columnHeight / 2;
            for (int i = 0; i < page.Items.Count; i++)
            {
                Kind kind = page.Items[i].Kind;
                if (ColumnItems.TryGetValue(kind, out var size))
                {
                    float y = top - size.Height / 2f;
                    top -= size.Height;
                    if (kind == Kind.Code) AddCode(i, AddOutlinedControl(i, x, y, width, size.Height), codeFont, size.FontSize);
                    else AddLabel(i, CreateChild<Text>(root, x, y, width, size.Height), size.FontSize, kind == Kind.Note ? NoteColor : Color.white);
                }
                else if (kind == Kind.Title) AddLabel(i, CreateChild<Text>(root, 0, 312, 840, 60), 40, Color.white);
                else if (kind == Kind.Qr) CreateChild<RawImage>(root, 240, 85, 370, 370).texture = qrTexture;
                else if (kind == Kind.Terms) AddTerms(i);
                else if (kind == Kind.Link) AddButton(page, i, -177);
                else if (kind == Kind.Button) AddButton(page, i, -289);
            }
        }

        void AddCode(int index, RectTransform inside, Font codeFont, int fontSize)
        {
            if (codeFont == null && systemCodeFont == null) systemCodeFont = Font.CreateDynamicFontFromOSFont(SystemCodeFontNames, fontSize);
            Text text = CreateChild<Text>(inside, 0, 0, inside.rect.width, inside.rect.height);
            labels[index] = new PanelLabel(text, codeFont != null ? codeFont : systemCodeFont, fontSize, AccentColor);
        }

        void AddTerms(int index)
        {
            RectTransform inside = AddOutlinedControl(index, -28, 98, 792, 352);
            TermsScrollRect scroll = CreateChild<RectMask2D>(inside, 0, 0, 764, 336).gameObject.AddComponent<TermsScrollRect>();
            Text text = AddLabel(index, CreateChild<Text>(scroll.transform, 0, 0, 764, 0), 28, Color.white);
            text.resizeTextForBestFit = false;
            text.alignment = TextAnchor.UpperLeft;
            text.rectTransform.anchorMin = text.rectTransform.anchorMax = text.rectTransform.pivot = new Vector2(0.5f, 1);
            text.gameObject.AddComponent<ContentSizeFitter>().verticalFit = ContentSizeFitter.FitMode.PreferredSize;

            Scrollbar bar = CreateChild<Scrollbar>(root, 400, 98, 48, 352);
            Image handle = CreateChild<Image>(bar.transform, 0, 0, 0, 0);
            bar.direction = Scrollbar.Direction.BottomToTop;
            bar.handleRect = handle.rectTransform;
            bar.targetGraphic = handle;
            // The bar is only for a pointer. If it could be selected, Up and Down would never leave it.
            bar.navigation = new Navigation { mode = Navigation.Mode.None };
            scroll.content = text.rectTransform;
            scroll.horizontal = false;
            scroll.movementType = ScrollRect.MovementType.Clamped;
            scroll.verticalScrollbar = bar;
            scroll.verticalScrollbarVisibility = ScrollRect.ScrollbarVisibility.AutoHide;
            controls[index].Terms = scroll;
        }

        // Adds a button or a link to the row at height y, which it shares with the other items of its kind.
        void AddButton(DeviceLoginPage page, int index, float y)
        {
            DeviceLoginItem item = page.Items[index];
            int count = page.Items.Count(other => other.Kind == item.Kind);
            int column = page.Items.Take(index).Count(other => other.Kind == item.Kind);
            float spacing = Mathf.Min(380, 860f / count);
            // A finger needs a button of 44 points, which is about 104 units on a phone that is 390 points wide.
            Image face = CreateChild<Image>(root, spacing * (column - (count - 1) / 2f), y, spacing - 16, 104);
            AddLabel(index, CreateChild<Text>(face.transform, 0, 0, spacing - 32, 96), 28, Color.black);
            AddControl(index, face, Color.white, PressedColor).onClick.AddListener(() => press(item));
        }

        // Adds a control that shows an outline while it is selected, and returns the rectangle inside the outline.
        RectTransform AddOutlinedControl(int index, float x, float y, float width, float height)
        {
            Image outline = CreateChild<Image>(root, x, y, width, height);
            Image inside = CreateChild<Image>(outline.transform, 0, 0, width - 8, height - 8);
            inside.color = BackgroundColor;
            AddControl(index, outline, BackgroundColor, AccentColor);
            return inside.rectTransform;
        }

        PanelControl AddControl(int index, Image face, Color normalColor, Color pressedColor)
        {
            PanelControl control = controls[index] = face.gameObject.AddComponent<PanelControl>();
            ColorBlock colors = control.colors;
            colors.normalColor = colors.highlightedColor = colors.disabledColor = normalColor;
            colors.selectedColor = AccentColor;
            colors.pressedColor = pressedColor;
            control.colors = colors;
            control.targetGraphic = face;
            // Without this call, the face would fade from white to its colour as the page opens.
            face.CrossFadeColor(normalColor, 0, true, true);
            control.navigation = new Navigation { mode = Navigation.Mode.None };
            control.Focus = focus;
            control.PressBack = pressBack;
            return control;
        }

        Text AddLabel(int index, Text text, int fontSize, Color color)
        {
            labels[index] = new PanelLabel(text, font, fontSize, color);
            return text;
        }

        // Up and Down visit every control in reading order, so one axis is enough. Left and Right stay within a row.
        void ConnectControls(DeviceLoginPage page)
        {
            List<PanelControl> all = FindControls(page, item => true);
            for (int i = 0; i < all.Count; i++)
            {
                all[i].Up = all.ElementAtOrDefault(i - 1);
                all[i].Down = all.ElementAtOrDefault(i + 1);
            }
            ConnectRow(FindControls(page, item => item.Kind == Kind.Link));
            ConnectRow(FindControls(page, item => item.Kind == Kind.Button));

            PanelControl text = FindControls(page, item => item.Kind == Kind.Terms || item.Kind == Kind.Code).FirstOrDefault();
            PanelControl defaultButton = FindControls(page, item => item.Kind == Kind.Button && item.Key == page.Focus).FirstOrDefault();
            if (text != null) text.Left = text.Right = defaultButton;
            // A page that must be read opens on its text, so that a stray Submit cannot agree to the terms.
            focus.SetControls(all, text != null ? text : defaultButton);
        }

        List<PanelControl> FindControls(DeviceLoginPage page, Func<DeviceLoginItem, bool> matches)
            => controls.Keys.Where(index => matches(page.Items[index])).OrderBy(index => index).Select(index => controls[index]).ToList();

        static void ConnectRow(List<PanelControl> row)
        {
            for (int i = 0; i < row.Count; i++)
            {
                row[i].Left = row.ElementAtOrDefault(i - 1);
                row[i].Right = row.ElementAtOrDefault(i + 1);
            }
        }
    }
}
