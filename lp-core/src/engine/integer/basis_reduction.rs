//! Lattice basis reduction (Lenstra, Lenstra and Lovász), for equalities with large weights, in the
//! manner of Aardal, Hurkens and Lenstra.
//!
//! A step from one integer point to another is measured by how much of each column's and each row's
//! range it takes. In a reduced basis the last steps are the longest, so few multiples of them fit,
//! and their coordinates are the ones to branch on. Floats choose the basis. Its coordinates are sums
//! with whole weights whatever they choose, so no solution is lost.

use super::float_program::Range;
use super::formulation::Formulation;
use super::lattice::{WIDE_COLUMNS, WholeSum};
use super::step::step_of;
use crate::engine::safe_rounding::EXACT_INTEGERS;
use crate::engine::{Budget, Limit};
use crate::model::{Program, Term};

/// A row's weights are large if one is this many of its steps, and the row's range is below this share of that.
const LARGE_WEIGHT: f64 = 20.0;
const NARROW: f64 = 0.05;
const MOST_ROWS: usize = 30;
/// The range that an equality counts as having, in its steps. No short step then breaks it.
const EQUALITY_WIDTH: f64 = 1e-2;
/// A wider column, or an unbounded one, counts as this wide.
const WIDEST: f64 = 1e5;
/// Lovász's constant: two neighbours swap if that shrinks the first one's square to this share.
const LOVASZ: f64 = 0.99;
/// The reduction ends early after this many products, or before a weight passes this.
const MOST_WORK: u64 = 40_000_000;
const LARGEST_WEIGHT: f64 = EXACT_INTEGERS / 2.0;
/// A row counts as at least this wide beside its largest weight, which floats can still resolve.
const NARROWEST: f64 = 1e-13;

/// A basis of the integer points. Whole numbers are held in floats, and are small enough to be exact.
struct Lattice {
    /// By column: what a unit of it takes of the range of each row.
    in_rows: Vec<Vec<f64>>,
    widths: Vec<f64>,
    steps: Vec<Vec<f64>>,
    /// The inverse of `steps`: for each, the weights of the columns in its coordinate.
    coordinates: Vec<Vec<f64>>,
    /// Gram and Schmidt's vectors for the steps before the one being reduced, and their squares.
    orthogonal: Vec<Vec<f64>>,
    squares: Vec<f64>,
    work: u64,
}

/// The sums in the order in which to branch on them, and the work. There are none without a narrow
/// row of large weights on a few integers.
pub(super) fn coordinates(
    formulation: &Formulation,
    budget: &Budget,
) -> Result<(Vec<WholeSum>, u64), Limit> {
    let program = &formulation.program;
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    for row in 0..program.rows.len() {
        budget.poll()?;
        if rows.len() < MOST_ROWS
            && let Some(width) = narrow_width(formulation, row)
        {
            let mut joined = columns.clone();
            for term in program.row_terms(row) {
                if !joined.contains(&term.column) {
                    joined.push(term.column);
                }
            }
            if WIDE_COLUMNS.contains(&joined.len()) {
                columns = joined;
                rows.push((row, width));
            }
        }
    }
    let mut lattice = Lattice::new(program, &rows, &columns);
    lattice.reduce(budget)?;
    let mut sums = Vec::new();
    for weights in lattice.coordinates.iter().rev() {
        let mut sum = WholeSum::new();
        for (&column, &weight) in columns.iter().zip(weights) {
            if weight != 0.0 {
                sum.push((column, (weight as i64).into()));
            }
        }
        assert!(!sum.is_empty(), "the coordinates of a basis are independent");
        sums.push(sum);
    }
    Ok((sums, lattice.work))
}

/// The range of a row of integers, if that is narrow beside its weights. A row that is also the
/// objective counts as one step wide, since the cutoff closes in on its side.
fn narrow_width(formulation: &Formulation, row: usize) -> Option<f64> {
    let program = &formulation.program;
    let (terms, mut range) = (program.row_terms(row), program.rows[row].bounds.width());
    let is_objective = || {
        let ratio = |term: &Term| program.columns[term.column].cost.checked_div(&term.coefficient);
        !program.columns[terms[0].column].cost.is_zero()
            && terms.iter().all(|term| ratio(term) == ratio(&terms[0]))
    };
    if !WIDE_COLUMNS.contains(&terms.len())
        || terms.iter().any(|term| !formulation.is_decision(term.column))
        || !range.is_finite() && !is_objective()
    {
        return None;
    }
    let (step, mut largest) = (step_of(terms)?.to_f64(), 0.0_f64);
    for term in terms {
        largest = largest.max(term.coefficient.to_f64().abs());
    }
    if step >= NARROWEST * largest && is_objective() {
        range = range.min(step);
    }
    let width = range.max(EQUALITY_WIDTH * step).max(NARROWEST * largest);
    (largest >= LARGE_WEIGHT * step && range <= NARROW * largest).then_some(width)
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    let mut sum = 0.0;
    for (a, b) in one.iter().zip(other) {
        sum += a * b;
    }
    sum
}

