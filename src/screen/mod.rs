//! The login screen: the library decides what it says and offers, and an engine only draws it.

mod flow;
mod ids;
mod items;
mod page;

pub use page::{Changes, Item, ItemKind, Outcome, Page};

use std::sync::Arc;

use crate::config::{self, Config};
use crate::error::Result;
use crate::login::Login;
use crate::{clock, ui_strings};
use flow::{Command, Flow};
use items::ScreenOptions;

/// The whole way from mod.io's terms to signing out, as pages to draw. No method waits, and
/// dropping it cancels a login, but no sign-out.
///
/// Once a frame: [`poll`](Self::poll), draw [`page`](Self::page), and report each
/// [`press`](Self::press). `examples/screen.rs` is a whole program.
pub struct Screen {
    /// An error if C gave one that could not be read.
    config: Result<Config>,
    flow: Flow,
    login: Option<Login>,
    /// The job's last revision that the flow has seen.
    seen_revision: u32,
}

impl std::fmt::Debug for Screen {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Screen").field(&self.login).finish()
    }
}

impl Screen {
    /// Starts to sign a player in. It ignores `no_code`, and a bad config shows as a failure's page.
    pub fn open(config: &Config) -> Self {
        Self::open_or_fail(Ok(config.clone()), &config.language)
    }

    /// The present page. It does no I/O, and allocates nothing while the page is unchanged.
    ///
    /// This borrows the screen. To press while you draw, take `changes` from it and draw
    /// [`page`](Self::page).
    pub fn poll(&mut self) -> &Page {
        self.poll_page(true)
    }

    /// The last polled page. It borrows nothing, and a press leaves it alone.
    pub fn page(&self) -> Arc<Page> {
        self.flow.page()
    }

    /// Reports a press of a button. It does nothing if the button is not on the last polled page or
    /// is disabled, or within 0.4 s of the opening, of the last press or of the terms' first showing.
    pub fn press(&mut self, key: &str) {
        let now = self.sync_status();
        let try_cancel_before_token =
            || self.login.as_ref().is_none_or(Login::try_cancel_before_token);
        if let Some(command) = self.flow.press(key, now, try_cancel_before_token) {
            self.execute(command);
        }
    }

    /// Unless the caller `takes_changes`, the changes wait for a later poll.
    pub(crate) fn poll_page(&mut self, takes_changes: bool) -> &Page {
        let now = self.sync_status();
        self.flow.poll(now, takes_changes)
    }

    pub(crate) fn open_or_fail(mut config: Result<Config>, language: &str) -> Self {
        let mut options = ScreenOptions {
            language: ui_strings::locale::nearest(language).unwrap_or(ui_strings::ENGLISH),
            has_store: false,
            renews: true,
            is_desktop: cfg!(any(windows, target_os = "linux", target_os = "macos")),
        };
        let mut saved_token = Default::default();
        if let Ok(config) = &mut config {
            // Fixed now, so that a sign-out finds the same store after a change of working folder.
            if let Ok(Some(folder)) = config::absolute_folder("store_dir", &config.store_dir) {
                (config.store_dir, options.has_store) = (folder, true);
            }
            // The name is how a player notices that a stranger entered the code.
            config.fetch_user |= config.has_matching_api_url();
            config.no_code = false;
            options.renews = !config.no_renew;
            saved_token = std::mem::take(&mut config.saved_token);
        }
        let flow = Flow::new(options, &saved_token, clock::now());
        let mut screen = Self { config, flow, login: None, seen_revision: 0 };
        let first = screen.flow.start_sign_in();
        screen.execute(first);
        screen
    }

    /// Returns the time.
    fn sync_status(&mut self) -> clock::Time {
        let now = clock::now();
        if let Some(login) =
            self.login.as_ref().filter(|login| login.revision() != self.seen_revision)
        {
            let status = login.poll();
            self.seen_revision = status.revision;
            self.flow.observe(&status, now);
        }
        now
    }

    fn execute(&mut self, command: Command) {
        self.login = match (command, &self.config) {
            (Command::Agree, _) => return self.login.iter().for_each(Login::agree),
            (Command::Stop, _) => None,
            (_, Err(unreadable)) => Some(Login::failed(unreadable.clone())),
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
