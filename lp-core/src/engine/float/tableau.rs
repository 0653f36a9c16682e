//! The simplex method on a dense tableau of floats, for models that are small or have few zeros.
//!
//! A pivot is one pass over an array, and exact steepest edges cost only one more. Nothing is ever
//! computed afresh, so at any difficulty it stops and leaves its basis to the sparse simplex.

use super::breakpoint::{Breakpoint, RatioTest, first_reached};
use super::guess::Guess;
use super::problem::{VariableData, approximate};
use super::scaling::{exponent, power_of_two, scale_variables};
use super::tuning::{LEAST_PIVOT, TOLERANCE, perturbation};
use super::vector::add_multiple_of_run;
use crate::engine::random::Random;
use crate::engine::{Basis, Budget, Limit, Status, cells};
use crate::model::Program;

/// Row `i` says: `change of basic[i] = Σ entry[j] * change of nonbasic[j]`.
pub(crate) struct Tableau {
    rows: usize,
    columns: usize,
    /// Under the constraints' rows lie the costs, and then the costs that guide phase 1.
    cells: Vec<f64>,
    /// Those of the columns, then those of the rows.
    variables: Vec<Variable>,
    /// A copy of the pivot row, or the squared length of each column.
    spare: Vec<f64>,
    ratio_test: RatioTest,
    pivots_left: usize,
    /// Variable `v` here is `scale[v]` times that of the program.
    scale: Vec<f64>,
    /// Where coefficients are rounded: the size of the entries and reduced costs that may be only that.
    pub(crate) noise: f64,
}

#[derive(Clone, Copy)]
struct Variable {
    index: usize,
    value: f64,
    lower: f64,
    upper: f64,
}

impl Variable {
    /// The bound that lies in the direction of this number's sign.
    #[inline(always)]
    fn bound(&self, heading: f64) -> f64 {
        [self.lower, self.upper][(heading > 0.0) as usize]
    }
}

impl Tableau {
    /// Whether the tableau is likely to be quicker than the sparse simplex.
    pub(crate) fn suits(program: &Program) -> bool {
        /// Beyond this the tableau no longer stays in the cache.
        const MOST_CELLS: usize = 1 << 17;
        /// What the sparse simplex spends on a pivot, in cells: at the least, and for each term.
        const CELLS_PER_PIVOT: usize = 1500;
        const CELLS_PER_TERM: usize = 8;
        /// With more columns for each row, the sparse simplex wins by flipping many in one step.
        const COLUMNS_PER_ROW: usize = 8;
        cells(program) <= MOST_CELLS.min(CELLS_PER_PIVOT + CELLS_PER_TERM * program.terms.len())
            && program.columns.len() <= COLUMNS_PER_ROW * program.rows.len()
    }

    /// The tableau in which every row is basic.
    pub(crate) fn new(program: &Program) -> Self {
        /// Several times what a solve takes unless it stalls.
        const PIVOTS_PER_VARIABLE: usize = 4;
        let (rows, columns) = (program.rows.len(), program.columns.len());
        let (mut cells, mut spare) = (vec![0.0; (rows + 2) * columns], vec![0.0; columns]);
        let (scale, given) = fill_scaled(program, &mut cells, &mut spare);
        let mut variables: Vec<Variable> = Vec::with_capacity(columns + rows);
        for (index, &data) in given.iter().enumerate() {
            let value =
                if index < columns { data.value(data.resting(Status::AtLower)) } else { 0.0 };
            if index < columns {
                cells[rows * columns + index] = data.cost;
            }
            let VariableData { lower, upper, .. } = data;
            variables.push(Variable { index, value, lower, upper });
        }
        let mut ratio_test = RatioTest::default();
        ratio_test.make_room(rows.max(columns));
        let pivots_left = PIVOTS_PER_VARIABLE * (rows + columns);
        let mut tableau = Self {
            rows,
            columns,
            cells,
            variables,
            spare,
            ratio_test,
            pivots_left,
            scale,
            noise: 0.0,
        };
        for column in 0..columns {
            if tableau.variables[column].value != 0.0 {
                tableau.move_basic_values(column, tableau.variables[column].value);
            }
        }
        tableau
    }

    /// Pivots as far as it can, and tells whether the basis then seems optimal.
    pub(crate) fn optimize(&mut self, budget: &mut Budget) -> Result<bool, Limit> {
        Ok(self.guess(budget)? == Guess::Optimal)
    }

    pub(crate) fn guess(&mut self, budget: &mut Budget) -> Result<Guess, Limit> {
        match self.find_feasible(budget)? {
            Guess::Optimal => self.improve(budget),
            other => Ok(other),
        }
    }

