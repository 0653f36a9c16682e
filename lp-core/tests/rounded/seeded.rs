//! A clean model in `z`, restated in more variables by `z = w x` with a random `w` in floats. Its
//! rows are then dependent but for rounding, and it is meant to have the clean model's verdict.

use lp_core::{Expression, Model, Options, Variable};

use crate::{Verdict, agree, verified};

struct Random(u64);

impl Random {
    /// From -1 to 1.
    fn float(&mut self) -> f64 {
        self.0 =
            (self.0 ^ self.0 >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9).wrapping_add(0x9E37_79B9);
        (self.0 >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    }

    fn wholes(&mut self, count: usize, largest: f64) -> Vec<f64> {
        (0..count).map(|_| (largest * self.float()).round()).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Inequalities,
    /// With some equalities, one of which follows from the others.
    Equalities,
    /// Each free variable is the difference of two that are not negative.
    NonNegative,
    /// With integers beside the free variables.
    Mixed,
}

fn models(seed: u64, shape: Shape, digits: usize) -> [Model; 2] {
    let random = &mut Random(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let (rank, columns) = [(2, 3), (3, 5), (4, 9), (5, 6)][seed as usize % 4];
    let mut rows: Vec<_> = (0..2 * rank + 2)
        .map(|_| {
            (random.wholes(rank, 5.0), random.wholes(2, 3.0), (9.0 * random.float() + 4.0).round())
        })
        .collect();
    if shape == Shape::Equalities {
        let sum = rows[0].0.iter().zip(&rows[1].0).map(|(one, other)| one + other).collect();
        rows[2] = (sum, vec![0.0; 2], rows[0].2 + rows[1].2);
    }
    let costs = (random.wholes(rank, 5.0 * (seed % 3).min(1) as f64), random.wholes(2, 5.0));
    let identity: Vec<Vec<f64>> =
        (0..rank).map(|i| (0..rank).map(|j| f64::from(u8::from(i == j))).collect()).collect();
    // Whole entries on the diagonal keep `w` well conditioned, so that `x` is no larger than `z`.
    let w: Vec<Vec<f64>> = (0..rank)
        .map(|i| (0..columns).map(|j| random.float() + 3.0 * f64::from(u8::from(i == j))).collect())
        .collect();

    [identity, w].map(|matrix| {
        let mut model = Model::new();
        let x: Vec<Expression> = (0..matrix[0].len())
            .map(|_| match shape {
                Shape::NonNegative => model.add_variable("", 0..) - model.add_variable("", 0..),
                _ => model.add_variable("", ..).into(),
            })
            .collect();
        let integers: Vec<Variable> = (0..if shape == Shape::Mixed { 2 } else { 0 })
            .map(|_| model.add_integer("", 0..=3))
            .collect();
        let sum = |of_z: &[f64], of_integers: &[f64]| {
            let mut sum: Expression =
                integers.iter().zip(of_integers).map(|(&integer, &weight)| integer * weight).sum();
            for (j, x) in x.iter().enumerate() {
                let product: f64 =
                    of_z.iter().zip(&matrix).map(|(weight, row)| weight * row[j]).sum();
                sum += x.clone() * format!("{product:.*e}", digits - 1).parse::<f64>().unwrap();
            }
            sum
        };
        for (place, (of_z, of_integers, side)) in rows.iter().enumerate() {
            let (sum, is_equal) = (sum(of_z, of_integers), shape == Shape::Equalities && place < 3);
            model.add_constraint(
                "",
                if is_equal { sum.equal_to(*side) } else { sum.at_most(*side) },
            );
        }
        model.minimize(sum(&costs.0, &costs.1));
        model
    })
}

fn check(shape: Shape) {
    let (mut counts, mut wrong) = ([0; 3], Vec::new());
    // The margin of an equality does not grow with its terms, so seven digits need a wider one there.
    let of_seven = if shape == Shape::Equalities { 1e-4 } else { 1e-6 };
    for (digits, tolerance) in [(17, 1e-9), (10, 1e-7), (7, of_seven)] {
        for seed in 0..std::env::var("SEEDS").map_or(60, |count| count.parse().unwrap()) {
            let [clean, mut rounded] = models(seed, shape, digits);
            rounded.set_tolerance(tolerance).unwrap();
            let meant = verified(&clean, &Options::new());
            let found = match rounded.solve() {
                // Integers may stand in the way for a reason that no short proof shows.
                Err(lp_core::Error::Infeasible(_)) if shape == Shape::Mixed => Verdict::Infeasible,
                _ => verified(&rounded, &Options::new()),
            };
            if !agree(&found, &meant, 100.0 * tolerance) {
                wrong.push(format!("seed {seed}, {digits} digits: {found:.3?} for {meant:.3?}"));
            }
            counts[match meant {
                Verdict::Optimal(_) => 0,
                Verdict::Infeasible => 1,
                Verdict::Unbounded => 2,
            }] += 1;
        }
    }
    assert!(wrong.is_empty(), "{} wrong: {:#?}", wrong.len(), &wrong[..wrong.len().min(8)]);
    assert!(counts.iter().all(|&count| count > 0), "{counts:?}");
}

#[test]
fn inequalities_get_the_clean_verdict() {
    check(Shape::Inequalities);
}

#[test]
fn dependent_equalities_get_the_clean_verdict() {
    check(Shape::Equalities);
}

#[test]
fn variables_with_one_bound_get_the_clean_verdict() {
    check(Shape::NonNegative);
}

#[test]
fn integer_models_get_the_clean_verdict() {
    check(Shape::Mixed);
}
