# NOT YET RUN: this workflow has never been executed. Expect to mend it on its first run.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        include:
          - {os: ubuntu-latest, target: x86_64-unknown-linux-gnu}
          - {os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu}
          - {os: ubuntu-latest, target: aarch64-linux-android} # The runner has an NDK.
          - {os: windows-latest, target: x86_64-pc-windows-gnu}
          - {os: macos-latest, target: aarch64-apple-darwin, also: x86_64-apple-darwin}
          - {os: macos-latest, target: aarch64-apple-ios}
    runs-on: ${{ matrix.os }}
    env:
      TARGET_TRIPLE: ${{ matrix.target }}
      ALSO: ${{ matrix.also }}
    steps:
      - uses: actions/checkout@v4
        with: {persist-credentials: false}
      - if: runner.os != 'Windows'
        run: |
          rustup target add "$TARGET_TRIPLE" ${ALSO:+"$ALSO"}
          cargo xtask release build "$TARGET_TRIPLE"
      # Not in bash, whose own `link` would hide MSVC's from the build of the xtask.
      - if: runner.os == 'Windows'
        run: |
          rustup target add $env:TARGET_TRIPLE
          cargo xtask release build $env:TARGET_TRIPLE
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write # To create the release.
    steps:
      - uses: actions/checkout@v4
        with: {persist-credentials: false}
      - uses: actions/download-artifact@v4
        with: {path: dist, merge-multiple: true}
      - run: cargo xtask release combine "$GITHUB_REF_NAME"
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/release/*
        env:
          GH_TOKEN: ${{ github.token }}
