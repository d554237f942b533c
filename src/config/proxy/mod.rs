//! Decides whether a connection uses a proxy, and which one. The config's `proxy_url` comes first,
//! then the environment variables, then Windows' settings. `ValidatedConfig` chooses a [`Route`],
//! and `net` follows it.

mod proxy_url;
mod windows_settings;

use ipnet::IpNet;

use crate::error::{Error, ErrorKind, Result};
use crate::protocol::proxy_tunnel::Proxy;
use crate::protocol::url::Address;
use crate::string_utils::{Secret, trim};
use proxy_url::{parse, unquote};

/// A function that reads an environment variable. Tests pass a stub. The value is a `Secret`
/// because a proxy's URL can contain a password.
pub type EnvLookup<'a> = &'a dyn Fn(&str) -> Option<Secret>;

/// How to reach a server.
#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    /// Connect without a proxy.
    Direct,
    /// Connect through this proxy.
    Via(Proxy),
    /// Follow the system's proxy settings. Reading them can block, so the worker reads them when it
    /// connects.
    System,
}

impl Route {
    /// Returns the proxy to use for `target`, or `None` to connect directly.
    pub fn proxy(&self, target: &Address) -> Result<Option<Proxy>> {
        match self {
            Self::Direct => Ok(None),
            Self::Via(proxy) => Ok(Some(proxy.clone())),
            Self::System => windows_settings::proxy_for(target),
        }
    }
}

/// Parses the config's `proxy_url`. Returns `None` if it is blank.
pub fn from_config(proxy_url: &str) -> Result<Option<Proxy>> {
    if trim(proxy_url).is_empty() {
        return Ok(None);
    }
    parse(proxy_url).map(Some).map_err(|problem| Error::config("proxy_url", problem))
}

/// Chooses the route to `target` from `HTTPS_PROXY` and `NO_PROXY`. Each variable's lower-case
/// spelling takes priority. A loopback host is always reached directly. If neither variable decides
/// the route, the system's settings do.
pub fn from_environment(target: &Address, env_var: EnvLookup) -> Result<Route> {
    let first_value = |names: [&str; 2]| {
        names.into_iter().filter_map(env_var).find(|value| !trim(value.expose()).is_empty())
    };
    let no_proxy = first_value(["no_proxy", "NO_PROXY"]).unwrap_or_default();
    if target.is_loopback() || bypasses_proxy(no_proxy.expose(), target) {
        return Ok(Route::Direct);
    }
    let Some(url) = first_value(["https_proxy", "HTTPS_PROXY"]) else { return Ok(Route::System) };
    // The variable is the player's setting, so a bad value gives a `Proxy` error. An
    // `InvalidConfig` error would blame the game.
    parse(url.expose()).map(Route::Via).map_err(|problem| {
        let cause = format!("HTTPS_PROXY {problem}");
        Error::with_advice(ErrorKind::Proxy, cause, "Correct or unset the variable.")
    })
}

/// Returns whether any entry of the `NO_PROXY` list matches `target`.
fn bypasses_proxy(no_proxy: &str, target: &Address) -> bool {
    unquote(no_proxy).split([',', ';', ' ']).map(trim).any(|entry| entry_matches(entry, target))
}

/// Returns whether one `NO_PROXY` entry matches `target`. An entry is `*`, an IP address, a CIDR
/// range, or a domain with an optional port. A domain also matches its subdomains, whether or not
/// it begins with `.` or `*.`.
fn entry_matches(entry: &str, target: &Address) -> bool {
    if let Some(ip) = target.ip()
        && (entry.parse() == Ok(ip) || entry.parse::<IpNet>().is_ok_and(|net| net.contains(&ip)))
    {
        return true;
    }
    let Ok(listed) = Address::parse(entry.trim_start_matches(['*', '.']), target.port) else {
        return entry == "*";
    };
    // `prefix` is the part of the target's host before the listed domain. For example, it is "g."
    // for the host g.modapi.io and the entry modapi.io.
    let prefix = target.host.trim_end_matches('.').strip_suffix(listed.host.trim_end_matches('.'));
    let is_subdomain = |prefix: &str| prefix.ends_with('.') && target.ip().is_none();
    listed.port == target.port && prefix.is_some_and(|it| it.is_empty() || is_subdomain(it))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn route(target: &str, env_var: &[(&str, &str)]) -> Result<Option<String>> {
        let lookup = |name: &str| env_var.iter().find(|(key, _)| *key == name).map(|v| v.1.into());
        Ok(match from_environment(&Address::parse(target, 443).unwrap(), &lookup)? {
            Route::Direct => None,
            Route::Via(proxy) => Some(proxy.address.to_string()),
            Route::System => Some("system".into()),
        })
    }

    #[test]
    fn a_bad_url_names_its_source_and_hides_the_password() {
        for url in ["socks5://me:hunter2@a:1", "http://me:hunter2", "me:hunter2@", "me:hunter2@a:x"]
        {
            let config = from_config(url).unwrap_err();
            let variable = route("a", &[("HTTPS_PROXY", url)]).unwrap_err();
            assert_eq!((config.kind, variable.kind), (ErrorKind::InvalidConfig, ErrorKind::Proxy));
            assert!(config.message().starts_with("proxy_url"));
            assert!(variable.message().starts_with("HTTPS_PROXY"));
            assert!(!format!("{config:?}{variable:?}").contains("hunter2"));
        }
    }

    #[test]
    fn loopback_and_no_proxy_hosts_bypass_https_proxy() {
        let env_var = [("https_proxy", " "), ("HTTPS_PROXY", "env:1"), ("NO_PROXY", "b")];
        assert_eq!(route("a", &env_var), Ok(Some("env:1".into())));
        assert_eq!(route("b", &env_var), Ok(None));
        assert_eq!(route("127.0.0.1", &env_var), Ok(None));
        assert_eq!(route("a", &env_var[2..]), Ok(Some("system".into())));
        assert_eq!(route("b", &env_var[2..]), Ok(None));
        assert_eq!(route("localhost", &[]), Ok(None));
    }

    #[test]
    fn no_proxy_matches_whole_labels_ports_and_networks() {
        for (list, target, is_bypassed) in [
            ("*", "g.modapi.io", true),
            ("a, MODAPI.io", "g.modapi.io", true),
            (".modapi.io", "g.modapi.io", true),
            ("*.modapi.io:443", "g.modapi.io", true),
            ("modapi.io:80", "g.modapi.io", false),
            ("api.io,,", "g.modapi.io", false),
            ("192.0.2.0/24", "192.0.2.7", true),
            ("2.7", "192.0.2.7", false),
            ("2001:db8::1", "[2001:db8::1]", true),
        ] {
            assert_eq!(
                bypasses_proxy(list, &Address::parse(target, 443).unwrap()),
                is_bypassed,
                "{list}"
            );
        }
    }
}
