//! Integer solutions in order, by partitioning (Lawler, 1972; Hamacher and Queyranne, 1985).
//!
//! The solutions not yet given lie in disjoint *regions*, each a box of the integers that tell
//! solutions apart, less at most one point that has been given. The next solution is the best of the
//! regions' optima. Its region is then split between it and that point, into two of the same kind.
//!
//! One row excludes a point that lies in a corner of its box: the distances from that corner add up
//! to at least 1. A point elsewhere is first brought into a corner, by splitting off the boxes below it.
//!
//! A region is not solved until a bound on it is the best of all, so ties cost little.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::optimum::optimize_lowered;
use super::stages::Unfinished;
use crate::certificate::Certificate;
use crate::engine::{Basis, Budget, Outcome, Solvers, Start, Status};
use crate::lower::Lowered;
use crate::model::{Bounds, Term};
use crate::number::Rational;

/// The value of each stage's objective, as one to minimise. A shorter list bounds those that begin with it.
pub(crate) type Rank = Vec<Rational>;

/// The values of the distinguishing integers at a solution.
type Choice = Arc<[Rational]>;

/// A box: its parent's, with a narrower range for one of the distinguishing integers.
struct Branch {
    parent: Option<usize>,
    place: usize,
    range: Bounds,
}

enum Knowledge {
    /// It is no better than the region that it came from.
    Inherited,
    Relaxed,
    Solved(Outcome),
}

struct Region {
    branch: Option<usize>,
    excluded: Option<Choice>,
    knowledge: Knowledge,
}

pub(crate) struct Partition {
    lowered: Arc<Lowered>,
    own_columns: usize,
    /// The columns that tell solutions apart.
    distinguishing: Vec<usize>,
    branches: Vec<Branch>,
    regions: Vec<Option<Region>>,
    /// By rank; among equals a solved region first, and then the newest.
    queue: BinaryHeap<(Reverse<Rank>, bool, usize)>,
}

impl Partition {
    /// Of all solutions but the optimum.
    pub(crate) fn new(
        lowered: Arc<Lowered>,
        own_columns: usize,
        distinguishing: Vec<usize>,
        optimum: &[Rational],
        rank: &Rank,
    ) -> Self {
        let mut partition = Self {
            lowered,
            own_columns,
            distinguishing,
            branches: Vec::new(),
            regions: Vec::new(),
            queue: BinaryHeap::new(),
        };
        partition.exclude(None, partition.choice_at(optimum), rank);
        partition
    }

    /// The best solution that is left, if any is, with its rank. `rank_of` judges a solution.
    pub(crate) fn take_best(
        &mut self,
        rank_of: &dyn Fn(&Outcome) -> Rank,
        solvers: Solvers,
        budget: &mut Budget,
    ) -> Result<Option<(Outcome, Rank)>, Unfinished> {
        while let Some((Reverse(rank), _, index)) = self.queue.pop() {
            budget.poll()?;
            let region = self.regions[index].take().expect("a region is queued once");
            match region.knowledge {
                Knowledge::Solved(best) => {
                    let choice = self
                        .choice_at(best.point().expect("only a region with a solution is kept"));
                    self.split(region.branch, region.excluded, choice, &rank);
                    return Ok(Some((best, rank)));
                }
                // The row that excludes a point hardly moves a relaxation, so only a plain box gains from one.
                Knowledge::Inherited if region.excluded.is_none() => {
                    let lowered = self.restricted_to(&region);
                    let program = lowered.programs.widened();
                    let relaxation = (solvers.linear)(program, None, budget)?;
                    let bound = match &relaxation.certificate {
                        Certificate::Optimal { values, .. } => {
                            vec![program.sense.minimizing(&lowered.stages[0].value_at(values))]
                        }
                        Certificate::Infeasible { .. } => continue,
                        _ => Rank::new(),
                    };
                    self.enqueue(
                        Region { knowledge: Knowledge::Relaxed, ..region },
                        bound.max(rank),
                    );
                }
                Knowledge::Inherited | Knowledge::Relaxed => {
                    let best = self.solve(&region, solvers, budget)?;
                    if best.point().is_some() {
                        let rank = rank_of(&best);
                        self.enqueue(Region { knowledge: Knowledge::Solved(best), ..region }, rank);
                    }
                }
            }
        }
        Ok(None)
    }

    fn enqueue(&mut self, region: Region, rank: Rank) {
        self.queue.push((
            Reverse(rank),
            matches!(region.knowledge, Knowledge::Solved(_)),
            self.regions.len(),
        ));
        self.regions.push(Some(region));
    }

    fn choice_at(&self, point: &[Rational]) -> Choice {
        self.distinguishing.iter().map(|&column| point[column].clone()).collect()
    }

