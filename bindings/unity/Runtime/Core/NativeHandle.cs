using System;

namespace ModioDl
{
    /// <summary>
    /// Owns one modio_dl_handle for an Operation or a DeviceLoginScreen, and frees it when disposed or collected.
    /// </summary>
    internal sealed class NativeHandle : IDisposable
    {
        public delegate ulong StartFunction(ref Native.modio_dl_config config);

        /// <summary>
        /// Hold this lock while you read the memory that a poll points to, so that FreeAll cannot free it.
        /// </summary>
        public static readonly object ReadLock = new object();
        // Until a handle exists, the static methods do nothing, so a game that never signs in never loads the library.
        static bool anyStarted;

        /// <summary>The handle, or 0 on a platform without the library.</summary>
        public readonly ulong Value;

        public NativeHandle(LoginConfig config, StartFunction start)
        {
            if (!Native.IsAvailable) return;
            using (var strings = new Utf8Strings())
            {
                Native.modio_dl_config native = (config ?? new LoginConfig()).ToNative(strings);
                Value = start(ref native);
            }
            anyStarted = true;
        }

        // The finalizer cannot delay a domain reload, because it takes no lock and modio_dl_free never blocks.
        ~NativeHandle()
        {
            if (Value != 0) Native.modio_dl_free(Value);
        }

        public static void WaitForSignOuts()
        {
            if (anyStarted) Native.modio_dl_wait_for_sign_outs(1000);
        }

        public static void FreeAll()
        {
            lock (ReadLock)
            {
                if (anyStarted) Native.modio_dl_shutdown(0);
            }
        }

        public void Dispose()
        {
            if (Value != 0) Native.modio_dl_free(Value);
            GC.SuppressFinalize(this);
        }
    }
}
