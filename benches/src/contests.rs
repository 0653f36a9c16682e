//! Small models, each built from `f64` data and solved twice: through `lp!` and through microlp.

use inline_lp::lp;
use microlp::ComparisonOp::{Eq, Ge, Le};
use microlp::OptimizationDirection::{Maximize, Minimize};
use microlp::Problem;

use crate::generate::Random;
use crate::peers::microlp_optimum;
use crate::{battery, diet, transport};

/// A race goes through several models of a kind, so that no branch is learnt by heart.
const SEEDS: usize = 16;

/// Builds the model of a seed, solves it and reads its objective.
pub type Entrant = Box<dyn Fn(usize) -> f64>;

pub struct Contest {
    pub name: &'static str,
    pub models: usize,
    pub ours: Entrant,
    pub microlp: Entrant,
}

fn contest<T: 'static>(
    name: &'static str,
    models: usize,
    data: impl Fn(&mut Random) -> T,
    ours: fn(&T) -> f64,
    theirs: fn(&T) -> Problem,
) -> Contest {
    let [our_data, their_data] = [(); 2]
        .map(|()| (0..models as u64).map(|seed| data(&mut Random(seed))).collect::<Vec<T>>());
    let microlp = move |seed: usize| {
        microlp_optimum(&theirs(&their_data[seed])).expect("microlp solves these")
    };
    Contest {
        name,
        models,
        ours: Box::new(move |seed| ours(&our_data[seed])),
        microlp: Box::new(microlp),
    }
}

pub fn all() -> Vec<Contest> {
    let dense = |name, rows, columns, entry: fn(&mut Random) -> f64| {
        contest(
            name,
            SEEDS,
            |random| Dense::new(rows, columns, random, entry),
            Dense::solve,
            Dense::for_microlp,
        )
    };
    let digit = |random: &mut Random| random.between(1, 9) as f64;
    vec![
        dense("3x2, integers to 9", 3, 2, digit),
        dense("5x5, integers to 9", 5, 5, digit),
        dense("10x10, integers to 9", 10, 10, digit),
        dense("20x20, integers to 9", 20, 20, digit),
        dense("20x20, prices such as 37.25", 20, 20, |random| {
            random.between(100, 9999) as f64 / 100.0
        }),
        dense("50x50, integers to 99", 50, 50, |random| random.between(1, 99) as f64),
        dense("20x20, floats of 17 digits", 20, 20, |random| {
            (random.between(1000, 99_999) as f64).sqrt() / 31.0
        }),
        contest(
            "Diet example",
            1,
            |_| (diet::foods(), diet::needs()),
            |(foods, needs)| diet::cheapest(foods, needs).unwrap().cost.to_f64(),
            diet_for_microlp,
        ),
        contest(
            "Transport example",
            1,
            |_| transport::network(),
            |network| transport::cheapest(network).unwrap().cost.to_f64(),
            transport_for_microlp,
        ),
        contest(
            "Battery example",
            1,
            |_| (battery::battery(), battery::day()),
            |(battery, day)| battery::schedule(battery, day).unwrap().bill,
            battery_for_microlp,
        ),
        contest("Knapsack, 30 items", SEEDS, Knapsack::new, Knapsack::solve, Knapsack::for_microlp),
        contest(
            "Assignment, 8x8",
            SEEDS,
            |random| [[(); 8]; 8].map(|row| row.map(|()| random.between(1, 99) as f64)),
            assign,
            assignment_for_microlp,
        ),
        contest("Sudoku, 32 clues", 1, |_| EASY_SUDOKU, sudoku, sudoku_for_microlp),
        contest("Sudoku, 21 clues", 1, |_| HARD_SUDOKU, sudoku, sudoku_for_microlp),
    ]
}

/// Maximise `c x` with `a x <= b`.
struct Dense {
    a: Vec<Vec<f64>>,
    b: Vec<f64>,
    c: Vec<f64>,
}

