//! The fewest staff that cover a week, when each works five days in a row. The search has a time
//! limit, and settles for the best rota so far if it runs out.
//!
//! Run it with `cargo run --example rota`. The figures are made up.

use std::time::Duration;

use inline_lp::{Error, Options, Rational, lp};

const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// How many are needed on each day.
pub const NEEDED: [u32; 7] = [17, 13, 15, 19, 14, 16, 11];

/// Who starts when.
pub struct Rota {
    /// How many start their five days on each day.
    pub starting: Vec<Rational>,
    /// Whether no smaller staff would do.
    pub is_optimal: bool,
}

/// The smallest staff found within `patience`.
pub fn plan(needed: &[u32; 7], patience: Duration) -> Result<Rota, Error> {
    let problem = lp! {
        var starting[day in 0..7]: integer;

        minimize sum(starting[day] for day in 0..7);
        subject to
            cover[day in 0..7]: sum(starting[(day + 7 - ago) % 7] for ago in 0..5) >= needed[day];
    };
    let s = match problem.solve_with(&Options::new().time_limit(patience)) {
        Err(Error::LimitReached(stop)) => {
            problem.best_so_far(&stop).ok_or(Error::LimitReached(stop))?
        }
        other => other?,
    };
    Ok(Rota {
        starting: s.starting.iter().map(|(_, count)| count.clone()).collect(),
        is_optimal: s.is_optimal(),
    })
}

fn main() -> Result<(), Error> {
    let rota = plan(&NEEDED, Duration::from_secs(5))?;
    for (day, count) in DAYS.iter().zip(&rota.starting) {
        println!("{count:>2} start on {day}");
    }
    let staff: Rational = rota.starting.iter().sum();
    println!(
        "That is {staff} in all, {}.",
        if rota.is_optimal { "the fewest possible" } else { "the fewest found in time" }
    );
    Ok(())
}
