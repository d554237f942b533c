//! Inspects the places where OpenSSL looks for the system's root certificates. `tls::Connector`
//! uses these checks to give a clear error when the certificates are missing or unusable.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, Result};

/// Android's folder of root certificates. native-tls reads this folder, but `openssl_probe::probe`
/// does not list it.
const ANDROID_ROOTS: &str = "/system/etc/security/cacerts";

/// Fails if `SSL_CERT_FILE` or `SSL_CERT_DIR` names an existing path that is not UTF-8, because
/// native-tls would panic on that path.
pub fn require_utf8_paths() -> Result<()> {
    for name in [openssl_probe::ENV_CERT_FILE, openssl_probe::ENV_CERT_DIR] {
        let path = std::env::var_os(name).map(PathBuf::from);
        if path.is_some_and(|path| path.to_str().is_none() && path.exists()) {
            let cause = format!("{name} names a path that is not UTF-8");
            let advice = "Rename the path, or unset the variable.";
            return Err(Error::with_advice(ErrorKind::Tls, cause, advice));
        }
    }
    Ok(())
}

/// Returns whether the system has at least one root certificate that OpenSSL can find.
pub fn has_system_roots() -> bool {
    let holds_a_root = |file: &Path| {
        let marker = b"CERTIFICATE-----";
        file.is_file()
            && fs::read(file).is_ok_and(|pem| pem.windows(marker.len()).any(|it| it == marker))
    };
    let locations = openssl_probe::probe();
    let folders = locations.cert_dir.into_iter().chain([ANDROID_ROOTS.into()]);
    // In a folder, OpenSSL looks only for files whose name is a hash followed by `.0`.
    let hash_named_files = (folders.flat_map(fs::read_dir).flatten().flatten())
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|it| it == "0"));
    locations.cert_file.into_iter().chain(hash_named_files).any(|file| holds_a_root(&file))
}
