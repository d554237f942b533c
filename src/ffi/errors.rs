//! Errors as C numbers and names.

use std::ffi::CStr;

use super::constants::*;
use crate::ErrorKind;

pub fn number(kind: ErrorKind) -> u32 {
    match kind {
        ErrorKind::InvalidConfig => MODIO_DL_ERROR_INVALID_CONFIG,
        ErrorKind::Network => MODIO_DL_ERROR_NETWORK,
        ErrorKind::Proxy => MODIO_DL_ERROR_PROXY,
        ErrorKind::Tls => MODIO_DL_ERROR_TLS,
        ErrorKind::Timeout => MODIO_DL_ERROR_TIMEOUT,
        ErrorKind::Refused => MODIO_DL_ERROR_REFUSED,
        ErrorKind::RateLimited => MODIO_DL_ERROR_RATE_LIMITED,
        ErrorKind::Protocol => MODIO_DL_ERROR_PROTOCOL,
        ErrorKind::ConnectionLost => MODIO_DL_ERROR_CONNECTION_LOST,
        ErrorKind::Expired => MODIO_DL_ERROR_EXPIRED,
        ErrorKind::Internal => MODIO_DL_ERROR_INTERNAL,
        ErrorKind::NotSignedIn => MODIO_DL_ERROR_NOT_SIGNED_IN,
        ErrorKind::Storage => MODIO_DL_ERROR_STORAGE,
    }
}

pub fn name(number: u32) -> &'static CStr {
    match number {
        MODIO_DL_ERROR_NONE => c"none",
        MODIO_DL_ERROR_INVALID_CONFIG => c"invalid_config",
        MODIO_DL_ERROR_INVALID_HANDLE => c"invalid_handle",
        MODIO_DL_ERROR_NETWORK => c"network",
        MODIO_DL_ERROR_PROXY => c"proxy",
        MODIO_DL_ERROR_TLS => c"tls",
        MODIO_DL_ERROR_TIMEOUT => c"timeout",
        MODIO_DL_ERROR_REFUSED => c"refused",
        MODIO_DL_ERROR_RATE_LIMITED => c"rate_limited",
        MODIO_DL_ERROR_PROTOCOL => c"protocol",
        MODIO_DL_ERROR_CONNECTION_LOST => c"connection_lost",
        MODIO_DL_ERROR_EXPIRED => c"expired",
        MODIO_DL_ERROR_INTERNAL => c"internal",
        MODIO_DL_ERROR_NOT_SIGNED_IN => c"not_signed_in",
        MODIO_DL_ERROR_STORAGE => c"storage",
        _ => c"unknown",
    }
}
