//! The model in floats, scaled by powers of two so that scaling itself rounds nothing.

use crate::engine::Status;
use crate::engine::sparse::Lists;
use crate::model::{Program, Sense};
use crate::number::Rational;

/// Sizes are held between this and its inverse, so that no product of two overflows.
const HUGE: f64 = 1e100;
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

/// The bounds and the cost of a variable, scaled.
#[derive(Clone, Copy)]
pub(crate) struct VariableData {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) cost: f64,
}

impl VariableData {
    pub(super) fn new(
        program: &Program,
        variable: usize,
        scale: f64,
        objective_scale: f64,
    ) -> Self {
        let bounds = program.bounds(variable);
        let mut data = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY, cost: 0.0 };
        if let Some(lower) = &bounds.lower {
            data.lower = approximate(lower) * scale;
        }
        if let Some(upper) = &bounds.upper {
            data.upper = approximate(upper) * scale;
        }
        if variable < program.columns.len() {
            let cost = approximate(&program.columns[variable].cost) * objective_scale / scale;
            data.cost = if program.sense == Sense::Maximize { -cost } else { cost };
        }
        data
    }

    #[inline]
    pub(super) fn resting(&self, status: Status) -> Status {
        status.resting(self.lower.is_finite(), self.upper.is_finite())
    }

    #[inline]
    pub(super) fn value(&self, status: Status) -> f64 {
        match status {
            Status::AtLower => self.lower,
            Status::AtUpper => self.upper,
            Status::Basic | Status::AtZero => 0.0,
        }
    }
}

/// A float near it, pulled into the range that the engine can work in.
#[inline]
pub(crate) fn approximate(value: &Rational) -> f64 {
    match value.roughly() {
        nearest if value.as_small().is_some() => nearest,
        nearest => nearest.abs().clamp(1.0 / HUGE, HUGE).copysign(nearest),
    }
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
    pub(crate) fn new(program: &Program) -> Self {
        let column_count = program.columns.len();
        let mut rows = Lists::with_capacity(program.rows.len(), program.terms.len());
        for row in 0..program.rows.len() {
            for term in program.row_terms(row) {
                rows.push(term.column, approximate(&term.coefficient));
            }
            rows.finish_list();
        }
        let shifts = balancing_shifts(&rows, column_count);
        let (scale, objective_scale) = scales(program, &shifts);
        for row in 0..rows.len() {
            for entry in rows.get_mut(row) {
                entry.value *= scale[column_count + row] / scale[entry.index];
            }
        }
        Self { columns: rows.transposed(column_count), rows, scale, objective_scale }
    }
}

/// The scale of each variable and of the objective, given an exponent for each that suits the matrix.
pub(super) fn scales(program: &Program, shifts: &[i32]) -> (Vec<f64>, f64) {
    let mut bounds = MeanExponent::default();
    for (variable, &shift) in shifts.iter().enumerate() {
        bounds.include(program.bounds(variable).lower.as_ref(), shift);
        bounds.include(program.bounds(variable).upper.as_ref(), shift);
    }
    let value_shift = bounds.shift_into_range(MOST_BOUND_EXPONENT);
    let (mut scale, mut costs) = (Vec::with_capacity(shifts.len()), MeanExponent::default());
    for &shift in shifts {
        if scale.len() < program.columns.len() {
            costs.include(Some(&program.columns[scale.len()].cost), -shift - value_shift);
        }
        scale.push(power_of_two(shift + value_shift));
    }
    (scale, power_of_two(costs.shift_into_range(MOST_COST_EXPONENT)))
}

/// Of the values that are not zero.
#[derive(Default)]
struct MeanExponent {
    sum: i64,
    count: i64,
}

impl MeanExponent {
    fn include(&mut self, value: Option<&Rational>, shift: i32) {
        if let Some(value) = value
            && !value.is_zero()
        {
            self.sum += i64::from(exponent(approximate(value)) + shift);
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
