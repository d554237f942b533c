//! The gateway's messages that meant nothing to us. If the login then fails, they may be why.

use crate::error::{Error, ErrorKind};
use crate::limits;

/// The newest few, each once.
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

    /// Adds them to a fault that would otherwise say only that nothing came.
    pub fn append_to(&self, error: Error) -> Error {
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
