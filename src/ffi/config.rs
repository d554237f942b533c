//! Defines `modio_dl_config`, and copies a caller's config into the crate's [`Config`]. Every
//! exported function that takes a config calls [`read`].

use std::borrow::Cow;
use std::ffi::c_char;
use std::mem::offset_of;
use std::time::Duration;

use super::constants::*;
use super::versioned_struct::struct_size;
use crate::config::{Config, Environment};
use crate::error::{Error, Result};
use crate::limits;

/// The options for a login, a sign-out, a hand-over or a screen. Initialise the struct with
/// MODIO_DL_CONFIG_INIT, then set the fields that you need. docs/options.md gives each field's
/// limit.
///
/// Zero, NULL and "" select a field's default. White space and byte-order marks at either end of a
/// string are ignored, except in sdk_session. The library copies the struct and its strings, so
/// they need to stay valid only during the call that takes them.
#[repr(C)]
pub struct modio_dl_config {
    /// The size of this struct in your build. MODIO_DL_CONFIG_INIT sets it.
    pub struct_size: u32,
    /// Your game's id, from the admin section of its page on mod.io. This field is required.
    pub game_id: u64,
    /// A MODIO_DL_ENV_ value, which selects the default gateway_url and api_url.
    pub environment: u32,
    /// Replaces the URL of the gateway, which is mod.io's WebSocket endpoint. The URL must begin
    /// with wss://, or with ws:// for a loopback host.
    pub gateway_url: *const c_char,
    /// Replaces the base URL of mod.io's REST API. The URL must begin with https://, or with
    /// http:// for a loopback host.
    ///
    /// If you set gateway_url, you must also set api_url in order to use saved_token, store_dir,
    /// FETCH_USER or ASK_CONSENT. This rule keeps a token from being sent to the wrong service.
    pub api_url: *const c_char,
    /// The PEM text of one or more root certificates, which the library trusts in addition to the
    /// system's. The text still works if a one-line text field has removed its line breaks or
    /// turned them into spaces. Certificate verification cannot be turned off.
    pub ca_pem: *const c_char,
    /// An HTTP proxy, in the form `http://[user:password@]host:port`. If you set this field, every
    /// connection uses the proxy. Otherwise the library follows HTTPS_PROXY and NO_PROXY (in upper
    /// or lower case), and then Windows' settings. Those sources never apply to a loopback host.
    pub proxy_url: *const c_char,
    /// The player's locale, spelled as the system, an engine or Steam spells it, such as "pt_BR".
    /// Every value is accepted, even one that is not UTF-8. The Accept-Language header carries the
    /// nearest language that mod.io supports. If mod.io supports no such language, the header
    /// carries your value unchanged, provided that the value is in the Accept-Language format.
    /// Otherwise the header is omitted.
    pub language: *const c_char,
    /// The device's platform. If you set this field, it is sent as the header X-Modio-Platform.
    /// mod.io knows windows, mac, linux, android, ios, oculus, xboxone, xboxseriesx, ps4, ps5,
    /// switch, switch2, source, windowsserver and linuxserver.
    pub platform: *const c_char,
    /// The storefront that the game came from. If you set this field, it is sent as the header
    /// X-Modio-Portal. mod.io knows apple, discord, epicgames, facebook, gog, google, itchio,
    /// nintendo, psn, sso, steam and xboxlive.
    pub portal: *const c_char,
    /// A token that your game has saved by its own means. A login tries this token instead of the
    /// one in store_dir. If mod.io accepts the token and store_dir is set, the login stores the
    /// token there.
    pub saved_token: *const c_char,
    /// How long one attempt to get a code may take, from the DNS lookup to the code's arrival. The
    /// default is 30 s, because some DNS resolvers need 15 s. The same limit applies to REST
    /// requests.
    /// If a login first checks an existing token, one timeout covers both that check and the next
    /// step, which is fetching the terms or getting the first code.
    ///
    /// For a sign-out, this field is the time allowed for all requests together, and the default is
    /// 10 s.
    pub connect_timeout_ms: u32,
    /// How long the whole login may take, including the time to replace codes that stop working.
    /// With ASK_CONSENT, this time starts when the player agrees. The default is 15 minutes.
    pub login_timeout_ms: u32,
    /// How often the library pings the gateway, from 15000 to 25000 ms. The default is 20 s.
    pub heartbeat_ms: u32,
    /// MODIO_DL_FLAG_ bits, combined with `|`. An unknown bit makes the config invalid.
    pub flags: u32,
    /// The folder of the token store, where the library keeps the token so that the player signs in
    /// only once. Use a folder that belongs to your game; the library creates it if necessary. The
    /// path is taken literally: "~" and environment variables are not expanded. By default no token
    /// is stored.
    pub store_dir: *const c_char,
    /// Your game's API key, from the API part of the game's admin section on mod.io. ASK_CONSENT
    /// needs the API key to fetch the terms. The API key is read-only and cannot act as a player,
    /// so it is safe to embed in the game. The API key never appears in a status's `message`.
    pub api_key: *const c_char,
    /// The session name that you give to mod.io's SDK as InitializeOptions.User. A hand-over
    /// requires this field, and other operations ignore it. The name is used verbatim, including
    /// any white space, as the name of one folder.
    pub sdk_session: *const c_char,
    /// Replaces the system folder in which mod.io's SDK keeps its "mod.io" folder. Only a hand-over
    /// reads this field. On Android, a hand-over requires this field: pass Context.getFilesDir().
    pub sdk_root: *const c_char,
    /// Your game's own id for the person who is playing, such as a Steam id or a profile name. Set
    /// this field if several people share the device. Each id has its own token in store_dir, so
    /// each person signs in and out independently of the others. Without store_dir, the id has no
    /// effect.
    ///
    /// The id is any text of up to 100 bytes, and a longer one makes the config invalid. The id is
    /// case-sensitive, is never used as a path, and is never sent to mod.io. The empty id has a
    /// token of its own. A token that was stored by a version older than 0.5 belongs to the empty
    /// id.
    pub local_player: *const c_char,
}

