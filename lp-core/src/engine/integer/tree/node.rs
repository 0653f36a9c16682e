//! A node of the tree, and the path of bounds that leads to it.

use std::cell::Cell;
use std::rc::Rc;

use crate::engine::Basis;
use crate::engine::integer::debug_solutions::DebugSolution;
use crate::engine::integer::propagation::{Bound, Signed};
use crate::engine::safe_rounding::{EXACT_INTEGERS, below};
use crate::model::Program;
use crate::number::Rational;

/// One half of an integer column's range.
#[derive(Clone)]
pub(crate) struct Branch {
    pub(crate) bound: Bound,
    /// The bound itself, where the float only encloses it.
    pub(super) huge: Option<Rc<Rational>>,
    /// How far it moves the column from the relaxation's optimum.
    pub(crate) distance: f64,
}

/// The two halves of a range. The first is the one to follow.
pub(crate) type Branching = [Branch; 2];

/// Down and up from a value that is not whole.
pub(super) fn branch_around(column: usize, value: f64) -> Branching {
    let (floor, ceiling) = (value.floor(), value.ceil());
    [
        Branch { bound: Bound::at_most(column, floor), huge: None, distance: value - floor },
        Branch { bound: Bound::at_least(column, ceiling), huge: None, distance: ceiling - value },
    ]
}

pub(super) fn branch_around_exact(column: usize, value: &Rational) -> Branching {
    [(true, -value), (false, value.clone())].map(|(is_negated, value)| {
        let least = value.ceil();
        let bound = Bound { signed: Signed::new(column, is_negated), least: below(&least) };
        let distance = (&least - value).to_f64();
        Branch {
            bound,
            huge: (bound.least.abs() >= EXACT_INTEGERS).then(|| Rc::new(least)),
            distance,
        }
    })
}

/// Splits a decision that a program has not fixed, next to its whole value. `None` if all are fixed.
pub(super) fn branch_beside(
    values: &[Rational],
    program: &Program,
    decisions: &[usize],
) -> Option<Branching> {
    let &column = decisions.iter().find(|&&column| !program.columns[column].bounds.is_fixed())?;
    let is_at_upper = program.columns[column].bounds.upper.as_ref() == Some(&values[column]);
    let half = Rational::new(if is_at_upper { -1 } else { 1 }, 2);
    Some(branch_around_exact(column, &(half + &values[column])))
}

/// A node below the root that has been branched on.
pub(super) struct Path {
    pub(super) parent: Option<Rc<Path>>,
    pub(super) branch: Branch,
    /// The bounds that its reduced costs added.
    pub(super) fixings: Box<[Bound]>,
    pub(super) depth: usize,
    bytes_in_paths: Rc<Cell<usize>>,
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) parent: Option<Rc<Path>>,
    /// Only the root has none.
    pub(super) branch: Option<Branch>,
    pub(super) basis: Rc<Basis>,
    /// Proven.
    pub(super) bound: f64,
    /// The objective of the last relaxation solved on the way here.
    pub(super) estimate: f64,
    pub(super) depth: usize,
    /// The branches on the way here that left their column with an infinite range.
    pub(super) open_ended: usize,
}

impl Node {
    pub(super) fn root(basis: Basis) -> Self {
        let (basis, bound) = (Rc::new(basis), f64::NEG_INFINITY);
        Self { parent: None, branch: None, basis, bound, estimate: bound, depth: 0, open_ended: 0 }
    }

    /// The path for this node's children.
    pub(super) fn path(
        &self,
        fixings: &[Bound],
        bytes_in_paths: &Rc<Cell<usize>>,
    ) -> Option<Rc<Path>> {
        let path = Path {
            branch: self.branch.clone()?,
            parent: self.parent.clone(),
            fixings: fixings.into(),
            depth: self.depth,
            bytes_in_paths: Rc::clone(bytes_in_paths),
        };
        bytes_in_paths.set(bytes_in_paths.get() + path.bytes());
        Some(Rc::new(path))
    }

    /// For an audit: whether a solution is on this side of every branch on the way here.
    pub(super) fn holds(&self, solution: &DebugSolution) -> bool {
        let mut holds = self.branch.as_ref().is_none_or(|branch| solution.satisfies(branch.bound));
        let mut path = &self.parent;
        while let Some(Path { branch, parent, .. }) = path.as_deref() {
            (holds, path) = (holds && solution.satisfies(branch.bound), parent);
        }
        holds && solution.satisfies_huge(&self.huge_bounds())
    }

    /// The branches on the way here that floats cannot hold.
    pub(super) fn huge_bounds(&self) -> Vec<(Signed, Rational)> {
        let (mut bounds, mut branch, mut path) = (Vec::new(), self.branch.as_ref(), &self.parent);
        while let Some(Branch { bound, huge, .. }) = branch {
            if let Some(least) = huge {
                bounds.push((bound.signed, Rational::clone(least)));
            }
            let Some(parent) = path else { break };
            (branch, path) = (Some(&parent.branch), &parent.parent);
        }
        bounds
    }
}

impl Path {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&*self.fixings)
    }
}

impl Drop for Path {
    fn drop(&mut self) {
        self.bytes_in_paths.set(self.bytes_in_paths.get() - self.bytes());
        // A deep path would overflow the stack if each link dropped the next.
        let mut next = self.parent.take();
        while let Some(mut path) = next.and_then(Rc::into_inner) {
            next = path.parent.take();
        }
    }
}
