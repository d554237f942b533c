//! The simulator's options, which choose how it behaves and which failures it simulates.
//!
//! `main.rs` parses them from the command line, and tests fill them in directly. The comments on
//! the fields of [`Options`] are the text of `--help`.

use std::str::FromStr;
use std::time::Duration;

use argh::FromArgs;

#[derive(FromArgs, Clone, Default)]
/// A mock of mod.io's Device Login service, on loopback.
pub struct Options {
    /// the port to listen on; by default a free one
    #[argh(option, default = "0")]
    pub port: u16,
    /// the only game id to accept; by default every id is accepted
    #[argh(option)]
    pub game_id: Option<u64>,
    /// the form of the gateway's messages: plugin (default) or page
    #[argh(option, default = "Dialect::Plugin")]
    pub dialect: Dialect,
    /// a list of steps, separated by commas. Each new connection to the gateway takes the next
    /// step, and the last step repeats. Steps: wait (default), approve[:MS], reset[:MS],
    /// close[:MS], deny[:MS], silence, expire[:SECONDS], refuse, no-consent, outage,
    /// rate-limit[:SECONDS], stall, stall-upgrade, bad-code
    #[argh(option, default = "Play::default()")]
    pub play: Play,
    /// make REST requests fail: outage, rate-limit, stall, no-user, no-consent or bad-key
    #[argh(option)]
    pub api_fault: Option<ApiFault>,
    /// the length of the terms: short (default), or long to try scrolling
    #[argh(option, default = "Terms::Short")]
    pub terms: Terms,
    /// text that replaces the simulator's terms, for example to try another language
    #[argh(option)]
    pub terms_text: Option<String>,
    /// the server's certificate: valid (default), untrusted, expired, misnamed or self-signed
    #[argh(option, default = "Certificate::Valid")]
    pub certificate: Certificate,
    /// the file to write the root certificate to; by default simulator-ca.pem
    #[argh(option)]
    pub ca_file: Option<std::path::PathBuf>,
}

/// Declares an enum that is parsed from one of a list of keywords, in any letter case.
macro_rules! keyword_enum {
    ($(#[$meta:meta])* $name:ident { $($(#[$attribute:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $name { $($(#[$attribute])* $variant,)* }

        impl FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                match text.trim().to_ascii_lowercase().as_str() {
                    $($word => Ok(Self::$variant),)*
                    _ => Err(format!("{text:?} is not one of: {}", [$($word),*].join(", "))),
                }
            }
        }
    };
}

keyword_enum! {
    /// The form of the gateway's messages. mod.io's two descriptions of the protocol differ.
    #[derive(Default)]
    Dialect {
        /// The messages that mod.io's Unity plugin expects.
        #[default]
        Plugin = "plugin",
        /// The messages that mod.io's documentation page describes.
        Page = "page",
    }
}

keyword_enum! {
    /// The certificate that the server presents.
    #[derive(Default)]
    Certificate {
        /// A certificate from the simulator's CA, for localhost, 127.0.0.1, simulator.test and
        /// mod.io's live host names.
        #[default]
        Valid = "valid",
        /// A certificate from a CA that the client is not told about.
        Untrusted = "untrusted",
        /// A certificate that expired yesterday.
        Expired = "expired",
        /// A certificate for a different host name.
        Misnamed = "misnamed",
        /// A self-signed certificate, which the client is given in place of the CA's.
        SelfSigned = "self-signed",
    }
}

keyword_enum! {
    /// The length of the terms.
    #[derive(Default)]
    Terms {
        /// The terms hold their text once.
        #[default]
        Short = "short",
        /// The terms hold 16 numbered copies of their text.
        Long = "long",
    }
}

keyword_enum! {
    /// The way in which REST requests fail.
    ApiFault {
        /// Every request gets a 503.
        Outage = "outage",
        /// Every request gets a 429.
        RateLimit = "rate-limit",
        /// No request gets a response.
        Stall = "stall",
        /// Every request gets a 200 with an empty JSON object.
        NoUser = "no-user",
        /// `/v1/me` answers 403 with `error_ref` 11074: the player must agree to the terms.
        NoConsent = "no-consent",
        /// The terms endpoint answers 401, whatever the API key is.
        BadKey = "bad-key",
    }
}

/// What the gateway does with one connection. A delay starts when the code is sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Sends a code, and waits for a person to enter it on the `/connect` page.
    Wait,
    /// Sends a code, and after the delay a token, as if a player had entered the code.
    Approve(Duration),
    /// Sends a code, and after the delay resets the TCP connection.
    Reset(Duration),
    /// Sends a code, and after the delay a Close frame.
    Close(Duration),
    /// Sends a code, and after the delay an error which says that the player declined.
    Deny(Duration),
    /// Sends a code, and then answers nothing, not even pings.
    Silence,
    /// Sends a code that has this lifetime.
    Expire(Duration),
    /// Refuses the upgrade with a 403.
    Refuse,
    /// Refuses the upgrade with a 403 and `error_ref` 11074: the player must agree to the terms.
    NoConsent,
    /// Refuses the upgrade with a 503.
    Outage,
    /// Refuses the upgrade with a 429, and with this number of seconds in `Retry-After`.
    RateLimit(u32),
    /// Accepts the upgrade, but never sends a code.
    Stall,
    /// Never answers the upgrade request.
    StallUpgrade,
    /// Sends a code with a `file://` URL, which a client must not show.
    BadCode,
}

impl FromStr for Step {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_ascii_lowercase();
        let (name, number) = text.split_once(':').unwrap_or((&text, ""));
        let number_or = |default: u32| match number.trim() {
            "" => Ok(default),
            number => number.parse().map_err(|_| format!("{text:?} needs a whole number")),
        };
        let delay = || number_or(2000).map(|ms| Duration::from_millis(ms.into()));
        Ok(match (name, number) {
            ("approve", _) => Self::Approve(delay()?),
            ("reset", _) => Self::Reset(delay()?),
            ("close", _) => Self::Close(delay()?),
            ("deny", _) => Self::Deny(delay()?),
            ("expire", _) => Self::Expire(Duration::from_secs(number_or(10)?.into())),
            ("rate-limit", _) => Self::RateLimit(number_or(5)?),
            ("wait", "") => Self::Wait,
            ("silence", "") => Self::Silence,
            ("refuse", "") => Self::Refuse,
            ("no-consent", "") => Self::NoConsent,
            ("outage", "") => Self::Outage,
            ("stall", "") => Self::Stall,
            ("stall-upgrade", "") => Self::StallUpgrade,
            ("bad-code", "") => Self::BadCode,
            _ => return Err(format!("{text:?} is not a step; --help lists them")),
        })
    }
}

/// The value of `--play`: one step for each connection in turn. The last step repeats.
#[derive(Clone, Debug, Default)]
pub struct Play(Vec<Step>);

impl Play {
    pub(crate) fn step(&self, connection: usize) -> Step {
        self.0.get(connection).or(self.0.last()).copied().unwrap_or(Step::Wait)
    }
}

impl FromStr for Play {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split(',').map(str::parse).collect::<Result<_, _>>().map(Self)
    }
}
