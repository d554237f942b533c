//! Signs a player in to mod.io with a short code that they enter on another device. Unofficial.
//!
//! ```no_run
//! use modio_dl::{Config, Login, State};
//!
//! # fn terms_dialog(_: &modio_dl::Terms) -> bool { true }
//! # let (user_data_folder, locale) = ("", "de");
//! let mut config = Config::new(3);
//! config.store_dir = user_data_folder.into(); // The player signs in once.
//! (config.api_key, config.ask_consent) = ("your key".into(), true); // The terms come before a code.
//! config.language = locale.into();
//! let login = Login::start(&config);
//!
//! // Then, once a frame:
//! let status = login.poll();
//! match (&status.terms, &status.state) {
//!     (Some(terms), _) if terms_dialog(terms) => login.agree(),
//!     (_, State::WaitingForPlayer(code)) => println!("{} {}", code.display_url(), code.code()),
//!     (_, State::SignedIn(token, _user)) => println!("Good until {:?}", token.expires_at()),
//!     (_, State::Failed(error)) => println!("{}", modio_dl::text(error.kind().name(), locale)),
//!     _ => {}
//! }
//! drop(login); // Also cancels, or declines.
//! ```
//!
//! [`Screen`] decides a whole login screen, which a game only draws.
//!
//! This crate logs nothing, but `tungstenite` and `ureq_proto` log traffic, tokens included, at
//! the `trace` level of the `log` crate. Keep those two targets at `debug` or quieter.

mod atomic_file;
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
mod screen;
mod status;
mod string_utils;
mod sync;
mod terms;
mod threads;
mod token_store;
mod ui_strings;

pub use config::{Config, Environment};
pub use error::{Error, ErrorKind};
pub use login::{Login, wait_for_sign_outs, wait_for_workers};
pub use qr::QrImage;
pub use screen::{Changes, Item, ItemKind, Outcome, Page, Screen};
pub use status::{Code, State, Status, Token, User};
pub use string_utils::Secret;
pub use terms::{Link, Terms};
pub use ui_strings::text;
