//! Parses the config's `ca_pem`, the PEM text of extra root certificates that TLS should trust.
//! `ValidatedConfig::new` calls [`parse`].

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
    let is_one_line = !trim(pem).contains(['\r', '\n']);
    // Trim each line, because pasted PEM is often indented. Trimming also removes the byte-order
    // marks that end up in the middle of the text when files are concatenated.
    let lines = pem.split(['\r', '\n']).map(trim);
    // Skip comment lines, so that a certificate that is commented out stays untrusted. If the whole
    // PEM has been joined into one line, keep that line even if it starts with `#`, because the
    // certificates then follow the comment on the same line.
    let lines = lines.filter(|line| is_one_line || !line.starts_with('#'));
    let cleaned: String = lines.map(|line| restore_line_breaks(line) + "\n").collect();
    let roots = CertificateDer::pem_slice_iter(cleaned.as_bytes())
        .collect::<Result<RootCertificates, _>>()
        .map_err(|_| Error::config("ca_pem", "has a PEM block that is cut short or damaged"))?;
    if roots.is_empty() {
        let problem = "has no BEGIN CERTIFICATE block; give the PEM text, not a path";
        return Err(Error::config("ca_pem", problem));
    }
    Ok(roots)
}

/// Undoes the effect of an engine's one-line text field, which removes the line breaks from pasted
/// text or turns them into spaces. If `line` has both a BEGIN and an END marker, each marker gets a
/// line of its own, and the white space between the markers is removed.
fn restore_line_breaks(line: &str) -> String {
    if !(line.contains("-----BEGIN ") && line.contains("-----END ")) {
        return line.into();
    }
    let restore = |piece: &str| match piece.starts_with("BEGIN ") || piece.starts_with("END ") {
        true => format!("\n-----{piece}-----\n"),
        false => piece.split_whitespace().collect(),
    };
    line.split("-----").map(|piece| restore(piece.trim_start_matches('-'))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const PEM: &str = "-----BEGIN CERTIFICATE-----\nAQID\n-----END CERTIFICATE-----\n";

    #[test]
    fn byte_order_marks_comments_and_indentation_are_ignored() {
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
    fn line_breaks_may_be_removed_or_replaced_with_spaces() {
        let wrapped = PEM.replace("AQID", "AQ\nID");
        let other_block = PEM.replace("CERTIFICATE", "PRIVATE KEY");
        let bundle = format!("# A root\n# -------\n{wrapped}{other_block}\u{feff}{wrapped}");
        for line_break in ["", " ", "  ", "\t", "\u{a0}"] {
            let (pem, expected) = (bundle.replace('\n', line_break), parse(&PEM.repeat(2)));
            assert_eq!(parse(&pem), expected, "{pem}");
            let one_per_line = format!("{}\n", wrapped.replace('\n', line_break)).repeat(2);
            assert_eq!(parse(&one_per_line), expected, "{one_per_line}");
        }
    }

    #[test]
    fn a_certificate_that_is_commented_out_is_not_trusted() {
        for line_break in ["\n# ", " "] {
            let pem = format!("# {}\n{PEM}", PEM.replace('\n', line_break));
            assert_eq!(parse(&pem).unwrap().len(), 1, "{pem}");
        }
    }

    #[test]
    fn invalid_input_gives_an_error_that_names_the_cause() {
        for (pem, cause) in [
            ("/etc/ca.pem", "not a path"),
            (&PEM[..35], "cut short"),
            (&PEM[..35].replace('\n', " "), "cut short"),
            (&PEM.replace("AQID", "A?ID"), "damaged"),
            (&PEM.repeat(20_000), "longer than"),
        ] {
            assert!(parse(pem).unwrap_err().message().contains(cause), "{cause}");
        }
    }
}
