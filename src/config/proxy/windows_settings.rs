//! Chooses a proxy for `Route::System`. The choice follows Windows' "Manual proxy setup", which has
//! a list of proxy servers and a bypass list of hosts to reach directly. On other systems, the
//! result is always a direct connection.

use wildmatch::WildMatch;

use crate::error::{Error, ErrorKind, Result};
use crate::protocol::proxy_tunnel::Proxy;
use crate::protocol::url::Address;
use crate::string_utils::trim;

/// Reads the system's settings and returns the proxy for `target`, or `None` to connect directly.
pub fn proxy_for(target: &Address) -> Result<Option<Proxy>> {
    let Some((servers, bypass)) = crate::platform::manual_proxy() else { return Ok(None) };
    choose(&servers, &bypass, target)
}

/// Returns the proxy that `servers` names for HTTPS. Returns `None` if `servers` names no such
/// proxy, or if an entry of the list `bypass` matches `target`.
///
/// `servers` is either one `host:port` for all schemes, or a list such as `http=a:1;https=b:2`.
fn choose(servers: &str, bypass: &str, target: &Address) -> Result<Option<Proxy>> {
    let server_for = |wanted_scheme: &str| {
        entries(servers).find_map(|entry| {
            let (scheme, server) = entry.split_once('=').unwrap_or(("", entry));
            (scheme.eq_ignore_ascii_case(wanted_scheme) && has_host(server)).then_some(server)
        })
    };
    let server = server_for("https").or_else(|| server_for(""));
    let server = server.filter(|_| !entries(bypass).any(|entry| entry_matches(entry, target)));
    server.map(super::proxy_url::parse).transpose().map_err(|problem| {
        let cause = format!("The proxy in Windows' settings {problem}");
        Error::with_advice(ErrorKind::Proxy, cause, "Correct the proxy or turn it off.")
    })
}

/// Returns whether `server` names a host. A server can lack a host, because Windows' settings
/// dialog saves `:80` or `http://:` when its address field is left empty.
fn has_host(server: &str) -> bool {
    let rest = server.split_once("://").map_or(server, |(_scheme, rest)| rest);
    !rest.is_empty() && !rest.starts_with([':', '/'])
}

/// Splits one of Windows' lists, whose entries are separated by semicolons or white space.
fn entries(list: &str) -> impl Iterator<Item = &str> {
    list.split(|c: char| c == ';' || c.is_whitespace()).map(trim).filter(|it| !it.is_empty())
}

/// Returns whether one entry of the bypass list matches `target`. An entry can contain wildcards.
/// Unlike in `NO_PROXY`, a domain matches its subdomains only if it begins with `.` or a wildcard.
/// The entry `<local>` matches any host name without a dot.
fn entry_matches(entry: &str, target: &Address) -> bool {
    let entry = entry.to_ascii_lowercase();
    if entry == "<local>" {
        return !target.host.contains(['.', ':']);
    }
    let pattern = entry.strip_prefix("https://").unwrap_or(&entry).trim_end_matches('/');
    let subdomain_wildcard = if pattern.starts_with('.') { "*" } else { "" };
    let pattern = WildMatch::new(&[subdomain_wildcard, pattern].concat());
    pattern.matches(&target.host) || pattern.matches(&target.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(servers: &str, bypass: &str, host: &str) -> Result<String> {
        let proxy = choose(servers, bypass, &Address::parse(host, 443).unwrap())?;
        Ok(proxy.map(|proxy| proxy.address.to_string()).unwrap_or_default())
    }

    #[test]
    fn the_proxy_for_https_is_chosen() {
        for (servers, expected) in [
            (" a:1\r\n", "a:1"),
            ("http://a:1/", "a:1"),
            ("http=a:1;HTTPS=b:2;socks=c:3", "b:2"),
            ("a:1 https=http://b:2", "b:2"),
            ("http=a:1;https=;socks=c:3", ""),
            ("", ""),
            ("http://:", ""),
            (":80", ""),
            ("http=:80;https=http://:80", ""),
            ("https=: a:1", "a:1"),
        ] {
            assert_eq!(chosen(servers, "", "g.modapi.io").unwrap(), expected, "{servers}");
        }
        assert!(
            chosen("a:b", "", "c").unwrap_err().message().contains("Windows' settings has a port")
        );
    }

    #[test]
    fn the_bypass_list_takes_wildcards() {
        for (bypass, host, is_direct) in [
            ("a; *.MODAPI.io", "g.modapi.io", true),
            (".modapi.io", "g.modapi.io", true),
            ("https://g*.io:443", "g.modapi.io", true),
            ("192.0.*", "192.0.2.7", true),
            ("<local>", "intranet", true),
            ("<local>;modapi.io;http://*;*.io:80", "g.modapi.io", false),
        ] {
            assert_eq!(chosen("p:1", bypass, host).unwrap().is_empty(), is_direct, "{bypass}");
        }
    }
}
