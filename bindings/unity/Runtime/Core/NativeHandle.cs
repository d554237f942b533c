using System;

namespace ModioDl
{
    /// <summary>Owns one handle of the library.</summary>
    internal sealed class NativeHandle : IDisposable
    {
        public delegate ulong StartFunction(ref Native.modio_dl_config config);

        /// <summary>Hold it while you read what a poll points to. It keeps FreeAll from freeing that.</summary>
        public static readonly object ReadLock = new object();
        // So that a project that never signs in never loads the library.
        static bool anyStarted;

        /// <summary>0 where there is no library.</summary>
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

        // It takes no lock, and modio_dl_free never waits, so it cannot hold up a domain reload.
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
