//! The libFuzzer entry point for `http_reply` in src/fuzzing.rs, which says what it checks.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| modio_dl::fuzzing::http_reply(input));
