//! The C config, and copying it in.

use std::borrow::Cow;
use std::ffi::c_char;
use std::mem::offset_of;
use std::time::Duration;

use super::constants::*;
use super::versioned_struct::struct_size;
use crate::config::{Config, Environment};
use crate::error::{Error, Result};
use crate::limits;

/// The options of whatever you start. Start from MODIO_DL_CONFIG_INIT.
///
/// Zero, NULL and "" mean the default. White space and a byte-order mark around a string are
/// ignored. You own the struct and its strings; they need only outlive the call that takes them.
#[repr(C)]
pub struct modio_dl_config {
    /// sizeof(modio_dl_config), as you compiled it.
    pub struct_size: u32,
    /// The game's number, from the admin section of its page on mod.io. Required.
    pub game_id: u64,
    /// A MODIO_DL_ENV_ value. It decides the default URLs.
    pub environment: u32,
    /// Replaces the gateway: wss://, or ws:// to a loopback host.
    pub gateway_url: *const c_char,
    /// Replaces the REST base: https://, or http:// to a loopback host. With gateway_url set,
    /// whatever calls the REST API needs this too, so that a token never goes to the wrong service:
    /// saved_token, store_dir, FETCH_USER and ASK_CONSENT.
    pub api_url: *const c_char,
    /// PEM text of one or more further trusted roots. Verification cannot be turned off.
    pub ca_pem: *const c_char,
    /// `http://[user:password@]host:port`, always used if given. The default comes from
    /// HTTPS_PROXY and NO_PROXY, in either letter case, and then from Windows' settings. A
    /// loopback host has none by default.
    pub proxy_url: *const c_char,
    /// The player's locale as the system, an engine or Steam spells it, such as "pt_BR". No value
    /// is an error, in any encoding. Accept-Language gets the nearest of mod.io's codes, or else
    /// the value if it is a well-formed language list.
    pub language: *const c_char,
    /// Optional, and sent as X-Modio-Platform. mod.io knows windows, mac, linux, android, ios, oculus,
    /// xboxone, xboxseriesx, ps4, ps5, switch, switch2, source, windowsserver and linuxserver.
    pub platform: *const c_char,
    /// Optional, and sent as X-Modio-Portal: the store that the game came from. mod.io knows apple,
    /// discord, epicgames, facebook, gog, google, itchio, nintendo, psn, sso, steam and xboxlive.
    pub portal: *const c_char,
    /// A token that the game kept itself. A login tries it in place of the stored one, and stores
    /// it if it works.
    pub saved_token: *const c_char,
    /// One deadline from the name lookup to the code. Default 10 s.
    pub connect_timeout_ms: u32,
    /// The whole login, renewals included, from the agreement if there is one. Default 15 min.
    pub login_timeout_ms: u32,
    /// From 15000 to 25000. Default 20 s.
    pub heartbeat_ms: u32,
    /// MODIO_DL_FLAG_ bits. Unknown bits are refused.
    pub flags: u32,
    /// A folder of the game's own, one for each local player, which is created if need be. The
    /// token is kept there, so that the player signs in once. It is taken literally: "~" and
    /// variables are not expanded, so "~/x" makes a folder named "~".
    pub store_dir: *const c_char,
    /// For ASK_CONSENT: the game's key, from the API part of that admin section. It only reads and
    /// begins logins, so it may ship in the game. It appears in no message.
    pub api_key: *const c_char,
    /// Only a hand-over reads it, and requires it: what you give mod.io's SDK as
    /// InitializeOptions.User. It is used verbatim, white space included, as one folder's name.
    pub sdk_session: *const c_char,
    /// Only a hand-over reads it: replaces the system's folder in which the SDK keeps "mod.io". It
    /// is required on Android, where it is Context.getFilesDir().
    pub sdk_root: *const c_char,
}

/// Where the first release's fields end. On a 32-bit target its padding follows, which is not a field.
const FIRST_RELEASE_END: usize = offset_of!(modio_dl_config, flags) + size_of::<u32>();

