//! The options that a game passes in ([`Config`]), and the form in which a worker uses them
//! ([`ValidatedConfig`]). `Login` converts the first into the second before it starts the worker.

pub(crate) mod ca_pem;
mod options;
pub(crate) mod proxy;
mod validated;

pub use options::{Config, Environment};
pub(crate) use validated::{ConnectionOptions, Endpoint, ValidatedConfig, absolute_folder};
