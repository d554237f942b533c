//! Parses the config's `ca_pem`, the PEM text of extra root certificates that TLS should trust.
//! `ValidatedConfig` calls it.

use rustls_pki_types::CertificateDer;
use rustls_pki_types::pem::PemObject;

use crate::error::{Error, Result};
use crate::limits;
use crate::string_utils::trim;

/// The certificates from `ca_pem`, in DER form.
pub type RootCertificates = Vec<CertificateDer<'static>>;

/// Returns the certificates in `pem`, or an empty list if `pem` is blank.
pub fn parse(pem: &str) -> Result<RootCertificates> {
    if pem.len() > limits::MAX_CONFIG_STRING {
        return Err(Error::too_long("ca_pem", limits::MAX_CONFIG_STRING));
    }
    if trim(pem).is_empty() {
        return Ok(RootCertificates::new());
    }
    // Trim each line, because pasted PEM is often indented and concatenated files can have a
    // byte-order mark in the middle.
    let clean: String = pem.split(['\r', '\n']).flat_map(|line| [trim(line), "\n"]).collect();
    let roots = CertificateDer::pem_slice_iter(clean.as_bytes())
        .collect::<Result<RootCertificates, _>>()
        .map_err(|_| Error::config("ca_pem", "has a PEM block that is cut short or damaged"))?;
    if roots.is_empty() {
        let problem =
            "holds no BEGIN CERTIFICATE block; give the PEM text with its line breaks, not a path";
        return Err(Error::config("ca_pem", problem));
    }
    Ok(roots)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PEM: &str = "-----BEGIN CERTIFICATE-----\nAQID\n-----END CERTIFICATE-----\n";

    #[test]
    fn saved_and_pasted_forms_read_like_the_clean_one() {
        for pem in [
            format!("{PEM}{PEM}"),
            format!("\u{feff}{PEM}\u{feff}{PEM}").replace('\n', "\r\n"),
            format!("# Főtanúsítvány\n{PEM}\nsubject=a\n{}", PEM.trim()),
            format!("  {PEM}{PEM}").replace('\n', " \n\t"),
        ] {
            assert_eq!(parse(&pem).unwrap(), vec![CertificateDer::from(vec![1, 2, 3]); 2], "{pem}");
        }
    }

    #[test]
    fn invalid_input_gives_an_error_that_names_the_cause() {
        for (pem, cause) in [
            ("/etc/ca.pem", "not a path"),
            (&PEM[..35], "cut short"),
            (&PEM.replace("AQID", "A?ID"), "damaged"),
            (&PEM.repeat(20_000), "longer than"),
        ] {
            assert!(parse(pem).unwrap_err().message().contains(cause), "{cause}");
        }
    }
}