impl Dense {
    fn new(
        rows: usize,
        columns: usize,
        random: &mut Random,
        entry: fn(&mut Random) -> f64,
    ) -> Self {
        let mut vector = |length: usize| (0..length).map(|_| entry(random)).collect::<Vec<f64>>();
        let (a, c): (Vec<Vec<f64>>, _) =
            ((0..rows).map(|_| vector(columns)).collect(), vector(columns));
        // Sides near each row's sum make many rows bind, which is the hard case for exact arithmetic.
        let b = a
            .iter()
            .zip(vector(rows))
            .map(|(row, extra)| (row.iter().sum::<f64>() + extra).round())
            .collect();
        Self { a, b, c }
    }

    fn solve(&self) -> f64 {
        let (Self { a, b, c }, m, n) = (self, self.b.len(), self.c.len());
        let problem = lp! {
            var x[j in 0..n];
            maximize sum(c[j] * x[j] for j in 0..n);
            subject to
                row[i in 0..m]: sum(a[i][j] * x[j] for j in 0..n) <= b[i];
        };
        problem.solve().unwrap().objective().to_f64()
    }

    fn for_microlp(&self) -> Problem {
        let mut problem = Problem::new(Maximize);
        let x: Vec<_> =
            self.c.iter().map(|&cost| problem.add_var(cost, (0.0, f64::INFINITY))).collect();
        self.a.iter().zip(&self.b).for_each(|(row, &side)| {
            problem.add_constraint(x.iter().copied().zip(row.iter().copied()), Le, side)
        });
        problem
    }
}

fn diet_for_microlp((foods, needs): &(Vec<diet::Food>, Vec<diet::Need>)) -> Problem {
    let mut problem = Problem::new(Minimize);
    let eat: Vec<_> = foods
        .iter()
        .map(|food| problem.add_var(food.price, (0.0, food.most_servings.into())))
        .collect();
    for (n, need) in needs.iter().enumerate() {
        for (relation, side) in
            [(Ge, need.least), (Le, need.most)].into_iter().filter(|(_, side)| side.is_finite())
        {
            problem.add_constraint(
                eat.iter().zip(foods).map(|(&eat, food)| (eat, food.nutrients[n])),
                relation,
                side,
            );
        }
    }
    problem
}

pub fn transport_for_microlp(network: &transport::Network) -> Problem {
    let mut problem = Problem::new(Minimize);
    let ship: Vec<_> = network
        .cost
        .values()
        .map(|&cost| (problem.add_var(cost, (0.0, f64::INFINITY)), 1.0))
        .collect();
    let markets = network.need.len();
    network
        .capacity
        .values()
        .zip(ship.chunks(markets))
        .for_each(|(&most, routes)| problem.add_constraint(routes, Le, most));
    network.need.values().enumerate().for_each(|(market, &least)| {
        problem.add_constraint(ship[market..].iter().step_by(markets), Ge, least)
    });
    problem
}

pub fn battery_for_microlp((battery, day): &(battery::Battery, Vec<battery::Period>)) -> Problem {
    let mut problem = Problem::new(Minimize);
    // microlp's objective has no constant, so a fixed variable carries it.
    problem.add_var(day.iter().map(|period| period.price * period.load).sum(), (1.0, 1.0));
    let mut level = problem.add_var(0.0, (0.0, battery.capacity));
    problem.add_constraint([(level, 1.0)], Eq, battery.level);
    for period in day {
        let [charge, discharge] =
            [period.price, -period.price].map(|cost| problem.add_var(cost, (0.0, battery.rate)));
        let next = problem.add_var(0.0, (0.0, battery.capacity));
        problem.add_constraint(
            [(level, -1.0), (charge, -battery.efficiency), (discharge, 1.0), (next, 1.0)],
            Eq,
            0.0,
        );
        problem.add_constraint([(charge, 1.0), (discharge, -1.0)], Ge, -period.load);
        level = next;
    }
    problem.add_constraint([(level, 1.0)], Ge, battery.level);
    problem
}

struct Knapsack {
    /// Weight and value.
    items: Vec<(f64, f64)>,
    capacity: f64,
}

impl Knapsack {
    fn new(random: &mut Random) -> Self {
        let items: Vec<(f64, f64)> =
            (0..30).map(|_| (random.between(5, 99) as f64, random.between(5, 99) as f64)).collect();
        Self { capacity: (items.iter().map(|item| item.0).sum::<f64>() / 2.0).floor(), items }
    }

