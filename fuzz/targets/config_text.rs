#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| modio_dl::fuzzing::config_text(input));
