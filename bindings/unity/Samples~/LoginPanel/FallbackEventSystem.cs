using UnityEngine;
using UnityEngine.EventSystems;

namespace ModioDl.Samples
{
    /// <summary>Gives a LoginPanel an EventSystem, but only while the panel is visible and the game has none running.</summary>
    sealed class FallbackEventSystem
    {
        readonly Transform parent;
        EventSystem fallback, disabledGameSystem;

        public FallbackEventSystem(Transform parent)
        {
            this.parent = parent;
        }

        /// <summary>Call once a frame, because the game can turn its own EventSystem off or on at any time.</summary>
        public void Update(bool isPanelVisible)
        {
            if (fallback == null)
            {
                if (isPanelVisible && EventSystem.current == null) Create();
            }
            else if (!isPanelVisible || (disabledGameSystem != null && disabledGameSystem.isActiveAndEnabled))
            {
                // Unity uses the EventSystem that was enabled first, so the game's own works only once ours is gone.
                Object.Destroy(fallback.gameObject);
            }
        }

        void Create()
        {
            disabledGameSystem = Object.FindAnyObjectByType<EventSystem>(FindObjectsInactive.Include);
            fallback = PanelCanvas.CreateChild<EventSystem>(parent, 0, 0, 0, 0);
#if ENABLE_INPUT_SYSTEM && !ENABLE_LEGACY_INPUT_MANAGER
            fallback.gameObject.AddComponent<UnityEngine.InputSystem.UI.InputSystemUIInputModule>();
#else
            fallback.gameObject.AddComponent<StandaloneInputModule>();
#endif
        }
    }
}
