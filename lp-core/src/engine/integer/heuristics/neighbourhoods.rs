//! Smaller programs that are likely to hold a better solution, made by fixing most decisions.

use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::relaxation::NEAR;
use crate::engine::integer::shadow::Shadow;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::random::Random;
use crate::model::Bounds;
use crate::number::Rational;

/// The share of the open decisions that a neighbourhood leaves free: at first, at least and at most.
const FIRST_SHARE: f64 = 0.25;
const LEAST_SHARE: f64 = 0.02;
const MOST_SHARE: f64 = 0.7;
/// The share grows by this factor after a neighbourhood that was searched through in vain, and
/// shrinks by it after one that was too large.
const ADJUSTMENT: f64 = 1.25;

pub(crate) struct Neighbourhoods {
    turn: usize,
    /// For the neighbourhoods that a relaxation suggests, and for those that the rows do.
    shares: [f64; 2],
    random: Random,
}

impl Neighbourhoods {
    pub(crate) fn new() -> Self {
        Self { turn: 0, shares: [FIRST_SHARE; 2], random: Random::new(2) }
    }

    /// The next one to search, from a subproblem at its root and a relaxation's optimum.
    ///
    /// First the decisions that are whole in the relaxation are fixed (RENS). Then, in turn, those
    /// on which it agrees with the `guide` (RINS), and those far from a random place in the rows.
    pub(crate) fn next(
        &mut self,
        subproblem: &Subproblem,
        shadow: &Shadow,
        relaxed: &[f64],
        guide: Option<&[f64]>,
    ) -> Formulation {
        let trail = &subproblem.domain.trail;
        let mut open = subproblem.decisions.clone();
        open.retain(|&column| trail.range(column).width() > 0.0);
        let guide = guide.filter(|_| self.turn > 0);
        self.turn += 1;
        let wanted = (self.shares[self.turn % 2] * open.len() as f64) as usize + 1;
        let mut centre = vec![0.0; shadow.costs.len()];
        let (mut is_free, mut free) = (vec![true; centre.len()], Vec::new());
        for &column in &open {
            centre[column] = guide.map_or(relaxed[column].round(), |guide| guide[column]);
            let follows_relaxation = guide.is_none() || self.turn.is_multiple_of(2);
            let is_allowed = trail.range(column).nearest(centre[column]) == centre[column];
            let differs = follows_relaxation && (centre[column] - relaxed[column]).abs() > NEAR;
            is_free[column] = differs || !is_allowed;
            if is_free[column] {
                free.push(column);
            }
        }
        if self.turn > 1 {
            self.spread(shadow, &open, &centre, wanted, &mut free, &mut is_free);
        }
        let mut formulation = subproblem.formulation.clone();
        subproblem.write_bounds(&mut formulation.program);
        for &column in &open {
            if !is_free[column] && centre[column].is_finite() {
                let value = Rational::from_binary(centre[column]);
                formulation.program.columns[column].bounds = Bounds::fixed(value);
            }
        }
        formulation
    }

    /// Frees whole rows that a random walk reaches, until enough decisions are free.
    fn spread(
        &mut self,
        shadow: &Shadow,
        open: &[usize],
        centre: &[f64],
        wanted: usize,
        free: &mut Vec<usize>,
        is_free: &mut [bool],
    ) {
        let mut reached = free.clone();
        for attempt in 0..20 * wanted {
            if free.len() >= wanted || open.is_empty() {
                break;
            }
            if reached.is_empty() || attempt % 16 == 15 {
                reached.push(open[self.pick(open.len())]);
            }
            // A decision that is off can only change along with one that is on.
            let mut from = reached[self.pick(reached.len())];
            for _ in 0..8 {
                if centre[from] == 0.0 {
                    from = reached[self.pick(reached.len())];
                }
            }
            let holders = shadow.columns.get(from);
            let Some(holder) = holders.get(self.pick(holders.len())) else { continue };
            let entries = shadow.rows.get(holder.index);
            let first = self.pick(entries.len());
            for offset in 0..entries.len().min(1 + wanted / 3) {
                let column = entries[(first + offset) % entries.len()].index;
                reached.push(column);
                if !std::mem::replace(&mut is_free[column], true) {
                    free.push(column);
                }
            }
        }
    }

    fn pick(&mut self, count: usize) -> usize {
        (self.random.word() % count.max(1) as u64) as usize
    }

    /// Learns from how the search of the last one went.
    pub(crate) fn note(&mut self, was_finished: bool, has_improved: bool) {
        let share = &mut self.shares[self.turn % 2];
        if !has_improved {
            *share *= if was_finished { ADJUSTMENT } else { 1.0 / ADJUSTMENT };
            *share = share.clamp(LEAST_SHARE, MOST_SHARE);
        }
    }
}
