//! Remembers the gateway messages that this library did not understand. If the login then fails,
//! the error lists those messages, because a change in mod.io's protocol may be the cause.

use crate::error::{Error, ErrorKind};
use crate::limits;

/// Short descriptions of the most recent unknown messages, without duplicates.
#[derive(Default)]
pub struct UnknownMessages(Vec<String>);

impl UnknownMessages {
    pub fn record(&mut self, description: String) {
        self.0.retain(|earlier| *earlier != description);
        if self.0.len() == limits::MAX_UNKNOWN_MESSAGES_LISTED {
            self.0.remove(0);
        }
        self.0.push(description);
    }

    /// Replaces the advice of a `Timeout`, `ConnectionLost` or `Expired` error with the
    /// descriptions, because an unknown message might explain such an error. Other errors are
    /// returned unchanged.
    pub fn replace_advice_of(&self, error: Error) -> Error {
        use ErrorKind::*;
        if self.0.is_empty() || !matches!(error.kind, Timeout | ConnectionLost | Expired) {
            return error;
        }
        let unknown_messages = self.0.join("; ");
        let advice = format!(
            "Skipped as unknown: {unknown_messages}. If that may be why, report this message."
        );
        error.with_message(error.cause(), &advice)
    }
}
