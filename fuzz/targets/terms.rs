//! The libFuzzer entry point for `terms` in src/fuzzing.rs, which says what it checks.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| modio_dl::fuzzing::terms(input));
