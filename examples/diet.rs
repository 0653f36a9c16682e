//! The cheapest daily diet, over a `Vec` of the application's own structs.
//!
//! Run it with `cargo run --example diet`. The figures are made up.

#![allow(missing_docs)]

use inline_lp::{Error, Rational, lp};

/// Something to eat, with its price and nutrients per serving.
pub struct Food {
    pub name: &'static str,
    pub price: f64,
    pub most_servings: u32,
    /// In the order of [`needs`].
    pub nutrients: [f64; 4],
}

/// How much of a nutrient a day should hold.
pub struct Need {
    pub name: &'static str,
    pub least: f64,
    pub most: f64,
}

/// What to eat, and what it costs.
pub struct Diet {
    pub cost: Rational,
    pub servings: Vec<(&'static str, Rational)>,
}

/// What the shop sells.
pub fn foods() -> Vec<Food> {
    let food =
        |name, price, most_servings, nutrients| Food { name, price, most_servings, nutrients };
    vec![
        food("oats", 0.18, 4, [150.0, 5.0, 2.5, 20.0]),
        food("milk", 0.32, 4, [122.0, 8.1, 4.8, 293.0]),
        food("eggs", 0.55, 2, [143.0, 12.6, 9.5, 56.0]),
        food("lentils", 0.41, 3, [230.0, 17.9, 0.8, 38.0]),
        food("bread", 0.22, 6, [160.0, 6.2, 2.1, 60.0]),
        food("cheese", 0.74, 2, [114.0, 7.0, 9.4, 201.0]),
        food("peanuts", 0.36, 2, [166.0, 6.9, 14.1, 16.0]),
        food("spinach", 0.6, 3, [21.0, 2.7, 0.3, 122.0]),
    ]
}

/// What a day needs. An infinity removes its side of a constraint.
pub fn needs() -> Vec<Need> {
    let need = |name, least, most| Need { name, least, most };
    vec![
        need("energy", 2100.0, 2500.0),
        need("protein", 100.0, f64::INFINITY),
        need("fat", 55.0, 80.0),
        need("calcium", 1200.0, f64::INFINITY),
    ]
}

/// The cheapest diet that meets the needs.
pub fn cheapest(foods: &[Food], needs: &[Need]) -> Result<Diet, Error> {
    let problem = lp! {
        var eat[(f, food) in foods.iter().enumerate()] in 0..=food.most_servings;

        minimize sum(foods[f].price * eat[f] for f in 0..foods.len());
        subject to
            intake[(n, need) in needs.iter().enumerate()]:
                need.least <= sum(foods[f].nutrients[n] * eat[f] for f in 0..foods.len()) <= need.most;
    };
    let s = problem.solve()?;
    let servings = s.eat.iter().map(|(&f, amount)| (foods[f].name, amount.clone())).collect();
    Ok(Diet { cost: s.objective(), servings })
}

fn main() -> Result<(), Error> {
    let needs = needs();
    let diet = cheapest(&foods(), &needs)?;
    let names: Vec<_> = needs.iter().map(|need| need.name).collect();
    println!("Enough {} for {:.2} a day:", names.join(", "), diet.cost);
    for (name, amount) in diet.servings.iter().filter(|(_, amount)| !amount.is_zero()) {
        println!("{amount:>6.2} servings of {name}");
    }
    Ok(())
}
