//! Seeded random models of the kinds that solvers get wrong.

use lp_core::Rational;

use crate::spec::{Column, Ends, Row, Spec};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Entries of 0 and ±1, with most rows tight at one point.
    Degenerate,
    /// Rows and columns scaled by up to 10⁹ either way.
    BadlyScaled,
    /// Computed floats, with sides that are off by a rounding error or so.
    Rounded,
    /// One row contradicts a sum of others, sometimes by very little.
    Infeasible,
    /// Few bounds, so that most have a ray.
    Unbounded,
    /// Bounded integer variables, with or without continuous ones.
    Integer,
}

pub const KINDS: [Kind; 6] = [
    Kind::Degenerate,
    Kind::BadlyScaled,
    Kind::Rounded,
    Kind::Infeasible,
    Kind::Unbounded,
    Kind::Integer,
];

pub struct Random(pub u64);

impl Random {
    /// From `least` to `most`, both included.
    pub fn between(&mut self, least: i64, most: i64) -> i64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let mixed = (self.0 ^ self.0 >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        least + ((mixed >> 16) % (most - least + 1) as u64) as i64
    }

    pub fn one_in(&mut self, count: i64) -> bool {
        self.between(1, count) == 1
    }

    fn power_of_ten(&mut self, least: i64, most: i64) -> Rational {
        format!("1e{}", self.between(least, most)).parse().unwrap()
    }

    fn coefficient(&mut self, kind: Kind) -> Rational {
        match kind {
            Kind::Degenerate => self.between(-1, 1).into(),
            Kind::Rounded => Rational::try_from(self.between(-30, 30) as f64 / 7.0).unwrap(),
            _ if self.one_in(4) => Rational::new(self.between(-999, 999), 100),
            _ => self.between(-9, 9).into(),
        }
    }

    /// Ends that hold `value`, often tightly.
    fn ends_around(&mut self, value: &Rational, looseness: i64, open_odds: i64) -> Ends {
        let mut end = |sign: i64| {
            (self.between(1, 10) > open_odds)
                .then(|| value + sign * self.between(-looseness, looseness).max(0))
        };
        Ends::new(end(-1), end(1))
    }
}

/// A model with up to `size` rows and columns, built around a point that is feasible at first.
pub fn generate(kind: Kind, size: i64, seed: u64) -> Spec {
    let random = &mut Random(seed);
    let (looseness, open_odds) = match kind {
        Kind::Degenerate => (1, 4),
        Kind::Unbounded => (5, 7),
        _ => (6, 3),
    };
    let point: Vec<Rational> =
        (0..random.between(1, size)).map(|_| random.between(-2, 4).into()).collect();
    let (sparsity, is_mixed) = (random.between(1, 1 + size / 6), random.one_in(2));
    let mut spec = Spec {
        maximize: random.one_in(2),
        constant: random.between(-3, 3).into(),
        columns: Vec::new(),
        rows: Vec::new(),
    };
    for value in &point {
        let integer = kind == Kind::Integer && !(is_mixed && random.one_in(3));
        let ends = random.ends_around(
            value,
            if integer { 3 } else { looseness },
            if integer { 0 } else { open_odds },
        );
        spec.columns.push(Column { ends, cost: random.coefficient(kind), integer });
    }
    for _ in 0..random.between(0, size) {
        let coefficients: Vec<Rational> = point
            .iter()
            .map(|_| if random.one_in(sparsity) { random.coefficient(kind) } else { 0.into() })
            .collect();
        let mut activity: Rational =
            coefficients.iter().zip(&point).map(|(coefficient, value)| coefficient * value).sum();
        match kind {
            Kind::Rounded => activity = Rational::try_from(activity.to_f64()).unwrap(),
            Kind::Integer if random.one_in(3) => {
                activity += Rational::new(random.between(-9, 9), 2)
            }
            _ => {}
        }
        spec.rows.push(Row {
            ends: random.ends_around(&activity, looseness, open_odds.max(4)),
            coefficients,
        });
    }
    if kind == Kind::Infeasible {
        contradict(&mut spec, random);
    }
    if kind == Kind::BadlyScaled || kind == Kind::Infeasible && random.one_in(3) {
        scale_badly(&mut spec, random);
    }
    spec
}

fn contradict(spec: &mut Spec, random: &mut Random) {
    let (mut coefficients, mut most) = (vec![Rational::ZERO; spec.columns.len()], Rational::ZERO);
    for row in &spec.rows {
        if let Some(upper) = &row.ends.upper {
            let weight = random.between(0, 3);
            coefficients
                .iter_mut()
                .zip(&row.coefficients)
                .for_each(|(sum, coefficient)| *sum += coefficient * weight);
            most += upper * weight;
        }
    }
    spec.rows.push(Row {
        ends: Ends::new(Some(most + random.power_of_ten(-25, 1)), None),
        coefficients,
    });
}

fn scale_badly(spec: &mut Spec, random: &mut Random) {
    let scale_ends = |ends: &mut Ends, factor: &Rational| {
        ends.lower.iter_mut().chain(&mut ends.upper).for_each(|end| *end *= factor)
    };
    for (index, column) in spec.columns.iter_mut().enumerate() {
        let factor = random.power_of_ten(-9, 9);
        scale_ends(&mut column.ends, &(1 / &factor));
        column.cost *= &factor * random.power_of_ten(-6, 6);
        spec.rows.iter_mut().for_each(|row| row.coefficients[index] *= &factor);
    }
    for row in &mut spec.rows {
        let factor = random.power_of_ten(-9, 9);
        scale_ends(&mut row.ends, &factor);
        row.coefficients.iter_mut().for_each(|coefficient| *coefficient *= &factor);
    }
    // One entry that no scaling brings into line with the rest.
    if let Some(row) = spec.rows.first_mut().filter(|_| random.one_in(2)) {
        row.coefficients[0] *= random.power_of_ten(-12, 12);
    }
}
