//! Clique cuts and implied-bound cuts, from an implication graph that probing fills as it is needed.
//!
//! A binary signed column is *on* at its greater value. If being on raises another's bound, the
//! line between the two cases is a cut. Of a set in which any two exclude each other, a clique, at
//! most one is on. The implications come from propagation, and so hold within the cutoff.

use super::candidate::{Candidate, LpSolution, Source};
use crate::engine::integer::propagation::probing::implications;
use crate::engine::integer::propagation::{Bound, Domain, Signed};
use crate::engine::integer::relaxation::INTEGRALITY_TOLERANCE;
use crate::engine::integer::techniques::{Technique, Techniques};
use crate::engine::{Budget, Limit};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// The table stops growing at this many implications.
const MOST_ENTRIES: usize = 2_000_000;
/// How many members a clique may gain that the point has off.
const MOST_IDLE_MEMBERS: usize = 20;
/// A cut with a steeper line would spoil the scaling.
const STEEPEST: f64 = 1e6;

pub(super) struct Implications {
    /// By signed column.
    table: Vec<Option<Vec<Bound>>>,
    entries: usize,
    pub(super) work: u64,
    /// The work beyond which nothing more is probed.
    pub(super) allowance: u64,
}

impl Implications {
    pub(super) fn new(columns: usize) -> Self {
        Self { table: vec![None; 2 * columns], entries: 0, work: 0, allowance: 0 }
    }

    /// What a signed column implies by being on, if it is binary at the root.
    fn of(&mut self, signed: Signed, domain: &mut Domain) -> &[Bound] {
        let may_probe =
            self.entries < MOST_ENTRIES && self.work < self.allowance && !domain.is_exhausted;
        let known = &mut self.table[signed.index()];
        if !is_small_binary(signed, domain) {
            return &[];
        }
        if known.is_none() && may_probe {
            *known = implications(domain, signed);
            self.work += domain.take_work();
            self.entries += known.as_ref().map_or(0, Vec::len);
        }
        let implied = known.as_deref().unwrap_or(&[]);
        self.work += 20 + 3 * implied.len() as u64;
        implied
    }

    pub(super) fn separate(
        &mut self,
        point: &LpSolution,
        domain: &mut Domain,
        techniques: &Techniques,
        candidates: &mut Vec<Candidate>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let mut is_in_clique = vec![false; self.table.len()];
        let mut exclusions = vec![0; self.table.len()];
        for column in 0..point.column_count() {
            if point.distance(column) < INTEGRALITY_TOLERANCE {
                continue;
            }
            for signed in [Signed::new(column, false), Signed::new(column, true)] {
                budget.poll()?;
                if techniques.allows(Technique::ImpliedBoundCuts) {
                    self.separate_lines(signed, point, domain, candidates);
                }
                if techniques.allows(Technique::CliqueCuts) && !is_in_clique[signed.index()] {
                    let clique = self.grow_clique(signed, point, domain, &mut exclusions);
                    let (mut terms, mut limit) = (Vec::new(), 1.0);
                    for member in &clique {
                        terms.push((member.signed.column(), member.signed.sign()));
                        limit += member.least;
                    }
                    let source = &mut || Source::Exact(Rational::from_binary(limit));
                    if point.propose(Technique::CliqueCuts, (terms, limit), source, candidates) {
                        for member in clique {
                            is_in_clique[member.signed.index()] = true;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// With `on` from 0 to 1: `implied >= root's bound + rise * on`.
    fn separate_lines(
        &mut self,
        signed: Signed,
        point: &LpSolution,
        domain: &mut Domain,
        candidates: &mut Vec<Candidate>,
    ) {
        let off = domain.trail.least(signed);
        for implied in self.of(signed, domain) {
            let start = domain.trail.least(implied.signed);
            let rise = implied.least - start;
            if !(INTEGRALITY_TOLERANCE..STEEPEST).contains(&rise)
                || domain.trail.is_binary(implied.column())
                || point.value_of(implied.signed) + INTEGRALITY_TOLERANCE
                    > start + rise * (point.value_of(signed) - off)
            {
                continue;
            }
            // The rise is rounded, so the line is put where it is under both of its ends.
            let [start, end, exact_rise, off] =
                [start, implied.least, rise, off].map(Rational::from_binary);
            let limit = &exact_rise * off - start.min(end - exact_rise);
            let terms = vec![
                (signed.column(), signed.sign() * rise),
                (implied.column(), -implied.signed.sign()),
            ];
            let (cut, source) = ((terms, limit.to_f64()), &mut || Source::Exact(limit.clone()));
            point.propose(Technique::ImpliedBoundCuts, cut, source, candidates);
        }
    }

    /// A clique that the point has much of on, as the bound that each member has when off.
    ///
    /// `exclusions` counts how many members exclude each signed column, and is zero before and after.
    fn grow_clique(
        &mut self,
        seed: Signed,
        point: &LpSolution,
        domain: &mut Domain,
        exclusions: &mut [usize],
    ) -> Vec<Bound> {
        let (mut rivals, seed_off) = (Vec::new(), domain.trail.bound(seed));
        let share_on = |off: &Bound| (point.value_of(off.signed) - off.least).clamp(0.0, 1.0);
        let (mut total, mut within_reach) = (share_on(&seed_off), 0.0);
        for implied in self.of(seed, domain) {
            let rival = implied.signed.opposite();
            if is_small_binary(rival, domain) && domain.trail.least(rival) == -implied.least {
                rivals.push(domain.trail.bound(rival));
                within_reach += share_on(&domain.trail.bound(rival));
            }
        }
        let root_changes = domain.trail.root_changes;
        if total + within_reach < 1.0 + INTEGRALITY_TOLERANCE {
            return Vec::new();
        }
        let (mut clique, mut counted, mut idle) = (vec![seed_off], Vec::new(), 0);
        self.work += 30 * rivals.len() as u64;
        for place in
            sorted_by_key(rivals.len(), &|place| !(1.0 + share_on(&rivals[place])).to_bits())
        {
            let rival = rivals[place];
            if exclusions[rival.signed.index()] + 1 < clique.len() {
                continue;
            }
            idle += usize::from(share_on(&rival) < INTEGRALITY_TOLERANCE);
            if idle > MOST_IDLE_MEMBERS || idle > 0 && total < 1.0 + INTEGRALITY_TOLERANCE {
                break;
            }
            total += share_on(&rival);
            clique.push(rival);
            for implied in self.of(rival.signed, domain) {
                let excluded = implied.signed.opposite();
                if domain.trail.least(excluded) == -implied.least {
                    exclusions[excluded.index()] += 1;
                    counted.push(excluded.index());
                }
            }
        }
        for index in counted {
            exclusions[index] = 0;
        }
        // A probe that fails moves the root, by which being off was measured.
        if domain.trail.root_changes == root_changes { clique } else { Vec::new() }
    }
}

/// Small bounds keep a cut's own arithmetic exact.
fn is_small_binary(signed: Signed, domain: &Domain) -> bool {
    domain.trail.is_binary(signed.column()) && domain.trail.least(signed).abs() < 1e6
}
