#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| millpick_fuzz::open(bytes, "stl"));
