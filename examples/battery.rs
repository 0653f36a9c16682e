//! When to charge a home battery over 48 half hours, behind a function that returns the
//! application's own struct.
//!
//! Run it with `cargo run --example battery`. The figures are made up.

#![allow(missing_docs)]

use inline_lp::{Error, lp};

/// Energies are in kWh.
pub struct Battery {
    pub capacity: f64,
    /// The most that goes in or comes out in one period.
    pub rate: f64,
    /// The share of what goes in that is stored.
    pub efficiency: f64,
    /// The level at the start, which the day must end with too.
    pub level: f64,
}

/// The price per kWh and the household's use in one half hour.
pub struct Period {
    pub price: f64,
    pub load: f64,
}

/// A day's plan, in the floats that the rest of the application uses.
pub struct Schedule {
    pub bill: f64,
    /// What the battery takes in each period; negative when it gives.
    pub flow: Vec<f64>,
    /// The level at the end of each period.
    pub level: Vec<f64>,
}

/// A small home battery.
pub fn battery() -> Battery {
    Battery { capacity: 9.5, rate: 1.5, efficiency: 0.92, level: 2.0 }
}

/// A day with cheap nights and a dear evening.
pub fn day() -> Vec<Period> {
    const CENTS: [u8; 24] = [
        14, 12, 11, 10, 11, 15, 22, 29, 31, 26, 21, 18, 16, 15, 17, 22, 30, 38, 41, 36, 29, 23, 19,
        16,
    ];
    const TENTHS: [u8; 24] =
        [2, 2, 2, 2, 2, 3, 6, 9, 7, 4, 4, 5, 6, 4, 4, 5, 8, 13, 17, 14, 10, 8, 5, 3];
    let period = |t: usize| Period {
        price: f64::from(CENTS[t / 2] + (t % 2) as u8) / 100.0,
        load: f64::from(TENTHS[t / 2]) / 10.0,
    };
    (0..48).map(period).collect()
}

/// The schedule with the lowest bill. Nothing is sold back to the grid.
pub fn schedule(battery: &Battery, day: &[Period]) -> Result<Schedule, Error> {
    let n = day.len();
    let problem = lp! {
        var charge[t in 0..n], discharge[t in 0..n] in 0..=battery.rate;
        var level[t in 0..=n] in 0..=battery.capacity;
        let bought[t in 0..n] = day[t].load + charge[t] - discharge[t];

        minimize sum(day[t].price * bought[t] for t in 0..n);
        subject to
            start: level[0] == battery.level;
            end: level[n] >= battery.level;
            balance[t in 0..n]:
                level[t + 1] == level[t] + battery.efficiency * charge[t] - discharge[t];
            no_export[t in 0..n]: bought[t] >= 0;
    };
    let s = problem.solve()?;
    Ok(Schedule {
        bill: s.objective().to_f64(),
        flow: (0..n).map(|t| (&s.charge[t] - &s.discharge[t]).to_f64()).collect(),
        level: (1..=n).map(|t| s.level[t].to_f64()).collect(),
    })
}

fn main() -> Result<(), Error> {
    let day = day();
    let plan = schedule(&battery(), &day)?;
    println!(" time  price   flow  level");
    for (t, period) in day.iter().enumerate() {
        let (flow, level) = (plan.flow[t], plan.level[t]);
        println!("{:02}:{:02} {:6.2} {flow:6.2} {level:6.2}", t / 2, t % 2 * 30, period.price);
    }
    let without: f64 = day.iter().map(|period| period.price * period.load).sum();
    println!("The bill is {:.2}, against {without:.2} without the battery.", plan.bill);
    Ok(())
}
