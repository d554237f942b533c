using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>A code for the player, and where to enter it.</summary>
    public sealed class LoginCode
    {
        /// <summary>What the player types.</summary>
        public string Code { get; }
        /// <summary>The page that takes the code.</summary>
        public string LoginUrl { get; }
        /// <summary>The page's address as a player should read it.</summary>
        public string DisplayUrl { get; }
        /// <summary>The page with the code filled in.</summary>
        public string DirectUrl { get; }
        /// <summary>Unix seconds on this device's clock, or 0 if unknown.</summary>
        public long ExpiresAt { get; }
        /// <summary>DirectUrl as a QR code: a byte a module, 0 dark, 255 light, top row first.</summary>
        public byte[] QrPixels { get; }
        /// <summary>The width and the height of the QR code.</summary>
        public int QrSize { get; }

        internal LoginCode(ref Native.modio_dl_status status)
        {
            Code = Utf8Strings.Read(status.code);
            LoginUrl = Utf8Strings.Read(status.login_url);
            DisplayUrl = Utf8Strings.Read(status.display_url);
            DirectUrl = Utf8Strings.Read(status.direct_url);
            ExpiresAt = status.code_expires_at;
            QrSize = (int)status.qr_size;
            QrPixels = new byte[QrSize * QrSize];
            Marshal.Copy(status.qr_pixels, QrPixels, 0, QrPixels.Length);
        }

        /// <summary>The QR code as a Unity texture takes it: RGBA, bottom row first.</summary>
        public byte[] QrRgbaBottomUp()
        {
            var rgba = new byte[QrPixels.Length * 4];
            for (int from = 0; from < QrPixels.Length; from++)
            {
                int to = 4 * ((QrSize - 1 - from / QrSize) * QrSize + from % QrSize);
                rgba[to] = rgba[to + 1] = rgba[to + 2] = QrPixels[from];
                rgba[to + 3] = 255;
            }
            return rgba;
        }
    }
}
