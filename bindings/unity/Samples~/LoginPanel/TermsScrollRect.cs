using UnityEngine;
using UnityEngine.EventSystems;
using UnityEngine.UI;

namespace ModioDl.Samples
{
    /// <summary>Scrolls the terms at a readable speed, whether the input is a wheel, an XR stick, or Up and Down.</summary>
    sealed class TermsScrollRect : ScrollRect
    {
        // Distances in the units of PanelCanvas. A step is about one line of the terms.
        const float Step = 30, StickStepPerFrame = 0.5f;

        // Unity's input modules repeat a held direction every 0.1 s by default, so a longer gap means a new press.
        const float NewPressSeconds = 0.15f;

        int lastScrollFrame = -2;
        float lastMoveTime = -1;

        // An XR stick sends the same event as a wheel, but sends it in every frame, so it needs a much smaller step.
        public override void OnScroll(PointerEventData data)
        {
            bool isWorldSpace = GetComponentInParent<Canvas>().rootCanvas.renderMode == RenderMode.WorldSpace;
            scrollSensitivity = isWorldSpace && Time.frameCount - lastScrollFrame <= 1 ? StickStepPerFrame : Step;
            lastScrollFrame = Time.frameCount;
            base.OnScroll(data);
        }

        /// <summary>
        /// Scrolls one step up or down. Returns false if the selection should move instead, which is so for another
        /// direction, and for a new press when the text is already at that end. A held direction stops at the end.
        /// </summary>
        public bool TryScroll(MoveDirection direction)
        {
            if (direction != MoveDirection.Up && direction != MoveDirection.Down) return false;
            float end = Mathf.Max(0, content.rect.height * content.localScale.y - viewRect.rect.height);
            float from = content.anchoredPosition.y;
            float to = Mathf.Clamp(from + (direction == MoveDirection.Down ? Step : -Step), 0, end);
            content.anchoredPosition = new Vector2(0, to);
            bool isHeld = Time.unscaledTime - lastMoveTime < NewPressSeconds;
            lastMoveTime = Time.unscaledTime;
            return isHeld || Mathf.Abs(to - from) > 1;
        }
    }
}
