using System;
using UnityEngine;
using UnityEngine.UI;

namespace ModioDl.Samples
{
    /// <summary>
    /// The surface on which a LoginPanel draws its pages. It is an area of 900 by 700 units that is scaled to fit
    /// its container. This class also knows whether that area is visible, and which of the game's UI is in front of it.
    /// </summary>
    sealed class PanelCanvas : IDisposable
    {
        public static readonly Vector2 Size = new Vector2(900, 700);
        public static readonly Color BackgroundColor = new Color(0.08f, 0.09f, 0.12f);

        // The width and height that Unity gives to a new RectTransform.
        const float DefaultRectSize = 100;

        public readonly bool IsWorldSpace;
        readonly Transform root;
        readonly CanvasGroup contentGroup;
        readonly Canvas parentCanvas, overlayCanvas;
        readonly Image background;

        public PanelCanvas(Transform parent, int sortingOrder)
        {
            root = CreateChild<CanvasGroup>(parent, 0, 0, Size.x, Size.y).transform;
            contentGroup = CreateChild<CanvasGroup>(root, 0, 0, Size.x, Size.y);
            parentCanvas = parent.GetComponentInParent<Canvas>();
            RenderMode mode = parentCanvas != null ? parentCanvas.rootCanvas.renderMode : RenderMode.ScreenSpaceOverlay;
            IsWorldSpace = mode == RenderMode.WorldSpace;
            if (!IsWorldSpace) overlayCanvas = AddOverlayCanvas(sortingOrder);
            // In screen space, the background covers the whole screen so that no click reaches the game's buttons.
            Vector2 covered = IsWorldSpace ? Size : Size * 20;
            background = CreateChild<Image>(Content, 0, 0, covered.x, covered.y);
            background.color = BackgroundColor;
            if (mode == RenderMode.ScreenSpaceOverlay && Camera.main != null && Camera.main.stereoEnabled)
            {
                Debug.LogWarning("modio-dl: a headset does not show an Overlay canvas. Put the panel under a Canvas in World Space.", parent);
            }
        }

        /// <summary>The parent for a page's widgets. Its origin is the centre of the area.</summary>
        public Transform Content => contentGroup.transform;

        /// <summary>False while the game hides the panel by turning its Canvas off, fading it out or scaling it to 0.</summary>
        public bool IsVisible => IsDrawn(background, parentCanvas != null ? parentCanvas : overlayCanvas);

        /// <summary>Whether one of the game's own controls is visible, by the same test as IsVisible.</summary>
        public static bool IsDrawn(GameObject control)
            => control != null && IsDrawn(control.GetComponentInChildren<Graphic>(), control.GetComponentInParent<Canvas>());

        public bool Contains(GameObject other) => other.transform.IsChildOf(root);

        /// <summary>
        /// Whether the panel covers one of the game's own controls. It does not cover a dialog that is drawn above it,
        /// and in World Space it does not cover any other Canvas.
        /// </summary>
        public bool Covers(GameObject control)
        {
            Canvas other = control.GetComponentInParent<Canvas>();
            if (other == null) return true;
            if (!IsWorldSpace) return other.rootCanvas.renderMode == RenderMode.WorldSpace || DrawOrder(other) <= DrawOrder(overlayCanvas);
            if (other.rootCanvas != parentCanvas.rootCanvas) return false;
            int difference = DrawOrder(other).CompareTo(DrawOrder(parentCanvas));
            return difference != 0 ? difference < 0 : !IsLaterInHierarchy(control.transform);
        }

        /// <summary>
        /// Scales and centres the area in its container, and returns the scale. Call it once a frame. A CanvasScaler
        /// cannot do this job, because it has no effect on a Canvas that is nested in the game's Canvas.
        /// </summary>
        public float FitToContainer()
        {
            RectTransform container = FindContainer();
            float scale = Mathf.Min(container.rect.width / Size.x, container.rect.height / Size.y);
            if (root.lossyScale.x != 0) Content.localScale = Vector3.one * (scale * container.lossyScale.x / root.lossyScale.x);
            Content.position = container.TransformPoint(container.rect.center);
            contentGroup.blocksRaycasts = IsVisible;
            return scale;
        }

        public void Dispose()
        {
            if (root != null) UnityEngine.Object.Destroy(root.gameObject);
        }

        /// <summary>Creates a GameObject with a component of type T, centred at (x, y) in its parent.</summary>
        public static T CreateChild<T>(Transform parent, float x, float y, float width, float height) where T : Component
        {
            var child = new GameObject(typeof(T).Name, typeof(RectTransform)) { layer = parent.gameObject.layer };
            var rect = (RectTransform)child.transform;
            rect.SetParent(parent, false);
            rect.anchoredPosition = new Vector2(x, y);
            rect.sizeDelta = new Vector2(width, height);
            return child.AddComponent<T>();
        }

        Canvas AddOverlayCanvas(int sortingOrder)
        {
            Canvas canvas = root.gameObject.AddComponent<Canvas>();
            canvas.renderMode = RenderMode.ScreenSpaceOverlay;
            canvas.overrideSorting = true;
            canvas.sortingOrder = Mathf.Clamp(sortingOrder, short.MinValue, short.MaxValue);
            if (parentCanvas != null) canvas.sortingLayerID = parentCanvas.sortingLayerID;
            root.gameObject.AddComponent<GraphicRaycaster>();
            CanvasScaler scaler = root.gameObject.AddComponent<CanvasScaler>();
            scaler.uiScaleMode = CanvasScaler.ScaleMode.ScaleWithScreenSize;
            scaler.screenMatchMode = CanvasScaler.ScreenMatchMode.Expand;
            scaler.referenceResolution = Size;
            return canvas;
        }

        // A rectangle that still has Unity's default size was not meant as a container, so the search goes past it.
        RectTransform FindContainer()
        {
            if (parentCanvas == null) return (RectTransform)root;
            Transform outermost = parentCanvas.rootCanvas.transform;
            for (Transform candidate = root.parent; candidate != null && candidate != outermost; candidate = candidate.parent)
            {
                var rect = candidate as RectTransform;
                if (rect == null) break;
                if (Mathf.Min(rect.rect.width, rect.rect.height) > DefaultRectSize) return rect;
            }
            return (RectTransform)outermost;
        }

        // Within one Canvas, Unity draws the objects in the order of the hierarchy.
        bool IsLaterInHierarchy(Transform other)
        {
            Transform ours = root;
            while (!other.IsChildOf(ours.parent)) ours = ours.parent;
            if (other == ours.parent) return false;
            while (other.parent != ours.parent) other = other.parent;
            return other.GetSiblingIndex() > ours.GetSiblingIndex();
        }

        // An Overlay canvas is drawn above all others. The others are sorted by layer first.
        static long DrawOrder(Canvas canvas)
        {
            bool isOverlay = canvas.rootCanvas.renderMode == RenderMode.ScreenSpaceOverlay;
            long layer = isOverlay ? int.MaxValue : SortingLayer.GetLayerValueFromID(canvas.sortingLayerID);
            return (layer << 16) + canvas.sortingOrder;
        }

        static bool IsDrawn(Graphic graphic, Canvas canvas)
        {
            if (graphic == null || canvas == null || !graphic.gameObject.activeInHierarchy) return false;
            Vector3 scale = graphic.transform.lossyScale;
            return canvas.enabled && canvas.rootCanvas.enabled && graphic.canvasRenderer.GetInheritedAlpha() > 0 && scale.x != 0 && scale.y != 0;
        }
    }
}
