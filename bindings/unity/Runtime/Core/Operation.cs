using System;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>A managed copy of a modio_dl_status. At most one of Terms, Code, Result and Error is set.</summary>
    internal sealed class StatusSnapshot
    {
        public bool IsFinal;
        public LoginTerms Terms;
        public LoginCode Code;
        public LoginResult Result;
        public LoginException Error;
    }

    /// <summary>One running login or sign-out. DeviceLogin polls it and turns its snapshots into events.</summary>
    internal sealed class Operation : IDisposable
    {
        static readonly uint StatusSize = (uint)Marshal.SizeOf<Native.modio_dl_status>();

        public readonly bool IsSignOut;
        readonly NativeHandle handle;
        readonly string language;
        uint revision;

        public Operation(LoginConfig config, bool isSignOut)
        {
            IsSignOut = isSignOut;
            language = config?.Language;
            handle = new NativeHandle(config, (ref Native.modio_dl_config native)
                => isSignOut ? Native.modio_dl_sign_out(ref native) : Native.modio_dl_start(ref native));
        }

        /// <summary>Returns the new status. If nothing has changed, it returns null and allocates nothing.</summary>
        public StatusSnapshot Poll()
        {
            if (handle.Value == 0) return new StatusSnapshot { IsFinal = true, Error = LoginException.NoLibrary() };
            lock (NativeHandle.ReadLock)
            {
                var status = new Native.modio_dl_status { struct_size = StatusSize };
                uint state = Native.modio_dl_poll(handle.Value, ref status);
                if (status.revision == revision) return null;
                revision = status.revision;
                var snapshot = new StatusSnapshot
                {
                    IsFinal = state == Native.MODIO_DL_STATE_SUCCEEDED || state == Native.MODIO_DL_STATE_FAILED,
                    Terms = state == Native.MODIO_DL_STATE_NEEDS_CONSENT ? new LoginTerms(ref status) : null,
                    Code = state == Native.MODIO_DL_STATE_WAITING_FOR_PLAYER ? new LoginCode(ref status) : null,
                    Result = state == Native.MODIO_DL_STATE_SUCCEEDED ? new LoginResult(ref status) : null,
                    Error = status.error != 0 ? new LoginException(ref status, language) : null,
                };
                GC.KeepAlive(handle);
                return snapshot;
            }
        }

        public void Agree()
        {
            if (handle.Value != 0) Native.modio_dl_agree(handle.Value);
        }

        public void Dispose() => handle.Dispose();
    }
}
