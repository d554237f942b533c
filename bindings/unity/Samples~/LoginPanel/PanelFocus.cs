using System.Collections.Generic;
using UnityEngine;
using UnityEngine.EventSystems;

namespace ModioDl.Samples
{
    /// <summary>
    /// Decides which control of a LoginPanel is selected, and when the panel accepts presses. This is the focus rule
    /// of docs/screen.md. The panel takes the selection from the UI that it covers and gives it back afterwards, but
    /// leaves the selection with a dialog above the panel or with a menu on another World Space canvas.
    /// </summary>
    sealed class PanelFocus
    {
        // Presses are ignored for this long after the panel appears, so that a double press cannot reach it.
        const double DebounceSeconds = 0.4;
        // A dialog that has just been selected gets this long to become visible, because it may be fading in.
        const double FadeInSeconds = 0.4;
        // An input module needs up to this many frames to notice a control that has appeared under the pointer.
        const int RaycastDelayFrames = 2;

        readonly PanelCanvas canvas;
        List<PanelControl> controls = new List<PanelControl>();
        PanelControl initial, current;
        // The game's control that the panel took the selection from.
        GameObject coveredSelection;
        // The selected control of one of the game's dialogs above the panel. Unity makes it equal to null once the
        // dialog is destroyed, so isBehindDialog remembers that there was one.
        GameObject dialogSelection;
        bool isShown, isBehindDialog;
        double debounceUntil, fadeInUntil;
        int appearedFrame;

        public PanelFocus(PanelCanvas canvas)
        {
            this.canvas = canvas;
        }

        /// <summary>Whether the panel is visible and no other UI has the selection.</summary>
        public bool IsActive => isShown && !isBehindDialog;

        public bool AcceptsPresses => isShown && canvas.IsVisible && Now >= debounceUntil;

        static double Now => Time.realtimeSinceStartupAsDouble;

        /// <summary>Takes the controls of a new page, in reading order, and the one to select first.</summary>
        public void SetControls(List<PanelControl> pageControls, PanelControl first)
        {
            controls = pageControls;
            current = initial = first;
            appearedFrame = Time.frameCount;
        }

        /// <summary>Whether a pointer that has just entered a control should select it.</summary>
        public bool FollowsPointer(PointerEventData pointer)
        {
            if (!isShown || (isBehindDialog && !canvas.IsWorldSpace)) return false;
            // Unity also reports an entry when a control appears under a pointer that is at rest.
            if (Time.frameCount <= appearedFrame + RaycastDelayFrames) return false;
            // A ray in a headset is never at rest, although Meta's input module reports no movement for it.
            return pointer.IsPointerMoving() || (pointer.enterEventCamera != null && pointer.enterEventCamera.stereoEnabled);
        }

        /// <summary>Call once a frame, after the input module has run.</summary>
        public void Update()
        {
            EventSystem events = EventSystem.current;
            if (events == null || !canvas.IsVisible)
            {
                Release();
                return;
            }
            GameObject selected = events.currentSelectedGameObject;
            bool isOurs = selected != null && canvas.Contains(selected);
            if (isOurs) dialogSelection = null;
            else if (selected != null && selected != dialogSelection) NoteGameSelection(selected);

            bool yields = IsDialogOpen();
            if (!isShown || (isBehindDialog && !yields && !isOurs)) StartOver();
            else if (isOurs) FollowSelection(selected);
            isShown = true;
            isBehindDialog = yields;
            if (yields) return;
            dialogSelection = null;
            events.SetSelectedGameObject(current != null ? current.gameObject : null);
        }

        /// <summary>Gives the selection back to the game, because the panel is hidden or closing.</summary>
        public void Release()
        {
            EventSystem events = EventSystem.current;
            if (events != null)
            {
                GameObject selected = events.currentSelectedGameObject;
                if (selected == null ? coveredSelection != null : canvas.Contains(selected)) events.SetSelectedGameObject(coveredSelection);
            }
            coveredSelection = dialogSelection = null;
            isShown = isBehindDialog = false;
        }

        void NoteGameSelection(GameObject selected)
        {
            // A World Space panel is usually opened from another canvas, so at first it takes the selection from anywhere.
            bool isCovered = canvas.Covers(selected) || (!isShown && canvas.IsWorldSpace);
            if (isCovered) coveredSelection = selected;
            dialogSelection = isCovered ? null : selected;
            fadeInUntil = Now + FadeInSeconds;
        }

        // A dialog stays open while nothing is selected, which happens after a click on its background.
        bool IsDialogOpen()
        {
            if (!PanelCanvas.IsDrawn(dialogSelection)) return dialogSelection != null && Now < fadeInUntil;
            fadeInUntil = 0;
            return true;
        }

        void StartOver()
        {
            current = initial;
            debounceUntil = Now + DebounceSeconds;
            appearedFrame = Time.frameCount;
        }

        // Remembers where the player has moved the selection, and handles the Tab key, which uGUI ignores.
        void FollowSelection(GameObject selected)
        {
            int index = controls.IndexOf(selected.GetComponent<PanelControl>());
            if (index >= 0) current = controls[(index + ReadTabDirection() + controls.Count) % controls.Count];
        }

        // Returns 1 if Tab was pressed in this frame, -1 for Shift+Tab, and otherwise 0.
        static int ReadTabDirection()
        {
#if ENABLE_INPUT_SYSTEM && !ENABLE_LEGACY_INPUT_MANAGER
            UnityEngine.InputSystem.Keyboard keyboard = UnityEngine.InputSystem.Keyboard.current;
            if (keyboard == null || !keyboard.tabKey.wasPressedThisFrame) return 0;
            return keyboard.shiftKey.isPressed ? -1 : 1;
#else
            if (!Input.GetKeyDown(KeyCode.Tab)) return 0;
            return Input.GetKey(KeyCode.LeftShift) || Input.GetKey(KeyCode.RightShift) ? -1 : 1;
#endif
        }
    }
}
