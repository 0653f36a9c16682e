//! The names that some reader takes for something else.

use crate::format::{lp, mps, sense::sense_named};

// The names that a written MPS file uses for its own purposes.
pub(super) const SIDES: &str = "RHS";
pub(super) const RANGES: &str = "RNG";
pub(super) const BOUNDS: &str = "BND";
pub(super) const MARKER: &str = "MARKER";

/// Keywords of CPLEX, Gurobi, SCIP, HiGHS, GLPK or CBC that mean nothing to our readers.
const FOREIGN_LP_KEYWORDS: [&str; 5] = ["subj", "subj.", "scenario", "g.c.", "cones"];
const FOREIGN_MPS_KEYWORDS: [&str; 2] = ["DELAYEDROWS", "MODELCUTS"];

pub(super) fn in_lp(name: &str) -> bool {
    let begins_with = |start: &str| name.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(start));
    // CPLEX joins such a name to the coefficient before it, as an exponent.
    let is_exponent =
        matches!(name.as_bytes(), [b'E'] | [b'e' | b'E', b'0'..=b'9' | b'.' | b'e' | b'E', ..]);
    // HiGHS reads `inflow` as infinity times `low`.
    let is_number = begins_with("inf") || begins_with("nan");
    is_exponent
        || is_number
        || name.starts_with(lp::PIECEWISE_TERM)
        || lp::is_keyword(name)
        || is_among(name, &FOREIGN_LP_KEYWORDS)
}

pub(super) fn in_mps(name: &str) -> bool {
    mps::is_keyword(name)
        || sense_named(name).is_some()
        || is_among(name, &[SIDES, RANGES, BOUNDS, MARKER])
        || is_among(name, &FOREIGN_MPS_KEYWORDS)
}

fn is_among(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.eq_ignore_ascii_case(word))
}
