//! Creates the simulator's certificate authority (CA) and server certificate.
//!
//! `Simulator::start` calls it once. The private keys never leave the process.

use std::error::Error;
use std::sync::Arc;

use rcgen::{
    BasicConstraints, CertificateParams, CertifiedIssuer, DnType, ExtendedKeyUsagePurpose, IsCa,
    KeyPair, KeyUsagePurpose,
};
use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{NamedGroup, ServerConfig};
use time::{Duration, OffsetDateTime};

use crate::Certificate;

/// Returns the server's TLS configuration, and the PEM text that clients are told to trust.
pub fn make(
    kind: Certificate,
) -> Result<(Arc<ServerConfig>, String), Box<dyn Error + Send + Sync>> {
    let hosts: &[&str] = match kind {
        Certificate::Misnamed => &["misnamed.invalid"],
        _ => &["localhost", "127.0.0.1", "simulator.test", "*.modapi.io", "*.ws.modapi.io"],
    };
    let mut params = params(hosts[0], hosts)?;
    params.extended_key_usages = vec![ExtendedKeyUsagePurpose::ServerAuth];
    params.use_authority_key_identifier_extension = kind != Certificate::SelfSigned;
    if kind == Certificate::Expired {
        params.not_after = OffsetDateTime::now_utc() - Duration::DAY;
    }

    let key = new_key()?;
    let ca = authority("modio-dl simulator CA")?;
    let leaf = match kind {
        Certificate::SelfSigned => params.self_signed(&key)?,
        Certificate::Untrusted => params.signed_by(&key, &*authority("Untrusted CA")?)?,
        _ => params.signed_by(&key, &ca)?,
    };
    let trusted = if kind == Certificate::SelfSigned { leaf.pem() } else { ca.pem() };

    let key = PrivatePkcs8KeyDer::from(key.serialize_der());
    #[allow(deprecated, reason = "ring lacks only post-quantum key exchange, and builds anywhere")]
    let mut provider = rustls::crypto::ring::default_provider();
    // If P-384 is enabled, rustls insists on it, which costs most clients an extra round trip.
    provider.kx_groups.retain(|group| group.name() != NamedGroup::secp384r1);
    let config = ServerConfig::builder_with_provider(provider.into())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(vec![leaf.der().clone()], key.into())?;
    Ok((config.into(), trusted))
}

fn new_key() -> Result<KeyPair, rcgen::Error> {
    KeyPair::generate_for(&rcgen::PKCS_ECDSA_P256_SHA256)
}

fn authority(name: &str) -> Result<CertifiedIssuer<'static, KeyPair>, rcgen::Error> {
    let mut params = params(name, &[])?;
    params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    params.key_usages = vec![KeyUsagePurpose::KeyCertSign];
    CertifiedIssuer::self_signed(params, new_key()?)
}

fn params(name: &str, hosts: &[&str]) -> Result<CertificateParams, rcgen::Error> {
    let mut params =
        CertificateParams::new(hosts.iter().map(|&host| host.into()).collect::<Vec<_>>())?;
    params.distinguished_name.push(DnType::CommonName, name);
    // Apple's systems reject a server certificate that is valid for too long.
    params.not_before = OffsetDateTime::now_utc() - Duration::WEEK;
    params.not_after = OffsetDateTime::now_utc() + Duration::days(90);
    Ok(params)
}

#[cfg(test)]
mod tests {
    use rustls::{ClientConfig, ClientConnection, HandshakeKind, RootCertStore, ServerConnection};

    use super::*;

    #[test]
    fn a_client_that_offers_x25519_needs_no_hello_retry() {
        #[allow(deprecated)]
        let mut provider = rustls::crypto::ring::default_provider();
        provider.kx_groups.sort_by_key(|group| group.name() != NamedGroup::X25519);
        let config = ClientConfig::builder_with_provider(provider.into())
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_root_certificates(RootCertStore::empty())
            .with_no_client_auth();
        let mut client =
            ClientConnection::new(config.into(), "localhost".try_into().unwrap()).unwrap();
        let mut hello = Vec::new();
        client.write_tls(&mut hello).unwrap();

        let mut server = ServerConnection::new(make(Certificate::Valid).unwrap().0).unwrap();
        server.read_tls(&mut &hello[..]).unwrap();
        server.process_new_packets().unwrap();
        assert_eq!(server.handshake_kind(), Some(HandshakeKind::Full));
    }
}
