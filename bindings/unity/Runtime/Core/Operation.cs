using System;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>A status, copied out. At most one of its parts is set.</summary>
    internal sealed class Snapshot
    {
        public bool IsFinal;
        public LoginTerms Terms;
        public LoginCode Code;
        public LoginResult Result;
        public LoginException Error;
    }

    /// <summary>Owns one native handle.</summary>
    internal sealed class Operation : IDisposable
    {
        // Keeps FreeAll from taking the strings from under a poll.
        static readonly object Reading = new object();
        static readonly uint StatusSize = (uint)Marshal.SizeOf<Native.modio_dl_status>();
        // So that a project that never signs in never loads the library.
        static bool anyStarted;

        public readonly bool IsSignOut;
        // 0 where there is no library.
        readonly ulong handle;
        readonly string language;
        uint revision;

        public Operation(LoginConfig config, bool isSignOut)
        {
            IsSignOut = isSignOut;
            language = config?.Language;
            if (!Native.IsPresent) return;
            using (var strings = new Utf8Strings())
            {
                Native.modio_dl_config native = (config ?? new LoginConfig()).ToNative(strings);
                handle = isSignOut ? Native.modio_dl_sign_out(ref native) : Native.modio_dl_start(ref native);
            }
            anyStarted = true;
        }

        // It takes no lock, and modio_dl_free never waits, so it cannot hold up a domain reload.
        ~Operation()
        {
            if (handle != 0) Native.modio_dl_free(handle);
        }

        public static void WaitForSignOuts()
        {
            if (anyStarted) Native.modio_dl_wait_for_sign_outs(1000);
        }

        public static void FreeAll()
        {
            lock (Reading)
            {
                if (anyStarted) Native.modio_dl_shutdown(0);
            }
        }

        /// <summary>Null, with nothing allocated, if nothing has changed.</summary>
        public Snapshot Poll()
        {
            if (handle == 0) return new Snapshot { IsFinal = true, Error = LoginException.NoLibrary() };
            lock (Reading)
            {
                var status = new Native.modio_dl_status { struct_size = StatusSize };
                uint state = Native.modio_dl_poll(handle, ref status);
                if (status.revision == revision) return null;
                revision = status.revision;
                var snapshot = new Snapshot
                {
                    IsFinal = state == Native.MODIO_DL_STATE_SUCCEEDED || state == Native.MODIO_DL_STATE_FAILED,
                    Terms = state == Native.MODIO_DL_STATE_NEEDS_CONSENT ? new LoginTerms(ref status) : null,
                    Code = state == Native.MODIO_DL_STATE_WAITING_FOR_PLAYER ? new LoginCode(ref status) : null,
                    Result = state == Native.MODIO_DL_STATE_SUCCEEDED ? new LoginResult(ref status) : null,
                    Error = status.error != 0 ? new LoginException(ref status, language) : null,
                };
                GC.KeepAlive(this);
                return snapshot;
            }
        }

        public void Agree()
        {
            if (handle != 0) Native.modio_dl_agree(handle);
        }

        public void Dispose()
        {
            if (handle != 0) Native.modio_dl_free(handle);
            GC.SuppressFinalize(this);
        }
    }
}
