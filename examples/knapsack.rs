//! What to pack within a weight limit: a yes-or-no decision for each item.
//!
//! Run it with `cargo run --example knapsack`. The figures are made up.

use inline_lp::{Error, Rational, lp};

/// Something that could be packed.
pub struct Item {
    /// What it is called.
    pub name: &'static str,
    /// Its weight.
    pub kilograms: f64,
    /// How much it would be missed.
    pub worth: u32,
}

/// Everything that would be nice to have.
pub fn gear() -> Vec<Item> {
    let gear = [
        ("tent", 2.4, 90),
        ("sleeping bag", 1.1, 85),
        ("stove", 0.9, 45),
        ("water filter", 0.3, 40),
        ("camera", 1.3, 50),
        ("book", 0.4, 12),
        ("chair", 1.0, 22),
        ("rain gear", 0.7, 55),
        ("rope", 2.1, 48),
        ("lantern", 0.6, 21),
    ];
    gear.map(|(name, kilograms, worth)| Item { name, kilograms, worth }).into()
}

/// The greatest worth within the limit, and the items that reach it.
pub fn pack(items: &[Item], limit: f64) -> Result<(Rational, Vec<&'static str>), Error> {
    let n = items.len();
    let problem = lp! {
        var take[i in 0..n]: binary;

        maximize sum(items[i].worth * take[i] for i in 0..n);
        subject to
            weight: sum(items[i].kilograms * take[i] for i in 0..n) <= limit;
    };
    let s = problem.solve()?;
    // The values are exactly 0 or 1, so there is nothing to round.
    let packed = (0..n).filter(|&i| s.take[i] == 1).map(|i| items[i].name);
    Ok((s.objective(), packed.collect()))
}

fn main() -> Result<(), Error> {
    let (worth, packed) = pack(&gear(), 6.5)?;
    println!("Pack {}, for a worth of {worth}.", packed.join(", "));
    Ok(())
}
