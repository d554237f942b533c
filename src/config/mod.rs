//! The options that a game passes in ([`Config`]), and the form in which a worker uses them
//! ([`ValidatedConfig`]). `Login` validates the config before it starts the worker, which is the
//! operation's background thread.

pub(crate) mod ca_pem;
mod options;
pub(crate) mod proxy;
mod validated;

pub use options::{Config, Environment};
pub(crate) use validated::{ConnectionOptions, Endpoint, ValidatedConfig, absolute_folder};
