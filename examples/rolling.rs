//! A service that plans one machine on a rolling horizon. Each hour it gets a new forecast, starts
//! from its last plan, answers within a deadline, and carries out the first hour.
//!
//! Run it with `cargo run --example rolling`. The figures are made up.

#![allow(missing_docs)]

use std::ops::{ControlFlow, Range};
use std::time::Duration;

use inline_lp::{Error, Options, Rational, Solution, lp};

const HORIZON: usize = 12;

/// The demand in an hour, as it is forecast at another. A rush order comes in at hour 3.
pub fn demand(hour: usize, now: usize) -> i64 {
    [20, 10, 0, 30, 40, 10][hour % 6] + if hour == 5 && now >= 3 { 50 } else { 0 }
}

pub struct Plan {
    pub cost: Rational,
    /// What to make in the first hour.
    pub batch: i64,
    /// The start of the next plan.
    pub solution: Solution,
}

/// The cheapest plan that `options` leave time for, and of several such the one with the least stock.
pub fn plan(hours: Range<usize>, opening: i64, options: &Options) -> Result<Plan, Error> {
    let now = hours.start;
    // The keys are the hours themselves, so a start finds each of them in the next plan.
    let problem = lp! {
        var make[t in hours]: integer in 0..=90;
        var stock[t in hours] in 0..=120;
        var on[t in hours]: binary;

        minimize cost: sum(100 on[t] + stock[t] for t in hours);
        then minimize max(stock[t] for t in hours);
        subject to
            flow[t in hours]:
                stock[t] == (if t == now { opening } else { stock[t - 1] }) + make[t] - demand(t, now);
            idle[t in hours]: !on[t] => make[t] == 0;
    };
    let end = problem.solve_watching(options, |s| {
        println!("hour {now}: a plan that costs {}", s.cost);
        ControlFlow::Continue(())
    });
    let s = match end {
        // At the deadline the best plan so far will do.
        Err(Error::LimitReached(stop)) => {
            problem.best_so_far(&stop).ok_or(Error::LimitReached(stop))?
        }
        end => end?,
    };
    let batch = i64::try_from(&s.make[now]).expect("a batch is a small whole number");
    Ok(Plan { cost: s.cost.clone(), batch, solution: Solution::clone(&s) })
}

/// Runs the service for some hours, and gives what it has made in each.
pub fn serve(hours: usize, deadline: Duration) -> Result<Vec<i64>, Error> {
    let (mut options, mut stock, mut made) = (Options::new().time_limit(deadline), 0, Vec::new());
    for now in 0..hours {
        let plan = plan(now..now + HORIZON, stock, &options)?;
        stock += plan.batch - demand(now, now);
        made.push(plan.batch);
        options = options.start_from(&plan.solution);
    }
    Ok(made)
}

fn main() -> Result<(), Error> {
    println!("made: {:?}", serve(8, Duration::from_millis(200))?);
    Ok(())
}