/// The offset at which the fields of release 0.1 end. On a 32-bit target, that release's struct has
/// padding after this offset. [`read`] must not mistake the padding for `store_dir`, which later
/// releases put there.
const FIRST_RELEASE_END: usize = offset_of!(modio_dl_config, flags) + size_of::<u32>();

/// Copies a caller's config. A field that lies beyond the caller's `struct_size` gets its default.
/// Only a hand-over reads the `sdk_` fields, so that a bad value there cannot fail a login.
///
/// # Safety
/// `source` is null, or points to `struct_size` readable bytes. Each string pointer in those bytes
/// is null, or points to a string that ends in NUL.
pub unsafe fn read(source: *const modio_dl_config, is_hand_over: bool) -> Result<Config> {
    if source.is_null() {
        return Err(Error::config("config", "is null"));
    }
    // SAFETY: every version of the struct begins with its size.
    let size = unsafe { struct_size(source) };
    // The struct must at least include `game_id`, which is the field before `environment`.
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
        // SAFETY: this function's caller gives the same guarantee.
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
        local_player: string!(local_player),
    })
}

/// Reads only the config's `language`. A screen needs the language even if the rest of the config
/// is invalid, in order to translate its error page.
///
/// # Safety
/// The requirements of [`read`] apply.
pub unsafe fn read_language(source: *const modio_dl_config) -> String {
    let language_end = offset_of!(modio_dl_config, platform);
    // SAFETY: the field is read only if it lies within the caller's size.
    unsafe {
        if struct_size(source) < language_end {
            return String::new();
        }
        let field = source.byte_add(offset_of!(modio_dl_config, language));
        read_locale(field.cast::<*const c_char>().read_unaligned()).into()
    }
}

/// Borrows a C string, and treats null as "". Fails if the string is too long or is not UTF-8.
/// `field` is the name to use in the error.
///
/// # Safety
/// `pointer` is null, or is a string that ends in NUL and lives for `'a`.
pub unsafe fn read_str<'a>(pointer: *const c_char, field: &str) -> Result<&'a str> {
    // SAFETY: this function's caller gives the same guarantee.
    let bytes = unsafe { bytes_until_nul(pointer, limits::MAX_CONFIG_STRING + 1) };
    if bytes.len() > limits::MAX_CONFIG_STRING {
        return Err(Error::config(field, "is too long"));
    }
    str::from_utf8(bytes).map_err(|_| Error::config(field, "is not valid UTF-8"))
}

/// Borrows a locale, and replaces any bytes that are not UTF-8. A locale comes from the player's
/// machine, perhaps in a legacy code page, and a bad locale must never make a call fail.
///
/// # Safety
/// The requirements of [`read_str`] apply.
pub unsafe fn read_locale<'a>(pointer: *const c_char) -> Cow<'a, str> {
    // SAFETY: this function's caller gives the same guarantee.
    String::from_utf8_lossy(unsafe { bytes_until_nul(pointer, limits::MAX_LOCALE) })
}

/// Borrows at most `limit` bytes of a C string, and treats null as empty. The limit keeps a huge
/// string from delaying the game's frame.
///
/// # Safety
/// The requirements of [`read_str`] apply.
unsafe fn bytes_until_nul<'a>(pointer: *const c_char, limit: usize) -> &'a [u8] {
    if pointer.is_null() {
        return &[];
    }
    // SAFETY: the search stops at the NUL.
    let length = (0..limit).find(|&at| unsafe { *pointer.add(at) } == 0).unwrap_or(limit);
    // SAFETY: these bytes were just read.
    unsafe { std::slice::from_raw_parts(pointer.cast(), length) }
}