    /// The Farkas multipliers, or the ray, that go with the last guess. Noise is left out.
    pub(crate) fn witness(&self, guess: Guess) -> Vec<f64> {
        let mut weights = vec![0.0; self.variables.len()];
        let place_of = |index: usize| {
            self.variables.iter().position(|variable| variable.index == index).unwrap_or(0)
        };
        let unless_noise = |entry: f64| if entry.abs() > self.noise { entry } else { 0.0 };
        match guess {
            // The variable's row reads `Σ entry * nonbasic - variable = 0`.
            Guess::Infeasible { variable, side, .. } => {
                let sign = f64::from(side as i8);
                weights[variable] = -sign * self.scale[variable];
                for (other, &entry) in
                    self.variables.iter().zip(self.row(place_of(variable) - self.columns))
                {
                    weights[other.index] = sign * unless_noise(entry) * self.scale[other.index];
                }
                weights.drain(..self.columns);
            }
            Guess::Unbounded { variable, direction } => {
                let (sign, column) = (f64::from(direction as i8), place_of(variable));
                weights[variable] = sign / self.scale[variable];
                for (row, basic) in self.variables[self.columns..].iter().enumerate() {
                    weights[basic.index] =
                        sign * unless_noise(self.row(row)[column]) / self.scale[basic.index];
                }
                weights.truncate(self.columns);
            }
            Guess::Optimal | Guess::Undecided => weights.clear(),
        }
        weights
    }

    pub(crate) fn basis(&self, program: &Program) -> Basis {
        let mut basis = Basis { status: vec![Status::Basic; self.variables.len()] };
        for variable in &self.variables[..self.columns] {
            basis.status[variable.index] =
                if variable.value > variable.lower { Status::AtUpper } else { Status::AtLower };
        }
        basis.fit_bounds(program);
        basis
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns..][..self.columns]
    }

    /// Phase 1: the dual simplex, on costs from which all that would improve the start is taken out.
    fn find_feasible(&mut self, budget: &mut Budget) -> Result<Guess, Limit> {
        let least_pivot = LEAST_PIVOT.max(self.noise);
        let (guide, mut random) = ((self.rows + 1) * self.columns, Random::new(0));
        for column in 0..self.columns {
            let (variable, cost) = (&self.variables[column], self.row(self.rows)[column]);
            let heading = f64::from(
                i8::from(variable.value < variable.upper)
                    - i8::from(variable.value > variable.lower),
            );
            let loss = (heading * cost).max(0.0);
            self.cells[guide + column] = heading * (loss + perturbation(loss) * random.factor());
        }
        while let Some((row, violation)) = self.steepest_violation() {
            let mut count = 0;
            for column in 0..self.columns {
                let (variable, heading) =
                    (&self.variables[column], -violation * self.row(row)[column]);
                let (room, rate) =
                    (heading.signum() * self.cells[guide + column], self.row(row)[column].abs());
                self.ratio_test.breakpoints[count] = Breakpoint { index: column, room, rate };
                count +=
                    ((rate > least_pivot) & (variable.value != variable.bound(heading))) as usize;
            }
            let entering = first_reached(&self.ratio_test.breakpoints[..count], TOLERANCE);
            let Some(entering) = entering else {
                let (variable, side) =
                    (self.variables[self.columns + row].index, violation.total_cmp(&0.0));
                return Ok(Guess::Infeasible { variable, side, by: violation.abs() });
            };
            if self.pivots_left == 0 {
                return Ok(Guess::Undecided);
            }
            self.spend_pivot(budget)?;
            self.pivot(row, entering.index, violation, self.rows + 2);
        }
        Ok(Guess::Optimal)
    }

    /// A row, and how far its variable lies above its bounds or (negative) below them.
    fn steepest_violation(&self) -> Option<(usize, f64)> {
        let (mut best, mut steepest) = (None, 0.0);
        for row in 0..self.rows {
            let Variable { value, lower, upper, .. } = self.variables[self.columns + row];
            let violation = (value - upper).max(0.0) + (value - lower).min(0.0);
            if violation.abs() > TOLERANCE && violation * violation > steepest {
                let steepness = violation * violation / (1.0 + squared_length(self.row(row)));
                if steepness > steepest {
                    (best, steepest) = (Some((row, violation)), steepness);
                }
            }
        }
        best
    }

    /// Phase 2: the primal simplex.
    fn improve(&mut self, budget: &mut Budget) -> Result<Guess, Limit> {
        let least_pivot = LEAST_PIVOT.max(self.noise);
        while let Some((column, heading)) = self.steepest_gain() {
            let mut count = 0;
            for row in 0..self.rows {
                let variable = &self.variables[self.columns + row];
                let change = heading * self.cells[row * self.columns + column];
                let (room, rate) =
                    (change.signum() * (variable.bound(change) - variable.value), change.abs());
                self.ratio_test.breakpoints[count] = Breakpoint { index: row, room, rate };
                count += ((rate > least_pivot) & room.is_finite()) as usize;
            }
            let leaving = first_reached(&self.ratio_test.breakpoints[..count], TOLERANCE);
            let range = self.variables[column].upper - self.variables[column].lower;
            if leaving.is_none() && range.is_infinite() {
                let variable = self.variables[column].index;
                return Ok(Guess::Unbounded { variable, direction: heading.total_cmp(&0.0) });
            }
            if self.pivots_left == 0 {
                return Ok(Guess::Undecided);
            }
            self.spend_pivot(budget)?;
            match leaving {
                Some(Breakpoint { index: row, room, rate }) if room < range * rate => {
                    self.pivot(row, column, heading * self.row(row)[column], self.rows + 1)
                }
                _ => {
                    self.move_basic_values(column, heading * range);
                    self.variables[column].value = self.variables[column].bound(heading);
                }
            }
        }
        Ok(Guess::Optimal)
    }

    /// A column, and the sign of the move in which it lowers the objective.
    fn steepest_gain(&mut self) -> Option<(usize, f64)> {
        let (columns, lengths) = (self.columns, &mut self.spare[..self.columns]);
        lengths.fill(1.0);
        for row in 0..self.rows {
            let (entries, mut column) = (&self.cells[row * columns..][..columns], 0);
            // In a debug build, `while` is several times as quick as `for`.
            while column < columns {
                lengths[column] += entries[column] * entries[column];
                column += 1;
            }
        }
        let (mut best, mut steepest) = (None, 0.0);
        for column in 0..columns {
            let (variable, cost) = (&self.variables[column], self.row(self.rows)[column]);
            let is_open = (cost.abs() > TOLERANCE.max(self.noise))
                & (variable.value != variable.bound(-cost));
            if is_open & (cost * cost > steepest * self.spare[column]) {
                (best, steepest) =
                    (Some((column, -cost.signum())), cost * cost / self.spare[column]);
            }
        }
        best
    }

    fn spend_pivot(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        self.pivots_left -= 1;
        budget.spend_pivot()
    }

    fn move_basic_values(&mut self, column: usize, step: f64) {
        for row in 0..self.rows {
            self.variables[self.columns + row].value +=
                step * self.cells[row * self.columns + column];
        }
    }

    /// Exchanges two variables within the first `height` rows. The one that leaves comes to rest at
    /// the bound on the side of `side`'s sign.
    fn pivot(&mut self, row: usize, column: usize, side: f64, height: usize) {
        let (columns, inverse) = (self.columns, 1.0 / self.row(row)[column]);
        let leaving = self.variables[columns + row];
        let step = (leaving.bound(side) - leaving.value) * inverse;
        self.move_basic_values(column, step);
        self.variables[column].value += step;
        self.variables[columns + row].value = leaving.bound(side);
        self.variables.swap(column, columns + row);

        let solved = &mut self.spare[..columns];
        solved.fill(0.0);
        add_multiple_of_run(solved, -inverse, &self.cells[row * columns..][..columns]);
        solved[column] = inverse;
        for other in 0..height {
            let entries = &mut self.cells[other * columns..][..columns];
            let factor = entries[column];
            if other == row {
                entries.copy_from_slice(solved);
            } else if factor != 0.0 {
                add_multiple_of_run(entries, factor, solved);
                entries[column] = factor * inverse;
            }
        }
    }
}

