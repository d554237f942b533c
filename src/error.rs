//! Why a login failed, or why it is connecting again.

use std::ffi::CStr;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::string_utils::NulString;

/// The class of an [`Error`]. `docs/errors.md` says what to do about each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A field of the config is wrong.
    InvalidConfig,
    /// The server could not be reached.
    Network,
    /// The proxy could not be reached, or refused the tunnel.
    Proxy,
    /// The server's certificate or TLS version was not accepted.
    Tls,
    /// No code, or no reply, came in time.
    Timeout,
    /// mod.io refused the request.
    Refused,
    /// mod.io asks the client to wait.
    RateLimited,
    /// The server sent something that is unsafe to act on, or past a limit.
    Protocol,
    /// The connection dropped or went silent.
    ConnectionLost,
    /// The player did not finish in time.
    Expired,
    /// The process is out of threads or descriptors, or this library has a bug.
    Internal,
    /// With `no_code`, and for a hand-over: there is no token that works.
    NotSignedIn,
    /// The store's file, or the SDK's, could not be read, written or removed.
    Storage,
}

impl ErrorKind {
    /// Such as `rate_limited`. It is the key of the player's sentence in [`text`](crate::text()).
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        match self {
            Self::InvalidConfig => c"invalid_config",
            Self::Network => c"network",
            Self::Proxy => c"proxy",
            Self::Tls => c"tls",
            Self::Timeout => c"timeout",
            Self::Refused => c"refused",
            Self::RateLimited => c"rate_limited",
            Self::Protocol => c"protocol",
            Self::ConnectionLost => c"connection_lost",
            Self::Expired => c"expired",
            Self::Internal => c"internal",
            Self::NotSignedIn => c"not_signed_in",
            Self::Storage => c"storage",
        }
    }
}

/// A failure. `Display` gives its message, which never holds a secret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) message: NulString,
    /// Where in the message the cause ends and the advice begins.
    pub(crate) cause_length: usize,
    pub(crate) http_status: u32,
    pub(crate) error_ref: u32,
    pub(crate) retry_after_s: u32,
    /// The refusal is a page for people, so it came from something in front of mod.io.
    pub(crate) is_web_page: bool,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        Self {
            kind,
            message: NulString::new(message.as_ref()),
            cause_length: message.as_ref().trim_end_matches('.').len(),
            http_status: 0,
            error_ref: 0,
            retry_after_s: 0,
            is_web_page: false,
        }
    }

    /// `cause` has no full stop, and `advice` has.
    pub(crate) fn with_advice(kind: ErrorKind, cause: impl fmt::Display, advice: &str) -> Self {
        let cause = cause.to_string();
        Self { cause_length: cause.len(), ..Self::new(kind, format!("{cause}. {advice}")) }
    }

    /// `problem` completes a sentence that begins with the field's name.
    pub(crate) fn config(field: &str, problem: impl fmt::Display) -> Self {
        Self::new(ErrorKind::InvalidConfig, format!("{field} {problem}."))
    }

    pub(crate) fn too_long(field: &str, limit: usize) -> Self {
        Self::config(field, format!("is longer than {limit} bytes"))
    }

    pub(crate) fn code_expired() -> Self {
        Self::with_advice(ErrorKind::Expired, "The code expired with no token", "Use a new one.")
    }

    pub(crate) fn not_signed_in(cause: &str) -> Self {
        Self::with_advice(ErrorKind::NotSignedIn, cause, "Start a login without NO_CODE.")
    }

    /// `what` completes "The server sent …".
    pub(crate) fn protocol(what: impl fmt::Display) -> Self {
        let advice = "Try again later, and report it if it lasts.";
        Self::with_advice(ErrorKind::Protocol, format!("The server sent {what}"), advice)
    }

    /// A fault of the network, of the given kind.
    pub(crate) fn transport(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self::with_advice(kind, cause, "Check the internet connection.")
    }

    /// The system would not give us `resource`.
    pub(crate) fn out_of_resource(resource: &str, cause: std::io::Error) -> Self {
        let message = format!("Could not get {resource}: {cause}. Free some and try again.");
        Self::new(ErrorKind::Internal, message)
    }

    pub(crate) fn with_http_status(self, http_status: u32) -> Self {
        Self { http_status, ..self }
    }

    /// The same error in other words.
    pub(crate) fn with_message(&self, cause: impl fmt::Display, advice: &str) -> Self {
        let Self { message, cause_length, .. } = Self::with_advice(self.kind, cause, advice);
        Self { message, cause_length, ..*self }
    }

    /// Whether the connection gave out, as it does in a sleep, and nobody refused anything.
    pub(crate) fn is_transport_error(&self) -> bool {
        use ErrorKind::*;
        matches!(self.kind, Network | Proxy | Timeout | ConnectionLost) && self.http_status == 0
    }

    pub(crate) fn cause(&self) -> &str {
        &self.message()[..self.cause_length]
    }

    pub(crate) fn advice(&self) -> &str {
        self.message()[self.cause_length..].trim_start_matches(['.', ' '])
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// For your log: the cause and what to do, in English.
    pub fn message(&self) -> &str {
        self.message.as_str()
    }

    /// The status from mod.io's Error Object or from the HTTP reply, else 0.
    pub fn http_status(&self) -> u32 {
        self.http_status
    }

    /// mod.io's own number for the error, else 0.
    pub fn error_ref(&self) -> u32 {
        self.error_ref
    }

    /// How many seconds the server asked us to wait, else 0.
    pub fn retry_after_s(&self) -> u32 {
        self.retry_after_s
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}

/// The panic's own text is left out: it could hold a secret.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::new(ErrorKind::Internal, "modio-dl hit a bug of its own. Please report it."))
    })
}
