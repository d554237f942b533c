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
pub fn of(
    options: &ScreenOptions,
    page_id: PageId,
    status: &Status,
    buttons: &[Button],
    countdown: u64,
) -> Vec<Item> {
    let mut list = List { items: Vec::new(), language: options.language };
    let clock = format!("{}:{:02}", countdown / 60, countdown % 60);
    list.say(ItemKind::Title, c"title", "");
    match (&status.terms, &status.state) {
        (Some(terms), _) => list.terms(terms),
        (_, State::WaitingForPlayer(code)) => list.code(code, &clock, options.is_desktop),
        (_, State::SignedIn(_, Some(user))) if !user.username().is_empty() => {
            list.say(ItemKind::Headline, c"signed_in_as", user.username());
        }
        (_, State::Connecting(Some(error)) | State::Failed(error)) => {
            list.say(ItemKind::Headline, page_id.name(), "");
            list.say(ItemKind::Text, error.kind.c_name(), "");
            if page_id == PageId::Reconnecting && options.renews {
                list.say(ItemKind::Text, c"new_code", "");
            }
            list.show(ItemKind::Note, c"error_name", error.kind.name());
        }
        _ => _ = list.say(ItemKind::Headline, page_id.name(), ""),
    }
    for &button in buttons {
        let wait = (button.is_disabled_by_rate_limit() && countdown > 0).then_some(&*clock);
        list.button(button, status.terms.as_ref(), wait);
    }
    list.items
}

struct List {
    items: Vec<Item>,
    language: &'static str,
}

impl List {
    fn terms(&mut self, terms: &Terms) {
        self.show(ItemKind::Terms, c"terms", terms.text());
        for link in terms.links() {
            self.show(ItemKind::Link, c"terms_link", link.text()).url = link.url.clone();
        }
        // For a device with no browser. The terms and the privacy policy are the first two links.
        let addresses: Vec<_> =
            terms.links().iter().take(2).map(|it| display_form(it.url())).collect();
        self.show(ItemKind::Note, c"terms_addresses", &addresses.join("   "));
    }

    fn code(&mut self, code: &Code, clock: &str, is_desktop: bool) {
        self.say(ItemKind::Text, c"go_to", "");
        self.show(ItemKind::Url, c"url", code.display_url());
        self.say(ItemKind::Text, c"enter_code", "");
        self.show(ItemKind::Code, c"code", code.code());
        self.show(ItemKind::Qr, c"qr", "");
        if code.expires_at.is_some() {
            self.say(ItemKind::Note, c"expires_in", clock);
        }
        // A phone or a headset cuts the game's connection while a browser is in front.
        if is_desktop {
            self.say(ItemKind::Link, c"open_browser", "").url = code.direct_url.clone();
        }
    }

    fn button(&mut self, button: Button, terms: Option<&Terms>, wait: Option<&str>) {
        let words = |key| ui_strings::text(key, self.language);
        let label = match (button, terms, wait) {
            (Button::Agree, Some(terms), _) => terms.agree_label().into(),
            (Button::Decline, Some(terms), _) => terms.decline_label().into(),
            (Button::Retry, _, Some(wait)) => words("retry_in").replace("{0}", wait),
            (_, _, Some(wait)) => format!("{} ({wait})", words(to_str(button.key()))),
            _ => words(to_str(button.key())).into(),
        };
        let item = self.show(ItemKind::Button, button.key(), &label);
        (item.enabled, item.value) = (wait.is_none(), NulString::new(wait.unwrap_or_default()));
    }

    /// The library's words for `key`.
    fn say(&mut self, kind: ItemKind, key: &'static CStr, value: &str) -> &mut Item {
        let text = ui_strings::text(to_str(key), self.language).replace("{0}", value);
        let item = self.show(kind, key, &text);
        item.value = NulString::new(value);
        item
    }

    fn show(&mut self, kind: ItemKind, key: &'static CStr, text: &str) -> &mut Item {
        let [text, value, url] = [text, "", ""].map(NulString::new);
        let at = self.items.len();
        self.items.push(Item { kind, enabled: true, key, text, value, url });
        &mut self.items[at]
    }
}
