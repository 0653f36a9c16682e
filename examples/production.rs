//! A workshop's weekly plan: how many doors and windows to make in three plants.
//!
//! Run it with `cargo run --example production`.

use inline_lp::{Error, Rational, lp};

/// Prints the model and its solution. Returns the profit, and what an hour more in the assembly
/// plant would add to it.
pub fn plan() -> Result<(Rational, Rational), Error> {
    let problem = lp! {
        maximize 3 doors + 5 windows;
        subject to
            metal: doors <= 4;
            wood: 2 windows <= 12;
            assembly: 3 doors + 2 windows <= 19;
    };
    let s = problem.solve()?;
    println!("{problem}\n\n{s}\n");
    println!("Make {} doors and {} windows a week.", s.doors, s.windows);
    Ok((s.objective(), s.assembly.dual()))
}

fn main() -> Result<(), Error> {
    let (profit, hour) = plan()?;
    println!("The profit is {profit}, and each further hour of assembly would add {hour}.");
    Ok(())
}
