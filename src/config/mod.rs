//! The options that a game passes in ([`Config`]), and the form in which a worker uses them
//! ([`ValidatedConfig`]). `Login` validates the config before it starts the worker, which is the
//! operation's background thread.

pub(crate) mod ca_pem;
pub(crate) mod proxy;
mod public_config;
mod validated;

pub use public_config::{Config, Environment};
pub(crate) use validated::{ConnectionOptions, Endpoint, ValidatedConfig, absolute_folder};
