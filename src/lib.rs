//! An unofficial client for mod.io's Device Login: the game shows a short code, the player enters
//! it on another device, and the game receives an access token.
//!
//! [`Login`] runs the login in the background, and the game draws its own UI:
//!
//! ```no_run
//! use modio_dl::{Config, Login, State};
//!
//! # fn terms_dialog(_: &modio_dl::Terms) -> bool { true }
//! # let (user_data_folder, locale) = ("", "de");
//! let mut config = Config::new(3);
//! config.store_dir = user_data_folder.into(); // Keep the token between launches.
//! config.api_key = "your API key".into();
//! config.ask_consent = true; // Show mod.io's terms before the code.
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
//! drop(login); // Dropping an unfinished login cancels it. That also declines the terms.
//! ```
//!
//! A game that wants a ready-made login screen uses [`Screen`] instead. `Screen` provides each page
//! as a list of translated texts and buttons, so the game only has to draw them.
//!
//! This crate logs nothing itself. However, its dependencies `tungstenite` and `ureq_proto` write
//! network traffic, including tokens, to the `log` crate at the `trace` level. Keep those two log
//! targets at `debug` or quieter.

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
