//! An energy system whose devices each add their own part to one model, through a trait.
//!
//! Run it with `cargo run --example energy`. The figures are made up, and are in kWh and cents.

#![allow(missing_docs)]

use inline_lp::{Error, Expression, Family, Model, Rational, lp};

/// A day in steps of three hours.
const STEPS: usize = 8;

/// What a device gives to the house in each step. It is negative when the device takes.
type Supply = Family<usize, Expression>;

pub trait Device {
    /// Adds the device's variables, constraints and costs under a name.
    fn add_to(&self, model: &mut Model, name: &str) -> Supply;
}

pub struct Grid {
    pub price: [f64; STEPS],
    pub feed_in: f64,
    /// Charged on the largest purchase of the day.
    pub peak_price: f64,
}

impl Device for Grid {
    fn add_to(&self, model: &mut Model, name: &str) -> Supply {
        let part = lp! {
            extend model named name;
            var buy[t in 0..STEPS], sell[t in 0..STEPS] in 0..=12;
            let supply[t in 0..STEPS] = buy[t] - sell[t];
            minimize sum(self.price[t] * buy[t] for t in 0..STEPS) - self.feed_in * sum(sell)
                   + self.peak_price * max(buy[t] for t in 0..STEPS);
        };
        part.supply
    }
}

pub struct Solar {
    pub sun: [f64; STEPS],
}

impl Device for Solar {
    fn add_to(&self, model: &mut Model, name: &str) -> Supply {
        let part = lp! {
            extend model named name;
            var used[t in 0..STEPS] in 0..=self.sun[t];
            let supply[t in 0..STEPS] = used[t];
        };
        part.supply
    }
}

pub struct Battery {
    pub capacity: f64,
    pub efficiency: f64,
}

impl Device for Battery {
    fn add_to(&self, model: &mut Model, name: &str) -> Supply {
        let part = lp! {
            extend model named name;
            var charge[t in 0..STEPS], discharge[t in 0..STEPS] in 0..=4;
            var level[t in 0..STEPS] in 0..=self.capacity;
            let supply[t in 0..STEPS] = discharge[t] - charge[t];
            subject to
                // The day repeats, so the last step comes before the first.
                balance[t in 0..STEPS]: level[t]
                    == level[(t + STEPS - 1) % STEPS] + self.efficiency * charge[t] - discharge[t];
        };
        part.supply
    }
}

/// It is off, or runs between two outputs.
pub struct Generator {
    pub least: f64,
    pub most: f64,
    pub fuel_price: f64,
}

impl Device for Generator {
    fn add_to(&self, model: &mut Model, name: &str) -> Supply {
        let part = lp! {
            extend model named name;
            var output[t in 0..STEPS];
            let supply[t in 0..STEPS] = output[t];
            minimize self.fuel_price * sum(output);
            subject to runs[t in 0..STEPS]: output[t] == 0 || self.least <= output[t] <= self.most;
        };
        part.supply
    }
}

pub type Devices = Vec<(&'static str, Box<dyn Device>)>;

pub const LOAD: [f64; STEPS] = [1.5, 1.2, 4.0, 2.5, 2.8, 5.5, 11.0, 3.5];

pub fn devices() -> Devices {
    let price = [18.0, 16.0, 31.0, 26.0, 22.0, 35.0, 44.0, 27.0];
    vec![
        ("grid", Box::new(Grid { price, feed_in: 7.0, peak_price: 9.0 })),
        ("roof", Box::new(Solar { sun: [0.0, 0.0, 1.5, 6.0, 7.5, 2.0, 0.0, 0.0] })),
        ("battery", Box::new(Battery { capacity: 6.0, efficiency: 0.9 })),
        ("generator", Box::new(Generator { least: 5.0, most: 6.5, fuel_price: 38.0 })),
    ]
}

/// The least cost of a day, and what each device gives in each step.
pub fn dispatch(
    devices: &Devices,
    load: &[f64; STEPS],
) -> Result<(Rational, Vec<Vec<f64>>), Error> {
    let mut model = Model::new();
    let supplies: Vec<Supply> =
        devices.iter().map(|(name, device)| device.add_to(&mut model, name)).collect();
    lp! {
        extend &mut model named "house";
        use supplies;
        subject to meet[t in 0..STEPS]: sum(supply[t] for supply in &supplies) == load[t];
    };

    let solution = model.solve()?;
    let mut flows = Vec::new();
    for supply in &supplies {
        let steps = supply.values().map(|step| solution.evaluate(step).map(|flow| flow.to_f64()));
        flows.push(steps.collect::<Result<_, _>>()?);
    }
    Ok((solution.objective(), flows))
}

fn main() -> Result<(), Error> {
    let devices = devices();
    let (cost, flows) = dispatch(&devices, &LOAD)?;
    for ((name, _), flow) in devices.iter().zip(flows) {
        println!("{name:10} {flow:5.1?}");
    }
    println!("The day costs {cost:.0} cents.");
    Ok(())
}
