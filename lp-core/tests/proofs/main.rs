//! Proofs through the public interface: against enumeration, and against faults put in by hand.

mod constructs;
mod corruptions;
mod reading;
mod seeded;

#[allow(dead_code)]
#[path = "../solver/brute_force.rs"]
mod brute_force;
#[path = "../search/families.rs"]
mod families;
#[allow(dead_code)]
#[path = "../solver/generate.rs"]
mod generate;
#[allow(dead_code)]
#[path = "../solver/spec.rs"]
mod spec;
#[path = "../seeded/variations.rs"]
mod variations;

use lp_core::{Expression, Model, Options, Proof, ProofError, Rational, Variable};

fn model(text: &str) -> Model {
    Model::read(text.as_bytes()).unwrap().model
}

fn text_of(proof: &Proof) -> String {
    let mut text = Vec::new();
    proof.write_vipr(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The optimum that a text proves of a model.
fn checked(model: &Model, text: &str) -> Result<Option<Rational>, ProofError> {
    let proof = Proof::read_vipr(text.as_bytes())?;
    model.verify_proof(&proof).map(|()| proof.objective().cloned())
}

/// The optimum of a model's proof, which must hold after it is written and read again.
fn proven_with(model: &Model, options: &Options) -> Option<Rational> {
    let proof = model.prove_with(options).unwrap_or_else(|error| panic!("{error}\n{model}"));
    let again = checked(model, &text_of(&proof)).unwrap_or_else(|error| panic!("{error}\n{model}"));
    assert_eq!(proof.objective(), again.as_ref());
    again
}

fn proven(model: &Model) -> Option<Rational> {
    proven_with(model, &Options::new())
}
