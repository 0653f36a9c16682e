//! What functions and parts cost, against the same model written without them.
//!
//! `cargo run --release --bin lowering`

use std::hint::black_box;

use inline_lp::{Family, Model, Rational, Variable, lp};
use inline_lp_benches::timing::race;

const POINTS: usize = 2_000;
const FEATURES: usize = 5;
const PERIODS: usize = 24;
const SECONDS: f64 = 4.0;

/// Noisy measurements of a linear function, as computed floats.
fn measurements() -> Vec<([f64; FEATURES], f64)> {
    let mut state = 7_u64;
    let mut next = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };
    let point = |_| {
        let features: [f64; FEATURES] = std::array::from_fn(|_| next());
        (features, features.iter().sum::<f64>() + next())
    };
    (0..POINTS).map(point).collect()
}

fn fit_through_abs(points: &[([f64; FEATURES], f64)]) -> Rational {
    let problem = lp! {
        var w[k in 0..FEATURES]: free;
        minimize sum(abs(sum(x[k] * w[k] for k in 0..FEATURES) - y) for (x, y) in points);
    };
    problem.solve().unwrap().objective()
}

fn fit_with_two_rows(points: &[([f64; FEATURES], f64)]) -> Rational {
    let problem = lp! {
        var w[k in 0..FEATURES]: free;
        var miss[i in 0..POINTS];
        let error[i in 0..POINTS] = sum(points[i].0[k] * w[k] for k in 0..FEATURES) - points[i].1;
        minimize sum(miss);
        subject to over[i in 0..POINTS]: miss[i] >= error[i]; under[i in 0..POINTS]: miss[i] >= -error[i];
    };
    problem.solve().unwrap().objective()
}

fn fit_with_two_columns(points: &[([f64; FEATURES], f64)]) -> Rational {
    let problem = lp! {
        var w[k in 0..FEATURES]: free;
        var over[i in 0..POINTS], under[i in 0..POINTS];
        minimize sum(over) + sum(under);
        subject to
            split[i in 0..POINTS]: sum(points[i].0[k] * w[k] for k in 0..FEATURES) - points[i].1 == over[i] - under[i];
    };
    problem.solve().unwrap().objective()
}

fn price(period: usize) -> f64 {
    (10 + period * 7 % 13) as f64 / 100.0
}

fn add_store(model: &mut Model, store: usize) -> Family<usize, Variable> {
    let part = lp! {
        extend model named store;
        var fill[t in 0..PERIODS] in -2..=2;
        var level[t in 0..=PERIODS] in 0..=5 + {store % 7};
        minimize sum(price(t) * fill[t] for t in 0..PERIODS);
        subject to
            empty: level[0] == 0;
            balance[t in 0..PERIODS]: level[t + 1] == level[t] + 0.9 fill[t];
    };
    part.fill
}

fn in_parts(stores: usize) -> Model {
    let mut model = Model::new();
    let fills: Vec<_> = (0..stores).map(|store| add_store(&mut model, store)).collect();
    lp! {
        extend &mut model;
        use fills;
        subject to grid[t in 0..PERIODS]: sum(fill[t] for fill in &fills) <= stores;
    };
    model
}

/// Builds the model, and returns the means to solve it.
fn in_one(stores: usize) -> impl FnOnce() -> Rational {
    let problem = lp! {
        var fill[s in 0..stores, t in 0..PERIODS] in -2..=2;
        var level[s in 0..stores, t in 0..=PERIODS] in 0..=5 + {s % 7};
        minimize sum(price(t) * fill[s, t] for s in 0..stores, t in 0..PERIODS);
        subject to
            empty[s in 0..stores]: level[s, 0] == 0;
            balance[s in 0..stores, t in 0..PERIODS]: level[s, t + 1] == level[s, t] + 0.9 fill[s, t];
            grid[t in 0..PERIODS]: sum(fill[s, t] for s in 0..stores) <= stores;
    };
    move || problem.solve().unwrap().objective()
}

fn main() {
    let points = measurements();
    let fits = [fit_through_abs, fit_with_two_rows, fit_with_two_columns];
    let [abs, rows, columns] = fits.map(|fit| fit(&points));
    assert!(abs == rows && abs == columns);
    let [mut abs, mut rows, mut columns] = fits.map(|fit| {
        let points = &points;
        move || drop(black_box(fit(points)))
    });
    let [abs, rows, columns] = race(SECONDS, [&mut abs, &mut rows, &mut columns]);
    println!(
        "| L1 fit of {POINTS} points, by hand with | ms | Through `abs`, ms | Ratio |\n| --- | ---: | ---: | ---: |"
    );
    for (name, seconds) in [("Two rows a point", rows), ("Two variables a point", columns)] {
        println!("| {name} | {:.0} | {:.0} | {:.2} |", seconds * 1e3, abs * 1e3, abs / seconds);
    }

    assert_eq!(in_parts(10).solve().unwrap().objective(), in_one(10)());
    println!(
        "\n| Parts | In parts, ms | As one model, ms | Ratio |\n| ---: | ---: | ---: | ---: |"
    );
    for stores in [100, 1_000, 10_000] {
        let [parts, one] = race(
            SECONDS / 2.0,
            [&mut || drop(black_box(in_parts(stores))), &mut || drop(black_box(in_one(stores)))],
        );
        println!("| {stores} | {:.2} | {:.2} | {:.2} |", parts * 1e3, one * 1e3, parts / one);
    }
}
