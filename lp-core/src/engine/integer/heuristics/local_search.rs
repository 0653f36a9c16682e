//! Weighted local search, in the manner of feasibility jump: a walk through points that may break
//! rows, without any relaxation. It only offers candidates.
//!
//! Each step picks a broken row and makes the move that mends the most for the least harm, counting
//! every row's violation by a weight. The weights of rows that stay broken grow, which drives the
//! walk out of local minima. The objective is one more row, held below the best found.

use crate::engine::integer::context::Context;
use crate::engine::integer::float_program::{FloatProgram, Range};
use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::techniques::Technique;
use crate::engine::random::Random;
use crate::engine::sparse::Lists;
use crate::engine::{Budget, Limit};

/// Violations below this share of a row's typical coefficient are taken for rounding noise.
const NOISE: f64 = 1e-9;
/// The terms of a broken row to try in one step, and the partners to try for each.
const MOST_TERMS: usize = 40;
const MOST_PARTNERS: usize = 30;
/// A column may not move back for this many steps, or up to twice as many.
const TABU_STEPS: u64 = 3;
/// While the objective is too high, this many steps in a hundred go to lowering it.
const OBJECTIVE_PERCENT: usize = 70;
/// Its weight beside the rows' mean, once there is a solution to beat.
const OBJECTIVE_EMPHASIS: f64 = 0.3;
/// A weight that only breaks ties.
const SLIGHT: f64 = 1e-3;
/// How much better the next solution has to be at least, as a share of the last.
const LEAST_GAIN: f64 = 1e-4;
/// The work of updating one row for one move.
const ENTRY_WORK: u64 = 6;
/// A step raises the weights of at most this many broken rows, so that its work does not grow with the program.
const MOST_RAISES: usize = 100;

#[derive(Clone, Copy)]
struct RowState {
    activity: f64,
    sides: Range,
    /// What a unit of violation counts for, and what that grows by.
    weight: f64,
    unit_weight: f64,
}

/// A change of one column, and perhaps of a second that keeps an equality as it is.
type Move = [(usize, f64); 2];

/// What a move does to the weighted violations, and to the objective.
#[derive(Clone, Copy, Default)]
struct Effect {
    good: f64,
    harm: f64,
    cost: f64,
}

pub(crate) struct LocalSearch {
    /// The objective is the last row.
    rows: Lists<f64>,
    columns: Lists<f64>,
    states: Vec<RowState>,
    ranges: Vec<Range>,
    is_whole: Vec<bool>,
    /// By column: the shortest equality that it is in.
    equalities: Vec<Option<usize>>,
    values: Vec<f64>,
    broken: Vec<usize>,
    /// By row: its place among those.
    places: Vec<Option<usize>>,
    /// By column: the step until which it may not go down, and up.
    tabu: Vec<[u64; 2]>,
    step: u64,
    /// How often a weight has grown.
    raises: f64,
    /// The incumbent's improvements that the walk has seen.
    improvements: u64,
    random: Random,
    work: u64,
}

impl RowState {
    #[inline]
    fn violation(&self) -> f64 {
        let excess = (self.activity - self.sides.upper).max(self.sides.lower - self.activity);
        if excess * self.unit_weight > NOISE { excess } else { 0.0 }
    }
}

impl LocalSearch {
    /// `floats` is of the formulation without cuts.
    pub(crate) fn new(formulation: &Formulation, floats: &FloatProgram, start: &[f64]) -> Self {
        let mut rows = floats.rows.clone();
        let (mut ranges, mut is_whole) = (Vec::new(), Vec::new());
        for (index, column) in formulation.program.columns.iter().enumerate() {
            ranges.push(Range::enclosing(&column.bounds));
            is_whole.push(column.integer);
            if floats.costs[index] != 0.0 {
                rows.push(index, floats.costs[index]);
            }
        }
        rows.finish_list();
        let (mut states, mut equalities) = (Vec::new(), vec![None::<usize>; ranges.len()]);
        for row in 0..rows.len() {
            let free = Range { lower: f64::NEG_INFINITY, upper: f64::INFINITY };
            let (entries, sides) = (rows.get(row), floats.sides.get(row).copied().unwrap_or(free));
            let mut total = f64::MIN_POSITIVE;
            for entry in entries {
                total += entry.value.abs();
                let known = &mut equalities[entry.index];
                if sides.is_narrow()
                    && known.is_none_or(|known| rows.get(known).len() > entries.len())
                {
                    *known = Some(row);
                }
            }
            let weight = if entries.is_empty() { 1.0 } else { entries.len() as f64 / total };
            states.push(RowState { activity: 0.0, sides, weight, unit_weight: weight });
        }
        let mut search = Self {
            columns: rows.transposed(ranges.len()),
            places: vec![None; rows.len()],
            rows,
            states,
            values: vec![0.0; ranges.len()],
            tabu: vec![[0; 2]; ranges.len()],
            ranges,
            is_whole,
            equalities,
            broken: Vec::new(),
            step: 0,
            raises: 0.0,
            improvements: 0,
            random: Random::new(1),
            work: 0,
        };
        search.start_from(start);
        search
    }

