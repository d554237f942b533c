using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;

namespace ModioDl
{
    /// <summary>
    /// Converts strings to and from the UTF-8 of the C API. The default marshaller is not used, because it would use
    /// the ANSI code page on Windows.
    /// </summary>
    internal sealed class Utf8Strings : IDisposable
    {
        readonly List<GCHandle> pins = new List<GCHandle>();

        /// <summary>Copies a C string, and wipes the temporary buffer because the string may be a token.</summary>
        public static string Read(IntPtr text)
        {
            int length = 0;
            while (Marshal.ReadByte(text, length) != 0) length++;
            var bytes = new byte[length];
            Marshal.Copy(text, bytes, 0, length);
            string result = Encoding.UTF8.GetString(bytes);
            Array.Clear(bytes, 0, length);
            return result;
        }

        /// <summary>Returns a C string that is valid until Dispose wipes it.</summary>
        public IntPtr Pin(string text)
        {
            if (text == null) return IntPtr.Zero;
            var bytes = new byte[Encoding.UTF8.GetByteCount(text) + 1];
            GCHandle pin = GCHandle.Alloc(bytes, GCHandleType.Pinned);
            pins.Add(pin);
            Encoding.UTF8.GetBytes(text, 0, text.Length, bytes, 0);
            return pin.AddrOfPinnedObject();
        }

        /// <summary>
        /// Like Pin, for an id that must stay different from every other. A NUL character or a lone surrogate would
        /// not survive the conversion, so for such a text this deliberately passes invalid UTF-8. The library then
        /// rejects the id instead of confusing two players.
        /// </summary>
        public IntPtr PinExactly(string text)
        {
            IntPtr pinned = Pin(text);
            if (text != null && Read(pinned) != text) Marshal.WriteByte(pinned, 0xFF);
            return pinned;
        }

        public void Dispose()
        {
            foreach (GCHandle pin in pins)
            {
                var bytes = (byte[])pin.Target;
                Array.Clear(bytes, 0, bytes.Length);
                pin.Free();
            }
            pins.Clear();
        }
    }
}
