//! The error type that the whole crate uses. An error says why an operation failed, or why a login
//! is reconnecting.

use std::ffi::CStr;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::string_utils::NulString;

/// The category of an [`Error`]. `docs/errors.md` says what to do about each one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A field of the config is invalid.
    InvalidConfig,
    /// The server could not be reached.
    Network,
    /// The proxy could not be reached, or it refused to open a tunnel to the server.
    Proxy,
    /// The server's certificate or TLS version was not accepted.
    Tls,
    /// No code or response arrived within the connect timeout.
    Timeout,
    /// mod.io, or a server in front of it, refused the request.
    Refused,
    /// mod.io has received too many requests. Wait for [`Error::retry_after_s`] seconds.
    RateLimited,
    /// The server sent data that is malformed, unsafe to use or larger than a limit.
    Protocol,
    /// The connection closed, or the server stopped answering.
    ConnectionLost,
    /// The code or the whole login expired before the player finished.
    Expired,
    /// The process has run out of threads or file descriptors, the process is exiting, or this
    /// library has a bug.
    Internal,
    /// A login with `no_code`, or a hand-over, found no token that mod.io accepts.
    NotSignedIn,
    /// The token file, or the user file of mod.io's SDK, could not be read, written or deleted.
    Storage,
}

impl ErrorKind {
    /// Returns the name of this kind, such as `rate_limited`. Pass the name to
    /// [`text`](crate::text()) to get a translated sentence for the player.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    /// Returns [`name`](Self::name) in the form of a C string.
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

/// Why an operation failed or is reconnecting. `Display` writes the error's message, which never
/// contains a token, an API key or a password.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) message: NulString,
    /// `message` consists of a cause followed by advice. This is the length of the cause in bytes.
    pub(crate) cause_length: usize,
    pub(crate) http_status: u32,
    pub(crate) error_ref: u32,
    pub(crate) retry_after_s: u32,
    /// Whether the server's refusal was a web page. That means a body that is not JSON, or an empty
    /// body whose content type is HTML. Such a response comes from a CDN, a firewall or a captive
    /// portal, and not from mod.io.
    pub(crate) is_web_page: bool,
}

/// A result whose error is this crate's [`Error`] by default.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Creates an error whose whole message counts as the cause.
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

    /// Creates an error whose message is `cause`, a full stop, and then `advice`. Pass `cause`
    /// without a final full stop, and `advice` with one.
    pub(crate) fn with_advice(kind: ErrorKind, cause: impl fmt::Display, advice: &str) -> Self {
        let cause = cause.to_string();
        Self { cause_length: cause.len(), ..Self::new(kind, format!("{cause}. {advice}")) }
    }

    /// Creates an `InvalidConfig` error whose message is `field` followed by `problem`. An example
    /// is "game_id is required."
    pub(crate) fn config(field: &str, problem: impl fmt::Display) -> Self {
        Self::new(ErrorKind::InvalidConfig, format!("{field} {problem}."))
    }

    /// Creates the error for a config field that is longer than `limit` bytes.
    pub(crate) fn too_long(field: &str, limit: usize) -> Self {
        Self::config(field, format!("is longer than {limit} bytes"))
    }

    /// Creates the error for a login code that expired before the token arrived.
    pub(crate) fn code_expired() -> Self {
        Self::with_advice(ErrorKind::Expired, "The code expired unused", "Use a new code.")
    }

    /// Creates the error for a missing or rejected token.
    pub(crate) fn not_signed_in(cause: &str) -> Self {
        Self::with_advice(ErrorKind::NotSignedIn, cause, "Start a login without NO_CODE.")
    }

    /// Creates a `Protocol` error. `what` completes the sentence "The server sent …".
    pub(crate) fn protocol(what: impl fmt::Display) -> Self {
        let advice = "Try again later, and report the error if it persists.";
        Self::with_advice(ErrorKind::Protocol, format!("The server sent {what}"), advice)
    }

    /// Creates an error for a failed connection, with the advice to check the internet connection.
    pub(crate) fn transport(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self::with_advice(kind, cause, "Check the internet connection.")
    }

    /// Creates the error for a resource that the system could not provide. `resource` is a phrase
    /// such as "a thread".
    pub(crate) fn out_of_resource(resource: &str, cause: std::io::Error) -> Self {
        let message =
            format!("Could not get {resource}: {cause}. The process may be at its limit.");
        Self::new(ErrorKind::Internal, message)
    }

    pub(crate) fn with_http_status(self, http_status: u32) -> Self {
        Self { http_status, ..self }
    }

    /// Returns a copy of this error with a new message. Every other field stays the same.
    pub(crate) fn with_message(&self, cause: impl fmt::Display, advice: &str) -> Self {
        let Self { message, cause_length, .. } = Self::with_advice(self.kind, cause, advice);
        Self { message, cause_length, ..*self }
    }

    /// Returns whether the connection failed without any server refusing the request. Suspending
    /// the system can cause such a failure.
    pub(crate) fn is_transport_error(&self) -> bool {
        use ErrorKind::*;
        matches!(self.kind, Network | Proxy | Timeout | ConnectionLost) && self.http_status == 0
    }

    /// Returns the first part of the message, which says what went wrong.
    pub(crate) fn cause(&self) -> &str {
        &self.message()[..self.cause_length]
    }

    /// Returns the second part of the message, which says what to do. It may be empty.
    pub(crate) fn advice(&self) -> &str {
        self.message()[self.cause_length..].trim_start_matches(['.', ' '])
    }

    /// Returns the category of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Returns an English message for your log. The message names the cause and the fix.
    pub fn message(&self) -> &str {
        self.message.as_str()
    }

    /// Returns the HTTP status, or 0 if there is none. The status comes from the HTTP response, or
    /// from the JSON error that mod.io sent (its "Error Object").
    pub fn http_status(&self) -> u32 {
        self.http_status
    }

    /// Returns mod.io's own number for the error, or 0 if mod.io sent none.
    pub fn error_ref(&self) -> u32 {
        self.error_ref
    }

    /// Returns how many seconds to wait before trying again, or 0 if no wait is needed. It is 60
    /// for a rate limit for which the server gave no time.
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

/// Runs `work` and turns a panic into an `Internal` error, so that a bug cannot crash the game. The
/// error omits the panic's text, which could contain a secret.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::new(ErrorKind::Internal, "modio-dl panicked. Please report this bug."))
    })
}
