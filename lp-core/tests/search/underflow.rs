//! A bound that falls below the range of floats along a chain of rows, and comes back.

use crate::{optimum, read};

#[test]
fn a_bound_that_underflows_cuts_nothing_off() {
    // The chain allows `b0 = 1`, and of the sets that weigh at most 14, `b0` with `b2` is worth most.
    for text in [
        include_str!("models/underflow-optimum.lp"),
        include_str!("models/underflow-infeasible.lp"),
    ] {
        assert_eq!(optimum(&read(text), 1000), Some(14.into()));
    }
}
