//! The branches taken, and the sets of them that are known to be closed (conflict-driven learning).
//!
//! A *literal* is one case of a split on a column, and is assumed once for the whole proof. A *nogood*
//! is a derivation that closes the node where all its literals hold. Unsplitting two of them on a
//! literal and its opposite is then resolution, so each learned nogood comes with its proof.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::mem::{replace, take};

use super::facts::{Facts, Side};
use super::log::End;
use crate::number::Rational;
use crate::vipr::Reason;

/// An even one says `column <= threshold`, and the next says the opposite.
pub(super) type Literal = usize;

pub(super) fn opposite(literal: Literal) -> Literal {
    literal ^ 1
}

pub(super) fn is_upper(literal: Literal) -> bool {
    literal & 1 == 0
}

/// The literals that hold at the root are left out, since their assumptions stand.
#[derive(Clone)]
pub(super) struct Nogood {
    pub(super) literals: Vec<Literal>,
    pub(super) closing: usize,
}

pub(super) struct Branch {
    pub(super) column: usize,
    pub(super) side: Side,
    /// The number of decisions under which it holds, if it does.
    pub(super) level: Option<usize>,
    /// The nogood that its opposite would complete.
    reason: usize,
    /// What was the tightest literal on this end of the column.
    replaced: Option<Literal>,
    /// The nogoods that have it among their first two literals.
    watchers: Vec<usize>,
    is_marked: bool,
}

pub(super) struct Nogoods {
    pub(super) branches: Vec<Branch>,
    /// By column and threshold: the even literal.
    splits: Vec<BTreeMap<Rational, Literal>>,
    /// By column: the literal of its lower and its upper bound, unless that is the root's.
    tightest: Vec<[Option<Literal>; 2]>,
    nogoods: Vec<Nogood>,
    trail: Vec<Literal>,
    /// Where each decision is on the trail.
    decisions: Vec<usize>,
    propagated: usize,
}

impl Nogoods {
    pub(super) fn new(columns: usize) -> Self {
        let (splits, tightest) = (vec![BTreeMap::new(); columns], vec![[None; 2]; columns]);
        let (branches, nogoods, trail, decisions) = Default::default();
        Self { branches, splits, tightest, nogoods, trail, decisions, propagated: 0 }
    }

    pub(super) fn level(&self) -> usize {
        self.decisions.len()
    }

    pub(super) fn tightest(&self, variable: usize, is_upper: bool) -> Option<Literal> {
        self.tightest.get(variable)?[usize::from(is_upper)]
    }

