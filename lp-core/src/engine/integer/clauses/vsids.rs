//! VSIDS: the columns in order of how much they have taken part in recent conflicts.

/// Each conflict counts this much more than the one before.
const GROWTH: f64 = 1.05;
const ABSENT: usize = usize::MAX;

/// A binary heap that knows the place of each column.
pub(super) struct Vsids {
    scores: Vec<f64>,
    unit: f64,
    heap: Vec<usize>,
    places: Vec<usize>,
}

impl Vsids {
    pub(super) fn new(scores: Vec<f64>) -> Self {
        Self { places: vec![ABSENT; scores.len()], scores, unit: 1.0, heap: Vec::new() }
    }

    pub(super) fn record_conflict(&mut self, columns: &[usize]) {
        for &column in columns {
            self.scores[column] += self.unit;
            if self.places[column] != ABSENT {
                self.raise(column, self.places[column]);
            }
        }
        self.unit *= GROWTH;
        if self.unit > 1e100 {
            for score in &mut self.scores {
                *score /= self.unit;
            }
            self.unit = 1.0;
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, column: usize) {
        if self.places[column] == ABSENT {
            self.heap.push(column);
            self.raise(column, self.heap.len() - 1);
        }
    }

    pub(super) fn first(&self) -> Option<usize> {
        self.heap.first().copied()
    }

    pub(super) fn remove_first(&mut self) {
        self.places[self.heap.swap_remove(0)] = ABSENT;
        let (Some(column), mut place) = (self.first(), 0) else { return };
        while let Some(&left) = self.heap.get(2 * place + 1) {
            let right = self.heap.get(2 * place + 2).copied().unwrap_or(left);
            let child = if self.scores[right] > self.scores[left] { right } else { left };
            if self.scores[child] <= self.scores[column] {
                break;
            }
            self.heap[place] = child;
            place = std::mem::replace(&mut self.places[child], place);
        }
        (self.heap[place], self.places[column]) = (column, place);
    }

    fn raise(&mut self, column: usize, mut place: usize) {
        while place > 0 && self.scores[self.heap[(place - 1) / 2]] < self.scores[column] {
            let parent = self.heap[(place - 1) / 2];
            (self.heap[place], self.places[parent]) = (parent, place);
            place = (place - 1) / 2;
        }
        (self.heap[place], self.places[column]) = (column, place);
    }
}
