//! The libFuzzer entry point for `sdk_file` in src/fuzzing.rs, which says what it checks.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| modio_dl::fuzzing::sdk_file(input));