    fn start_from(&mut self, start: &[f64]) {
        for (column, value) in self.values.iter_mut().enumerate() {
            let near = if self.is_whole[column] { start[column].round() } else { start[column] };
            *value = self.ranges[column].nearest(near);
        }
        self.recompute();
    }

    /// Sums every row afresh, without the errors of the updates.
    fn recompute(&mut self) {
        self.broken.clear();
        for (row, state) in self.states.iter_mut().enumerate() {
            state.activity = 0.0;
            for entry in self.rows.get(row) {
                state.activity += entry.value * self.values[entry.index];
            }
            self.places[row] = (state.violation() > 0.0).then_some(self.broken.len());
            if self.places[row].is_some() {
                self.broken.push(row);
            }
        }
        self.work += 2 * self.rows.entries().len() as u64;
    }

    /// Walks until no row is broken, if some work is enough for that.
    pub(crate) fn find_first(
        &mut self,
        allowance: u64,
        context: &mut Context,
    ) -> Result<Option<Vec<f64>>, Limit> {
        while self.work < allowance && !self.broken.is_empty() {
            self.take_step(context.budget)?;
        }
        context.spend(std::mem::take(&mut self.work));
        Ok(self.broken.is_empty().then(|| self.values.clone()))
    }

    /// Walks on for some work, and offers the best solution that it passes.
    pub(crate) fn walk(&mut self, allowance: u64, context: &mut Context) -> Result<(), Limit> {
        let objective = self.states.len() - 1;
        let gain_beyond = |cost: f64| LEAST_GAIN * (1.0 + cost.abs());
        let mut step = 0.0;
        if context.incumbent.best.is_some() {
            step = context.incumbent.best_cost - context.incumbent.cutoff;
            let best = context.incumbent.best_cost;
            self.states[objective].sides.upper = best - step.max(gain_beyond(best));
        }
        match context
            .incumbent
            .target()
            .filter(|_| context.incumbent.improvements > self.improvements)
        {
            Some(target) => self.start_from(&target),
            None => self.recompute(),
        }
        let mut best = None;
        while self.work < allowance {
            if self.broken.is_empty() {
                best = Some(self.values.clone());
                let cost = self.states[objective].activity;
                self.states[objective].sides.upper = cost - step.max(gain_beyond(cost));
                self.set_broken(objective, true);
                self.work += self.values.len() as u64;
            }
            self.take_step(context.budget)?;
        }
        context.spend(std::mem::take(&mut self.work));
        let improvements = context.incumbent.improvements;
        if let Some(values) = best {
            context.incumbent.offer_rounded(&values, context.budget)?;
        }
        self.improvements = context.incumbent.improvements;
        context.techniques.record(Technique::LocalSearch, self.improvements > improvements);
        Ok(())
    }

    fn pick(&mut self, count: usize) -> usize {
        (self.random.word() % count.max(1) as u64) as usize
    }

    fn take_step(&mut self, budget: &Budget) -> Result<(), Limit> {
        if self.step.is_multiple_of(32) {
            budget.poll()?;
        }
        self.step += 1;
        self.work += 100 + 3 * self.broken.len().min(MOST_RAISES) as u64;
        let (objective, place) = (self.states.len() - 1, self.pick(self.broken.len()));
        let is_too_costly = self.states[objective].violation() > 0.0;
        let row = if is_too_costly && self.pick(100) < OBJECTIVE_PERCENT {
            objective
        } else {
            self.broken[place]
        };
        // The objective keeps up with the rows, however often it is broken.
        let mean_raises = self.raises / self.states.len() as f64;
        let of_objective = &mut self.states[objective];
        let emphasis =
            if of_objective.sides.upper.is_finite() { OBJECTIVE_EMPHASIS } else { SLIGHT };
        of_objective.weight = of_objective.unit_weight * (1.0 + mean_raises) * emphasis;
        let state = self.states[row];
        let needed = state.sides.nearest(state.activity) - state.activity;
        let (length, mut best, mut least_score) = (self.rows.get(row).len(), None, f64::INFINITY);
        let (first, mut tried) = (self.pick(length), 0);
        for offset in 0..length {
            let entry = self.rows.get(row)[(first + offset) % length];
            self.work += 5;
            let Some(change) = self.allowed_change(entry.index, needed / entry.value) else {
                continue;
            };
            let (score, candidate) = self.best_move_with(entry.index, change, row);
            if score < least_score {
                (best, least_score) = (Some(candidate), score);
            }
            tried += 1;
            if tried == MOST_TERMS {
                break;
            }
        }
        for (column, change) in best.unwrap_or_default() {
            if change != 0.0 {
                self.commit(column, change);
            }
        }
        if row != objective {
            let count = self.broken.len().min(MOST_RAISES);
            for offset in 0..count {
                let row = self.broken[(place + offset) % self.broken.len()];
                self.states[row].weight += self.states[row].unit_weight;
            }
            self.raises += count as f64;
        }
        Ok(())
    }

