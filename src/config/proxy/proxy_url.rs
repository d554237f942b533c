//! Parses a proxy's URL, which comes from the config, from `HTTPS_PROXY` or from Windows' settings.

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use zeroize::Zeroizing;

use crate::limits;
use crate::protocol::{proxy_tunnel::Proxy, url::Address};
use crate::string_utils::{Secret, trim};

/// Removes white space and double quotes around `value`. On Windows, the command `set X="…"` keeps
/// the quotes in the variable's value.
pub fn unquote(value: &str) -> &str {
    trim(value).trim_matches('"')
}

/// Parses `[http://][user:password@]host[:port]`.
///
/// The error is a phrase such as "has no valid host name", which the caller puts after the
/// setting's name. The phrase never quotes `url`, because `url` can contain a password.
pub fn parse(url: &str) -> Result<Proxy, String> {
    let url = unquote(url);
    if url.len() > limits::MAX_URL {
        return Err(format!("is longer than {} bytes", limits::MAX_URL));
    }
    let rest = match url.split_once("://") {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("http") => rest,
        Some((scheme, _)) if !scheme.contains(':') => {
            return Err("must use http://; SOCKS and https:// proxies are not supported".into());
        }
        _ => url,
    };
    // Split at the last `@`, because people leave `@`, `/` and `#` unescaped in a password.
    let (user_info, host_and_path) = rest.rsplit_once('@').unwrap_or(("", rest));
    let address = Address::parse(host_and_path.split('/').next().unwrap_or_default(), 80)?;
    let credentials = (!user_info.is_empty()).then(|| basic_credentials(user_info));
    Ok(Proxy { address, credentials })
}

/// Encodes a URL's `user:password` for HTTP Basic authentication.
fn basic_credentials(user_info: &str) -> Secret {
    let mut decoded = Zeroizing::new(Vec::with_capacity(user_info.len() + 1));
    decoded.extend(percent_decode_str(user_info));
    if !user_info.contains(':') {
        decoded.push(b':');
    }
    BASE64_STANDARD.encode(&*decoded).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_may_omit_its_scheme_or_port_and_leave_its_password_unescaped() {
        for (url, address, credentials) in [
            ("proxy:3128", "proxy:3128", None),
            (" HTTP://Proxy:3128/\r\n", "proxy:3128", None),
            ("\"http://proxy\"", "proxy:80", None),
            ("http://[::1]:8080/", "[::1]:8080", None),
            ("me:p%40ss%3A%25@proxy:1", "proxy:1", Some("me:p@ss:%")),
            ("http://me:p@s/s#%@proxy:1/", "proxy:1", Some("me:p@s/s#%")),
            ("me:a://b@proxy:1", "proxy:1", Some("me:a://b")),
            ("http://me@proxy:1", "proxy:1", Some("me:")),
        ] {
            let proxy = parse(url).unwrap();
            assert_eq!(proxy.address.to_string(), address);
            assert_eq!(proxy.credentials, credentials.map(|c| BASE64_STANDARD.encode(c).into()));
        }
    }
}
