//! The examples' results. The expected optima come from the exact solver `esolver` of QSopt_ex.

// An example's `main`, and what only it reads, is not used here.
#![allow(dead_code)]

#[path = "../examples/battery.rs"]
mod battery;
#[path = "../examples/blend.rs"]
mod blend;
#[path = "../examples/diet.rs"]
mod diet;
#[path = "../examples/production.rs"]
mod production;
#[path = "../examples/transport.rs"]
mod transport;

use inline_lp::Rational;

#[test]
fn production_fills_the_wood_and_assembly_plants() {
    // Six windows leave 7 hours of assembly, at 3 hours and a profit of 3 for each door.
    assert_eq!(production::plan().unwrap(), (37.into(), 1.into()));
}

#[test]
fn the_diet_is_the_cheapest() {
    let diet = diet::cheapest(&diet::foods(), &diet::needs()).unwrap();
    assert_eq!(diet.cost, Rational::new(8_587_819_397, 2_423_263_800));
    assert_eq!(diet.servings[3], ("lentils", Rational::new(10_469_097, 8_077_546)));
}

#[test]
fn transport_prices_each_market() {
    let shipping = transport::cheapest(&transport::network()).unwrap();
    assert_eq!((shipping.cost, shipping.loads.len()), (3495.into(), 6));
    let prices: Vec<_> =
        shipping.prices.iter().map(|(at, price)| format!("{at} {price}")).collect();
    assert_eq!(prices, ["Bordeaux 11/2", "Marseille 31/10", "Metz 9/2", "Paris 3"]);
}

#[test]
fn the_blend_uses_all_the_scrap_that_its_lead_allows() {
    let (cost, recipe) = blend::cheapest(1000).unwrap();
    assert_eq!(cost, Rational::new(26_827, 5));
    assert_eq!(recipe[3], (blend::Stock::Radiators, Rational::new(175, 2)));
}

#[test]
fn the_battery_schedule_is_the_cheapest_and_adds_up() {
    let day = battery::day();
    let plan = battery::schedule(&battery::battery(), &day).unwrap();
    assert_eq!(plan.bill, 23_373.0 / 4_600.0);
    let paid: f64 = day.iter().zip(&plan.flow).map(|(at, flow)| at.price * (at.load + flow)).sum();
    assert!((paid - plan.bill).abs() < 1e-9 && plan.level[47] >= 2.0);
}
