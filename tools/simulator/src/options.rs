//! What the simulator plays.

use std::str::FromStr;
use std::time::Duration;

use argh::FromArgs;

#[derive(FromArgs, Clone, Default)]
/// A stand-in for mod.io's Device Login, on loopback.
pub struct Options {
    /// the port; by default a free one
    #[argh(option, default = "0")]
    pub port: u16,
    /// the only game that exists; by default any
    #[argh(option)]
    pub game_id: Option<u64>,
    /// plugin (default) or page
    #[argh(option, default = "Dialect::Plugin")]
    pub dialect: Dialect,
    /// what each connection does, with commas between; the last step repeats. Steps: wait
    /// (default), approve[:MS], reset[:MS], close[:MS], deny[:MS], silence, expire[:SECONDS],
    /// refuse, no-consent, outage, rate-limit[:SECONDS], stall, stall-upgrade, bad-code
    #[argh(option, default = "Play::default()")]
    pub play: Play,
    /// how REST calls fail: outage, rate-limit, stall, no-user, no-consent or bad-key
    #[argh(option)]
    pub api_fault: Option<ApiFault>,
    /// short (default), or long to try scrolling
    #[argh(option, default = "Terms::Short")]
    pub terms: Terms,
    /// the text of the terms, as in another language
    #[argh(option)]
    pub terms_text: Option<String>,
    /// valid (default), untrusted, expired, misnamed or self-signed
    #[argh(option, default = "Certificate::Valid")]
    pub certificate: Certificate,
    /// where the program writes the CA; by default simulator-ca.pem
    #[argh(option)]
    pub ca_file: Option<std::path::PathBuf>,
}

/// Declares an enum that is written as one of a list of words, in any letter case.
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
    /// Whose account of the protocol to follow.
    #[derive(Default)]
    Dialect {
        /// What mod.io's Unity plugin expects.
        #[default]
        Plugin = "plugin",
        /// What mod.io's page describes.
        Page = "page",
    }
}

keyword_enum! {
    /// The certificate that the server presents.
    #[derive(Default)]
    Certificate {
        /// Issued by the CA, for localhost, 127.0.0.1, simulator.test and the live service's names.
        #[default]
        Valid = "valid",
        /// Issued by another CA.
        Untrusted = "untrusted",
        /// Out of date since yesterday.
        Expired = "expired",
        /// For another host.
        Misnamed = "misnamed",
        /// Its own root, which is then given as the CA.
        SelfSigned = "self-signed",
    }
}

keyword_enum! {
    /// How much there is to read.
    #[derive(Default)]
    Terms {
        /// The text once.
        #[default]
        Short = "short",
        /// The text 16 times, numbered.
        Long = "long",
    }
}

keyword_enum! {
    /// How REST calls fail.
    ApiFault {
        /// 503.
        Outage = "outage",
        /// 429.
        RateLimit = "rate-limit",
        /// No reply.
        Stall = "stall",
        /// 200 with an empty object.
        NoUser = "no-user",
        /// 403 with `error_ref` 11074 for the user.
        NoConsent = "no-consent",
        /// 401 for the terms, whatever the key.
        BadKey = "bad-key",
    }
}

/// What one connection to the gateway does. A delay counts from the code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Waits for a person at the page.
    Wait,
    /// Plays a player who enters the code.
    Approve(Duration),
    /// Resets the TCP connection.
    Reset(Duration),
    /// Sends a Close frame.
    Close(Duration),
    /// Sends an error.
    Deny(Duration),
    /// Gives a code, then answers nothing, not even pings.
    Silence,
    /// Gives a code with this lifetime.
    Expire(Duration),
    /// Refuses the upgrade with a 403.
    Refuse,
    /// Refuses the upgrade with a 403 and `error_ref` 11074: the player must agree to the terms.
    NoConsent,
    /// Refuses the upgrade with a 503.
    Outage,
    /// Refuses the upgrade with a 429 and this `retry-after`.
    RateLimit(u32),
    /// Upgrades, but gives no code.
    Stall,
    /// Does not answer the upgrade.
    StallUpgrade,
    /// Gives a code whose URL is unsafe.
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

/// A step for each connection in turn. The last repeats.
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
