# NOT YET RUN: this workflow has never been executed. Expect to mend it on its first run.
name: test
on: [push, pull_request]
permissions:
  contents: read

jobs:
  debian:
    runs-on: ubuntu-latest
    container:
      image: rust:1.95-bookworm
      options: --privileged # Godot and Wine run in chroots.
    steps:
      - uses: actions/checkout@v4
        with: {persist-credentials: false}
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with: {name: dist, path: dist}

  native:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
        with: {persist-credentials: false}
      - run: cargo xtask test rust c
      - run: cargo xtask demo

  shipped-dll:
    needs: debian
    runs-on: windows-latest
    defaults:
      run: {shell: bash}
    steps:
      - uses: actions/download-artifact@v4
        with: {name: dist}
      - run: |
          unzip -q modio-dl-*-windows-x86_64.zip && cd modio-dl-*-windows-x86_64
          cmake -S examples -B build -DCMAKE_PREFIX_PATH="$(pwd -W)" && cmake --build build --config Release
          bin/modio-dl-simulator --port 8765 --play reset:500,approve:500 &
          sleep 2
          PATH="$PWD/bin:$PATH" build/Release/login 3 wss://localhost:8765/ https://localhost:8765/v1 simulator-ca.pem

  android:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: {persist-credentials: false}
      - run: rustup target add aarch64-linux-android
      - run: cargo xtask dist --library-only --target aarch64-linux-android

  apple:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
        with: {persist-credentials: false}
      - run: rustup target add aarch64-apple-ios x86_64-apple-darwin
      - run: cargo xtask dist --library-only --target aarch64-apple-darwin --target aarch64-apple-ios
