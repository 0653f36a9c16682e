//! Pseudo-costs, with inference and conflict scores: what branching on each column has brought so far.

use super::propagation::Signed;

/// Each conflict counts this much more than the one before.
const CONFLICT_GROWTH: f64 = 1.02;
/// What conflicts and deductions count for, beside a rise of the objective.
const CONFLICT_WEIGHT: f64 = 1e-2;
const DEDUCTION_WEIGHT: f64 = 1e-4;

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

#[derive(Clone, Copy, Default)]
struct Record {
    /// Of the objective, per unit that a branch has moved the column.
    rise: Mean,
    deductions: Mean,
}

#[derive(Clone)]
pub(crate) struct PseudoCosts {
    /// By signed column, for the branches that raise it.
    records: Vec<Record>,
    overall: Record,
    /// By column: how much it has taken part in recent conflicts.
    conflicts: Vec<f64>,
    conflict_total: f64,
    conflict_unit: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1.0;
    }

    fn or(self, default: f64) -> f64 {
        if self.count > 0.0 { self.sum / self.count } else { default }
    }
}

impl PseudoCosts {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            records: vec![Record::default(); 2 * columns],
            overall: Record::default(),
            conflicts: vec![0.0; columns],
            conflict_total: 0.0,
            conflict_unit: 1.0,
        }
    }

    /// The same for a program with only these columns.
    pub(super) fn of_columns(&self, columns: &[usize]) -> Self {
        let mut kept =
            Self { records: Vec::new(), overall: self.overall, ..Self::new(columns.len()) };
        for &column in columns {
            kept.records.extend_from_slice(&self.records[2 * column..2 * column + 2]);
        }
        kept
    }

    pub(super) fn record_rise(&mut self, signed: Signed, distance: f64, rise: f64) {
        let per_unit = rise.max(0.0) / distance.max(1e-6);
        if per_unit.is_finite() && distance > 0.0 {
            self.records[signed.index()].rise.add(per_unit);
            self.overall.rise.add(per_unit);
        }
    }

    pub(super) fn record_deductions(&mut self, signed: Signed, count: usize) {
        self.records[signed.index()].deductions.add(count as f64);
        self.overall.deductions.add(count as f64);
    }

    pub(super) fn record_conflict(&mut self, columns: &[usize]) {
        for &column in columns {
            self.conflicts[column] += self.conflict_unit;
            self.conflict_total += self.conflict_unit;
        }
        self.conflict_unit *= CONFLICT_GROWTH;
        if self.conflict_unit > 1e100 {
            for conflict in &mut self.conflicts {
                *conflict /= self.conflict_unit;
            }
            (self.conflict_total, self.conflict_unit) =
                (self.conflict_total / self.conflict_unit, 1.0);
        }
    }

    /// The fewer of a column's observations down and up.
    pub(super) fn observations(&self, column: usize) -> f64 {
        self.records[2 * column].rise.count.min(self.records[2 * column + 1].rise.count)
    }

    /// The expected rise of the objective down and up.
    pub(super) fn rises(&self, column: usize, value: f64) -> [f64; 2] {
        let (usual, above) = (self.overall.rise.or(1.0), value - value.floor());
        let per_unit = |is_down| self.records[Signed::new(column, is_down).index()].rise.or(usual);
        [per_unit(true) * above, per_unit(false) * (1.0 - above)]
    }

    /// How good a branch with these rises is. The other measures decide where the objective is flat.
    pub(super) fn score(&self, column: usize, [down, up]: [f64; 2]) -> f64 {
        let against = |value: f64, usual: f64| value / (value + usual + f64::MIN_POSITIVE);
        let usual_rise = self.overall.rise.or(1.0).max(1e-6);
        let least = 1e-4 * usual_rise;
        let rise = (down.max(least) * up.max(least)).sqrt();
        let usual_deductions = self.overall.deductions.or(1.0);
        let deductions = |index: usize| self.records[index].deductions.or(usual_deductions);
        let deductions = (deductions(2 * column) * deductions(2 * column + 1)).sqrt();
        let usual_conflict = self.conflict_total / self.conflicts.len() as f64;
        against(rise, usual_rise)
            + CONFLICT_WEIGHT * against(self.conflicts[column], usual_conflict)
            + DEDUCTION_WEIGHT * against(deductions, usual_deductions)
    }
}