/// Writes the matrix with the largest entry of each row, and then of each column, near one. Returns
/// the variables' scales and scaled data. `sizes` is room for a zero per column.
fn fill_scaled(
    program: &Program,
    cells: &mut [f64],
    sizes: &mut [f64],
) -> (Vec<f64>, Vec<VariableData>) {
    let (rows, columns) = (program.rows.len(), sizes.len());
    let shift_of = |largest: f64| if largest > 0.0 { exponent(largest) } else { 0 };
    let larger = |size: f64, entry: f64| if entry.abs() > size { entry.abs() } else { size };
    let mut shifts = vec![0; columns + rows];
    for row in 0..rows {
        let (entries, mut largest) = (&mut cells[row * columns..][..columns], 0.0);
        for term in program.row_terms(row) {
            let entry = approximate(&term.coefficient);
            (entries[term.column], largest) = (entry, larger(largest, entry));
        }
        shifts[columns + row] = -shift_of(largest);
        let factor = power_of_two(shifts[columns + row]);
        for column in 0..columns {
            sizes[column] = larger(sizes[column], factor * entries[column]);
        }
    }
    for column in 0..columns {
        shifts[column] = shift_of(sizes[column]);
    }
    let mut given = VariableData::of_all(program);
    let (scale, _) = scale_variables(&mut given, &shifts);
    let of_columns = &scale[..columns];
    for row in 0..rows {
        let (entries, of_row) = (&mut cells[row * columns..][..columns], scale[columns + row]);
        for column in 0..columns {
            entries[column] *= of_row / of_columns[column];
        }
    }
    (scale, given)
}

fn squared_length(mut entries: &[f64]) -> f64 {
    // Separate sums do not wait for each other.
    let mut sums = [0.0; 4];
    while let [a, b, c, d, rest @ ..] = entries {
        sums = [sums[0] + a * a, sums[1] + b * b, sums[2] + c * c, sums[3] + d * d];
        entries = rest;
    }
    for entry in entries {
        sums[0] += entry * entry;
    }
    sums[0] + sums[1] + sums[2] + sums[3]
}
