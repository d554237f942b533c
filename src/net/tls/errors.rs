//! Turns the errors of the TLS libraries into messages that name the cause and the fix. The errors
//! come from the handshake, or from a later read or write on a TLS stream.

use std::fmt::Display;

use crate::error::{Error, ErrorKind};
use crate::string_utils::sanitize_line;

/// Phrases which show that a certificate is outside its validity period. The two numbers are the
/// Windows errors CERT_E_EXPIRED and SEC_E_CERT_EXPIRED. They are matched by number, because
/// Windows translates their messages into the user's language.
const BAD_DATE_PHRASES: [&str; 5] =
    ["expired", "not yet valid", "not valid yet", "-2146762495", "-2146893016"];
/// Phrases which show that a certificate does not lead to a trusted root.
const UNTRUSTED_PHRASES: [&str; 3] = ["issuer", "self-signed", "self signed"];
/// Phrases that OpenSSL and rustls report when the server answers with something other than TLS.
const NOT_TLS_PHRASES: [&str; 3] = ["wrong version number", "length too long", "corrupt message"];

/// Why a handshake failed, in a form that is the same for every TLS library.
pub enum HandshakeFailure {
    TimedOutOrCancelled,
    /// The TLS library reported an error with this text.
    Failed(String),
}

/// Returns the part of an error's text that is useful to a developer. OpenSSL's error numbers and
/// source paths are removed.
///
/// OpenSSL writes each error as `error:NUMBER:LIBRARY:FUNCTION:REASON:FILE:LINE:DATA`. After a
/// failed verification, the text ends with a more detailed reason in parentheses. The result is
/// that detailed reason if there is one, and otherwise the first REASON.
pub fn readable_cause(cause: impl Display) -> String {
    let cause = cause.to_string();
    let is_number = |text: &str| text.len() == 8 && text.bytes().all(|b| b.is_ascii_hexdigit());
    let fields: Vec<_> = cause.split(':').collect();
    let record = fields.windows(5).find(|it| it[0].ends_with("error") && is_number(it[1]));
    let Some([.., reason]) = record else {
        // The text is sanitized because it can quote names from the server's certificate.
        return sanitize_line(&cause);
    };
    let detail = cause.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    sanitize_line(match detail {
        Some((_, detail)) if reason.contains("verify failed") => detail,
        _ => reason,
    })
}

/// Builds the error for a failed handshake, with advice that depends on `cause`. `has_system_roots`
/// reads the disk, so it is called only for an untrusted certificate.
pub fn handshake_failed(host: &str, cause: &str, has_system_roots: impl Fn() -> bool) -> Error {
    let cause = readable_cause(cause);
    let mentions =
        |phrases: &[&str]| phrases.iter().any(|phrase| cause.to_lowercase().contains(phrase));
    let advice = if mentions(&BAD_DATE_PHRASES) {
        "Check the device's date."
    } else if mentions(&UNTRUSTED_PHRASES) && !has_system_roots() {
        "This system has no trusted root certificates: install its ca-certificates package, \
         or set SSL_CERT_FILE."
    } else if mentions(&NOT_TLS_PHRASES) {
        "The reply was not TLS: check whether the network has a captive portal (a sign-in page)."
    } else {
        "Check whether the network intercepts HTTPS, or has a captive portal (a sign-in page)."
    };
    Error::with_advice(ErrorKind::Tls, format!("TLS with {host} failed: {cause}"), advice)
}

/// Builds the error for a TLS library that could not be initialised.
pub fn setup_failed(cause: impl Display) -> Error {
    let cause = format!("Could not set up TLS: {}", readable_cause(cause));
    Error::with_advice(ErrorKind::Tls, cause, "Check the system's TLS configuration.")
}

/// Builds the error for the certificate at `index` in `ca_pem`, when the TLS library has rejected
/// that certificate.
pub fn unusable_root(index: usize) -> Error {
    Error::config("ca_pem", format!("has a damaged certificate at position {}", index + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unverified(detail: &str) -> String {
        format!("error:0A000086:SSL routines:f:certificate verify failed:../a.c:18: ({detail})")
    }

    #[test]
    fn openssl_error_numbers_and_source_paths_are_omitted() {
        let stack = "IO error: error:0A000410:SSL routines:f:alert handshake failure:a.c:9:\
                     SSL alert number 40, error:0A000139:SSL routines::record layer failure:b.c:6:";
        assert_eq!(readable_cause(stack), "alert handshake failure");
        assert_eq!(readable_cause(unverified("hostname mismatch")), "hostname mismatch");
        assert_eq!(
            readable_cause("IO error: reset (os error 104)"),
            "IO error: reset (os error 104)"
        );
    }

    #[test]
    fn the_advice_fits_the_cause() {
        for (cause, has_roots, advice) in [
            (unverified("certificate has expired"), false, "date"),
            (unverified("certificate is not yet valid"), true, "date"),
            ("Abgelaufen. (os error -2146762495)".into(), true, "date"),
            (unverified("unable to get local issuer certificate"), false, "no trusted root"),
            (unverified("unable to get local issuer certificate"), true, "intercepts"),
            (unverified("hostname mismatch"), false, "intercepts"),
        ] {
            let error = handshake_failed("a", &cause, || has_roots);
            assert!(error.advice().contains(advice), "{error}");
        }
    }
}
