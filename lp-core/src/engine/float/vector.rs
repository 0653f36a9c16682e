//! Work vectors that cost time in proportion to their non-zeros.

use crate::engine::sparse::Entry;

/// Smaller results are taken for rounding noise.
pub(super) const NEGLIGIBLE: f64 = 1e-14;

#[derive(Clone)]
pub(super) struct BitSet {
    pub(super) words: Vec<u64>,
}

impl BitSet {
    pub(super) fn new(size: usize) -> Self {
        Self { words: vec![0; size.div_ceil(64)] }
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, index: usize) {
        self.words[index / 64] |= 1 << (index % 64);
    }

    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, is_member: bool) {
        let word = &mut self.words[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(is_member) << (index % 64);
    }

    #[inline(always)]
    pub(super) fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (word, &bits) in self.words.iter().enumerate() {
            for_each_bit(word, bits, &mut visit);
        }
    }
}

#[inline(always)]
pub(super) fn for_each_bit(word: usize, mut bits: u64, mut visit: impl FnMut(usize)) {
    while bits != 0 {
        visit(word * 64 + bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

/// A dense array with a mark on every place that may be non-zero.
///
/// Scanning the marks visits the non-zeros in order, which is all that a triangular solve needs.
#[derive(Clone)]
pub(super) struct Vector {
    pub(super) values: Vec<f64>,
    pub(super) marks: BitSet,
    /// The non-zeros, once gathered.
    pub(super) entries: Vec<Entry<f64>>,
    /// Every place is marked, which is quicker if the last result was dense too.
    is_dense: bool,
}

impl Vector {
    pub(super) fn new(size: usize) -> Self {
        Self {
            values: vec![0.0; size],
            marks: BitSet::new(size),
            entries: Vec::with_capacity(size.min(1024)),
            is_dense: false,
        }
    }

    /// Marks every place, so that no addition has to.
    pub(super) fn expect_dense(&mut self) {
        self.is_dense = true;
        self.marks.words.fill(u64::MAX);
        if let (Some(last), spare @ 1..) =
            (self.marks.words.last_mut(), self.values.len().wrapping_neg() % 64)
        {
            *last >>= spare;
        }
    }

    /// Starts a new vector, which is expected to fill in as much as the last one did.
    #[inline]
    pub(super) fn start(&mut self) {
        if self.entries.len() * 4 > self.values.len() {
            self.expect_dense();
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.marks.insert(index);
    }

    #[inline(always)]
    pub(super) fn add_multiple(&mut self, factor: f64, entries: &[Entry<f64>]) {
        let (values, words) = (&mut self.values[..], &mut self.marks.words[..]);
        if self.is_dense {
            for entry in entries {
                values[entry.index] += factor * entry.value;
            }
        } else {
            for entry in entries {
                values[entry.index] += factor * entry.value;
                words[entry.index / 64] |= 1 << (entry.index % 64);
            }
        }
    }

    /// Visits the marked places within `among`, upwards, including those marked on the way.
    #[inline(always)]
    pub(super) fn sweep_up(&mut self, among: &BitSet, mut visit: impl FnMut(&mut Self, usize)) {
        for (word, &allowed) in among.words.iter().enumerate() {
            let mut ahead = allowed;
            while let pending @ 1.. = self.marks.words[word] & ahead {
                let bit = pending.trailing_zeros();
                ahead &= !1 << bit;
                visit(self, word * 64 + bit as usize);
            }
        }
    }

    /// Visits the marked places within `among`, downwards, including those marked on the way.
    #[inline(always)]
    pub(super) fn sweep_down(&mut self, among: &BitSet, mut visit: impl FnMut(&mut Self, usize)) {
        for (word, &allowed) in among.words.iter().enumerate().rev() {
            let mut ahead = allowed;
            while let pending @ 1.. = self.marks.words[word] & ahead {
                let bit = pending.ilog2();
                ahead &= (1 << bit) - 1;
                visit(self, word * 64 + bit as usize);
            }
        }
    }

    /// Copies the non-zeros out, and leaves the vector as it is.
    pub(super) fn copy_to(&self, entries: &mut Vec<Entry<f64>>) {
        entries.clear();
        for (word, &bits) in self.marks.words.iter().enumerate() {
            append(entries, &self.values, word, bits);
        }
    }

    /// Moves the non-zeros, or only those within `among`, to `entries` and clears the array.
    pub(super) fn gather(&mut self, among: Option<&BitSet>) {
        self.entries.clear();
        for (word, &bits) in self.marks.words.iter().enumerate().filter(|(_, bits)| **bits != 0) {
            append(
                &mut self.entries,
                &self.values,
                word,
                bits & among.map_or(u64::MAX, |among| among.words[word]),
            );
        }
        self.discard();
    }

    /// Clears the array without gathering.
    pub(super) fn discard(&mut self) {
        if std::mem::take(&mut self.is_dense) {
            self.values.fill(0.0);
        } else {
            self.marks.for_each(|index| self.values[index] = 0.0);
        }
        self.marks.words.fill(0);
    }

    /// A gathered value.
    pub(super) fn gathered(&self, index: usize) -> f64 {
        self.entries
            .binary_search_by_key(&index, |entry| entry.index)
            .map_or(0.0, |place| self.entries[place].value)
    }
}

/// Appends the non-zeros among one word's places, without a branch on each value.
#[inline(always)]
fn append(entries: &mut Vec<Entry<f64>>, values: &[f64], word: usize, bits: u64) {
    for_each_bit(word, bits, |index| {
        let value = values[index];
        entries.push(Entry { index, value });
        entries.truncate(entries.len() - usize::from(value.abs() <= NEGLIGIBLE));
    });
}
