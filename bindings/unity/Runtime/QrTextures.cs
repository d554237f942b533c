using UnityEngine;

namespace ModioDl
{
    /// <summary>Turns the QR code of a LoginCode into a Unity texture.</summary>
    public static class QrTextures
    {
        /// <summary>
        /// Creates a texture with one pixel for each module (square) of the QR code. It uses point filtering, so it
        /// stays sharp at any size. Destroy the texture when you no longer need it.
        /// </summary>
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
