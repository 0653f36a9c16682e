//! What a tolerance costs: the same model solved with one and without.
//!
//! Arguments are model files to measure in place of the seeded models.

use std::hint::black_box;
use std::time::Duration;

use inline_lp::{Error, Expression, Model, Options, Rational, Variable};
use inline_lp_benches::generate::Random;
use inline_lp_benches::timing::{geometric_mean, race};
use inline_lp_benches::{Fallible, assert_agree};

const TOLERANCE: f64 = 1e-9;
const SEEDS: u64 = 6;
const SECONDS_PER_RACE: f64 = 1.0;
/// A file that takes longer is left out.
const LONGEST_SOLVE: Duration = Duration::from_secs(2);

/// Turns a numerator and a denominator into the number that the model gets.
type Divide = fn(i64, i64) -> Rational;
type Build = fn(&mut Random, usize, Divide) -> Model;

fn in_floats(numerator: i64, denominator: i64) -> Rational {
    (numerator as f64 / denominator as f64).try_into().expect("no denominator is zero")
}

fn main() -> Fallible {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    println!("| Model | Without, µs | With, µs | Ratio | Ratio to the exact fractions |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    let ratios = if paths.is_empty() { seeded()? } else { files(&paths)? };
    println!("\nGeometric mean: {:.2}", geometric_mean(&ratios));
    Ok(())
}

fn seeded() -> Fallible<Vec<f64>> {
    let kinds: [(&str, Build, &[usize]); 4] = [
        ("dense", dense, &[3, 20, 60]),
        ("normalised transport", transport, &[5, 30]),
        ("knapsacks", knapsacks, &[25]),
        ("facilities", facilities, &[10]),
    ];
    let mut ratios = Vec::new();
    for (kind, build, sizes) in kinds {
        for &size in sizes {
            let models = |divide: Divide| -> Vec<Model> {
                (0..SEEDS).map(|seed| build(&mut Random(seed), size, divide)).collect()
            };
            let (strict, fractions) = (models(in_floats), models(Rational::new));
            ratios.push(measure(&format!("{kind} {size}"), &strict, &fractions)?);
        }
    }
    Ok(ratios)
}

fn files(paths: &[String]) -> Fallible<Vec<f64>> {
    let mut ratios = Vec::new();
    for path in paths {
        let model = Model::read_file(path)?.model;
        let name = path.rsplit('/').next().unwrap_or(path);
        match model.solve_with(&Options::new().time_limit(LONGEST_SOLVE)) {
            Err(Error::LimitReached(_)) => println!("| {name} | too slow | | | |"),
            _ => ratios.push(measure(name, &[model], &[])?),
        }
    }
    Ok(ratios)
}

/// Prints a line of the table, and gives its ratio. `fractions` are the models that were meant.
fn measure(name: &str, strict: &[Model], fractions: &[Model]) -> Fallible<f64> {
    let mut tolerant = strict.to_vec();
    for model in &mut tolerant {
        model.set_tolerance(TOLERANCE)?;
    }
    for (model, meant) in tolerant.iter().zip(fractions) {
        assert_agree(
            name,
            model.solve()?.objective().to_f64(),
            meant.solve()?.objective().to_f64(),
        );
    }
    let solve = |models: &[Model]| models.iter().for_each(|model| _ = black_box(model.solve()));
    let [without, with] = race(SECONDS_PER_RACE, [&mut || solve(strict), &mut || solve(&tolerant)]);
    let mut to_fractions = String::new();
    if !fractions.is_empty() {
        let [exact, with] =
            race(SECONDS_PER_RACE, [&mut || solve(fractions), &mut || solve(&tolerant)]);
        to_fractions = format!("{:.2}", with / exact);
    }
    let each = 1e6 / strict.len() as f64;
    println!(
        "| {name} | {:.1} | {:.1} | {:.2} | {to_fractions} |",
        without * each,
        with * each,
        with / without
    );
    Ok(with / without)
}

fn weighted(variables: &[Variable], mut weight: impl FnMut() -> Rational) -> Expression {
    variables.iter().map(|&variable| variable * weight()).sum()
}

fn packing(
    random: &mut Random,
    mut model: Model,
    items: &[Variable],
    rows: usize,
    divide: Divide,
) -> Model {
    model.maximize(weighted(items, || divide(random.between(100, 999), 997)));
    for _ in 0..rows {
        let load = weighted(items, || divide(random.between(100, 999), 997));
        model.add_constraint(
            "",
            load.at_most(divide(items.len() as i64 * random.between(200, 300), 997)),
        );
    }
    model
}

fn dense(random: &mut Random, size: usize, divide: Divide) -> Model {
    let mut model = Model::new();
    let items: Vec<Variable> = (0..size).map(|_| model.add_variable("", 0..)).collect();
    packing(random, model, &items, size, divide)
}

fn knapsacks(random: &mut Random, size: usize, divide: Divide) -> Model {
    let mut model = Model::new();
    let items: Vec<Variable> = (0..size).map(|_| model.add_binary("")).collect();
    packing(random, model, &items, 3, divide)
}

/// Shares that ought to add up to 1.
fn shares(random: &mut Random, count: usize, divide: Divide) -> Vec<Rational> {
    let weights: Vec<i64> = (0..count).map(|_| random.between(1, 999)).collect();
    weights.iter().map(|&weight| divide(weight, weights.iter().sum())).collect()
}

/// Flows from each of `size` sources that meet `size` shares of the demand, and their cost.
fn flows(
    random: &mut Random,
    model: &mut Model,
    size: usize,
    divide: Divide,
) -> (Vec<Expression>, Expression) {
    let (mut sent, mut cost) = (vec![Expression::from(0); size], Expression::from(0));
    for share in shares(random, size, divide) {
        let arriving: Vec<Variable> = (0..size).map(|_| model.add_variable("", 0..)).collect();
        model.add_constraint("", weighted(&arriving, || Rational::ONE).equal_to(share));
        cost += weighted(&arriving, || random.between(1, 99).into());
        for (sent, flow) in sent.iter_mut().zip(arriving) {
            *sent += flow;
        }
    }
    (sent, cost)
}

fn transport(random: &mut Random, size: usize, divide: Divide) -> Model {
    let mut model = Model::new();
    let (sent, cost) = flows(random, &mut model, size, divide);
    for (sent, share) in sent.into_iter().zip(shares(random, size, divide)) {
        model.add_constraint("", sent.equal_to(share));
    }
    model.minimize(cost);
    model
}

fn facilities(random: &mut Random, size: usize, divide: Divide) -> Model {
    let mut model = Model::new();
    let (sent, mut cost) = flows(random, &mut model, size, divide);
    for (sent, share) in sent.into_iter().zip(shares(random, size, divide)) {
        let open = model.add_binary("");
        model.add_constraint("", sent.at_most(open * (share * 3)));
        cost += open * random.between(5, 15);
    }
    model.minimize(cost);
    model
}