    /// One end of a column's range at the present node.
    pub(super) fn side<'a>(
        &'a self,
        facts: &'a Facts,
        column: usize,
        is_upper: bool,
    ) -> Option<&'a Side> {
        self.tightest(column, is_upper)
            .map(|literal| &self.branches[literal].side)
            .or(facts.side(column, is_upper))
    }

    /// The literal `column <= threshold`. The present range must reach to both sides of it.
    pub(super) fn at_most(
        &mut self,
        facts: &mut Facts,
        column: usize,
        threshold: Rational,
    ) -> Literal {
        if let Some(&known) = self.splits[column].get(&threshold) {
            return known;
        }
        let literal = self.branches.len();
        for source in facts.log.split(&facts.terms_of(column), &threshold) {
            let side = Side { value: facts.log.claim(source).side.clone(), source };
            let (level, replaced, watchers) = (None, None, Vec::new());
            self.branches.push(Branch {
                column,
                side,
                level,
                reason: 0,
                replaced,
                watchers,
                is_marked: false,
            });
        }
        // Nogoods with the neighbouring splits keep a column's literals in order.
        let below = self.splits[column]
            .range(..&threshold)
            .next_back()
            .map(|(_, &below)| (below, opposite(literal)));
        let above = self.splits[column]
            .range(&threshold..)
            .next()
            .map(|(_, &above)| (literal, opposite(above)));
        for (upper, lower) in below.into_iter().chain(above) {
            let closing =
                refute_crossed(facts, &self.branches[lower].side, &self.branches[upper].side);
            self.store(Nogood { literals: vec![upper, lower], closing });
        }
        self.splits[column].insert(threshold, literal);
        literal
    }

    pub(super) fn decide(&mut self, literal: Literal) {
        self.decisions.push(self.trail.len());
        self.assign(literal);
    }

    /// Settles the literals that the root's bounds have come to decide.
    pub(super) fn follow_root(&mut self, facts: &mut Facts) -> Result<(), End> {
        for literal in 0..self.branches.len() {
            let Branch { column, side, .. } = &self.branches[literal];
            let Some(bound) = facts.side(*column, !is_upper(literal)).cloned() else { continue };
            let (lower, upper) = if is_upper(literal) { (&bound, side) } else { (side, &bound) };
            if lower.value > upper.value && !self.holds(opposite(literal)) {
                let closing = refute_crossed(facts, lower, upper);
                // It does not hold either, or the root's bounds would have crossed.
                let index = self.store(Nogood { literals: vec![literal], closing });
                self.rule_out_first(facts, index)?;
            }
        }
        Ok(())
    }

    /// Rules out the last open literal of each nogood, and returns any nogood that has none left.
    pub(super) fn propagate(&mut self, facts: &mut Facts) -> Result<Option<Nogood>, End> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watchers = take(&mut self.branches[literal].watchers);
            while let Some(index) = watchers.pop() {
                if self.move_watch(index, literal) {
                    continue;
                }
                self.branches[literal].watchers.push(index);
                let other = self.nogoods[index].literals[0];
                if self.holds(other) {
                    self.branches[literal].watchers.append(&mut watchers);
                    return Ok(Some(self.nogoods[index].clone()));
                } else if !self.holds(opposite(other)) {
                    self.rule_out_first(facts, index)?;
                }
            }
        }
        Ok(None)
    }

    /// Resolves a nogood whose literals all hold to its first unique implication point, and backjumps
    /// to where it rules that out. Returns the literal that then holds.
    pub(super) fn resolve(&mut self, facts: &mut Facts, conflict: Nogood) -> Result<Literal, End> {
        let level = conflict
            .literals
            .iter()
            .filter_map(|&literal| self.branches[literal].level)
            .max()
            .unwrap_or(0);
        if level == 0 {
            return Err(End::Closed(conflict.closing));
        }
        let (mut closing, mut earlier, mut open, mut place) =
            (conflict.closing, Vec::new(), 0, self.trail.len());
        let mut joining = conflict.literals;
        let pivot = loop {
            for literal in joining {
                let branch = &mut self.branches[literal];
                if branch.level > Some(0) && !replace(&mut branch.is_marked, true) {
                    if branch.level == Some(level) { open += 1 } else { earlier.push(literal) }
                }
            }
            place = self.trail[..place]
                .iter()
                .rposition(|&literal| self.branches[literal].is_marked)
                .expect("one is open");
            let literal = self.trail[place];
            (self.branches[literal].is_marked, open) = (false, open - 1);
            if open == 0 {
                break literal;
            }
            let reason = &self.nogoods[self.branches[literal].reason];
            closing = facts.log.unsplit([
                (closing, self.assumption(literal)),
                (reason.closing, self.assumption(opposite(literal))),
            ]);
            joining = reason.literals.clone();
        };
        earlier.iter().for_each(|&literal| self.branches[literal].is_marked = false);
        earlier.sort_by_key(|&literal| Reverse(self.branches[literal].level));
        self.backjump(earlier.first().and_then(|&latest| self.branches[latest].level).unwrap_or(0));
        earlier.insert(0, pivot);
        let index = self.store(Nogood { literals: earlier, closing });
        self.rule_out_first(facts, index).map(|()| opposite(pivot))
    }

    fn holds(&self, literal: Literal) -> bool {
        self.branches[literal].level.is_some()
    }

    fn assumption(&self, literal: Literal) -> usize {
        self.branches[literal].side.source
    }

    fn store(&mut self, nogood: Nogood) -> usize {
        if let [first, second, ..] = nogood.literals[..] {
            self.branches[first].watchers.push(self.nogoods.len());
            self.branches[second].watchers.push(self.nogoods.len());
        }
        self.nogoods.push(nogood);
        self.nogoods.len() - 1
    }

    /// Puts a watched literal that holds second, and exchanges it for one that does not, if it can.
    fn move_watch(&mut self, index: usize, watched: Literal) -> bool {
        let literals = &mut self.nogoods[index].literals;
        if literals[0] == watched {
            literals.swap(0, 1);
        }
        if self.branches[opposite(literals[0])].level.is_some() {
            return false;
        }
        let Some(place) =
            (2..literals.len()).find(|&place| self.branches[literals[place]].level.is_none())
        else {
            return false;
        };
        literals.swap(1, place);
        self.branches[literals[1]].watchers.push(index);
        true
    }

    /// For a nogood of which all but the first literal hold.
    fn rule_out_first(&mut self, facts: &mut Facts, index: usize) -> Result<(), End> {
        let (literal, closing) =
            (opposite(self.nogoods[index].literals[0]), self.nogoods[index].closing);
        self.branches[literal].reason = index;
        self.assign(literal);
        if self.level() > 0 {
            return Ok(());
        }
        let (closed, Branch { column, side, .. }) =
            ((closing, self.assumption(opposite(literal))), &self.branches[literal]);
        facts.log.let_stand(side.source, closed);
        if facts
            .side(*column, is_upper(literal))
            .is_some_and(|known| !is_tighter(literal, side, known))
        {
            return Ok(());
        }
        let mut side = side.clone();
        // The other case is absurd, so the bound itself follows, and its users carry no assumption.
        if facts.log.claim(closing).is_absurd() {
            let cases = [closed, (side.source, side.source)];
            side.source =
                facts.log.push(facts.log.claim(side.source).clone(), Reason::Unsplitting(cases));
        }
        facts.set_side(*column, is_upper(literal), side)
    }

    fn assign(&mut self, literal: Literal) {
        let (column, end) = (self.branches[literal].column, usize::from(is_upper(literal)));
        let known = self.tightest[column][end];
        if self.level() > 0
            && known.is_none_or(|known| {
                is_tighter(literal, &self.branches[literal].side, &self.branches[known].side)
            })
        {
            self.tightest[column][end] = Some(literal);
        }
        (self.branches[literal].level, self.branches[literal].replaced) =
            (Some(self.level()), known);
        self.trail.push(literal);
    }

    /// Takes back all decisions after the first `level`.
    pub(super) fn backjump(&mut self, level: usize) {
        let Some(&kept) = self.decisions.get(level) else { return };
        for literal in self.trail.drain(kept..).rev() {
            let branch = &mut self.branches[literal];
            branch.level = None;
            self.tightest[branch.column][usize::from(is_upper(literal))] = branch.replaced;
        }
        self.decisions.truncate(level);
        self.propagated = self.propagated.min(self.trail.len());
    }
}

fn is_tighter(literal: Literal, side: &Side, known: &Side) -> bool {
    if is_upper(literal) { side.value < known.value } else { side.value > known.value }
}

fn refute_crossed(facts: &mut Facts, lower: &Side, upper: &Side) -> usize {
    facts.log.refute(vec![(lower.source, Rational::ONE), (upper.source, -Rational::ONE)])
}
