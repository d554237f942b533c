# Runs every test on Debian, and the portable tests on real Windows, macOS and ARM machines. It also
# builds the libraries for Android and for Apple's systems.
# NOT YET RUN: this workflow has never been executed. Expect to fix it on its first run.
name: test
on:
  push:
    branches: ["**"]
  pull_request:
  workflow_call: # release.yml calls this workflow when a tag is pushed.
permissions:
  contents: read
env:
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  debian:
    runs-on: ubuntu-24.04
    container:
      image: rust:1.95.0-bookworm
      options: --privileged # Godot and Wine run in chroots.
    steps:
      - uses: actions/checkout@v7
        with: {persist-credentials: false}
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
      - uses: actions/upload-artifact@v7
        with: {name: dist, path: dist}
      - uses: actions/upload-artifact@v7
        with:
          name: libraries-x86_64
          path: dist/libraries-*/*-x86_64
          if-no-files-found: error

  native:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-2025, macos-15, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
        with: {persist-credentials: false}
      - run: rustup toolchain install --profile minimal "$RUSTUP_TOOLCHAIN"
        shell: bash
      - run: cargo xtask test rust c
      - run: cargo xtask demo

  shipped-dll:
    needs: debian
    runs-on: windows-2025
    defaults:
      run: {shell: bash}
    steps:
      - uses: actions/download-artifact@v8
        with: {name: dist}
      - run: |
          unzip -q modio-dl-*-windows-x86_64.zip && cd modio-dl-*-windows-x86_64
          cmake -S examples -B build -DCMAKE_PREFIX_PATH="$(pwd -W)" && cmake --build build --config Release
          bin/modio-dl-simulator --port 8765 --play reset:500,approve:500 &
          sleep 2
          PATH="$PWD/bin:$PATH" build/Release/login 3 wss://localhost:8765/ https://localhost:8765/v1 simulator-ca.pem

  android:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with: {persist-credentials: false}
      - run: rustup toolchain install --profile minimal "$RUSTUP_TOOLCHAIN"
      - run: rustup target add aarch64-linux-android
      - run: cargo xtask dist --library-only --target aarch64-linux-android

  apple:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v7
        with: {persist-credentials: false}
      - run: rustup toolchain install --profile minimal "$RUSTUP_TOOLCHAIN"
      - run: rustup target add aarch64-apple-ios x86_64-apple-darwin
      - run: cargo xtask dist --library-only --target aarch64-apple-darwin --target aarch64-apple-ios
