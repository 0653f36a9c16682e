//! The examples' results. An optimum that no comment derives comes from the exact solver QSopt_ex.

// An example's `main`, and what only it reads, is not used here.
#![allow(dead_code)]

#[path = "../examples/battery.rs"]
mod battery;
#[path = "../examples/blend.rs"]
mod blend;
#[path = "../examples/cutting.rs"]
mod cutting;
#[path = "../examples/cycling.rs"]
mod cycling;
#[path = "../examples/diet.rs"]
mod diet;
#[path = "../examples/energy.rs"]
mod energy;
#[path = "../examples/knapsack.rs"]
mod knapsack;
#[path = "../examples/parallel.rs"]
mod parallel;
#[path = "../examples/planning.rs"]
mod planning;
#[path = "../examples/production.rs"]
mod production;
#[path = "../examples/rota.rs"]
mod rota;
#[path = "../examples/tour.rs"]
mod tour;
#[path = "../examples/transport.rs"]
mod transport;

use std::time::Duration;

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

#[test]
fn the_knapsack_is_the_best_of_all_subsets() {
    let gear = knapsack::gear();
    let subsets = (0..1 << gear.len()).map(|subset| {
        gear.iter().enumerate().filter(move |(i, _)| subset >> i & 1 == 1).map(|(_, item)| item)
    });
    let light = subsets.filter(|items| {
        items.clone().map(|item| (item.kilograms * 10.0).round()).sum::<f64>() <= 65.0
    });
    let best = light.map(|items| items.map(|item| item.worth).sum::<u32>()).max().unwrap();
    let (worth, packed) = knapsack::pack(&gear, 6.5).unwrap();
    assert_eq!(worth, best);
    assert_eq!(
        gear.iter().filter(|item| packed.contains(&item.name)).map(|item| item.worth).sum::<u32>(),
        best
    );
}

#[test]
fn the_rota_covers_the_week_with_the_fewest() {
    // A third of the rows for Monday, Wednesday, Thursday and Saturday shows 67/3 to be a bound.
    let rota = rota::plan(&rota::NEEDED, Duration::MAX).unwrap();
    assert!(rota.is_optimal && rota.starting.iter().sum::<Rational>() == 23);
    for (day, needed) in rota::NEEDED.into_iter().enumerate() {
        assert!((0..5).map(|ago| &rota.starting[(day + 7 - ago) % 7]).sum::<Rational>() >= needed);
    }
}

#[test]
fn beales_model_cycles_in_six_pivots() {
    // Beale's optimum is x1 = x3 = 1.
    assert_eq!(cycling::compare().unwrap(), (6, Rational::new(5, 4)));
}

#[test]
fn scenarios_solved_in_parallel_keep_their_order() {
    // The first 12 hours go to windows at 5/2 each, and the next 12 to doors at 1 each.
    let hours: Vec<u32> = (0..200).collect();
    let expected =
        hours.iter().map(|&hours| Rational::new(5, 2) * hours.min(12) + hours.clamp(12, 24) - 12);
    assert_eq!(parallel::profits(&hours).unwrap(), expected.collect::<Vec<_>>());
}

#[test]
fn the_production_plan_is_the_cheapest_and_then_the_steadiest() {
    // From HiGHS, on the model linearised by hand.
    let plan = planning::plan().unwrap();
    assert_eq!((plan.cost, plan.swing), (3200.into(), 95.into()));
}

#[test]
fn the_devices_together_meet_the_load_at_the_least_cost() {
    // HiGHS gives 528.36666... for the same system written as one model.
    let (cost, flows) = energy::dispatch(&energy::devices(), &energy::LOAD).unwrap();
    assert_eq!(cost, Rational::new(15_851, 30));
    for (step, load) in energy::LOAD.into_iter().enumerate() {
        assert!((flows.iter().map(|flow| flow[step]).sum::<f64>() - load).abs() < 1e-9);
    }
}

#[test]
fn the_tour_is_as_short_as_dynamic_programming_finds() {
    let (places, n) = (tour::PLACES, tour::PLACES.len());
    let distance = |from: usize, to: usize| tour::distance(places[from], places[to]);
    // The shortest path from place 0 through a set of places, by where it ends.
    let mut best = vec![vec![f64::INFINITY; n]; 1 << n];
    best[1][0] = 0.0;
    for set in 1..1 << n {
        for (last, next) in
            (0..n * n).map(|pair| (pair / n, pair % n)).filter(|pair| set >> pair.1 & 1 == 0)
        {
            let longer = set | 1 << next;
            best[longer][next] = best[longer][next].min(best[set][last] + distance(last, next));
        }
    }
    let shortest =
        (1..n).map(|last| best[(1 << n) - 1][last] + distance(last, 0)).fold(f64::MAX, f64::min);
    let tour = tour::shortest(&places).unwrap();
    let walked: f64 = (0..n).map(|at| distance(tour.stops[at], tour.stops[(at + 1) % n])).sum();
    assert_eq!((tour.length.to_f64(), walked), (shortest, shortest));
    assert!(tour.cuts > 0);
}

#[test]
fn generated_patterns_reach_the_bound_of_all_patterns() {
    // HiGHS gives 93 for the relaxation over every possible pattern.
    let cutting = cutting::cut(cutting::ROLL, &cutting::ORDERS).unwrap();
    assert_eq!(cutting.bound, 93);
    for (i, (_, ordered)) in cutting::ORDERS.into_iter().enumerate() {
        let pieces: Rational =
            cutting.plan.iter().map(|(rolls, pattern)| &pattern[i] * *rolls).sum();
        assert!(pieces >= ordered);
    }
}