    /// The box in which one integer goes no further than `end` toward a side.
    fn branch(
        &mut self,
        mut parent: Option<usize>,
        place: usize,
        side: Ordering,
        end: Rational,
    ) -> Option<usize> {
        let mut range = Bounds::FREE;
        *range.side_mut(side) = Some(end);
        // Merging keeps the path short where one integer runs on and on.
        if let Some(last) =
            parent.map(|parent| &self.branches[parent]).filter(|last| last.place == place)
        {
            (parent, range) = (last.parent, range.intersection(&last.range));
        }
        self.branches.push(Branch { parent, place, range });
        Some(self.branches.len() - 1)
    }

    /// The range of each distinguishing integer in a box, with whole ends.
    fn ranges(&self, mut branch: Option<usize>) -> Vec<Bounds> {
        let mut ranges = Vec::with_capacity(self.distinguishing.len());
        for &column in &self.distinguishing {
            let Bounds { lower, upper } = &self.lowered.programs.unwidened.columns[column].bounds;
            ranges.push(Bounds {
                lower: lower.as_ref().map(Rational::ceil),
                upper: upper.as_ref().map(Rational::floor),
            });
        }
        while let Some(Branch { parent, place, range }) =
            branch.map(|branch| &self.branches[branch])
        {
            ranges[*place] = ranges[*place].intersection(range);
            branch = *parent;
        }
        ranges
    }

    /// Replaces a region by what is left of it without its best choice.
    fn split(
        &mut self,
        branch: Option<usize>,
        excluded: Option<Choice>,
        best: Choice,
        rank: &Rank,
    ) {
        let Some(excluded) = excluded else { return self.exclude(branch, best, rank) };
        let place = (0..best.len())
            .find(|&place| best[place] != excluded[place])
            .expect("an excluded point is not found again");
        let (side, end) = (excluded[place].cmp(&best[place]), best[place].clone());
        let beyond = self.branch(branch, place, side.reverse(), &end + side as i8);
        self.exclude(beyond, excluded, rank);
        let within = self.branch(branch, place, side, end);
        self.exclude(within, best, rank);
    }

    /// Queues all of a box but one point.
    fn exclude(&mut self, mut branch: Option<usize>, point: Choice, rank: &Rank) {
        let mut has_others = false;
        for (place, (range, value)) in self.ranges(branch).iter().zip(point.iter()).enumerate() {
            assert!(!range.room(value).is_negative(), "a box holds the point that it excludes");
            has_others |= !range.is_fixed();
            if range.lower.as_ref() != Some(value) && range.upper.as_ref() != Some(value) {
                let below = self.branch(branch, place, Ordering::Greater, value - 1);
                self.enqueue(
                    Region { branch: below, excluded: None, knowledge: Knowledge::Inherited },
                    rank.clone(),
                );
                branch = self.branch(branch, place, Ordering::Less, value.clone());
            }
        }
        if has_others {
            self.enqueue(
                Region { branch, excluded: Some(point), knowledge: Knowledge::Inherited },
                rank.clone(),
            );
        }
    }

    /// The model within a region. The row that excludes its point comes last.
    fn restricted_to(&self, region: &Region) -> Lowered {
        let (mut lowered, ranges) = (Lowered::clone(&self.lowered), self.ranges(region.branch));
        for (&column, range) in self.distinguishing.iter().zip(&ranges) {
            lowered.programs.narrow(column, range);
        }
        if let Some(point) = &region.excluded {
            let (mut distances, mut least) = (Vec::new(), Rational::ONE);
            for ((&column, range), value) in
                self.distinguishing.iter().zip(&ranges).zip(point.iter())
            {
                if !range.is_fixed() {
                    let coefficient = if range.lower.as_ref() == Some(value) {
                        Rational::ONE
                    } else {
                        -Rational::ONE
                    };
                    least += &coefficient * value;
                    distances.push(Term { column, coefficient });
                }
            }
            lowered
                .programs
                .push_exact_row(&distances, &Bounds { lower: Some(least), upper: None });
        }
        lowered
    }

    fn solve(
        &self,
        region: &Region,
        solvers: Solvers,
        budget: &mut Budget,
    ) -> Result<Outcome, Unfinished> {
        let ending = optimize_lowered(
            &self.restricted_to(region),
            self.own_columns,
            solvers,
            &Start::default(),
            budget,
        );
        let in_model = |outcome: Outcome| {
            if region.excluded.is_some() { self.without_last_row(outcome) } else { outcome }
        };
        // A bound on one region says nothing about the others.
        ending.map(in_model).map_err(|stop| Unfinished {
            best: stop.best.map(|best| Box::new(in_model(*best))),
            stage_bound: None,
            ..stop
        })
    }

    /// The excluding row has only integers. Duals are taken with those held, so they need none of its.
    fn without_last_row(&self, mut outcome: Outcome) -> Outcome {
        let program = &self.lowered.programs.unwidened;
        if let Some(duals) = outcome.certificate.duals_mut() {
            duals.remove(program.rows.len());
            let (status, rows) = (&mut outcome.basis.status, duals.len());
            if status.len() <= program.variable_count()
                || status.remove(program.variable_count()) != Status::Basic
            {
                outcome.basis = Basis::of_rows(program);
                outcome.basis.status.resize(program.columns.len() + rows, Status::Basic);
            }
        }
        outcome
    }
}
