//! Parses and validates URLs, both from the config and from mod.io. A URL without TLS is accepted
//! only for a loopback host, so that a token never crosses the network unencrypted.

use std::fmt;
use std::net::IpAddr;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use ureq_proto::http::Uri;

use crate::limits;

/// The two schemes that a URL may have: first the one with TLS, then the one without.
#[derive(Clone, Copy)]
pub struct Schemes(&'static str, &'static str);

pub const HTTP_SCHEMES: Schemes = Schemes("https", "http");
pub const WEBSOCKET_SCHEMES: Schemes = Schemes("wss", "ws");

/// Percent-encodes `value` for use in a URL's query.
pub fn encode(value: &str) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    utf8_percent_encode(value, ESCAPED).to_string()
}

/// A server's host name or IP address, with its port. `Display` writes `host:port`.
#[derive(Clone, Debug, PartialEq)]
pub struct Address {
    /// The host name or IP address, in lower case. An IPv6 address has no brackets.
    pub host: String,
    pub port: u16,
}

impl Address {
    /// Parses `host[:port]`. The error is a phrase such as "has no valid host name", which the
    /// caller puts after the input's name. The phrase never quotes the input, which could contain a
    /// password.
    pub fn parse(authority: &str, default_port: u16) -> Result<Self, &'static str> {
        let (host, port) = match authority.rsplit_once(':') {
            Some((host, port)) if !authority.ends_with(']') => {
                let port = port.parse().ok().filter(|&port| port != 0);
                (host, port.ok_or("has a port that is not a number from 1 to 65535")?)
            }
            _ => (authority, default_port),
        };
        let is_name = |name: &str| {
            !name.is_empty()
                && name.bytes().all(|b| b.is_ascii_alphanumeric() || b"-._".contains(&b))
        };
        let host = match host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            Some(ip) if ip.parse::<std::net::Ipv6Addr>().is_ok() => ip,
            None if is_name(host) => host,
            _ => return Err("has no valid host name"),
        };
        Ok(Self { host: host.to_ascii_lowercase(), port })
    }

    /// Returns the host as an IP address, or `None` if the host is a name.
    pub fn ip(&self) -> Option<IpAddr> {
        self.host.parse().ok()
    }

    pub fn is_localhost(&self) -> bool {
        matches!(self.host.as_str(), "localhost" | "localhost.")
    }

    /// Returns whether the host is `localhost` or a loopback IP address.
    pub fn is_loopback(&self) -> bool {
        self.is_localhost() || self.ip().is_some_and(|ip| ip.to_canonical().is_loopback())
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.host.contains(':') {
            true => write!(f, "[{}]:{}", self.host, self.port),
            false => write!(f, "{}:{}", self.host, self.port),
        }
    }
}

/// A validated URL, which uses TLS or names a loopback host. Such a URL is safe to send a token to,
/// and safe to open in the player's browser.
#[derive(Clone, Debug, PartialEq)]
pub struct Url {
    pub tls: bool,
    pub address: Address,
    path: String,
    /// The query including its leading `?`, or "" if there is none.
    query: String,
}

impl Url {
    /// Parses a URL that has one of the two given schemes. The error is a phrase such as "is not a
    /// valid URL", which the caller puts after the URL's name. The phrase never quotes the URL.
    pub fn parse(text: &str, Schemes(secure, plain): Schemes) -> Result<Self, String> {
        if text.len() > limits::MAX_URL {
            return Err(format!("is longer than {} bytes", limits::MAX_URL));
        }
        if text.chars().any(|c| c.is_control() || c.is_whitespace()) {
            return Err("contains a space or a control character".into());
        }
        let tls = match text.split_once("://") {
            Some((scheme, _)) if scheme.eq_ignore_ascii_case(secure) => true,
            Some((scheme, _)) if scheme.eq_ignore_ascii_case(plain) => false,
            _ => return Err(format!("does not begin with {secure}://")),
        };
        let uri: Uri = text.parse().map_err(|_| "is not a valid URL")?;
        let authority = uri.authority().map_or("", |authority| authority.as_str());
        if authority.contains('@') {
            return Err("contains a user name or a password".into());
        }
        let address = Address::parse(authority, if tls { 443 } else { 80 })?;
        if !tls && !address.is_loopback() {
            return Err(format!(
                "uses {plain}:// for a host that is not loopback; use {secure}://"
            ));
        }
        let query = uri.query().map(|query| format!("?{query}")).unwrap_or_default();
        Ok(Self { tls, address, path: uri.path().into(), query })
    }

    /// Returns this URL with `path` appended to its path. `path` must begin with a slash.
    pub fn join(&self, path: &str) -> Self {
        Self { path: [self.path.trim_end_matches('/'), path].concat(), ..self.clone() }
    }

    /// Returns this URL with the parameter `name=value` added to its query.
    pub fn with_query(self, name: &str, value: &str) -> Self {
        let separator = if self.query.is_empty() { '?' } else { '&' };
        Self { query: format!("{}{separator}{name}={}", self.query, encode(value)), ..self }
    }

    /// Returns the canonical form of an API base URL: with an explicit port, and with no query or
    /// trailing slash. The names of token files are derived from this form, so changing the form
    /// would sign every player out.
    pub fn canonical_base(&self) -> String {
        Self { query: String::new(), ..self.join("") }.to_http()
    }

    /// Formats the URL for an HTTP request. The schemes `wss` and `ws` become `https` and `http`.
    pub fn to_http(&self) -> String {
        let scheme = if self.tls { "https" } else { "http" };
        format!("{scheme}://{}{}{}", self.address, self.path, self.query)
    }
}

/// Returns `url` without its scheme, because a player does not need to type the scheme.
pub fn display_form(url: &str) -> &str {
    url.split_once("://").map_or(url, |(_, rest)| rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accepts_tls_anywhere_and_plain_text_on_loopback() {
        for (text, expected) in [
            ("WSS://G-3.Example.com", "https://g-3.example.com:443/"),
            ("wss://example.com:8443/A?b=c#d", "https://example.com:8443/A?b=c"),
            ("ws://localhost", "http://localhost:80/"),
            ("ws://127.9.0.1:5", "http://127.9.0.1:5/"),
            ("ws://[::1]", "http://[::1]:80/"),
            ("ws://[::1]:5/", "http://[::1]:5/"),
        ] {
            assert_eq!(Url::parse(text, WEBSOCKET_SCHEMES).unwrap().to_http(), expected);
        }
    }

    #[test]
    fn rejects_malformed_urls_and_hosts_that_imitate_loopback() {
        for (text, problem) in [
            ("http://example.com", "not loopback"),
            ("http://localhost.example.com", "not loopback"),
            ("http://127.0.0.1.example.com", "not loopback"),
            ("http://127.0.0.1@example.com", "user name"),
            ("http://localhost\\.example.com", "not a valid URL"),
            ("javascript:alert(1)//https://a", "begin with https"),
            ("https://:443", "host name"),
            ("https://a:0", "port"),
            ("https://a:65536", "port"),
            ("https://a/#\u{85}", "control"),
        ] {
            let error = Url::parse(text, HTTP_SCHEMES).unwrap_err();
            assert!(error.contains(problem), "{text}: {error}");
        }
    }

    #[test]
    fn join_and_with_query_keep_the_existing_query() {
        let base = Url::parse("https://a/v1/?k=v", HTTP_SCHEMES).unwrap();
        assert_eq!(base.join("/me").to_http(), "https://a:443/v1/me?k=v");
        assert_eq!(base.with_query("a", "b&c #").to_http(), "https://a:443/v1/?k=v&a=b%26c%20%23");
    }
}
