//! The point and the duals of a basis with few columns, from one fraction-free elimination (Bareiss).
//!
//! The basis' square system is bordered by its right side and its costs, and each row is made whole.
//! Every number that the elimination meets is then a minor of that table, so Hadamard's bound says
//! beforehand how many limbs it takes. At these sizes that is several times as quick as lifting.

use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::engine::Basis;
use crate::model::Program;
use crate::number::wrapping::{add_products, divide_and_negate, shift_down, twos_in};
use crate::number::{Rational, ScaledVector, growths, is_negative, negate, take_value};

/// The work grows with the cube of the unknowns and the square of the limbs, and lifting more slowly.
const MOST_UNKNOWNS: usize = 12;
const MOST_LIMBS: usize = 16;
/// With more cells for each term, a basis is mostly triangular, and substitution is quicker.
const CELLS_PER_TERM: usize = 2;

type Limbs = [u64; MOST_LIMBS];

/// An equation, or the costs.
#[derive(Clone, Copy, Default)]
struct Line {
    row: usize,
    /// What makes it whole.
    scale: i128,
    /// Its Euclidean length is then below two to this power.
    bits: usize,
}

struct Table {
    /// The unknowns. The right side is one more column, and the costs are one more line.
    size: usize,
    lines: [Line; MOST_UNKNOWNS + 1],
    /// The limbs of each cell.
    stride: usize,
    cells: Vec<u64>,
}

/// A pivot as `odd * 2^twos`.
struct Divisor {
    odd: Limbs,
    twos: usize,
}

/// The point and the duals, unless the basis is singular, or too large or sparse for this method.
pub(crate) fn solve_small_basis(
    program: &Program,
    basis: &Basis,
) -> Option<(ScaledVector, ScaledVector)> {
    if program.rows.len().saturating_mul(program.columns.len())
        > CELLS_PER_TERM * program.terms.len()
    {
        return None;
    }
    let (mut columns, mut size) = ([0; MOST_UNKNOWNS], 0);
    let mut values = Vec::with_capacity(program.columns.len());
    for (column, declared) in program.columns.iter().enumerate() {
        if basis.is_basic(column) {
            *columns.get_mut(size)? = column;
            size += 1;
        }
        values.push(basis.status[column].value(&declared.bounds).clone());
    }
    let columns = &columns[..size];
    let mut table = Table::new(program, basis, columns, &values)?;
    table.eliminate()?;
    table.substitute(|line, column| (line, column))?;
    table.substitute(|line, column| (column, line))?;

    let is_reversed = is_negative(table.cell(size - 1, size - 1));
    let determinant = table.take(size - 1, size - 1, is_reversed);
    let mut point = ScaledVector { numerators: values, scale: Rational::ONE };
    point.expand(&determinant.clone().into());
    for (place, &column) in columns.iter().enumerate() {
        point.numerators[column] = table.take(place, size, is_reversed).into();
    }
    // The scales of decimals mostly cancel, and would otherwise lengthen every dual.
    let (cost_scale, mut growth) = (table.lines[size].scale, 1);
    for line in &table.lines[..size] {
        growth *= growths(growth, growths(line.scale, cost_scale).0).0;
    }
    let mut duals = vec![Rational::ZERO; program.rows.len()];
    for place in 0..size {
        let Line { row, scale, .. } = table.lines[place];
        let factor = scale / (cost_scale / growth);
        duals[row] = (table.take(size, place, is_reversed) * factor).into();
    }
    Some((point, ScaledVector { numerators: duals, scale: (determinant * growth).into() }))
}

impl Table {
    /// `resting` has the values of the non-basic columns, and zero for the basic ones.
    fn new(
        program: &Program,
        basis: &Basis,
        columns: &[usize],
        resting: &[Rational],
    ) -> Option<Self> {
        let (size, width) = (columns.len(), columns.len() + 1);
        if size == 0 {
            return None;
        }
        let mut places = vec![0; resting.len()];
        for (place, &column) in columns.iter().enumerate() {
            places[column] = place;
        }
        let (mut lines, mut count) = ([Line::default(); MOST_UNKNOWNS + 1], 0);
        let mut fractions = vec![(0, 1); width * width];
        for (row, declared) in program.rows.iter().enumerate() {
            let status = basis.status[resting.len() + row];
            if basis.is_basic(resting.len() + row) {
                continue;
            }
            let line = &mut fractions[count * width..][..width];
            let mut side = status.value(&declared.bounds).clone();
            for term in program.row_terms(row) {
                if basis.is_basic(term.column) {
                    line[places[term.column]] = term.coefficient.as_wide()?;
                } else if !resting[term.column].is_zero() {
                    side -= &term.coefficient * &resting[term.column];
                }
            }
            line[size] = side.as_wide()?;
            lines[count] = make_whole(line, row)?;
            count += 1;
        }
        debug_assert_eq!(count, size, "a basis has a tight row for each basic column");
        let costs = &mut fractions[size * width..];
        for (place, &column) in columns.iter().enumerate() {
            costs[place] = program.columns[column].cost.as_wide()?;
        }
        lines[size] = make_whole(costs, 0)?;

        let mut table = Self { size, lines, stride: 0, cells: Vec::new() };
        // A further limb leaves room for the twos of a divisor.
        table.stride = table.minor_bits() / 64 + 2;
        if table.stride > MOST_LIMBS {
            return None;
        }
        table.cells = vec![0; width * width * table.stride];
        for (cell, &(whole, _)) in table.cells.chunks_exact_mut(table.stride).zip(&fractions) {
            shift_down(cell, &[whole as u64, (whole >> 64) as u64], 0);
        }
        Some(table)
    }

