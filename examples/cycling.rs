//! Beale's model cycles under the largest-coefficient rule, and finishes under Bland's.
//!
//! Run it with `cargo run --example cycling`.

use std::error::Error;

use inline_lp::{Rational, Tableau, lp};

/// Prints both paths. Returns the length of the cycle and the optimum.
pub fn compare() -> Result<(usize, Rational), Box<dyn Error>> {
    let problem = lp! {
        maximize 3/4 x1 - 20 x2 + 1/2 x3 - 6 x4;
        subject to
            r1: 1/4 x1 - 8 x2 - x3 + 9 x4 <= 0;
            r2: 1/2 x1 - 12 x2 - 1/2 x3 + 3 x4 <= 0;
            r3: x3 <= 1;
    };
    let start = Tableau::new(problem.model())?;

    println!("The largest-coefficient rule:\n");
    let (mut tableau, mut pivots) = (start.clone(), 0);
    while pivots == 0 || tableau.basis() != start.basis() {
        let pivot = tableau.largest_coefficient_pivot().ok_or("the rule did not cycle")?;
        println!("{}\n", tableau.marked(&pivot));
        tableau.apply(&pivot)?;
        pivots += 1;
    }
    println!("After {pivots} pivots it is back at the first basis.\n\nBland's rule:");

    for step in start.steps() {
        println!("\n{step}");
        tableau = step;
    }
    Ok((pivots, tableau.objective()))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("\nThe optimum is {}.", compare()?.1);
    Ok(())
}
