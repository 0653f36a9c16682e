//! A batch of scenarios solved on all cores with rayon. The library starts no thread of its own
//! and shares no state, so each solve is an ordinary function call.
//!
//! Run it with `cargo run --example parallel`.

use inline_lp::{Error, Rational, lp};
use rayon::prelude::*;

fn profit(hours: u32) -> Result<Rational, Error> {
    let problem = lp! {
        maximize 3 doors + 5 windows;
        subject to
            metal: doors <= 4;
            wood: 2 windows <= 12;
            assembly: 3 doors + 2 windows <= {hours};
    };
    Ok(problem.solve()?.objective())
}

/// The best profit for each number of assembly hours.
pub fn profits(scenarios: &[u32]) -> Result<Vec<Rational>, Error> {
    scenarios.par_iter().map(|&hours| profit(hours)).collect()
}

fn main() -> Result<(), Error> {
    let scenarios: Vec<u32> = (0..=30).step_by(3).collect();
    for (hours, profit) in scenarios.iter().zip(profits(&scenarios)?) {
        println!("{hours:>2} hours: {profit:>6.2}");
    }
    Ok(())
}
