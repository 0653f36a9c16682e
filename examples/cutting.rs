//! Cutting stock by column generation. The model starts with a few ways to cut a roll. Its duals
//! price each width, a knapsack finds the most valuable new way, and the model is solved again warm.
//!
//! Run it with `cargo run --example cutting`. The orders are made up.

#![allow(missing_docs)]

use inline_lp::{Error, Options, Rational, lp};

pub const ROLL: i64 = 250;
/// Each width, with the number of pieces ordered.
pub const ORDERS: [(i64, i64); 5] = [(112, 38), (87, 71), (64, 95), (53, 46), (29, 120)];

pub struct Cutting {
    /// No plan can use fewer rolls.
    pub bound: Rational,
    /// How many rolls to cut in each pattern, and how many pieces of each width that gives.
    pub plan: Vec<(i64, Vec<Rational>)>,
}

pub fn cut(roll: i64, orders: &[(i64, i64)]) -> Result<Cutting, Error> {
    let widths = 0..orders.len();
    let of_one_width =
        |i: usize| widths.clone().map(move |k| if k == i { roll / orders[i].0 } else { 0 });
    let mut patterns: Vec<Vec<Rational>> =
        widths.clone().map(|i| of_one_width(i).map(Rational::from).collect()).collect();

    let mut master = lp! {
        var rolls[p in widths];
        minimize sum(rolls);
        subject to order[i in widths]: sum(patterns[p][i] * rolls[p] for p in widths) >= orders[i].1;
    };
    let (order, mut s) = (master.handles().order, master.solve()?);
    loop {
        let best = lp! {
            var pieces[i in widths]: integer;
            maximize sum(s.order[i].dual() * pieces[i] for i in widths);
            subject to sum(orders[i].0 * pieces[i] for i in widths) <= roll;
        }
        .solve()?;
        // The duals are exact, so this test needs no margin.
        if best.objective() <= 1 {
            break;
        }
        let model = master.model_mut();
        let rolls = model.add_variable(format!("pattern{}", patterns.len()), 0..);
        model.set_cost(rolls, 1)?;
        for (i, pieces) in &best.pieces {
            model.set_coefficient(order[i], rolls, pieces)?;
        }
        patterns.push(best.pieces.values().cloned().collect());
        s = master.solve_with(&Options::new().start_from(&s))?;
    }

    let whole = lp! {
        var rolls[pattern in 0..patterns.len()]: integer;
        minimize sum(rolls);
        subject to [i in widths]: sum(patterns[p][i] * rolls[p] for p in 0..patterns.len()) >= orders[i].1;
    }
    .solve()?;
    let counts = whole.rolls.values().map(|rolls| rolls.to_i64().unwrap_or(0));
    let plan = counts.zip(patterns).filter(|(rolls, _)| *rolls > 0).collect();
    Ok(Cutting { bound: s.objective(), plan })
}

fn main() -> Result<(), Error> {
    let cutting = cut(ROLL, &ORDERS)?;
    for (rolls, pattern) in &cutting.plan {
        println!("{rolls:3} rolls cut as {pattern:?}");
    }
    let total: i64 = cutting.plan.iter().map(|(rolls, _)| rolls).sum();
    println!("That is {total} rolls, and no plan needs fewer than {}.", cutting.bound.ceil());
    Ok(())
}
