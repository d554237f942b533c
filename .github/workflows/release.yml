# Builds, tests and publishes the release packages when a version tag is pushed.
# NOT YET RUN: this workflow has never been executed. Expect to fix it on its first run.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
env:
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  # This job also supplies the x86-64 binaries for Linux and Windows, so the tested files are released.
  test:
    uses: $/.github/workflows/test.yml

  build:
    strategy:
      matrix:
        include:
          - {os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu}
          - {os: ubuntu-24.04, target: aarch64-linux-android} # The runner has an NDK.
          - {os: macos-15, target: aarch64-apple-darwin, also: x86_64-apple-darwin}
          - {os: macos-15, target: aarch64-apple-ios}
    runs-on: ${{ matrix.os }}
    env:
      TARGET_TRIPLE: ${{ matrix.target }}
      ALSO: ${{ matrix.also }}
    steps:
      - uses: actions/checkout@v7
        with: {persist-credentials: false}
      - run: |
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
          rustup target add "$TARGET_TRIPLE" ${ALSO:+"$ALSO"}
          cargo xtask release build "$TARGET_TRIPLE"
      - uses: actions/upload-artifact@v7
        with:
          name: libraries-${{ matrix.target }}
          path: dist
          if-no-files-found: error

  check:
    needs: [test, build]
    runs-on: ubuntu-24.04
    container:
      image: rust:1.95.0-bookworm
      options: --privileged # Godot and Wine run in chroots.
    steps:
      - uses: actions/checkout@v7
        with: {persist-credentials: false}
      - uses: actions/download-artifact@v8
        with: {pattern: libraries-*, path: dist, merge-multiple: true}
      - run: cargo xtask release combine "$GITHUB_REF_NAME"
      - run: cargo xtask test --all --archives dist/release archives windows
      - uses: actions/upload-artifact@v7
        with: {name: release, path: dist/release, if-no-files-found: error}

  publish:
    needs: check
    runs-on: ubuntu-24.04
    permissions:
      contents: write # Creating a release needs this permission.
    steps:
      - uses: actions/download-artifact@v8
        with: {name: release}
      - run: sha256sum --check SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
