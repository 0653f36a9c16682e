//! Global constraints and products against the same models by hand, and how lowering grows.
//!
//! `cargo run --release --bin logic -- SEED`

use std::hint::black_box;

use inline_lp::{Expression, Format, Model, lp};
use inline_lp_benches::timing::{race, time};
use inline_lp_benches::{Fallible, assert_agree, peers};

const SECONDS: f64 = 1.0;
/// The time of one search varies much, so each row adds up those of several models.
const MODELS: usize = 5;

/// A puzzle with 21 clues, and one with 32.
const SUDOKUS: [&str; 2] = [
    "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..",
    "..3.2.6..9..3.5..1..18.64....81.29..7.......8..67.82....26.95..8..2.3..9..5.1.3..",
];

struct Random(u64);

impl Random {
    fn within(&mut self, least: usize, most: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        least + (self.0 >> 33) as usize % (most - least + 1)
    }

    fn list(&mut self, count: usize, least: usize, most: usize) -> Vec<usize> {
        (0..count).map(|_| self.within(least, most)).collect()
    }
}

/// Builds a model anew for each solve, so that building is timed too.
type Formulation = Box<dyn Fn() -> Model>;

/// The one with the construct, and then those by hand.
type Formulations = Vec<Formulation>;

fn queens(n: usize) -> Formulations {
    let global = move || {
        lp! {
            var q[i in 0..n]: integer in 0..=n - 1;
            all_different(q); all_different(q[i] + i for i in 0..n); all_different(q[i] - i for i in 0..n);
        }
        .into_model()
    };
    let squares = move || {
        lp! {
            var on[r in 0..n, c in 0..n]: binary;
            [k in 0..n]: sum(on[k, _]) == 1;
            [k in 0..n]: sum(on[_, k]) == 1;
            [d in 1..2 * n - 2]: sum(on[r, d - r] for r in 0..n if r <= d && d - r < n) <= 1;
            [d in 1..2 * n - 2]: sum(on[r, r + n - 1 - d] for r in 0..n if r + n > d && r <= d) <= 1;
        }
        .into_model()
    };
    vec![Box::new(global), Box::new(squares)]
}

/// The puzzle with its digits moved on, which changes the search but not the difficulty.
fn sudoku(puzzle: &str, shift: usize) -> Formulations {
    let digits =
        puzzle.chars().enumerate().filter_map(|(cell, digit)| Some((cell, digit.to_digit(10)?)));
    let clues: Vec<_> = digits
        .map(|(cell, digit)| (cell / 9, cell % 9, (digit as usize + shift) % 9 + 1))
        .collect();
    let copy = clues.clone();
    let global = move || {
        lp! {
            var x[r in 0..9, c in 0..9]: integer in 1..=9;
            for k in 0..9 {
                all_different(x[k, _]);
                all_different(x[_, k]);
                all_different(x[k / 3 * 3 + i / 3, k % 3 * 3 + i % 3] for i in 0..9);
            }
            for &(r, c, digit) in &clues { x[r, c] == digit; }
        }
        .into_model()
    };
    let cubes = move || {
        lp! {
            var is[r in 0..9, c in 0..9, d in 0..9]: binary;
            for k in 0..9, d in 0..9 {
                sum(is[k, d, i] for i in 0..9) == 1;
                sum(is[k, i, d] for i in 0..9) == 1;
                sum(is[i, k, d] for i in 0..9) == 1;
                sum(is[k / 3 * 3 + i / 3, k % 3 * 3 + i % 3, d] for i in 0..9) == 1;
            }
            for &(r, c, digit) in &copy { is[r, c, digit - 1] == 1; }
        }
        .into_model()
    };
    vec![Box::new(global), Box::new(cubes)]
}

/// Plants with a fixed charge in each period, and stock between the periods.
fn fixed_charge(random: &mut Random) -> Formulations {
    let (plants, periods) = (0..8, 0..12);
    let data = [
        random.list(8, 200, 900),
        random.list(8, 2, 9),
        random.list(8, 40, 120),
        random.list(12, 100, 300),
    ];
    let formulation = |has_products: bool| -> Formulation {
        let ([fixed, rate, most, need], plants, periods) =
            (data.clone(), plants.clone(), periods.clone());
        Box::new(move || {
            lp! {
                var make[p in plants, t in periods] in 0..=most[p];
                var on[p in plants, t in periods]: binary;
                var stock[t in periods];
                let made[p in plants, t in periods] = if has_products { on[p, t] * make[p, t] } else { make[p, t] };
                minimize sum(fixed[p] * on[p, t] + rate[p] * made[p, t] for p in plants for t in periods) + 3 sum(stock);
                [t in periods]: (if t > 0 { stock[t - 1] }) + sum(made[_, t]) == need[t] + stock[t];
                [p in plants, t in periods if !has_products]: make[p, t] <= most[p] * on[p, t];
            }
            .into_model()
        })
    };
    vec![formulation(true), formulation(false)]
}

