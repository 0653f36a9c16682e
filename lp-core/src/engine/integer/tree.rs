//! The open nodes of the search, best first, within a bound on their memory.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::domain::Change;
use crate::engine::{Basis, Limit};

const MOST_BYTES: usize = 512 << 20;

/// The bound changes from the root down to a node that has been branched on.
pub(super) struct Path {
    parent: Option<Rc<Path>>,
    changes: Box<[Change]>,
    bytes_in_paths: Rc<Cell<usize>>,
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) path: Option<Rc<Path>>,
    /// The branch that leads here, and how far it moves its column.
    pub(super) branch: Option<(Change, f64)>,
    pub(super) basis: Rc<Basis>,
    /// Proven.
    pub(super) bound: f64,
    /// The objective of the last relaxation solved on the way here.
    pub(super) estimate: f64,
    pub(super) depth: usize,
    /// The branches on the way here that left their column with an infinite range.
    pub(super) open_ended: usize,
}

#[derive(Default)]
pub(super) struct Tree {
    open: BinaryHeap<Node>,
    bytes_in_paths: Rc<Cell<usize>>,
}

impl Tree {
    pub(super) fn extend_path(&self, parent: Option<Rc<Path>>, changes: Box<[Change]>) -> Rc<Path> {
        let path = Path { parent, changes, bytes_in_paths: Rc::clone(&self.bytes_in_paths) };
        self.bytes_in_paths.set(self.bytes_in_paths.get() + path.bytes());
        Rc::new(path)
    }

    /// The node is kept even if that exceeds the memory allowed.
    pub(super) fn push(&mut self, node: Node) -> Result<(), Limit> {
        let bytes_per_node = size_of::<Node>() + node.basis.status.len();
        self.open.push(node);
        if self.bytes_in_paths.get() + self.open.len() * bytes_per_node > MOST_BYTES {
            Err(Limit::SearchSize)
        } else {
            Ok(())
        }
    }

    pub(super) fn pop(&mut self) -> Option<Node> {
        self.open.pop()
    }

    pub(super) fn least_estimate(&self) -> f64 {
        self.open.peek().map_or(f64::INFINITY, |node| node.estimate)
    }

    pub(super) fn least_bound(&self) -> f64 {
        self.open.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min)
    }
}

impl Node {
    pub(super) fn changes(&self) -> impl Iterator<Item = &Change> {
        std::iter::successors(self.path.as_deref(), |path| path.parent.as_deref())
            .flat_map(|path| &path.changes)
    }
}

impl Path {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&*self.changes)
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

/// The greatest node is the one to visit next.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .estimate
            .total_cmp(&self.estimate)
            .then(other.open_ended.cmp(&self.open_ended))
            .then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
