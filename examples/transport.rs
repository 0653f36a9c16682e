//! Shipping from plants to markets at the least cost, with everything keyed by strings.
//!
//! Run it with `cargo run --example transport`. The figures are made up.

#![allow(missing_docs)]

use std::collections::BTreeMap;

use inline_lp::{Error, Rational, lp};

/// Who makes and who wants how much, and the cost per unit from each plant to each market.
pub struct Network {
    pub capacity: BTreeMap<String, f64>,
    pub need: BTreeMap<String, f64>,
    pub cost: BTreeMap<(String, String), f64>,
}

/// The routes in use with their loads, and what one more unit for each market would cost.
pub struct Shipping {
    pub cost: Rational,
    pub loads: Vec<((String, String), Rational)>,
    pub prices: Vec<(String, Rational)>,
}

/// Three plants and four markets.
pub fn network() -> Network {
    let plants = [("Lille", 350.0), ("Lyon", 600.0), ("Nantes", 275.0)];
    let markets = [("Bordeaux", 325.0), ("Marseille", 300.0), ("Paris", 275.0), ("Metz", 180.0)];
    let costs = [[8.0, 10.1, 2.2, 3.7], [5.5, 3.1, 4.6, 4.5], [3.4, 9.8, 3.8, 7.1]];
    let mut cost = BTreeMap::new();
    for ((plant, _), row) in plants.iter().zip(costs) {
        for ((market, _), each) in markets.iter().zip(row) {
            cost.insert((plant.to_string(), market.to_string()), each);
        }
    }
    let owned = |&(name, amount): &(&str, f64)| (name.to_owned(), amount);
    Network {
        capacity: plants.iter().map(owned).collect(),
        need: markets.iter().map(owned).collect(),
        cost,
    }
}

/// The cheapest way to meet every need.
pub fn cheapest(network: &Network) -> Result<Shipping, Error> {
    let Network { capacity, need, cost } = network;
    let problem = lp! {
        var ship[p in capacity.keys(), m in need.keys()];

        minimize sum(each * ship[p, m] for ((p, m), each) in cost);
        subject to
            supply[p in capacity.keys()]: sum(ship[p, m] for m in need.keys()) <= capacity[p];
            demand[m in need.keys()]: sum(ship[p, m] for p in capacity.keys()) >= need[m];
    };
    let s = problem.solve()?;
    let used = s.ship.iter().filter(|(_, load)| !load.is_zero());
    Ok(Shipping {
        cost: s.objective(),
        loads: used.map(|(route, load)| (route.clone(), load.clone())).collect(),
        prices: s.demand.iter().map(|(market, row)| (market.clone(), row.dual())).collect(),
    })
}

fn main() -> Result<(), Error> {
    let shipping = cheapest(&network())?;
    println!("The least cost is {:.2}.", shipping.cost);
    for ((plant, market), load) in &shipping.loads {
        println!("{load:>5} from {plant} to {market}");
    }
    for (market, price) in &shipping.prices {
        println!("One more unit for {market} would cost {price:.2}.");
    }
    Ok(())
}