    /// Hadamard's bound on the minors that leave out a line, as all that are needed do.
    fn minor_bits(&self) -> usize {
        let (mut sum, mut least) = (0, usize::MAX);
        for line in &self.lines[..self.size + 1] {
            (sum, least) = (sum + line.bits, least.min(line.bits));
        }
        sum - least
    }

    #[inline(always)]
    fn start(&self, line: usize, column: usize) -> usize {
        (line * (self.size + 1) + column) * self.stride
    }

    #[inline(always)]
    fn cell(&self, line: usize, column: usize) -> &[u64] {
        &self.cells[self.start(line, column)..][..self.stride]
    }

    #[inline(always)]
    fn cell_mut(&mut self, line: usize, column: usize) -> &mut [u64] {
        let start = self.start(line, column);
        &mut self.cells[start..][..self.stride]
    }

    fn take(&mut self, line: usize, column: usize, is_negated: bool) -> BigInt {
        let value = take_value(self.cell_mut(line, column));
        if is_negated { -value } else { value }
    }

    fn divisor(&self, step: usize) -> Option<Divisor> {
        let (pivot, mut odd) = (self.cell(step, step), [0; MOST_LIMBS]);
        let twos = twos_in(pivot)?;
        shift_down(&mut odd[..self.stride], pivot, twos);
        Some(Divisor { odd, twos })
    }

    /// The limbs that hold a result of so many bits, with its sign, before a divisor's twos are out.
    fn limbs_for(&self, bits: usize, divisor: &Divisor) -> Option<usize> {
        Some((bits + divisor.twos) / 64 + 1).filter(|&limbs| limbs <= self.stride)
    }

    /// Leaves the pivot rows above the diagonal and the pivot columns below it. The last pivot is the
    /// determinant.
    fn eliminate(&mut self) -> Option<()> {
        let (size, minor_bits) = (self.size, self.minor_bits());
        let mut divisor = Divisor { odd: [0; MOST_LIMBS], twos: 0 };
        divisor.odd[0] = 1;
        let mut bits = self.lines[..size + 1].iter().map(|line| line.bits).max()?;
        for step in 0..size - 1 {
            let chosen = (step..size).find(|&line| twos_in(self.cell(line, step)).is_some())?;
            self.swap_lines(step, chosen);
            bits = minor_bits.min(bits + self.lines[step].bits);
            let limbs = self.limbs_for(bits, &divisor)?;
            // Each cell becomes `(cell * pivot - factor * source) / divisor`. The odd part of the
            // divisor has an inverse, so pivot and factor can be divided by it beforehand.
            let mut room = [[0; MOST_LIMBS]; 3];
            let [pivot, factor, sum] = room.each_mut().map(|room| &mut room[..limbs]);
            pivot.copy_from_slice(&self.cell(step, step)[..limbs]);
            divide_and_negate(pivot, &divisor.odd);
            negate(pivot);
            for line in step + 1..size + 1 {
                factor.copy_from_slice(&self.cell(line, step)[..limbs]);
                divide_and_negate(factor, &divisor.odd);
                for column in step + 1..size + usize::from(line < size) {
                    sum.fill(0);
                    add_products(
                        sum,
                        [self.cell(line, column), pivot],
                        [self.cell(step, column), factor],
                    );
                    shift_down(self.cell_mut(line, column), sum, divisor.twos);
                }
            }
            divisor = self.divisor(step)?;
        }
        twos_in(self.cell(size - 1, size - 1)).map(drop)
    }

    fn swap_lines(&mut self, one: usize, other: usize) {
        if one != other {
            self.lines.swap(one, other);
            let (one, other) = (self.start(one, 0), self.start(other, 0));
            for offset in 0..(self.size + 1) * self.stride {
                self.cells.swap(one + offset, other + offset);
            }
        }
    }

