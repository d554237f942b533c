// A stub of the few UnityEngine types that DeviceLoginBehaviour uses, so that BehaviourTests.cs can run the component's
// own logic on Mono. Passing those tests proves nothing about Unity itself.
using System;

namespace UnityEngine
{
    public class MonoBehaviour { protected static void Destroy(object gone) { } }
    public sealed class AddComponentMenu : Attribute { public AddComponentMenu(string menu) { } }
    public sealed class TooltipAttribute : Attribute { public TooltipAttribute(string tip) { } }
    public enum TextureFormat { RGBA32 }
    public enum FilterMode { Point }
    public enum TextureWrapMode { Clamp }
    public class Texture { public FilterMode filterMode; public TextureWrapMode wrapMode; }

    public sealed class Texture2D : Texture
    {
        public Texture2D(int width, int height, TextureFormat format, bool mipChain) { }
        public void LoadRawTextureData(byte[] data) { }
        public void Apply() { }
    }
}

namespace UnityEngine.Events
{
    public sealed class UnityEvent
    {
        Action listeners;
        public void AddListener(Action listener) => listeners += listener;
        public void Invoke() => listeners?.Invoke();
    }

    public sealed class UnityEvent<T>
    {
        Action<T> listeners;
        public void AddListener(Action<T> listener) => listeners += listener;
        public void Invoke(T value) => listeners?.Invoke(value);
    }
}
