//! The items of each page, in the player's language.

use std::ffi::CStr;

use super::ids::{Button, PageId};
use super::page::{Item, ItemKind, to_str};
use crate::protocol::url::display_form;
use crate::status::{Code, State, Status};
use crate::string_utils::NulString;
use crate::terms::Terms;
use crate::ui_strings;

/// What the config and the platform fix for a screen's life.
pub struct ScreenOptions {
    pub language: &'static str,
    pub has_store: bool,
    pub renews: bool,
    pub is_desktop: bool,
}

/// `countdown` is in seconds: to a code's end, or else to that of a rate limit.
pub fn build(
    options: &ScreenOptions,
    page_id: PageId,
    status: &Status,
    buttons: &[Button],
    countdown: u64,
) -> Vec<Item> {
    let mut list = ItemList { items: Vec::new(), language: options.language };
    let time_left = format!("{}:{:02}", countdown / 60, countdown % 60);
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
    for &button in buttons {
        let wait = (button.is_disabled_by_rate_limit() && countdown > 0).then_some(&*time_left);
        list.push_button(button, status.terms.as_ref(), wait);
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
        // For a device with no browser. The terms and the privacy policy are the first two links.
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
        // A phone or a headset cuts the game's connection while a browser is in front.
        if is_desktop {
            self.push_localized(ItemKind::Link, c"open_browser", "").url = code.direct_url.clone();
        }
    }

    fn push_button(&mut self, button: Button, terms: Option<&Terms>, wait: Option<&str>) {
        let words = |key| ui_strings::text(key, self.language);
        let label = match (button, terms, wait) {
            (Button::Agree, Some(terms), _) => terms.agree_label().into(),
            (Button::Decline, Some(terms), _) => terms.decline_label().into(),
            (Button::Retry, _, Some(wait)) => words("retry_in").replace("{0}", wait),
            (_, _, Some(wait)) => format!("{} ({wait})", words(to_str(button.key()))),
            _ => words(to_str(button.key())).into(),
        };
        let item = self.push_literal(ItemKind::Button, button.key(), &label);
        (item.enabled, item.value) = (wait.is_none(), NulString::new(wait.unwrap_or_default()));
    }

    /// The library's words for `key`.
    fn push_localized(&mut self, kind: ItemKind, key: &'static CStr, value: &str) -> &mut Item {
        let text = ui_strings::text(to_str(key), self.language).replace("{0}", value);
        let item = self.push_literal(kind, key, &text);
        item.value = NulString::new(value);
        item
    }

    fn push_literal(&mut self, kind: ItemKind, key: &'static CStr, text: &str) -> &mut Item {
        let [text, value, url] = [text, "", ""].map(NulString::new);
        let at = self.items.len();
        self.items.push(Item { kind, enabled: true, key, text, value, url });
        &mut self.items[at]
    }
}
