//! Seeded models under the audit, which checks every step of lowering and search on the way.

#[path = "../tests/seeded/nestings.rs"]
mod nestings;
#[path = "../tests/seeded/variations.rs"]
pub(crate) mod variations;

use crate::{Comparison, Error, Expression, Model, Options, Rational, Variable};

/// Draws numbers from ranges that include their ends.
pub(crate) fn drawing(seed: u64) -> impl FnMut(i64, i64) -> i64 {
    let mut count = 0;
    move |least, most| {
        count += 1;
        let word = crate::hashing::mix(crate::hashing::mix(seed, 0), count);
        least + (word % (most - least + 1) as u64) as i64
    }
}

#[test]
fn nested_functions_and_logic_have_the_optimum_of_direct_evaluation() {
    let mut solved = 0;
    let count = std::env::var("NESTINGS").map_or(400, |count| count.parse().unwrap());
    for seed in 0..count {
        let has_solution = nestings::check(&mut drawing(seed));
        solved += usize::from(has_solution.unwrap_or_else(|fault| panic!("seed {seed}: {fault}")));
    }
    assert!((30..90).contains(&(100 * solved as u64 / count)), "{solved}");
}

#[test]
fn no_start_changes_an_optimum() {
    for seed in 0..100 {
        let draw = &mut drawing(seed);
        let model = variations::irregular(draw);
        let optimum =
            |options: &Options| model.solve_with(options).ok().map(|solution| solution.objective());
        let expected = optimum(&Options::new());
        assert_eq!(optimum(&variations::any_start(&model, draw)), expected, "seed {seed}");
        if let Ok(unrelated) = variations::irregular(draw).solve() {
            assert_eq!(optimum(&Options::new().start_from(&unrelated)), expected, "seed {seed}");
        }
    }
}
