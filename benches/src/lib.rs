//! What the benchmarks share: timing, the corpus, and the peers.

pub mod contests;
pub mod corpus;
pub mod peers;
pub mod timing;

// Their `main` functions are not called from here.
#[allow(dead_code)]
#[path = "../../examples/battery.rs"]
pub mod battery;
#[allow(dead_code)]
#[path = "../../examples/diet.rs"]
pub mod diet;
#[allow(dead_code)]
#[path = "../../examples/transport.rs"]
pub mod transport;

#[path = "../../lp-core/tests/search/families.rs"]
pub mod families;
#[path = "../../lp-core/tests/solver/generate.rs"]
pub mod generate;
#[path = "../../lp-core/tests/seeded/nestings.rs"]
pub mod nestings;
#[path = "../../lp-core/tests/solver/spec.rs"]
pub mod spec;
#[path = "../../lp-core/tests/seeded/variations.rs"]
pub mod variations;

// For the generators.
use inline_lp::{Comparison, Error, Expression, Model, Options, Rational, Variable};

/// Any failure ends a benchmark, so none is handled.
pub type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Stops the benchmark unless an exact answer and a peer's rounded one agree to six digits.
pub fn assert_agree(model: &str, ours: f64, theirs: f64) {
    assert!(
        (ours - theirs).abs() <= 1e-6 * ours.abs().max(1.0),
        "{model}: ours is {ours}, the peer's is {theirs}"
    );
}
