using System;
using UnityEngine;
using UnityEngine.EventSystems;
using UnityEngine.UI;

namespace ModioDl.Samples
{
    /// <summary>
    /// A selectable item of a page: a button, a link, the terms or the code. PageView creates the controls. The terms
    /// and the code have no onClick listener, so Submit does nothing while they are selected.
    /// </summary>
    sealed class PanelControl : Button, ICancelHandler
    {
        [NonSerialized] public PanelFocus Focus;
        [NonSerialized] public Action PressBack;
        /// <summary>What Up and Down scroll. It is null on every control except the terms.</summary>
        [NonSerialized] public TermsScrollRect Terms;
        /// <summary>
        /// The neighbours of this control. They are not kept in Selectable.navigation, whose mode is None so that the
        /// automatic navigation of the game's own menus cannot move into the panel.
        /// </summary>
        [NonSerialized] public PanelControl Left, Right, Up, Down;

        int submitFrame = -1, pointerDownFrame = -1;

        public override Selectable FindSelectableOnLeft() => Left;
        public override Selectable FindSelectableOnRight() => Right;
        public override Selectable FindSelectableOnUp() => Up;
        public override Selectable FindSelectableOnDown() => Down;

        public void OnCancel(BaseEventData eventData) => PressBack();

        public override void OnMove(AxisEventData eventData)
        {
            if (Terms == null || !Terms.TryScroll(eventData.moveDir)) base.OnMove(eventData);
        }

        public override void OnPointerEnter(PointerEventData eventData)
        {
            base.OnPointerEnter(eventData);
            if (Focus.FollowsPointer(eventData)) Select();
        }

        public override void OnPointerDown(PointerEventData eventData)
        {
            base.OnPointerDown(eventData);
            pointerDownFrame = Time.frameCount;
            if (eventData.button == PointerEventData.InputButton.Left) Select();
        }

        // With Meta's OVRInputModule, one controller button sends both Submit and a pointer press in the same frame.
        // Only the pointer press must count. So Submit waits for LateUpdate, and is dropped if a pointer has pressed
        // this control, or has deselected it by pressing something else.
        public override void OnSubmit(BaseEventData eventData) => submitFrame = Time.frameCount;

        public override void OnDeselect(BaseEventData eventData)
        {
            base.OnDeselect(eventData);
            submitFrame = -1;
        }

        void LateUpdate()
        {
            if (submitFrame == Time.frameCount && pointerDownFrame != Time.frameCount) base.OnSubmit(new BaseEventData(EventSystem.current));
        }
    }
}
