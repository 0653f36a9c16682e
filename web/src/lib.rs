//! The cheapest day for a house with solar panels and a battery. `page.js` calls [`plan`].

use std::cell::RefCell;

use inline_lp::{lp, Error, Rational};

/// What the house uses in each hour, in kW.
const LOAD: [f64; 24] = [
    0.5, 0.4, 0.4, 0.4, 0.4, 0.6, 1.2, 2.2, 1.8, 1.0, 0.8, 0.9, //
    1.3, 1.0, 0.8, 0.9, 1.4, 2.6, 3.8, 4.2, 3.0, 1.9, 1.1, 0.7,
];
/// What the panels give in each hour, as a share of their peak.
const SUN: [f64; 24] = [
    0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.05, 0.15, 0.35, 0.55, 0.75, 0.9, //
    0.95, 0.9, 0.75, 0.55, 0.35, 0.15, 0.05, 0.0, 0.0, 0.0, 0.0, 0.0,
];
/// What the grid pays, in cents per kWh.
const FEED_IN: f64 = 6.0;

/// The plan or the conflict, as JSON.
fn solve(capacity: f64, power: f64, panels: f64, grid: f64, evening_price: f64) -> String {
    let price: [f64; 24] = std::array::from_fn(|hour| match hour {
        0..6 => 14.0,
        17..22 => evening_price,
        _ => 26.0,
    });
    let problem = lp! {
        var buy[t in 0..24], sell[t in 0..24] in 0..=grid;
        var charge[t in 0..24], draw[t in 0..24] in 0..=power;
        var stored[t in 0..24] in 0..=capacity;
        var solar[t in 0..24] in 0..=panels * SUN[t];

        minimize sum(price[t] * buy[t] - FEED_IN * sell[t] for t in 0..24);
        subject to
            house[t in 0..24]: solar[t] + buy[t] - sell[t] + draw[t] - charge[t] == LOAD[t];
            // A tenth is lost in charging, and the day ends as it began.
            battery[t in 0..24]: stored[t] == stored[(t + 23) % 24] + 0.9 charge[t] - draw[t];
    };
    // `Debug` prints finite floats, lists and plain ASCII text as JSON does.
    match problem.solve() {
        Ok(s) => format!(
            r#"{{"cents": {}, "exact": "{}", "price": {price:?}, "load": {LOAD:?}, "solar": {:?},
                "buy": {:?}, "sell": {:?}, "charge": {:?}, "draw": {:?}, "stored": {:?}}}"#,
            s.objective().to_f64(),
            s.objective(),
            floats(s.solar.values()),
            floats(s.buy.values()),
            floats(s.sell.values()),
            floats(s.charge.values()),
            floats(s.draw.values()),
            floats(s.stored.values()),
        ),
        Err(Error::Infeasible(infeasible)) => {
            let (conflict, house) = (infeasible.conflict(), problem.handles().house);
            let mut hours: Vec<usize> = (0..24).collect();
            hours.retain(|&t| conflict.constraints().any(|member| member == house[t]));
            let text = conflict.to_string();
            format!(r#"{{"problem": {text:?}, "hours": {hours:?}, "load": {LOAD:?}}}"#)
        }
        Err(error) => {
            format!(r#"{{"problem": {:?}, "hours": [], "load": {LOAD:?}}}"#, error.to_string())
        }
    }
}

fn floats<'a>(values: impl Iterator<Item = &'a Rational>) -> Vec<f64> {
    values.map(Rational::to_f64).collect()
}

thread_local! {
    /// Keeps the last reply alive while JavaScript reads it.
    static REPLY: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Gives the address of the reply, which ends with a zero byte and lasts until the next call.
#[no_mangle]
pub extern "C" fn plan(capacity: f64, power: f64, panels: f64, grid: f64, price: f64) -> *const u8 {
    REPLY.set(solve(capacity, power, panels, grid, price) + "\0");
    REPLY.with_borrow(|reply| reply.as_ptr())
}
