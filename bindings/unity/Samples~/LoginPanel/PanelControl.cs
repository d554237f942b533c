using System;
using UnityEngine;
using UnityEngine.EventSystems;
using UnityEngine.UI;

namespace ModioDl.Samples
{
    /// <summary>A button that is selected when it is pointed at, takes Back, and scrolls the terms with up and down until their end.</summary>
    sealed class PanelControl : Button, ICancelHandler, IPointerMoveHandler
    {
        [NonSerialized] public Action Back;
        [NonSerialized] public ScrollRect Terms;

        public void OnCancel(BaseEventData eventData) => Back?.Invoke();

        // Some XR input modules submit to the selection, wherever the ray is.
        public void OnPointerMove(PointerEventData eventData) => Select();

        public override void OnPointerEnter(PointerEventData eventData)
        {
            base.OnPointerEnter(eventData);
            Select();
        }

        public override void OnMove(AxisEventData eventData)
        {
            int way = eventData.moveDir == MoveDirection.Down ? 1 : eventData.moveDir == MoveDirection.Up ? -1 : 0;
            if (!Scroll(way)) base.OnMove(eventData);
        }

        bool Scroll(int way)
        {
            if (Terms == null || way == 0) return false;
            float height = ((RectTransform)Terms.transform).rect.height, from = Terms.content.anchoredPosition.y;
            float to = Mathf.Clamp(from + way * height / 12, 0, Mathf.Max(0, Terms.content.rect.height - height));
            Terms.content.anchoredPosition = new Vector2(0, to);
            return Mathf.Abs(to - from) > 1;
        }
    }
}
