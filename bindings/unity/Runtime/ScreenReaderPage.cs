// ModioDl.asmdef defines MODIO_DL_ACCESSIBILITY if the project has Unity's Accessibility module.
#if UNITY_6000_0_OR_NEWER && MODIO_DL_ACCESSIBILITY
#define HAS_SCREEN_READER
#endif

using System;
using UnityEngine;
#if HAS_SCREEN_READER
using System.Collections.Generic;
using UnityEngine.Accessibility;
#endif

namespace ModioDl
{
    /// <summary>
    /// Describes the pages of a DeviceLoginScreen to the system's screen reader, and passes the reader's presses back.
    /// The sample LoginPanel uses it, and so can your own uGUI renderer. It needs Unity 6 with the Accessibility
    /// module. In any other project it compiles but does nothing.
    /// </summary>
    public sealed class ScreenReaderPage
    {
#if HAS_SCREEN_READER
        readonly Func<int, RectTransform> rectOf;
        readonly Action<DeviceLoginItem> press;
        readonly Action pressBack;
        // The nodes are indexed by their item's position on the page.
        readonly Dictionary<int, AccessibilityNode> nodes = new Dictionary<int, AccessibilityNode>();
        readonly Vector3[] corners = new Vector3[4];
        AccessibilityHierarchy hierarchy, gameHierarchy;
        DeviceLoginPage shown;
        Rect firstItemFrame;
#endif

        /// <param name="rectOf">Returns the rectangle of the item at a position in DeviceLoginPage.Items, or null.</param>
        /// <param name="press">Called when the player activates a button or a link through the screen reader.</param>
        /// <param name="pressBack">Called when the player makes the screen reader's gesture for going back.</param>
        public ScreenReaderPage(Func<int, RectTransform> rectOf, Action<DeviceLoginItem> press, Action pressBack)
        {
#if HAS_SCREEN_READER
            this.rectOf = rectOf;
            this.press = press;
            this.pressBack = pressBack;
#endif
        }

        /// <summary>
        /// Gives the page to the screen reader. Call it once a frame while the page is visible. A new page, code or
        /// error is announced, but the ticks of a countdown are not.
        /// </summary>
        public void Show(DeviceLoginPage page)
        {
#if HAS_SCREEN_READER
            if (!AssistiveSupport.isScreenReaderEnabled)
            {
                Hide();
                return;
            }
            if (shown == null || SpokenPage.NeedsAnnouncement(shown, page)) Announce(page);
            else if (page != shown) UpdateNodes(page);
            shown = page;

            // The items move together, so one of them shows whether the panel has been moved or resized.
            Rect frame = FrameOf(0);
            if (frame != firstItemFrame) hierarchy.RefreshNodeFrames();
            firstItemFrame = frame;
#endif
        }

        /// <summary>Gives the screen reader back to the game. Call it when the page is hidden or closed.</summary>
        public void Hide()
        {
#if HAS_SCREEN_READER
            if (shown != null && AssistiveSupport.activeHierarchy == hierarchy) AssistiveSupport.activeHierarchy = gameHierarchy;
            shown = null;
            hierarchy = gameHierarchy = null;
#endif
        }

#if HAS_SCREEN_READER
        void Announce(DeviceLoginPage page)
        {
            if (AssistiveSupport.activeHierarchy != hierarchy) gameHierarchy = AssistiveSupport.activeHierarchy;
            hierarchy = new AccessibilityHierarchy();
            nodes.Clear();
            for (int i = 0; i < page.Items.Count; i++)
            {
                if (page.Items[i].Text != "") nodes[i] = AddNode(page.Items[i], i);
            }
            UpdateNodes(page);
            firstItemFrame = FrameOf(0);
            AssistiveSupport.activeHierarchy = hierarchy;
            nodes.TryGetValue(SpokenPage.FirstToRead(page), out AccessibilityNode first);
            AssistiveSupport.notificationDispatcher.SendScreenChanged(first);
        }

        AccessibilityNode AddNode(DeviceLoginItem item, int index)
        {
            bool isPressable = item.Kind == DeviceLoginItemKind.Button || item.Kind == DeviceLoginItemKind.Link;
            AccessibilityNode node = hierarchy.AddNode();
            node.role = isPressable ? AccessibilityRole.Button : AccessibilityRole.StaticText;
            node.frameGetter = () => FrameOf(index);
            node.dismissed += () => { pressBack(); return true; };
            if (!isPressable) return node;
#if UNITY_6000_3_OR_NEWER
            node.invoked += () => { press(item); return true; };
#else
            node.selected += () => { press(item); return true; };
#endif
            return node;
        }

        void UpdateNodes(DeviceLoginPage page)
        {
            foreach (KeyValuePair<int, AccessibilityNode> node in nodes)
            {
                node.Value.label = SpokenPage.LabelOf(page, node.Key);
                node.Value.state = page.Items[node.Key].Enabled ? AccessibilityState.None : AccessibilityState.Disabled;
            }
        }

        // A node's frame is in pixels, measured from the top left corner of the screen.
        Rect FrameOf(int index)
        {
            RectTransform rect = rectOf(index);
            Canvas canvas = rect != null ? rect.GetComponentInParent<Canvas>() : null;
            if (canvas == null) return Rect.zero;
            Camera camera = canvas.rootCanvas.renderMode == RenderMode.ScreenSpaceOverlay ? null : canvas.rootCanvas.worldCamera;
            rect.GetWorldCorners(corners);
            Vector2 topLeft = RectTransformUtility.WorldToScreenPoint(camera, corners[1]);
            Vector2 bottomRight = RectTransformUtility.WorldToScreenPoint(camera, corners[3]);
            return Rect.MinMaxRect(topLeft.x, Screen.height - topLeft.y, bottomRight.x, Screen.height - bottomRight.y);
        }
#endif
    }
}
