using UnityEngine;

namespace ModioDl
{
    /// <summary>A code's QR code for Unity.</summary>
    public static class QrTextures
    {
        /// <summary>A pixel to a module, and sharp at any size. Destroy it when you are done with it.</summary>
        public static Texture2D CreateQrTexture(this LoginCode code)
        {
            var texture = new Texture2D(code.QrSize, code.QrSize, TextureFormat.RGBA32, false)
            {
                filterMode = FilterMode.Point,
                wrapMode = TextureWrapMode.Clamp,
            };
            texture.LoadRawTextureData(code.QrRgbaBottomUp());
            texture.Apply();
            return texture;
        }
    }
}