/// Sellers whose price changes from band to band, and buyers that each can reach some of them.
fn tariff(random: &mut Random) -> Formulations {
    const SELLERS: usize = 20;
    const BANDS: usize = 5;
    let line = |_| {
        let mut points = vec![(0, 0)];
        for band in 0..BANDS {
            let (length, price) = (random.within(10, 30), random.within(20, 30) - 3 * band);
            points.push((points[band].0 + length, points[band].1 + length * price));
        }
        points
    };
    let lines: Vec<Vec<(usize, usize)>> = (0..SELLERS).map(line).collect();
    let (need, fare) = (random.list(10, 40, 110), random.list(10 * SELLERS, 1, 12));
    let formulation = |style: usize| -> Formulation {
        let (lines, need, fare, sellers) = (lines.clone(), need.clone(), fare.clone(), 0..SELLERS);
        Box::new(move || {
            let mut problem = lp! {
                var ship[s in sellers, b in 0..10];
                minimize sum(fare[10 * s + b] * ship[s, b] for s in sellers for b in 0..10);
                [b in 0..10]: sum(ship[_, b]) >= need[b];
            };
            let ship = problem.handles().ship;
            if style == 2 {
                lp! {
                    extend problem.model_mut();
                    use ship;
                    var part[s in sellers, k in 0..BANDS] in 0..=1;
                    var past[s in sellers, k in 1..BANDS]: binary;
                    minimize sum((lines[s][k + 1].1 - lines[s][k].1) * part[s, k] for s in sellers for k in 0..BANDS);
                    [s in sellers]: sum(ship[s, _]) == sum((lines[s][k + 1].0 - lines[s][k].0) * part[s, k] for k in 0..BANDS);
                    for s in sellers, k in 1..BANDS { part[s, k] <= past[s, k]; past[s, k] <= part[s, k - 1]; }
                };
                return problem.into_model();
            }
            lp! {
                extend problem.model_mut();
                use ship;
                var weight[s in sellers, k in 0..=BANDS];
                var band[s in sellers, k in 0..BANDS if style == 1]: binary;
                minimize sum(lines[s][k].1 * weight[s, k] for s in sellers for k in 0..=BANDS);
                for s in sellers {
                    sum(ship[s, _]) == sum(lines[s][k].0 * weight[s, k] for k in 0..=BANDS);
                    sum(weight[s, _]) == 1;
                    if style == 0 {
                        sos2(weight[s, _]);
                    } else {
                        sum(band[s, _]) == 1;
                        [k in 0..=BANDS]: weight[s, k] <= sum(band[s, j] for j in 0..BANDS if j == k || j + 1 == k);
                    }
                }
            };
            problem.into_model()
        })
    };
    (0..3).map(formulation).collect()
}

fn compare(name: &str, instances: &[Formulations]) -> Fallible {
    let (mut totals, mut of_highs) = (vec![0.0; instances[0].len()], vec![0.0; instances[0].len()]);
    let path = std::env::temp_dir().join(format!("logic-{}.mps", std::process::id()));
    for formulations in instances {
        let optimum = formulations[0]().solve()?.objective();
        let solve = |place: usize| drop(black_box(formulations[place]().solve()));
        let mut ours = f64::INFINITY;
        for (place, by_hand) in formulations.iter().enumerate().skip(1) {
            assert_eq!(by_hand().solve()?.objective(), optimum, "{name}");
            let [construct, hand] = race(SECONDS / 2.0, [&mut || solve(0), &mut || solve(place)]);
            by_hand().write(Format::Mps)?.save(&path)?;
            let (seconds, objective) = peers::highs(&path)?;
            assert_agree(name, optimum.to_f64(), objective);
            (ours, totals[place], of_highs[place]) =
                (ours.min(construct), totals[place] + hand, of_highs[place] + seconds);
        }
        totals[0] += ours;
    }
    std::fs::remove_file(path)?;
    let best =
        (1..totals.len()).min_by(|&one, &other| totals[one].total_cmp(&totals[other])).unwrap_or(0);
    let [ours, hand, highs] = [totals[0], totals[best], of_highs[best]]
        .map(|seconds| 1e3 * seconds / instances.len() as f64);
    println!("| {name} | {ours:.2} | {hand:.2} | {:.2} | {highs:.1} |", ours / hand);
    Ok(())
}

/// Blocks in which only an LP finds the big M.
fn blocks(count: usize) -> Model {
    let (mut model, mut total) = (Model::new(), Expression::default());
    for _ in 0..count {
        let (x, y, on) =
            (model.add_variable("", ..), model.add_variable("", ..), model.add_binary(""));
        model.add_constraint("", (x + y).between(-5, 5));
        model.add_constraint("", (x - y).between(-5, 5));
        model.add_constraint("", x.at_most(1).when(on));
        total += x + on;
    }
    model.maximize(total);
    model
}

fn main() -> Fallible {
    let random = &mut Random(std::env::args().nth(1).map_or(Ok(11), |seed| seed.parse())?);
    println!(
        "| Model | ms | By hand, ms | Ratio | HiGHS on that, ms |\n| --- | ---: | ---: | ---: | ---: |"
    );
    compare("8 to 12 queens", &(8..8 + MODELS).map(queens).collect::<Vec<_>>())?;
    compare("28 to 32 queens", &(28..28 + MODELS).map(queens).collect::<Vec<_>>())?;
    for (puzzle, clues) in SUDOKUS.into_iter().zip([21, 32]) {
        compare(
            &format!("Sudoku, {clues} clues"),
            &(0..MODELS).map(|shift| sudoku(puzzle, shift)).collect::<Vec<_>>(),
        )?;
    }
    compare("Fixed charge", &(0..MODELS).map(|_| fixed_charge(random)).collect::<Vec<_>>())?;
    compare("Tariff", &(0..MODELS).map(|_| tariff(random)).collect::<Vec<_>>())?;

    println!("\n| Blocks | Lowering and writing, ms | Solving, ms |\n| ---: | ---: | ---: |");
    for count in [300, 1_000, 10_000] {
        let model = blocks(count);
        let ([writing], (solving, solution)) =
            (race(SECONDS / 2.0, [&mut || drop(model.write(Format::Mps))]), time(|| model.solve()));
        assert_eq!(solution?.objective(), 5 * count);
        println!("| {count} | {:.1} | {:.0} |", writing * 1e3, solving * 1e3);
    }
    Ok(())
}