fn add_multiple(target: &mut [f64], multiple: f64, source: &[f64]) {
    for (own, value) in target.iter_mut().zip(source) {
        *own += multiple * value;
    }
}

impl Lattice {
    /// The unit steps. Each row comes with its width.
    fn new(program: &Program, rows: &[(usize, f64)], columns: &[usize]) -> Self {
        let (mut in_rows, mut widths, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for (place, &column) in columns.iter().enumerate() {
            let mut shares = Vec::new();
            for &(row, width) in rows {
                let term = program.row_terms(row).iter().find(|term| term.column == column);
                shares.push(term.map_or(0.0, |term| term.coefficient.to_f64() / width));
            }
            in_rows.push(shares);
            widths
                .push(Range::enclosing(&program.columns[column].bounds).width().clamp(1.0, WIDEST));
            steps.push(vec![0.0; columns.len()]);
            steps[place][place] = 1.0;
        }
        let (coordinates, orthogonal, squares) = (steps.clone(), Vec::new(), Vec::new());
        Self { in_rows, widths, steps, coordinates, orthogonal, squares, work: 0 }
    }

    /// What a step takes of each range. It is summed afresh, so that rounding errors do not pile up.
    fn measured(&self, place: usize) -> Vec<f64> {
        let mut shares = vec![0.0; self.in_rows[0].len()];
        for (column, &count) in self.steps[place].iter().enumerate() {
            add_multiple(&mut shares, count, &self.in_rows[column]);
            shares.push(count / self.widths[column]);
        }
        shares
    }

    fn reduce(&mut self, budget: &Budget) -> Result<(), Limit> {
        let mut place = 0;
        while place < self.steps.len() && self.work < MOST_WORK {
            budget.poll()?;
            self.orthogonal.truncate(place);
            self.squares.truncate(place);
            let Some(mut rest) = self.shorten(place) else { break };
            // What is left of the step beside all the earlier ones, and beside all but the last of them.
            let mut along_last = 0.0;
            for (earlier, &square) in self.orthogonal.iter().zip(&self.squares) {
                let multiple = dot(&rest, earlier) / square;
                add_multiple(&mut rest, -multiple, earlier);
                along_last = multiple * multiple * square;
            }
            let square = dot(&rest, &rest);
            self.work += (4 * rest.len() * (place + 4)) as u64;
            if place > 0 && square + along_last < LOVASZ * self.squares[place - 1] {
                self.steps.swap(place - 1, place);
                self.coordinates.swap(place - 1, place);
                place -= 1;
            } else {
                self.orthogonal.push(rest);
                self.squares.push(square);
                place += 1;
            }
        }
        Ok(())
    }

    /// Takes the nearest whole multiples of the earlier steps off one, and measures it. `None` if a
    /// weight would grow too large.
    fn shorten(&mut self, place: usize) -> Option<Vec<f64>> {
        let mut shares = self.measured(place);
        for earlier in (0..place).rev() {
            let multiple =
                (dot(&shares, &self.orthogonal[earlier]) / self.squares[earlier]).round();
            if multiple == 0.0 {
                continue;
            }
            let (mut step, mut weights) =
                (self.steps[place].clone(), self.coordinates[earlier].clone());
            add_multiple(&mut step, -multiple, &self.steps[earlier]);
            add_multiple(&mut weights, multiple, &self.coordinates[place]);
            if !step.iter().chain(&weights).all(|value| value.abs() <= LARGEST_WEIGHT) {
                return None;
            }
            (self.steps[place], self.coordinates[earlier]) = (step, weights);
            // Halfway, the step can be too long to be measured well.
            add_multiple(&mut shares, -multiple, &self.measured(earlier));
            self.work += (shares.len() * (8 + self.in_rows[0].len())) as u64;
        }
        Some(self.measured(place))
    }
}
