# Asks Dependabot for pull requests that update the crates and the workflows' actions.
# The Linux and Android binaries bundle OpenSSL through the crate openssl-src, so OpenSSL's security
# fixes reach players only through a new release. See docs/platforms.md.
version: 2
updates:
  - package-ecosystem: cargo
    directories: ["/", "/fuzz"] # Each has its own Cargo.lock.
    schedule: {interval: weekly}
    allow:
      - dependency-type: all # openssl-src is an indirect dependency, which is skipped by default.
    ignore:
      - dependency-name: gdextension-api # It is pinned for its copy of Godot 4.3's header.
    groups:
      # OpenSSL gets a pull request of its own, so that no other update can delay or hide it.
      openssl:
        patterns: ["openssl*"]
      other-crates:
        patterns: ["*"]
        exclude-patterns: ["openssl*"]
        update-types: [minor, patch]

  - package-ecosystem: github-actions
    directory: /
    schedule: {interval: weekly}
