//! Rows or columns grouped by how many entries they have.

const NONE: usize = usize::MAX;

/// A doubly linked list for each count.
pub(super) struct Buckets {
    first: Vec<usize>,
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    previous: usize,
    next: usize,
    count: usize,
}

impl Buckets {
    pub(super) fn new(lines: usize, largest_count: usize) -> Self {
        Self {
            first: vec![NONE; largest_count + 1],
            links: vec![Link { previous: NONE, next: NONE, count: NONE }; lines],
        }
    }

    /// Files a line under `count`, wherever it was before.
    #[inline]
    pub(super) fn file(&mut self, line: usize, count: usize) {
        if self.links[line].count != count {
            self.remove(line);
            let next = std::mem::replace(&mut self.first[count], line);
            self.links[line] = Link { previous: NONE, next, count };
            if next != NONE {
                self.links[next].previous = line;
            }
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, line: usize) {
        let Link { previous, next, count } = self.links[line];
        if count == NONE {
            return;
        }
        match previous {
            NONE => self.first[count] = next,
            _ => self.links[previous].next = next,
        }
        if next != NONE {
            self.links[next].previous = previous;
        }
        self.links[line].count = NONE;
    }

    /// One of the lines with this count.
    #[inline]
    pub(super) fn first(&self, count: usize) -> Option<usize> {
        if count < self.first.len() { present(self.first[count]) } else { None }
    }

    /// The next line with the same count.
    #[inline]
    pub(super) fn after(&self, line: usize) -> Option<usize> {
        present(self.links[line].next)
    }
}

#[inline]
fn present(line: usize) -> Option<usize> {
    if line == NONE { None } else { Some(line) }
}
