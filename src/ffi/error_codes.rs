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

pub fn name(error: u32) -> &'static CStr {
    use ErrorKind::*;
    let kinds = [
        InvalidConfig,
        Network,
        Proxy,
        Tls,
        Timeout,
        Refused,
        RateLimited,
        Protocol,
        ConnectionLost,
        Expired,
        Internal,
        NotSignedIn,
        Storage,
    ];
    match error {
        MODIO_DL_ERROR_NONE => c"none",
        MODIO_DL_ERROR_INVALID_HANDLE => c"invalid_handle",
        _ => kinds
            .into_iter()
            .find(|&kind| number(kind) == error)
            .map_or(c"unknown", ErrorKind::c_name),
    }
}
