//! Union-find with parity: disjoint sets, in which each member is like or unlike the first of its set.

pub(super) struct UnionFind {
    parent: Vec<usize>,
    is_unlike_parent: Vec<bool>,
}

impl UnionFind {
    pub(super) fn new(count: usize) -> Self {
        Self { parent: (0..count).collect(), is_unlike_parent: vec![false; count] }
    }

    /// The least member of a member's set.
    pub(super) fn first(&mut self, member: usize) -> usize {
        self.trace(member).0
    }

    pub(super) fn join(&mut self, one: usize, other: usize) {
        self.relate(one, other, false);
    }

    /// Joins two members as like or unlike. Returns false if they are known to be the opposite.
    pub(super) fn relate(&mut self, one: usize, other: usize, are_unlike: bool) -> bool {
        let ((one, one_differs), (other, other_differs)) = (self.trace(one), self.trace(other));
        let firsts_differ = one_differs ^ other_differs ^ are_unlike;
        if one != other {
            self.parent[one.max(other)] = one.min(other);
            self.is_unlike_parent[one.max(other)] = firsts_differ;
        }
        one != other || !firsts_differ
    }

    /// The first of a member's set, and whether the two are unlike. It halves the path between them.
    fn trace(&mut self, mut member: usize) -> (usize, bool) {
        let mut differs = false;
        while self.parent[member] != member {
            let parent = self.parent[member];
            self.is_unlike_parent[member] ^= self.is_unlike_parent[parent];
            self.parent[member] = self.parent[parent];
            differs ^= self.is_unlike_parent[member];
            member = self.parent[member];
        }
        (member, differs)
    }
}
