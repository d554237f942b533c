using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>A code to show to the player, and the web page where they enter it.</summary>
    public sealed class LoginCode
    {
        /// <summary>The code that the player types.</summary>
        public string Code { get; }
        /// <summary>The full URL of the web page where the player enters the code.</summary>
        public string LoginUrl { get; }
        /// <summary>A short form of LoginUrl to show to the player.</summary>
        public string DisplayUrl { get; }
        /// <summary>The URL of the same web page with the code already filled in.</summary>
        public string DirectUrl { get; }
        /// <summary>When the code expires, in Unix seconds on this device's clock. It is 0 if unknown.</summary>
        public long ExpiresAt { get; }
        /// <summary>
        /// DirectUrl as a QR code, with one byte for each module (square), top row first. A dark module is 0 and a
        /// light one is 255.
        /// </summary>
        public byte[] QrPixels { get; }
        /// <summary>The width of the QR code in modules, which is also its height.</summary>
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

        /// <summary>Returns the QR code in the layout of a Unity texture: RGBA, bottom row first.</summary>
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
