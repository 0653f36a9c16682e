//! Node selection: the nodes of the current plunge, last first, and then the rest, best bound first.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::node::Node;

const MOST_BYTES: usize = 512 << 20;
/// A plunge goes on while its node lies within this share of the way from the best to the cutoff.
const PLUNGE_SHARE: f64 = 0.2;
/// It ends anyway after turning back this often.
const MOST_TURNS: usize = 8;

/// The greatest is the one to visit next.
struct Ranked(Node);

#[derive(Default)]
pub(super) struct OpenNodes {
    plunge: Vec<Node>,
    rest: BinaryHeap<Ranked>,
    /// The depth of the last node taken, and how often this plunge has not gone deeper.
    depth: usize,
    turns: usize,
    pub(super) bytes_in_paths: Rc<Cell<usize>>,
}

impl OpenNodes {
    pub(super) fn len(&self) -> usize {
        self.plunge.len() + self.rest.len()
    }

    pub(super) fn push(&mut self, node: Node) {
        self.plunge.push(node);
    }

    /// Whether the nodes take all the memory allowed. A plunge then goes on to its end, which
    /// takes no more than its depth.
    pub(super) fn is_full(&self) -> bool {
        let variables = self.rest.peek().map_or(0, |ranked| ranked.0.basis.status.len());
        self.bytes_in_paths.get() + self.len() * (size_of::<Node>() + variables) > MOST_BYTES
    }

    pub(super) fn pop(&mut self, cutoff: f64) -> Option<Node> {
        let least = self.least_estimate();
        if let Some(next) = self.plunge.last() {
            self.turns += usize::from(next.depth <= self.depth);
            let has_strayed = next.estimate - least > PLUNGE_SHARE * (cutoff - least);
            if (has_strayed || self.turns > MOST_TURNS) && !self.is_full() {
                for node in self.plunge.drain(..) {
                    self.rest.push(Ranked(node));
                }
            }
        }
        let node = match self.plunge.pop() {
            Some(node) => node,
            None => {
                self.turns = 0;
                self.rest.pop()?.0
            }
        };
        self.depth = node.depth;
        Some(node)
    }

    pub(super) fn least_estimate(&self) -> f64 {
        let of_rest = self.rest.peek().map_or(f64::INFINITY, |ranked| ranked.0.estimate);
        self.plunge.first().map_or(of_rest, |node| node.estimate.min(of_rest))
    }

    /// This looks at every node.
    pub(super) fn least_bound(&self) -> f64 {
        let mut least = f64::INFINITY;
        for node in &self.plunge {
            least = least.min(node.bound);
        }
        for Ranked(node) in &self.rest {
            least = least.min(node.bound);
        }
        least
    }
}

impl Ord for Ranked {
    fn cmp(&self, Self(other): &Self) -> Ordering {
        (other.estimate.total_cmp(&self.0.estimate))
            .then(other.open_ended.cmp(&self.0.open_ended))
            .then(self.0.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}
