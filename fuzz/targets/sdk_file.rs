#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| modio_dl::fuzzing::sdk_file(input));
