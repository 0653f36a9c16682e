//! What an application needs around the solver: deadlines, progress, and planning again.

mod handles;
mod stages;
mod starts;
mod watching;

use inline_lp::{Error, Expression, LimitReached, Model, Variable};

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
