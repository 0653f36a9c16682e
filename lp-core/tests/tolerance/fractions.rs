//! Seeded models of small fractions, and the same models as a program would compute them.

use lp_core::{Expression, Model, Rational, Variable};

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, count: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        ((mixed ^ mixed >> 29) >> 8) as i64 % count
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arithmetic {
    Exact,
    F64,
    F32,
    WidenedF32,
    TenDigits,
}

pub const ROUNDED: [Arithmetic; 4] =
    [Arithmetic::F64, Arithmetic::F32, Arithmetic::WidenedF32, Arithmetic::TenDigits];

impl Arithmetic {
    /// A sum of quotients.
    pub fn sum(self, quotients: &[(i64, i64)]) -> Rational {
        let double: f64 = quotients.iter().map(|&(p, q)| p as f64 / q as f64).sum();
        let single: f32 = quotients.iter().map(|&(p, q)| p as f32 / q as f32).sum();
        match self {
            Self::Exact => quotients.iter().map(|&(p, q)| Rational::new(p, q)).sum(),
            Self::F64 => double.try_into().unwrap(),
            Self::F32 => single.try_into().unwrap(),
            Self::WidenedF32 => f64::from(single).try_into().unwrap(),
            Self::TenDigits => format!("{double:.9e}").parse().unwrap(),
        }
    }

    pub fn tolerance(self) -> f64 {
        match self {
            Self::Exact | Self::F64 => 1e-9,
            Self::TenDigits => 1e-7,
            Self::F32 | Self::WidenedF32 => 1e-5,
        }
    }

    /// To which the objective is that of the fractions.
    pub fn digits(self) -> i32 {
        match self {
            Self::Exact | Self::F64 => 9,
            Self::TenDigits => 8,
            Self::F32 | Self::WidenedF32 => 5,
        }
    }
}

/// More rows are tight at one point than there are variables, so rounding tends to part them.
/// One model in five is infeasible, and one in ten has a variable that runs away.
pub fn tight_model(seed: u64, has_integers: bool, arithmetic: Arithmetic) -> Model {
    let (random, mut model) = (&mut Random(seed), Model::new());
    let mut columns: Vec<(Variable, i64)> = Vec::new();
    let mut objective = Expression::from(0);
    for index in 0..2 + random.below(4) {
        let variable = match has_integers && (index == 0 || random.below(2) == 0) {
            true => model.add_integer(format!("x{index}"), 0..=5),
            false => model.add_variable(format!("x{index}"), 0..=5),
        };
        columns.push((variable, random.below(5)));
        objective += variable * (random.below(9) - 3);
    }
    if random.below(10) == 0 {
        objective += model.add_variable("runaway", 0..);
    }
    model.maximize(objective + 20);
    let is_infeasible = random.below(5) == 0;
    for index in 0..2 + random.below(6) {
        let (mut sum, mut side) = (Expression::from(0), Vec::new());
        for &(variable, value) in &columns {
            let (p, q) = (random.below(6) - 1, [1, 3, 7][random.below(3) as usize]);
            sum += arithmetic.sum(&[(p, q)]) * variable;
            side.push((p * value, q));
        }
        let at = arithmetic.sum(&side);
        if is_infeasible && index == 0 {
            model.add_constraint("below", sum.clone().at_most(at.clone()));
            side.push((1, 7));
            model.add_constraint("above", sum.at_least(arithmetic.sum(&side)));
            continue;
        }
        let comparison = match random.below(3) {
            0 => sum.at_most(at),
            1 => sum.at_least(at),
            _ => sum.equal_to(at),
        };
        model.add_constraint(format!("r{index}"), comparison);
    }
    model
}

/// Transport from shares of one total to shares of another.
pub fn transport(seed: u64, arithmetic: Arithmetic) -> Model {
    let (random, mut model) = (&mut Random(seed), Model::new());
    let [supply, demand] = [4, 6].map(|count| {
        let weights: Vec<i64> = (0..count).map(|_| 1 + random.below(99)).collect();
        let total = weights.iter().sum();
        weights.iter().map(|&weight| arithmetic.sum(&[(weight, total)])).collect::<Vec<_>>()
    });
    let ship: Vec<Vec<Variable>> = (0..supply.len())
        .map(|i| (0..demand.len()).map(|j| model.add_variable(format!("t{i}_{j}"), 0..)).collect())
        .collect();
    model.minimize(ship.iter().flatten().map(|&x| x * (1 + random.below(20))).sum::<Expression>());
    for (from, share) in ship.iter().zip(supply) {
        model.add_constraint("", from.iter().copied().sum::<Expression>().equal_to(share));
    }
    for (to, share) in demand.into_iter().enumerate() {
        let arriving: Expression = ship.iter().map(|from| from[to]).sum();
        model.add_constraint("", arriving.equal_to(share));
    }
    model
}
