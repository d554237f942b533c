//! Maps each [`ErrorKind`] to the `MODIO_DL_ERROR_` value that `modio_dl_status` carries. Also maps
//! each such value to the name that `modio_dl_error_name` returns.

use std::ffi::CStr;

use super::constants::*;
use crate::error::ErrorKind;

/// Defines the functions `number` and `name` from one list. The compiler rejects a list that lacks
/// an [`ErrorKind`].
macro_rules! error_codes {
    ($($kind:ident => $code:ident,)*) => {
        /// Returns the `MODIO_DL_ERROR_` value of an error kind.
        pub fn number(kind: ErrorKind) -> u32 {
            match kind { $(ErrorKind::$kind => $code,)* }
        }

        /// Returns the name of a `MODIO_DL_ERROR_` value, or "unknown" for any other number.
        pub fn name(error: u32) -> &'static CStr {
            match error {
                $($code => ErrorKind::$kind.c_name(),)*
                MODIO_DL_ERROR_NONE => c"none",
                MODIO_DL_ERROR_INVALID_HANDLE => c"invalid_handle",
                _ => c"unknown",
            }
        }
    };
}

error_codes! {
    InvalidConfig => MODIO_DL_ERROR_INVALID_CONFIG,
    Network => MODIO_DL_ERROR_NETWORK,
    Proxy => MODIO_DL_ERROR_PROXY,
    Tls => MODIO_DL_ERROR_TLS,
    Timeout => MODIO_DL_ERROR_TIMEOUT,
    Refused => MODIO_DL_ERROR_REFUSED,
    RateLimited => MODIO_DL_ERROR_RATE_LIMITED,
    Protocol => MODIO_DL_ERROR_PROTOCOL,
    ConnectionLost => MODIO_DL_ERROR_CONNECTION_LOST,
    Expired => MODIO_DL_ERROR_EXPIRED,
    Internal => MODIO_DL_ERROR_INTERNAL,
    NotSignedIn => MODIO_DL_ERROR_NOT_SIGNED_IN,
    Storage => MODIO_DL_ERROR_STORAGE,
}
