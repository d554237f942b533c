//! [`Screen`], the model of a whole login screen. The library decides what each page says and which
//! buttons it has. The game's UI code, called the renderer, only draws the page and reports button
//! presses.
//!
//! `flow.rs` makes the decisions without any I/O. This file connects those decisions to a real
//! `Login`.

mod flow;
mod ids;
mod page_builder;
mod page_types;

pub use page_types::{Changes, Item, ItemKind, Outcome, Page};

use std::sync::Arc;

use crate::config::{self, Config};
use crate::error::Result;
use crate::login::Login;
use crate::{clock, ui_strings};
use flow::{Command, Flow};
use page_builder::ScreenOptions;

/// A login screen, as a series of pages for the game to draw. There are pages for the terms, the
/// code, errors and signing out.
///
/// Create it with [`open`](Self::open). Once a frame, call [`poll`](Self::poll), draw
/// [`page`](Self::page), and pass each button press to [`press`](Self::press). `examples/screen.rs`
/// is a complete example.
///
/// No method blocks. Dropping the screen cancels a running login, but a sign-out runs to its end.
pub struct Screen {
    /// The config, or the reason why a C caller's config could not be read. If this is an error,
    /// every operation that the screen starts fails with it.
    config: Result<Config>,
    flow: Flow,
    /// The handle of the current operation, which is a login or a sign-out.
    login: Option<Login>,
    /// The revision of the last status that `flow` has received from `login`.
    seen_revision: u32,
}

impl std::fmt::Debug for Screen {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Screen").field(&self.login).finish()
    }
}

impl Screen {
    /// Opens a screen, and starts to sign the player in. The config's `no_code` is ignored. If the
    /// config is invalid, the screen shows the page `sign_in_failed`.
    pub fn open(config: &Config) -> Self {
        Self::open_with_config_result(Ok(config.clone()), &config.language)
    }

    /// Returns the current page. It does no I/O, and allocates nothing while the page is unchanged.
    ///
    /// The returned page borrows the screen, so you cannot call [`press`](Self::press) while you
    /// hold the page. If your drawing code calls `press`, keep only the changes:
    /// `let changes = screen.poll().changes;`. Then draw the page from [`page`](Self::page), which
    /// does not borrow the screen.
    pub fn poll(&mut self) -> &Page {
        self.poll_page(true)
    }

    /// Returns the same page as the last poll. That page does not borrow the screen, and stays as
    /// it is after a press.
    pub fn page(&self) -> Arc<Page> {
        self.flow.page()
    }

    /// Reports that the player pressed the button with this item key.
    ///
    /// The press is ignored if the button is disabled, or is not on the last polled page. It is
    /// also ignored for 0.4 s after each of these events: the screen opens, a press is accepted, or
    /// the terms appear. The key `continue` is exempt from the first of these delays.
    pub fn press(&mut self, key: &str) {
        let now = self.sync_status();
        let try_cancel = || self.login.as_ref().is_none_or(Login::try_cancel_before_token);
        if let Some(command) = self.flow.press(key, now, try_cancel) {
            self.execute(command);
        }
    }

    /// Polls like [`poll`](Self::poll). If `report_changes` is false, the changes are kept for a
    /// later poll. The C API passes false if its caller's struct has no field for the changes.
    pub(crate) fn poll_page(&mut self, report_changes: bool) -> &Page {
        let now = self.sync_status();
        self.flow.poll(now, report_changes)
    }

    /// Opens a screen even if the config could not be read, so that the screen can show the error
    /// in `language`.
    pub(crate) fn open_with_config_result(mut config: Result<Config>, language: &str) -> Self {
        let mut options = ScreenOptions {
            language: ui_strings::locale::nearest(language).unwrap_or(ui_strings::ENGLISH),
            has_store: false,
            renews: true,
            is_desktop: cfg!(any(windows, target_os = "linux", target_os = "macos")),
        };
        let mut saved_token = Default::default();
        if let Ok(config) = &mut config {
            // The path is made absolute now, so that a later sign-out finds the same token store
            // even if the game has changed its working folder.
            if let Ok(Some(folder)) = config::absolute_folder("store_dir", &config.store_dir) {
                (config.store_dir, options.has_store) = (folder, true);
            }
            // Always fetch the user's name if possible. If a stranger enters the code first, the
            // stranger's name on the page is what warns the player.
            config.fetch_user |= config.has_matching_api_url();
            config.no_code = false;
            options.renews = !config.no_renew;
            saved_token = std::mem::take(&mut config.saved_token);
        }
        let flow = Flow::new(options, &saved_token, clock::now());
        let mut screen = Self { config, flow, login: None, seen_revision: 0 };
        let command = screen.flow.start_sign_in();
        screen.execute(command);
        screen
    }

    /// Passes the operation's latest status to the flow, if that status is new. Also tells the flow
    /// if something else has signed the player out. Returns the current time, so that a poll reads
    /// the clock only once.
    fn sync_status(&mut self) -> clock::Time {
        let now = clock::now();
        if self.login.take_if(|login| login.was_signed_out()).is_some() {
            self.flow.observe_external_sign_out();
        }
        if let Some(login) = self.login.as_ref().filter(|it| it.revision() != self.seen_revision) {
            let status = login.poll();
            self.seen_revision = status.revision;
            self.flow.observe(&status, now);
        }
        now
    }

    /// Starts, continues or stops an operation, as the flow has decided.
    fn execute(&mut self, command: Command) {
        self.login = match (command, &self.config) {
            (Command::Agree, _) => return self.login.iter().for_each(Login::agree),
            (Command::Stop, _) => None,
            (_, Err(config_error)) => Some(Login::failed(config_error.clone())),
            (Command::SignIn { has_agreed, saved_token }, Ok(config)) => {
                let ask_consent = config.ask_consent && !has_agreed;
                Some(Login::start(&Config { ask_consent, saved_token, ..config.clone() }))
            }
            (Command::SignOut(tokens), Ok(config)) => {
                Some(Login::sign_out_and_revoke(config, tokens))
            }
        };
        self.seen_revision = 0;
    }
}
