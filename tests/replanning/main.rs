//! What an application needs around the solver: deadlines, progress, and planning again.

mod handles;
#[allow(dead_code)]
#[path = "../../examples/rolling.rs"]
mod rolling;
mod stages;
mod starts;
mod watching;

use std::time::Duration;

use inline_lp::{Error, Expression, LimitReached, Model, Options, Variable};

#[test]
fn the_example_meets_every_demand_and_plans_as_cheaply_as_can_be() {
    let mut stock = 0;
    for (hour, made) in rolling::serve(6, Duration::MAX).unwrap().into_iter().enumerate() {
        stock += made - rolling::demand(hour, hour);
        assert!((0..=120).contains(&stock));
    }
    // The demands are 20, 10, 0, 30, 40 and 10. Two batches, at hours 0 and 3, leave stocks of 10, 50 and 10.
    assert_eq!(rolling::plan(0..6, 0, &Options::new()).unwrap().cost, 270);
}

fn stopped<T>(result: Result<T, Error>) -> LimitReached {
    match result {
        Err(Error::LimitReached(stop)) => stop,
        Err(other) => panic!("{other}"),
        Ok(_) => panic!("the solve was not stopped"),
    }
}

/// A number below `limit` that depends on both arguments.
fn noise(one: usize, other: usize, limit: u64) -> i64 {
    let mixed =
        ((one as u64) << 32 | other as u64).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (((mixed ^ mixed >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 33) % limit) as i64
}

/// A market split: any choice is a solution, and no short search can prove one the best. Gives its
/// total miss, which is at least zero.
fn market_split(model: &mut Model, seed: usize) -> Expression {
    let items: Vec<Variable> =
        (0..30).map(|item| model.add_binary(format!("item{seed}_{item}"))).collect();
    let miss = |row: usize| {
        let sum: Expression = items
            .iter()
            .enumerate()
            .map(|(at, &item)| item * noise(10 * seed + row, at, 100))
            .sum();
        (sum - 750).abs()
    };
    (0..4).map(miss).sum()
}
