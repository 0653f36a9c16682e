//! No bytes make a reader or the proof checker panic, whatever model is read can be written and read
//! again, and no proof of a wrong optimum holds.

#![no_main]

use lp_core::{Format, Model, Proof, Rational};

/// The stored sample proof is about this model, and so makes a good seed.
const VANS: &str = include_str!("../../lp-core/tests/proofs/samples/vans.lp");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(proof) = Proof::read_vipr(bytes)
        && Model::read(VANS.as_bytes()).unwrap().model.verify_proof(&proof).is_ok()
    {
        // A proof without its comment lacks the objective's constant.
        let optima = [Rational::new(373, 8), Rational::new(293, 8)];
        assert!(optima.contains(proof.objective().expect("the model has a solution")));
    }
    let Ok(loaded) = Model::read(bytes) else { return };
    let format = [Format::Lp, Format::Mps, Format::FixedMps][bytes.len() % 3];
    // A number at the edge of the exponent's range may have no spelling within it.
    let Ok(written) = loaded.model.write(format) else { return };
    let again = Model::read(written.text.as_bytes()).expect("a written file is readable");
    assert_eq!(again.warnings, []);
    assert!(again.model.variables().len() >= loaded.model.variables().len());
});
