//! The libFuzzer entry point for `config_text` in src/fuzzing.rs, which says what it checks.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| modio_dl::fuzzing::config_text(input));
