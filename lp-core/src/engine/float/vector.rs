//! Work vectors that cost time in proportion to their non-zeros.

use std::mem::take;
use std::ops::Deref;

use super::tuning::NEGLIGIBLE;
use crate::engine::sparse::Entry;

/// With a non-zero in one of this many places, marking each costs more than scanning them all.
const DENSE_SHARE: usize = 4;

/// Adds `factor` times `run` to as many values.
#[inline]
pub(super) fn add_multiple_of_run(values: &mut [f64], factor: f64, run: &[f64]) {
    let (length, mut place) = (run.len(), 0);
    let values = &mut values[..length];
    // In a debug build, `while` is several times as quick as `for`.
    while place < length {
        values[place] += factor * run[place];
        place += 1;
    }
}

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
    pub(super) fn contains(&self, index: usize) -> bool {
        self.words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Makes this the set of the indices below `size` that pass a test, which sees each in turn.
    #[inline(always)]
    pub(super) fn assign(&mut self, size: usize, mut is_member: impl FnMut(usize) -> bool) {
        let mut index = 0;
        for word in &mut self.words {
            let (end, mut bits) = (size.min(index + 64), 0);
            while index < end {
                bits |= (is_member(index) as u64) << (index % 64);
                index += 1;
            }
            *word = bits;
        }
    }

    /// Inserts the indices from `first` to `last`.
    pub(super) fn insert_range(&mut self, first: usize, last: usize) {
        let (from_first, up_to_last) = (u64::MAX << (first % 64), u64::MAX >> (63 - last % 64));
        if first / 64 == last / 64 {
            self.words[first / 64] |= from_first & up_to_last;
        } else {
            self.words[first / 64] |= from_first;
            self.words[first / 64 + 1..last / 64].fill(u64::MAX);
            self.words[last / 64] |= up_to_last;
        }
    }

    pub(super) fn count(&self) -> usize {
        let mut count = 0;
        for &word in &self.words {
            // Without a processor's own instruction, counting is slow.
            if word != 0 {
                count += word.count_ones() as usize;
            }
        }
        count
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
    pub(super) entries: Gathered,
    /// Every place is marked, which is quicker if the last result was dense too.
    is_dense: bool,
}

impl Vector {
    pub(super) fn new(size: usize) -> Self {
        Self {
            values: vec![0.0; size],
            marks: BitSet::new(size),
            entries: Gathered::default(),
            is_dense: false,
        }
    }

    /// Marks every place, so that no addition has to.
    pub(super) fn expect_dense(&mut self) {
        self.is_dense = true;
        if !self.values.is_empty() {
            self.marks.insert_range(0, self.values.len() - 1);
        }
    }

    /// Prepares for a result with about this many non-zeros.
    #[inline]
    pub(super) fn expect(&mut self, non_zeros: usize) {
        if non_zeros * DENSE_SHARE > self.values.len() {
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

    /// Adds a multiple of the values for the places from `first` on.
    #[inline(never)]
    pub(super) fn add_run(&mut self, factor: f64, first: usize, run: &[f64]) {
        add_multiple_of_run(&mut self.values[first..], factor, run);
        if !self.is_dense {
            self.marks.insert_range(first, first + run.len() - 1);
        }
    }

    /// Visits the marked places within `among`, upwards, including those marked on the way.
    #[inline(always)]
    pub(super) fn sweep_up(&mut self, among: &BitSet, mut visit: impl FnMut(&mut Self, usize)) {
        for (word, &allowed) in among.words.iter().enumerate() {
            if self.is_dense {
                for_each_bit(word, allowed, |index| visit(self, index));
                continue;
            }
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
        for word in (0..among.words.len()).rev() {
            let allowed = among.words[word];
            if self.is_dense {
                for_each_bit(0, allowed.reverse_bits(), |from_top| {
                    visit(self, word * 64 + 63 - from_top)
                });
                continue;
            }
            let mut ahead = allowed;
            while let pending @ 1.. = self.marks.words[word] & ahead {
                let bit = pending.ilog2();
                ahead &= (1 << bit) - 1;
                visit(self, word * 64 + bit as usize);
            }
        }
    }

    /// Copies the non-zeros out, and leaves the vector as it is.
    pub(super) fn copy_to(&self, entries: &mut Gathered) {
        entries.fill(&self.marks, &self.marks, |index| self.values[index]);
    }

    /// Moves the non-zeros to `entries` and clears the array.
    pub(super) fn gather(&mut self) {
        self.entries.fill(&self.marks, &self.marks, |index| take(&mut self.values[index]));
        self.unmark();
    }

    /// As [`Self::gather`], with each value multiplied by its own factor.
    pub(super) fn gather_scaled(&mut self, factors: &[f64]) {
        self.entries
            .fill(&self.marks, &self.marks, |index| take(&mut self.values[index]) * factors[index]);
        self.unmark();
    }

    /// As [`Self::gather`], dropping what lies outside `among`.
    pub(super) fn gather_among(&mut self, among: &BitSet) {
        self.entries.fill(&self.marks, among, |index| self.values[index]);
        self.discard();
    }

    fn unmark(&mut self) {
        self.is_dense = false;
        self.marks.words.fill(0);
    }

    /// Clears the array without gathering.
    pub(super) fn discard(&mut self) {
        if self.is_dense {
            self.values.fill(0.0);
        } else {
            self.marks.for_each(|index| self.values[index] = 0.0);
        }
        self.unmark();
    }

    /// A gathered value.
    pub(super) fn gathered(&self, index: usize) -> f64 {
        self.entries
            .binary_search_by_key(&index, |entry| entry.index)
            .map_or(0.0, |place| self.entries[place].value)
    }
}

/// Non-zeros in order, in a buffer with room for all so that writing one needs no branch.
#[derive(Clone, Default)]
pub(super) struct Gathered {
    buffer: Vec<Entry<f64>>,
    count: usize,
    earlier_counts: [usize; 2],
}

impl Gathered {
    /// How many non-zeros to expect next. Some models mix dense results with very sparse ones, and
    /// a wrong guess of dense costs more, so it is the least of the last few.
    #[inline]
    pub(super) fn forecast(&self) -> usize {
        self.count.min(self.earlier_counts[0]).min(self.earlier_counts[1])
    }

    #[inline(always)]
    fn fill(&mut self, marks: &BitSet, among: &BitSet, mut value_at: impl FnMut(usize) -> f64) {
        let (among, mut count) = (&among.words[..marks.words.len()], 0);
        for (word, &marked) in marks.words.iter().enumerate() {
            let bits = marked & among[word];
            if bits == 0 {
                continue;
            }
            if self.buffer.len() < count + 64 {
                self.buffer.resize(count + 64, Entry::default());
            }
            let (room, mut written) = (&mut self.buffer[count..count + 64], 0);
            for_each_bit(word, bits, |index| {
                let value = value_at(index);
                room[written % 64] = Entry { index, value };
                written += usize::from(value.abs() > NEGLIGIBLE);
            });
            count += written;
        }
        (self.count, self.earlier_counts) = (count, [self.count, self.earlier_counts[0]]);
    }
}

impl Deref for Gathered {
    type Target = [Entry<f64>];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.buffer[..self.count]
    }
}
