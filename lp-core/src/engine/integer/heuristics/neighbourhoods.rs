//! Large neighbourhood search (RENS, RINS and constraint-graph neighbourhoods): smaller programs that
//! are likely to hold a better solution, made by fixing most decisions. Nothing but candidates comes
//! back from their searches.

use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::relaxation::INTEGRALITY_TOLERANCE;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::random::Random;
use crate::model::Bounds;
use crate::number::Rational;
use crate::order::sorted_by_key;

/// The share of the open decisions that a neighbourhood leaves free: at first, at least and at most.
const FIRST_SHARE: f64 = 0.25;
const LEAST_SHARE: f64 = 0.02;
const MOST_SHARE: f64 = 0.7;
/// The share grows by this factor after a neighbourhood that was searched through in vain, and
/// shrinks by it after one that was too large.
const ADJUSTMENT: f64 = 1.25;
/// A neighbourhood grows from about this many places, along at most this many rows of each column.
const SEEDS: usize = 2;
const ROWS_PER_COLUMN: usize = 4;
/// One that cannot grow as far as it should stops after this many looks for each term and column.
const MOST_LOOKS: usize = 20;

/// Which decisions to free.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Those on which the relaxation and the incumbent differ (RINS), and then those with the least reduced costs.
    Cheapest,
    /// Those around a random place in the rows.
    Nearby,
    /// Those on which the two differ, and then those around them.
    AroundDifferences,
}

const KINDS: [Kind; 3] = [Kind::Cheapest, Kind::Nearby, Kind::AroundDifferences];

pub(crate) struct Neighbourhoods {
    /// The place in `KINDS` of the next one.
    turn: usize,
    is_first: bool,
    shares: [f64; KINDS.len()],
    random: Random,
}

impl Neighbourhoods {
    pub(crate) fn new() -> Self {
        Self { turn: 0, is_first: true, shares: [FIRST_SHARE; KINDS.len()], random: Random::new(2) }
    }

    /// The next one to search, from a subproblem at its root and a relaxation's optimum.
    ///
    /// The other decisions are fixed as in the `target`. The first time, and without one, they are
    /// fixed as in the relaxation (RENS).
    pub(crate) fn next(
        &mut self,
        subproblem: &Subproblem,
        floats: &FloatProgram,
        relaxed: &[f64],
        target: Option<&[f64]>,
    ) -> Formulation {
        let trail = &subproblem.domain.trail;
        let mut open = subproblem.decisions.clone();
        open.retain(|&column| trail.range(column).width() > 0.0);
        let (target, kind) = (target.filter(|_| !self.is_first), KINDS[self.turn]);
        let wanted = (self.shares[self.turn] * open.len() as f64) as usize + 1;
        let mut centre = vec![0.0; floats.costs.len()];
        let (mut is_free, mut free) = (vec![true; centre.len()], Vec::new());
        for &column in &open {
            centre[column] = target.map_or(relaxed[column].round(), |target| target[column]);
            let follows_relaxation = target.is_none() || kind != Kind::Nearby;
            let is_allowed = trail.range(column).nearest(centre[column]) == centre[column];
            let differs = follows_relaxation
                && (centre[column] - relaxed[column]).abs() > INTEGRALITY_TOLERANCE;
            is_free[column] = differs || !is_allowed;
            if is_free[column] {
                free.push(column);
            }
        }
        // Where the two differ too much, some of the differences have to go.
        while target.is_some() && kind != Kind::Nearby && free.len() > wanted {
            let column = free.swap_remove(self.pick(free.len()));
            is_free[column] = trail.range(column).nearest(centre[column]) != centre[column];
        }
        if kind == Kind::Cheapest {
            let mut rates = subproblem.root_reduced_costs.rates(centre.len());
            for rate in &mut rates {
                *rate = (*rate + INTEGRALITY_TOLERANCE) * self.random.factor();
            }
            let mut count = free.len();
            for place in sorted_by_key(open.len(), &|place| rates[open[place]].to_bits()) {
                count += usize::from(
                    count < wanted && !std::mem::replace(&mut is_free[open[place]], true),
                );
            }
        } else {
            self.spread(floats, &open, &centre, wanted, &free, &mut is_free);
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

    /// Frees the decisions that rows lead to from those already free, or from random ones, breadth first.
    fn spread(
        &mut self,
        floats: &FloatProgram,
        open: &[usize],
        centre: &[f64],
        wanted: usize,
        free: &[usize],
        is_free: &mut [bool],
    ) {
        let (mut reached, mut is_reached) = (free.to_vec(), vec![false; centre.len()]);
        let (mut count, mut next, mut count_at_seed) = (free.len(), 0, 0);
        let on: Vec<usize> = open.iter().copied().filter(|&column| centre[column] != 0.0).collect();
        let mut looks_left = MOST_LOOKS * (floats.rows.entries().len() + centre.len());
        for _ in 0..2 * centre.len() {
            if count >= wanted || open.is_empty() || looks_left == 0 {
                break;
            }
            if next == reached.len() || count > count_at_seed + wanted / SEEDS {
                (next, count_at_seed) = (reached.len(), count);
                reached.push(self.seed(open, &on));
            }
            let occurrences = floats.columns.get(reached[next]);
            let first_holder = self.pick(occurrences.len());
            next += 1;
            for offset in 0..occurrences.len().min(ROWS_PER_COLUMN) {
                let entries =
                    floats.rows.get(occurrences[(first_holder + offset) % occurrences.len()].index);
                let first = self.pick(entries.len());
                for offset in 0..entries.len().min(2 + wanted / (SEEDS * ROWS_PER_COLUMN)) {
                    let column = entries[(first + offset) % entries.len()].index;
                    looks_left = looks_left.saturating_sub(1);
                    if std::mem::replace(&mut is_reached[column], true) {
                        continue;
                    }
                    // A decision that is off can only change along with one that is on.
                    let was_free = std::mem::replace(&mut is_free[column], true);
                    if was_free || centre[column] != 0.0 || entries.len() <= ROWS_PER_COLUMN {
                        reached.push(column);
                    }
                    count += usize::from(!was_free);
                }
            }
        }
    }

    /// An open decision, and if possible one that is on. Both lists ascend.
    fn seed(&mut self, open: &[usize], on: &[usize]) -> usize {
        let first = open[self.pick(open.len())];
        let next = on.partition_point(|&column| column < first);
        on.get(next).or(on.first()).map_or(first, |&column| column)
    }

    fn pick(&mut self, count: usize) -> usize {
        (self.random.word() % count.max(1) as u64) as usize
    }

    /// Learns from how the search of the last one went.
    pub(crate) fn note(&mut self, was_finished: bool, has_improved: bool) {
        let share = &mut self.shares[self.turn];
        if !has_improved {
            *share *= if was_finished { ADJUSTMENT } else { 1.0 / ADJUSTMENT };
            *share = share.clamp(LEAST_SHARE, MOST_SHARE);
        }
        if !has_improved || self.is_first {
            (self.turn, self.is_first) = ((self.turn + 1) % KINDS.len(), false);
        }
    }
}
