//! The integer search on models that a plain branch and bound cannot finish.
//!
//! Effort is bounded by node limits, which do not depend on the machine.

mod cliffs;
mod families;
mod large;
mod stopping;
mod structures;
mod underflow;

use lp_core::{Error, Expression, Model, Options, Rational, Variable};

fn read(text: &str) -> Model {
    Model::read(text.as_bytes()).unwrap().model
}

/// The optimum, or `None` for an infeasible model, within a number of nodes.
fn optimum(model: &Model, nodes: u64) -> Option<Rational> {
    match model.solve_with(&Options::new().node_limit(nodes)) {
        Ok(solution) => {
            assert_eq!(model.verify(solution.certificate()), Ok(()));
            Some(solution.objective())
        }
        Err(Error::Infeasible(_)) => None,
        Err(other) => panic!("{other}"),
    }
}

/// Draws numbers from ranges that include their ends.
fn drawing(mut state: u64) -> impl FnMut(i64, i64) -> i64 {
    move |least, most| {
        state = (state ^ state >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).wrapping_add(0x9E37_79B9);
        least + ((state >> 24) % (most - least + 1) as u64) as i64
    }
}