/// # Safety
/// `source` is null, or points to `struct_size` readable bytes whose strings are null or end in NUL.
pub unsafe fn read(source: *const modio_dl_config, is_hand_over: bool) -> Result<Config> {
    if source.is_null() {
        return Err(Error::config("config", "is null"));
    }
    // SAFETY: every version of the struct begins with its size.
    let size = unsafe { struct_size(source) };
    if size < offset_of!(modio_dl_config, environment) {
        return Err(Error::config("struct_size", "is too small; start from MODIO_DL_CONFIG_INIT"));
    }

    let is_first_release =
        size <= FIRST_RELEASE_END.next_multiple_of(align_of::<modio_dl_config>());
    let size = if is_first_release { size.min(FIRST_RELEASE_END) } else { size };

    macro_rules! field {
        ($name:ident: $type:ty) => {{
            let offset = offset_of!(modio_dl_config, $name);
            match offset + size_of::<$type>() <= size {
                // SAFETY: the whole field lies within the caller's size.
                true => unsafe { source.byte_add(offset).cast::<$type>().read_unaligned() },
                false => Default::default(),
            }
        }};
    }
    macro_rules! string {
        ($name:ident) => {{
            let pointer = field!($name: *const c_char);
            // SAFETY: the caller's strings end in NUL, and this one is copied at once.
            unsafe { read_str(pointer, stringify!($name)) }?.into()
        }};
    }

    let flags = field!(flags: u32);
    let unknown_flags = flags
        & !(MODIO_DL_FLAG_NO_RENEW
            | MODIO_DL_FLAG_FETCH_USER
            | MODIO_DL_FLAG_NO_CODE
            | MODIO_DL_FLAG_ASK_CONSENT);
    if unknown_flags != 0 {
        return Err(Error::config("flags", format!("has unknown bits ({unknown_flags:#x})")));
    }
    Ok(Config {
        game_id: field!(game_id: u64),
        environment: match field!(environment: u32) {
            MODIO_DL_ENV_LIVE => Environment::Live,
            MODIO_DL_ENV_TEST => Environment::Test,
            _ => return Err(Error::config("environment", "is not a MODIO_DL_ENV_ value")),
        },
        gateway_url: string!(gateway_url),
        api_url: string!(api_url),
        ca_pem: string!(ca_pem),
        proxy_url: string!(proxy_url),
        // SAFETY: passed on from our caller.
        language: unsafe { read_language(source) },
        platform: string!(platform),
        portal: string!(portal),
        saved_token: string!(saved_token),
        connect_timeout: Duration::from_millis(field!(connect_timeout_ms: u32).into()),
        login_timeout: Duration::from_millis(field!(login_timeout_ms: u32).into()),
        heartbeat: Duration::from_millis(field!(heartbeat_ms: u32).into()),
        no_renew: flags & MODIO_DL_FLAG_NO_RENEW != 0,
        fetch_user: flags & MODIO_DL_FLAG_FETCH_USER != 0,
        store_dir: string!(store_dir),
        no_code: flags & MODIO_DL_FLAG_NO_CODE != 0,
        api_key: string!(api_key),
        ask_consent: flags & MODIO_DL_FLAG_ASK_CONSENT != 0,
        sdk_session: if is_hand_over { string!(sdk_session) } else { Default::default() },
        sdk_root: if is_hand_over { string!(sdk_root) } else { Default::default() },
    })
}

/// It can be read even where the rest of the config is wrong.
///
/// # Safety
/// As for [`read`].
pub unsafe fn read_language(source: *const modio_dl_config) -> String {
    let end = offset_of!(modio_dl_config, platform);
    // SAFETY: the field is read only if it lies within the caller's size.
    unsafe {
        if struct_size(source) < end {
            return String::new();
        }
        let field = source.byte_add(offset_of!(modio_dl_config, language));
        read_locale(field.cast::<*const c_char>().read_unaligned()).into()
    }
}

/// # Safety
/// `pointer` is null, or a string that ends in NUL and lives for `'a`.
pub unsafe fn read_str<'a>(pointer: *const c_char, field: &str) -> Result<&'a str> {
    // SAFETY: passed on from our caller.
    let bytes = unsafe { bytes_until_nul(pointer, limits::MAX_CONFIG_STRING + 1) };
    if bytes.len() > limits::MAX_CONFIG_STRING {
        return Err(Error::config(field, "is too long"));
    }
    str::from_utf8(bytes).map_err(|_| Error::config(field, "is not valid UTF-8"))
}

/// It comes from the player's machine, perhaps in a code page, and must fail nothing.
///
/// # Safety
/// As for [`read_str`].
pub unsafe fn read_locale<'a>(pointer: *const c_char) -> Cow<'a, str> {
    // SAFETY: passed on from our caller.
    String::from_utf8_lossy(unsafe { bytes_until_nul(pointer, limits::MAX_LOCALE) })
}

/// Bounded, so that a huge string costs little.
///
/// # Safety
/// As for [`read_str`].
unsafe fn bytes_until_nul<'a>(pointer: *const c_char, limit: usize) -> &'a [u8] {
    if pointer.is_null() {
        return &[];
    }
    // SAFETY: the search stops at the NUL.
    let length = (0..limit).find(|&at| unsafe { *pointer.add(at) } == 0).unwrap_or(limit);
    // SAFETY: these bytes were just read.
    unsafe { std::slice::from_raw_parts(pointer.cast(), length) }
}
