#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tapioca_fuzz::sorbet_output(bytes));