    /// As much of a change as a column's bounds and its recent moves allow, rounded up if it is whole.
    #[inline]
    fn allowed_change(&self, column: usize, wanted: f64) -> Option<f64> {
        let (value, range) = (self.values[column], self.ranges[column]);
        let room = if wanted > 0.0 { range.upper - value } else { value - range.lower };
        if room <= 0.0 || self.tabu[column][usize::from(wanted > 0.0)] > self.step {
            return None;
        }
        let size = if self.is_whole[column] { (wanted.abs() - NOISE).ceil() } else { wanted.abs() };
        Some(size.min(room).copysign(wanted))
    }

    /// The best way to make a change, and its score.
    fn best_move_with(&mut self, column: usize, change: f64, mended: usize) -> (f64, Move) {
        let own = self.effect_of(column, change, Effect::default());
        let mut best = (self.score_of(own), [(column, change), (column, 0.0)]);
        let Some(row) = self.equalities[column].filter(|&row| row != mended) else { return best };
        let before = self.states[row].violation();
        self.shift(column, change);
        let state = self.states[row];
        let needed = state.sides.nearest(state.activity) - state.activity;
        // Breaking the equality and mending it again is neither harm nor good.
        let passing = state.weight * (state.violation() - before);
        let (length, mut tried) = (self.rows.get(row).len(), 0);
        let first = self.pick(length);
        for offset in 0..if passing > 0.0 { length } else { 0 } {
            let entry = self.rows.get(row)[(first + offset) % length];
            self.work += 5;
            if entry.index != column
                && let Some(answer) = self.allowed_change(entry.index, needed / entry.value)
            {
                let both = self.effect_of(entry.index, answer, own);
                let undone = passing.min(state.weight * (entry.value * answer).abs());
                let score = self.score_of(Effect {
                    good: both.good - undone,
                    harm: both.harm - undone,
                    ..both
                });
                if score < best.0 || tried == 0 {
                    best = (score, [(column, change), (entry.index, answer)]);
                }
                tried += 1;
                if tried == MOST_PARTNERS {
                    break;
                }
            }
        }
        self.shift(column, -change);
        best
    }

    /// Harm for each unit of good, and among harmless moves the less the more good they do.
    fn score_of(&self, Effect { good, harm, cost }: Effect) -> f64 {
        let cost = cost * self.states[self.states.len() - 1].weight;
        (harm + cost.max(0.0) + SLIGHT) / (good + (-cost).max(0.0) + SLIGHT)
    }

    /// An effect with that of a further change added.
    fn effect_of(&mut self, column: usize, change: f64, mut effect: Effect) -> Effect {
        let (entries, objective) = (self.columns.get(column), self.states.len() - 1);
        for entry in entries {
            if entry.index == objective {
                effect.cost += entry.value * change;
                continue;
            }
            let state = self.states[entry.index];
            let moved = RowState { activity: state.activity + entry.value * change, ..state };
            let rise = state.weight * (moved.violation() - state.violation());
            *(if rise > 0.0 { &mut effect.harm } else { &mut effect.good }) += rise.abs();
        }
        self.work += 10 + ENTRY_WORK * entries.len() as u64;
        effect
    }

    /// Makes a change in the rows' activities only.
    fn shift(&mut self, column: usize, change: f64) {
        for entry in self.columns.get(column) {
            self.states[entry.index].activity += entry.value * change;
        }
    }

    fn commit(&mut self, column: usize, change: f64) {
        self.values[column] += change;
        self.tabu[column][usize::from(change < 0.0)] =
            self.step + 1 + TABU_STEPS + self.random.word() % TABU_STEPS;
        for place in 0..self.columns.get(column).len() {
            let entry = self.columns.get(column)[place];
            self.states[entry.index].activity += entry.value * change;
            self.set_broken(entry.index, self.states[entry.index].violation() > 0.0);
            self.work += 2 * ENTRY_WORK;
        }
    }

    fn set_broken(&mut self, row: usize, is_broken: bool) {
        match (self.places[row], is_broken) {
            (None, true) => {
                self.places[row] = Some(self.broken.len());
                self.broken.push(row);
            }
            (Some(place), false) => {
                self.broken.swap_remove(place);
                if let Some(&moved) = self.broken.get(place) {
                    self.places[moved] = Some(place);
                }
                self.places[row] = None;
            }
            _ => {}
        }
    }
}
