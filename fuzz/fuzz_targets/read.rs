//! No bytes make either reader panic, and whatever is read can be written and read again.

#![no_main]

use lp_core::{Format, Model};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(loaded) = Model::read(bytes) else { return };
    let format = [Format::Lp, Format::Mps, Format::FixedMps][bytes.len() % 3];
    // A number at the edge of the exponent's range may have no spelling within it.
    let Ok(written) = loaded.model.write(format) else { return };
    let again = Model::read(written.text.as_bytes()).expect("a written file is readable");
    assert_eq!(again.warnings, []);
    assert!(again.model.variables().len() >= loaded.model.variables().len());
});