    fn solve(&self) -> f64 {
        let (items, n) = (&self.items, self.items.len());
        let problem = lp! {
            var take[i in 0..n]: binary;
            maximize sum(items[i].1 * take[i] for i in 0..n);
            subject to sum(items[i].0 * take[i] for i in 0..n) <= self.capacity;
        };
        problem.solve().unwrap().objective().to_f64()
    }

    fn for_microlp(&self) -> Problem {
        let mut problem = Problem::new(Maximize);
        let weights: Vec<_> = self
            .items
            .iter()
            .map(|&(weight, value)| (problem.add_binary_var(value), weight))
            .collect();
        problem.add_constraint(weights, Le, self.capacity);
        problem
    }
}

fn assign(cost: &[[f64; 8]; 8]) -> f64 {
    let problem = lp! {
        var does[w in 0..8, j in 0..8]: binary;
        minimize sum(cost[w][j] * does[w, j] for w in 0..8 for j in 0..8);
        subject to
            worker[w in 0..8]: sum(does[w, j] for j in 0..8) == 1;
            job[j in 0..8]: sum(does[w, j] for w in 0..8) == 1;
    };
    problem.solve().unwrap().objective().to_f64()
}

fn assignment_for_microlp(cost: &[[f64; 8]; 8]) -> Problem {
    let mut problem = Problem::new(Minimize);
    let does = cost.map(|row| row.map(|cost| (problem.add_binary_var(cost), 1.0)));
    for line in 0..8 {
        problem.add_constraint(does[line], Eq, 1.0);
        problem.add_constraint(does.map(|row| row[line]), Eq, 1.0);
    }
    problem
}

/// The first yields to singles alone; the second is Arto Inkala's of 2012, which needs search.
const EASY_SUDOKU: &[u8; 81] =
    b"003020600900305001001806400008102900700000008006708200002609500800203009005010300";
const HARD_SUDOKU: &[u8; 81] =
    b"800000000003600000070090200050007000000045700000100030001000068008500010090000400";

/// The cells of row, column or box `group`, from 0 to 26.
fn cells_of(group: usize) -> [usize; 9] {
    let line = group % 9;
    std::array::from_fn(|k| {
        [9 * line + k, 9 * k + line, 27 * (line / 3) + 3 * (line % 3) + 9 * (k / 3) + k % 3]
            [group / 9]
    })
}

/// The objective spells the first five cells, so that there is an answer to compare.
fn spelling_weight(cell: usize, digit: usize) -> f64 {
    if cell < 5 { (digit * 10_usize.pow(cell as u32)) as f64 } else { 0.0 }
}

fn sudoku(clues: &&[u8; 81]) -> f64 {
    let problem = lp! {
        var has[cell in 0..81, digit in 1..=9]: binary;
        minimize sum(spelling_weight(cell, digit) * has[cell, digit] for cell in 0..5 for digit in 1..=9);
        subject to
            filled[cell in 0..81]: sum(has[cell, digit] for digit in 1..=9) == 1;
            once[group in 0..27, digit in 1..=9]: sum(has[cell, digit] for cell in cells_of(group)) == 1;
            clue[cell in 0..81 if clues[cell] != b'0']: has[cell, usize::from(clues[cell] - b'0')] == 1;
    };
    problem.solve().unwrap().objective().to_f64()
}

fn sudoku_for_microlp(clues: &&[u8; 81]) -> Problem {
    let mut problem = Problem::new(Minimize);
    let has: [[_; 9]; 81] = std::array::from_fn(|cell| {
        std::array::from_fn(|digit| (problem.add_binary_var(spelling_weight(cell, digit + 1)), 1.0))
    });
    has.iter().for_each(|digits| problem.add_constraint(digits, Eq, 1.0));
    for (group, digit) in (0..27).flat_map(|group| (0..9).map(move |digit| (group, digit))) {
        problem.add_constraint(cells_of(group).map(|cell| has[cell][digit]), Eq, 1.0);
    }
    for (digits, clue) in has.iter().zip(clues.iter()).filter(|(_, clue)| **clue != b'0') {
        problem.add_constraint([digits[usize::from(clue - b'1')]], Eq, 1.0);
    }
    problem
}
