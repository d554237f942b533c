//! Signs a player in to mod.io with a short code that they enter on another device. Unofficial.
//!
//! ```no_run
//! use modio_dl::{Config, Login, State};
//!
//! let login = Login::start(&Config::new(3));
//! // Then, once a frame:
//! match &login.poll().state {
//!     State::Connecting(_) => println!("Connecting…"),
//!     State::WaitingForPlayer(code) => println!("Enter {} at {}", code.code(), code.display_url()),
//!     State::SignedIn(token, _user) => println!("Good until {:?}", token.expires_at()),
//!     State::SignedOut => {}
//!     State::Failed(error) => println!("{error}"),
//! }
//! drop(login); // Also cancels.
//! ```
//!
//! This crate logs nothing, but `tungstenite` and `ureq_proto` log traffic, tokens included, at
//! the `trace` level of the `log` crate. Keep those two targets at `debug` or quieter.

mod clock;
mod config;
mod error;
#[allow(unsafe_code)]
mod ffi;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod limits;
mod login;
mod net;
#[allow(unsafe_code)]
mod platform;
mod protocol;
mod qr;
mod status;
mod store;
mod sync;
mod terms;
mod text;
mod threads;
mod words;

pub use config::{Config, Environment};
pub use error::{Error, ErrorKind};
pub use login::{Login, wait_for_workers};
pub use qr::QrImage;
pub use status::{Code, State, Status, Token, User};
pub use terms::{Link, Terms};
pub use text::Secret;
pub use words::text;