    /// Turns the right side into the solution times the determinant, which is whole by Cramer's rule.
    /// The elimination treats rows and columns alike, so where `at` transposes, this gives the duals.
    fn substitute(&mut self, at: fn(usize, usize) -> (usize, usize)) -> Option<()> {
        let (size, bits) = (self.size, self.minor_bits());
        let mut minus_determinant = [0; MOST_LIMBS];
        minus_determinant[..self.stride].copy_from_slice(self.cell(size - 1, size - 1));
        negate(&mut minus_determinant[..self.stride]);
        for step in (0..size - 1).rev() {
            let divisor = self.divisor(step)?;
            let cell = |line: usize, column: usize| {
                let (line, column) = at(line, column);
                self.cell(line, column)
            };
            // The row's terms less its right side times the determinant, two products at a time.
            let product = |column: usize| match column.cmp(&size) {
                Ordering::Less => [cell(column, size), cell(step, column)],
                Ordering::Equal => [&minus_determinant[..], cell(step, size)],
                Ordering::Greater => [&[0; MOST_LIMBS][..]; 2],
            };
            let excess = &mut [0; MOST_LIMBS][..self.limbs_for(bits, &divisor)?];
            for column in (step + 1..size + 1).step_by(2) {
                add_products(excess, product(column), product(column + 1));
            }
            divide_and_negate(excess, &divisor.odd);
            let (line, column) = at(step, size);
            shift_down(self.cell_mut(line, column), excess, divisor.twos);
        }
        Some(())
    }
}

/// Multiplies the numerators by the least scale that clears the denominators, if all fit double words.
fn make_whole(fractions: &mut [(i128, i128)], row: usize) -> Option<Line> {
    /// Covers the rounding in a sum of squares.
    const ROUNDING_MARGIN: f64 = 1.0 + 1e-9;
    let (mut scale, mut squares) = (1_i128, 1.0);
    for &(_, denominator) in &*fractions {
        scale = scale.checked_mul(growths(scale, denominator).0)?;
    }
    for (numerator, denominator) in fractions {
        *numerator = numerator.checked_mul(growths(scale, *denominator).1)?;
        let size = i64::try_from(*numerator).map_or_else(|_| *numerator as f64, |word| word as f64);
        squares += size * size;
    }
    let exponent = ((squares * ROUNDING_MARGIN).to_bits() >> 52) as usize - 1023;
    Some(Line { row, scale, bits: exponent / 2 + 1 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::random::Random;
    use crate::engine::{Budget, Controls, Status, Vertex};
    use crate::model::{Bounds, Column, Term};

    /// Every row is tight, and all columns but the last are basic.
    fn program_and_basis(size: usize, mut number: impl FnMut() -> Rational) -> (Program, Basis) {
        let mut program = Program::default();
        for _ in 0..size + 1 {
            let bounds = Bounds::fixed(number().round());
            program.columns.push(Column { bounds, cost: number(), ..Column::default() });
        }
        for _ in 0..size {
            let terms: Vec<Term> =
                (0..size + 1).map(|column| Term { column, coefficient: number() }).collect();
            program.push_row(&terms, Bounds::fixed(number()));
        }
        let status = [vec![Status::Basic; size], vec![Status::AtLower; size + 1]].concat();
        (program, Basis { status })
    }

    #[test]
    fn elimination_and_lifting_give_the_same_point_and_duals() {
        let controls = Controls::default();
        let (budget, mut solved, mut singular) = (&Budget::new(&controls), 0, 0);
        for seed in 0..3000 {
            let (size, mut random) = (1 + seed as usize % MOST_UNKNOWNS, Random::new(seed));
            let number = || {
                let (word, other) = (random.word() as i64, random.word());
                match seed % 5 {
                    0 => (word % 2).into(),
                    1 => Rational::new(word % 10_000, 100),
                    2 => Rational::new(word >> 6, 10_i64.pow(14 + other as u32 % 5)),
                    3 => Rational::new((word % 4) << (other % 30), 1 + (other >> 61) as i64),
                    _ => [i64::MAX, -i64::MAX][other as usize % 2].into(),
                }
            };
            let (program, basis) = program_and_basis(size, number);
            let found = solve_small_basis(&program, &basis);
            let vertex = Vertex::repaired(&program, basis.clone(), budget).unwrap();
            if vertex.basis != basis {
                assert!(found.is_none());
                singular += 1;
            } else if let Some((point, duals)) = found {
                let values = |vector: ScaledVector| vector.reduced(budget).unwrap();
                assert!(point.scale.is_positive() && duals.scale.is_positive());
                assert_eq!(values(point), values(vertex.point(budget).unwrap()));
                assert_eq!(values(duals), values(vertex.duals(budget).unwrap()));
                solved += 1;
            }
        }
        assert!(solved > 2000 && singular > 100, "{solved} and {singular}");
    }
}
