//! Builds the list of items for each page, in the player's language. `flow.rs` calls
//! [`build_items`].

use std::ffi::CStr;

use super::ids::{Button, PageId};
use super::page_types::{Item, ItemKind, to_str};
use crate::protocol::url::display_form;
use crate::status::{Code, State, Status};
use crate::string_utils::NulString;
use crate::terms::Terms;
use crate::ui_strings;

/// What a screen needs to know about the config and the platform. These values never change while
/// the screen is open.
pub struct ScreenOptions {
    pub language: &'static str,
    pub has_store: bool,
    /// Whether the login fetches a new code when the old one stops working.
    pub renews: bool,
    /// Whether the player can open a browser without sending the game to the background.
    pub is_desktop: bool,
}

/// Returns the items of a page, in reading order. `buttons` pairs each button with the seconds
/// until its rate limit ends, or with 0 if the button is enabled. `code_seconds` is the number of
/// seconds until the code expires.
pub fn build_items(
    options: &ScreenOptions,
    page_id: PageId,
    status: &Status,
    buttons: &[(Button, u64)],
    code_seconds: u64,
) -> Vec<Item> {
    let mut list = ItemList { items: Vec::new(), language: options.language };
    let as_min_sec = |seconds: u64| format!("{}:{:02}", seconds / 60, seconds % 60);
    let time_left = as_min_sec(code_seconds);
    list.push_localized(ItemKind::Title, c"title", "");
    match (&status.terms, &status.state) {
        (Some(terms), _) => list.push_terms(terms),
        (_, State::WaitingForPlayer(code)) => list.push_code(code, &time_left, options.is_desktop),
        (_, State::SignedIn(_, Some(user))) if !user.username().is_empty() => {
            list.push_localized(ItemKind::Headline, c"signed_in_as", user.username());
        }
        (_, State::Connecting(Some(error)) | State::Failed(error)) => {
            list.push_localized(ItemKind::Headline, page_id.name(), "");
            list.push_localized(ItemKind::Text, error.kind.c_name(), "");
            if page_id == PageId::Reconnecting && options.renews {
                list.push_localized(ItemKind::Text, c"new_code", "");
            }
            list.push_literal(ItemKind::Note, c"error_name", error.kind.name());
        }
        _ => _ = list.push_localized(ItemKind::Headline, page_id.name(), ""),
    }
    for &(button, seconds) in buttons {
        let wait = (seconds > 0).then(|| as_min_sec(seconds));
        list.push_button(button, status.terms.as_ref(), wait.as_deref());
    }
    list.items
}

struct ItemList {
    items: Vec<Item>,
    language: &'static str,
}

impl ItemList {
    fn push_terms(&mut self, terms: &Terms) {
        self.push_literal(ItemKind::Terms, c"terms", terms.text());
        for link in terms.links() {
            self.push_literal(ItemKind::Link, c"terms_link", link.text()).url = link.url.clone();
        }
        // A player whose device has no browser can type these addresses on another device. The
        // first two links are always the terms of use and the privacy policy.
        let addresses: Vec<_> =
            terms.links().iter().take(2).map(|it| display_form(it.url())).collect();
        self.push_literal(ItemKind::Note, c"terms_addresses", &addresses.join("   "));
    }

    fn push_code(&mut self, code: &Code, time_left: &str, is_desktop: bool) {
        self.push_localized(ItemKind::Text, c"go_to", "");
        self.push_literal(ItemKind::Url, c"url", code.display_url());
        self.push_localized(ItemKind::Text, c"enter_code", "");
        self.push_literal(ItemKind::Code, c"code", code.code());
        self.push_literal(ItemKind::Qr, c"qr", "");
        if code.expires_at.is_some() {
            self.push_localized(ItemKind::Note, c"expires_in", time_left);
        }
        // On a phone or a headset, opening a browser sends the game to the background. The game
        // then loses its connection to mod.io, which invalidates the code.
        if is_desktop {
            self.push_localized(ItemKind::Link, c"open_browser", "").url = code.direct_url.clone();
        }
    }

    /// Adds a button. If a rate limit disables the button, `wait` is the remaining time, such as
    /// "0:05".
    fn push_button(&mut self, button: Button, terms: Option<&Terms>, wait: Option<&str>) {
        let ui_string = |key| ui_strings::text(key, self.language);
        let label = match (button, terms, wait) {
            (Button::Agree, Some(terms), _) => terms.agree_label().into(),
            (Button::Decline, Some(terms), _) => terms.decline_label().into(),
            (Button::Retry, _, Some(wait)) => ui_string("retry_in").replace("{0}", wait),
            (_, _, Some(wait)) => format!("{} ({wait})", ui_string(to_str(button.key()))),
            _ => ui_string(to_str(button.key())).into(),
        };
        let item = self.push_literal(ItemKind::Button, button.key(), &label);
        (item.enabled, item.value) = (wait.is_none(), NulString::new(wait.unwrap_or_default()));
    }

    /// Adds an item whose text is the UI string for `key`, with `value` in place of the placeholder
    /// `{0}`.
    fn push_localized(&mut self, kind: ItemKind, key: &'static CStr, value: &str) -> &mut Item {
        let text = ui_strings::text(to_str(key), self.language).replace("{0}", value);
        let item = self.push_literal(kind, key, &text);
        item.value = NulString::new(value);
        item
    }

    /// Adds an item that shows `text` as it is.
    fn push_literal(&mut self, kind: ItemKind, key: &'static CStr, text: &str) -> &mut Item {
        let [text, value, url] = [text, "", ""].map(NulString::new);
        let index = self.items.len();
        self.items.push(Item { kind, enabled: true, key, text, value, url });
        &mut self.items[index]
    }
}
