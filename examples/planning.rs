//! Six months of production under a piecewise tariff, with minimum batches and two ranked
//! objectives. No big M is written: the library derives each one.
//!
//! Run it with `cargo run --example planning`. The figures are made up.

#![allow(missing_docs)]

use inline_lp::{Error, Rational, lp};

pub struct Plan {
    pub cost: Rational,
    /// The largest change of output from one month to the next.
    pub swing: Rational,
    pub make: Vec<Rational>,
}

/// The cheapest plan and, of several such, the steadiest.
pub fn plan() -> Result<Plan, Error> {
    let need = [40, 10, 90, 130, 15, 70];
    let holiday = [false, false, false, true, false, false];
    // A unit costs 9 at first, 6 in a long run, and 14 in overtime.
    let tariff = [(0, 0), (50, 450), (120, 870), (200, 1990)];
    let (opening, n) = (25, need.len());
    let months = 0..n;

    let problem = lp! {
        var make[t in months], stock[t in months] in 0..=500;
        var on[t in months]: binary;

        minimize cost: sum(piecewise(make[t], &tariff) + 2 stock[t] for t in months) + 120 sum(on);
        then minimize swing: max(abs(make[t] - make[t - 1]) for t in 1..n);
        subject to
            flow[t in months]:
                (if t == 0 { opening } else { stock[t - 1] }) + make[t] == need[t] + stock[t];
            idle[t in months]: !on[t] => make[t] == 0;
            batch[t in months]: on[t] => make[t] >= 30;
            for t in months {
                // The store is only staffed over a holiday if it is well filled.
                if holiday[t] { stock[t] == 0 || stock[t] >= 50; }
            }
    };
    let s = problem.solve()?;
    Ok(Plan { make: s.make.values().cloned().collect(), cost: s.cost, swing: s.swing })
}

fn main() -> Result<(), Error> {
    let plan = plan()?;
    for (month, make) in plan.make.iter().enumerate() {
        println!("month {}: make {make}", month + 1);
    }
    println!("It costs {}, and output changes by at most {}.", plan.cost, plan.swing);
    Ok(())
}
