//! Melting scrap and pure metal into the cheapest brass, keyed by enums.
//!
//! Run it with `cargo run --example blend`. The figures are made up.

#![allow(missing_docs)]

use inline_lp::{Error, Rational, lp};

/// What can go into the furnace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stock {
    Copper,
    Zinc,
    Turnings,
    Radiators,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Element {
    Copper,
    Zinc,
    Lead,
}

impl Stock {
    const ALL: [Self; 4] = [Self::Copper, Self::Zinc, Self::Turnings, Self::Radiators];

    fn price(self) -> f64 {
        match self {
            Self::Copper => 8.9,
            Self::Zinc => 2.7,
            Self::Turnings => 4.6,
            Self::Radiators => 5.2,
        }
    }

    fn percent(self, element: Element) -> f64 {
        let analysis = match self {
            Self::Copper => [100.0, 0.0, 0.0],
            Self::Zinc => [0.0, 100.0, 0.0],
            Self::Turnings => [58.0, 39.0, 3.0],
            Self::Radiators => [70.0, 22.0, 8.0],
        };
        analysis[element as usize]
    }
}

/// The cost of a batch of brass, and the kilograms of each stock in it.
pub fn cheapest(kilograms: u32) -> Result<(Rational, Vec<(Stock, Rational)>), Error> {
    let problem = lp! {
        var melt[k in Stock::ALL];
        let percent[e in [Element::Copper, Element::Zinc, Element::Lead]] =
            sum(k.percent(e) * melt[k] for k in Stock::ALL) / kilograms;

        minimize sum(k.price() * melt[k] for k in Stock::ALL);
        subject to
            batch: sum(melt[k] for k in Stock::ALL) == kilograms;
            copper: 62 <= percent[Element::Copper] <= 65;
            lead: percent[Element::Lead] <= 2.5;
            yard: melt[Stock::Turnings] <= 600;
    };
    let s = problem.solve()?;
    println!("The brass holds {:.1}% zinc.", s.percent[Element::Zinc]);
    Ok((s.objective(), s.melt.iter().map(|(&stock, weight)| (stock, weight.clone())).collect()))
}

fn main() -> Result<(), Error> {
    let (cost, recipe) = cheapest(1000)?;
    for (stock, weight) in recipe {
        println!("{weight:>7.2} kg of {stock:?}");
    }
    println!("A tonne costs {cost:.2}.");
    Ok(())
}
