//! The libFuzzer entry point for `gateway_message` in src/fuzzing.rs, which says what it checks.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| modio_dl::fuzzing::gateway_message(input));
