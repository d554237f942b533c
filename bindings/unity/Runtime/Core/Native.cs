// On iOS, WebGL and consoles, Unity links native code statically, so a DllImport without its library would fail the
// game's build. NO_IMPORTS replaces the imports with stubs there. A release package that contains the iOS library
// defines MODIO_DL_IOS_LIBRARY in its csc.rsp.
#if UNITY_5_3_OR_NEWER && !(UNITY_EDITOR || UNITY_STANDALONE || UNITY_ANDROID || (UNITY_IOS && MODIO_DL_IOS_LIBRARY))
#define NO_IMPORTS
#endif

using System;
using System.Runtime.InteropServices;

namespace ModioDl
{
    /// <summary>
    /// Declares the functions, structs and constants of modio_dl.h under their C names, for the rest of the core. Every
    /// type is blittable, so that IL2CPP needs no marshalling. tests/unity/LayoutAssertions.cs checks the layouts
    /// against the header.
    /// </summary>
    internal static class Native
    {
#if UNITY_IOS && !UNITY_EDITOR
        const string Library = "__Internal";
#else
        const string Library = "modio_dl";
#endif

        public const uint MODIO_DL_FLAG_NO_RENEW = 1;
        public const uint MODIO_DL_FLAG_FETCH_USER = 2;
        public const uint MODIO_DL_FLAG_NO_CODE = 4;
        public const uint MODIO_DL_FLAG_ASK_CONSENT = 8;
        public const uint MODIO_DL_STATE_CONNECTING = 0;
        public const uint MODIO_DL_STATE_WAITING_FOR_PLAYER = 1;
        public const uint MODIO_DL_STATE_SUCCEEDED = 2;
        public const uint MODIO_DL_STATE_FAILED = 3;
        public const uint MODIO_DL_STATE_NEEDS_CONSENT = 4;
        public const uint MODIO_DL_CHANGE_PAGE = 1;
        public const uint MODIO_DL_CHANGE_TEXTS = 2;
        public const uint MODIO_DL_CHANGE_SIGNED_IN = 4;
        public const uint MODIO_DL_CHANGE_SIGNED_OUT = 8;
        public const uint MODIO_DL_CHANGE_CLOSED = 16;

        [StructLayout(LayoutKind.Sequential)]
        public struct modio_dl_config
        {
            public uint struct_size;
            public ulong game_id;
            public uint environment;
            public IntPtr gateway_url, api_url, ca_pem, proxy_url;
            public IntPtr language, platform, portal, saved_token;
            public uint connect_timeout_ms, login_timeout_ms, heartbeat_ms, flags;
            public IntPtr store_dir, api_key, sdk_session, sdk_root, local_player;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct modio_dl_link
        {
            public IntPtr text, url;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct modio_dl_status
        {
            public uint struct_size, state, revision;
            public IntPtr code, login_url, display_url, direct_url;
            public long code_expires_at;
            public IntPtr qr_pixels;
            public uint qr_size;
            public IntPtr access_token;
            public long token_expires_at;
            public ulong user_id;
            public IntPtr username, avatar_url;
            public uint error;
            public IntPtr message;
            public uint http_status, error_ref, retry_after_s;
            public IntPtr terms_text, agree_label, decline_label, links;
            public uint link_count, remembered;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct modio_dl_item
        {
            public uint kind, enabled;
            public IntPtr key, text, value, url;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct modio_dl_page
        {
            public uint struct_size, revision;
            public IntPtr name, items;
            public uint item_count;
            public IntPtr focus, back, status;
            public uint changes;
            public IntPtr language;
        }

        static bool? isAvailable;

        /// <summary>Whether the native library can be loaded. Call none of the functions below if it cannot.</summary>
        public static bool IsAvailable => (isAvailable ?? (isAvailable = ProbeLibrary())).Value;

        static bool ProbeLibrary()
        {
            try
            {
                return modio_dl_text(IntPtr.Zero, IntPtr.Zero) != IntPtr.Zero;
            }
            catch (Exception missing) when (missing is TypeLoadException || missing is BadImageFormatException)
            {
                return false;
            }
        }

#if NO_IMPORTS
        public static ulong modio_dl_start(ref modio_dl_config config) => 0;
        public static ulong modio_dl_sign_out(ref modio_dl_config config) => 0;
        public static uint modio_dl_poll(ulong handle, ref modio_dl_status status) => MODIO_DL_STATE_FAILED;
        public static void modio_dl_agree(ulong handle) { }
        public static void modio_dl_free(ulong handle) { }
        public static IntPtr modio_dl_error_name(uint error) => IntPtr.Zero;
        public static IntPtr modio_dl_text(IntPtr key, IntPtr language) => IntPtr.Zero;
        public static uint modio_dl_shutdown(uint timeout_ms) => 0;
        public static uint modio_dl_wait_for_sign_outs(uint timeout_ms) => 0;
        public static ulong modio_dl_screen_open(ref modio_dl_config config) => 0;
        public static uint modio_dl_screen_poll(ulong handle, ref modio_dl_page page) => 0;
        public static void modio_dl_screen_press(ulong handle, IntPtr key) { }
#else
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern ulong modio_dl_start(ref modio_dl_config config);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern ulong modio_dl_sign_out(ref modio_dl_config config);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint modio_dl_poll(ulong handle, ref modio_dl_status status);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void modio_dl_agree(ulong handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void modio_dl_free(ulong handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr modio_dl_error_name(uint error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr modio_dl_text(IntPtr key, IntPtr language);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint modio_dl_shutdown(uint timeout_ms);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint modio_dl_wait_for_sign_outs(uint timeout_ms);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern ulong modio_dl_screen_open(ref modio_dl_config config);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint modio_dl_screen_poll(ulong handle, ref modio_dl_page page);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void modio_dl_screen_press(ulong handle, IntPtr key);
#endif
    }
}
