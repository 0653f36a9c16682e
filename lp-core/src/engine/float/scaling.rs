//! The model in floats, scaled by powers of two so that scaling itself rounds nothing.

use super::problem::{Problem, VariableData};
use crate::engine::sparse::Lists;
use crate::model::Program;

/// The mean exponents of the bounds and of the costs are brought between zero and these, where
/// the engine's absolute tolerances suit them.
const MOST_BOUND_EXPONENT: i64 = 10;
const MOST_COST_EXPONENT: i64 = 2;

/// Variable `v` of the float model is `scale[v]` times that of the program, and a row reads
/// `Σ entry * column - activity = 0`.
pub(crate) struct Matrix {
    pub(crate) rows: Lists<f64>,
    pub(crate) columns: Lists<f64>,
    pub(crate) scale: Vec<f64>,
    /// The float objective is this multiple of the program's objective to minimise.
    pub(crate) objective_scale: f64,
}

#[inline]
pub(super) fn exponent(value: f64) -> i32 {
    (value.to_bits() >> 52 & 0x7FF) as i32 - 1023
}

#[inline]
pub(super) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-300, 300) + 1023) as u64) << 52)
}

impl Matrix {
    /// The matrix of a problem that has these scales, and its variables' data.
    pub(super) fn new(
        problem: Problem,
        (scale, objective_scale): (Vec<f64>, f64),
    ) -> (Self, Vec<VariableData>) {
        let columns = problem.rows.transposed(problem.column_count());
        (Self { rows: problem.rows, columns, scale, objective_scale }, problem.variables)
    }

    pub(super) fn of_program(program: &Program) -> (Self, Vec<VariableData>) {
        let mut problem = Problem::new(program);
        let scales = scale_problem(&mut problem);
        Self::new(problem, scales)
    }
}

/// Scales a problem, and returns the scale of each variable and of the objective.
pub(super) fn scale_problem(problem: &mut Problem) -> (Vec<f64>, f64) {
    let column_count = problem.column_count();
    let shifts = balancing_shifts(&problem.rows, column_count);
    let (scale, objective_scale) = scale_variables(&mut problem.variables, &shifts);
    for row in 0..problem.rows.len() {
        for entry in problem.rows.get_mut(row) {
            entry.value *= scale[column_count + row] / scale[entry.index];
        }
    }
    (scale, objective_scale)
}

/// As [`scale_problem`] for the variables alone, given an exponent for each that suits the matrix.
pub(super) fn scale_variables(variables: &mut [VariableData], shifts: &[i32]) -> (Vec<f64>, f64) {
    let (mut bounds, mut costs) = (MeanExponent::default(), MeanExponent::default());
    for (variable, &shift) in shifts.iter().enumerate() {
        bounds.include(variables[variable].lower, shift);
        bounds.include(variables[variable].upper, shift);
    }
    let value_shift = bounds.shift_into_range(MOST_BOUND_EXPONENT);
    let mut scale = Vec::with_capacity(shifts.len());
    for (variable, &shift) in shifts.iter().enumerate() {
        costs.include(variables[variable].cost, -shift - value_shift);
        scale.push(power_of_two(shift + value_shift));
    }
    let objective_scale = power_of_two(costs.shift_into_range(MOST_COST_EXPONENT));
    for (variable, &scale) in scale.iter().enumerate() {
        let VariableData { lower, upper, cost } = variables[variable];
        let (lower, upper, cost) = (lower * scale, upper * scale, cost * objective_scale / scale);
        variables[variable] = VariableData { lower, upper, cost };
    }
    (scale, objective_scale)
}

/// Of the values that are finite and not zero.
#[derive(Default)]
struct MeanExponent {
    sum: i64,
    count: i64,
}

impl MeanExponent {
    fn include(&mut self, value: f64, shift: i32) {
        if value.is_finite() && value != 0.0 {
            self.sum += i64::from(exponent(value) + shift);
            self.count += 1;
        }
    }

    /// The least shift that brings the mean between zero and `most`.
    fn shift_into_range(&self, most: i64) -> i32 {
        let mean = self.sum / self.count.max(1);
        (mean.clamp(0, most) - mean) as i32
    }
}

/// The least and the greatest of some exponents.
#[derive(Clone, Copy)]
struct Spread {
    least: i32,
    most: i32,
}

impl Spread {
    const EMPTY: Self = Self { least: i32::MAX, most: i32::MIN };

    #[inline(always)]
    fn include(&mut self, exponent: i32) {
        self.least = if exponent < self.least { exponent } else { self.least };
        self.most = if exponent > self.most { exponent } else { self.most };
    }

    /// The exponent to bring to zero: the middle one, or in the last pass the greatest.
    #[inline]
    fn centre(self, is_last_pass: bool) -> i32 {
        /// An entry further below the greatest is negligible, and must not drag the others out of range.
        const WIDEST: i32 = 24;
        match self {
            Self { least, most } if least > most => 0,
            Self { most, .. } if is_last_pass => most,
            Self { least, most } => (least.max(most - WIDEST) + most) >> 1,
        }
    }
}

/// An exponent for each column and row: geometric scaling, then each row's largest entry near one.
fn balancing_shifts(rows: &Lists<f64>, column_count: usize) -> Vec<i32> {
    /// Entries within this many doublings of one are left as they are.
    const WELL_SCALED: i32 = 3;
    /// One geometric pass settles a spread up to this; a wider one gets several.
    const NARROW: i32 = 10;
    const PASSES_IF_WIDE: usize = 4;
    let (mut shifts, mut all) = (vec![0; column_count + rows.len()], Spread::EMPTY);
    for entry in rows.entries() {
        all.include(exponent(entry.value));
    }
    if all.least >= -WELL_SCALED && all.most <= WELL_SCALED {
        return shifts;
    }
    let passes = if all.most - all.least > NARROW { PASSES_IF_WIDE } else { 1 };
    let mut of_columns = vec![Spread::EMPTY; column_count];
    for pass in 0..passes + 1 {
        for row in 0..rows.len() {
            let mut of_row = Spread::EMPTY;
            for entry in rows.get(row) {
                of_row.include(exponent(entry.value) - shifts[entry.index]);
            }
            let shift = -of_row.centre(pass == passes);
            for entry in rows.get(row) {
                of_columns[entry.index].include(exponent(entry.value) + shift);
            }
            shifts[column_count + row] = shift;
        }
        for column in 0..column_count {
            shifts[column] = of_columns[column].centre(pass == passes);
            of_columns[column] = Spread::EMPTY;
        }
    }
    shifts
}
