//! The rows or the columns of a sparse matrix, in one allocation.

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry<T> {
    pub(crate) index: usize,
    pub(crate) value: T,
}

/// Where the entry with this index is. There must be one.
#[inline(always)]
pub(crate) fn position<T>(entries: &[Entry<T>], index: usize) -> usize {
    let mut position = 0;
    while entries[position].index != index {
        position += 1;
    }
    position
}

/// Lists that are written one after another and then stay as they are.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    starts: Vec<usize>,
    entries: Vec<Entry<T>>,
}

impl<T: Copy> Lists<T> {
    pub(crate) fn with_capacity(lists: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { starts, entries: Vec::with_capacity(entries) }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of entries in one list.
    #[inline(always)]
    pub(crate) fn length(&self, list: usize) -> usize {
        self.starts[list + 1] - self.starts[list]
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[Entry<T>] {
        &self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [Entry<T>] {
        &mut self.entries
    }

    #[inline(always)]
    pub(crate) fn get(&self, list: usize) -> &[Entry<T>] {
        &self.entries[self.starts[list]..self.starts[list + 1]]
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, list: usize) -> &mut [Entry<T>] {
        &mut self.entries[self.starts[list]..self.starts[list + 1]]
    }

    /// The value of the entry with this index, which must be there.
    #[inline]
    pub(crate) fn value(&self, list: usize, index: usize) -> T {
        let entries = self.get(list);
        entries[position(entries, index)].value
    }

    /// Adds an entry to the list being written.
    #[inline(always)]
    pub(crate) fn push(&mut self, index: usize, value: T) {
        self.entries.push(Entry { index, value });
    }

    /// Adds entries to the list being written.
    #[inline]
    pub(crate) fn extend(&mut self, entries: &[Entry<T>]) {
        self.entries.extend_from_slice(entries);
    }

    #[inline]
    pub(crate) fn finish_list(&mut self) {
        self.starts.push(self.entries.len());
    }

    /// The same matrix, listed the other way. Every index is below `count`.
    pub(crate) fn transposed(&self, count: usize) -> Self {
        let mut starts = self.crossing_starts(count);
        let mut entries = self.entries.clone();
        for list in 0..self.len() {
            for entry in self.get(list) {
                let next = &mut starts[entry.index + 1];
                entries[*next] = Entry { index: list, value: entry.value };
                *next += 1;
            }
        }
        starts.pop();
        Self { starts, entries }
    }

    /// As [`Self::transposed`], with each entry's place in its list in place of its value.
    pub(crate) fn places_by_index(&self, count: usize) -> Lists<usize> {
        let mut starts = self.crossing_starts(count);
        let mut entries = vec![Entry::default(); self.entries.len()];
        for list in 0..self.len() {
            for (place, entry) in self.get(list).iter().enumerate() {
                let next = &mut starts[entry.index + 1];
                entries[*next] = Entry { index: list, value: place };
                *next += 1;
            }
        }
        starts.pop();
        Lists { starts, entries }
    }

    /// Where the entries of each index start when listed the other way, one place too late. Filling
    /// them in moves each to its own.
    fn crossing_starts(&self, count: usize) -> Vec<usize> {
        let mut starts = vec![0; count + 2];
        for entry in &self.entries {
            starts[entry.index + 2] += 1;
        }
        for list in 2..count + 2 {
            starts[list] += starts[list - 1];
        }
        starts
    }
}

impl Lists<f64> {
    pub(crate) fn drop_zeros(&mut self) {
        let (mut kept, mut next) = (0, 0);
        for end in &mut self.starts[1..] {
            while next < *end {
                self.entries[kept] = self.entries[next];
                kept += usize::from(self.entries[next].value != 0.0);
                next += 1;
            }
            *end = kept;
        }
        self.entries.truncate(kept);
    }
}

/// Lists that grow and shrink in any order. One that outgrows its room moves to the end.
#[derive(Clone)]
pub(crate) struct Pool<T> {
    spans: Vec<Span>,
    entries: Vec<Entry<T>>,
}

#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
    room_end: usize,
}

fn tight_spans(starts: &[usize]) -> Vec<Span> {
    let mut spans = vec![Span { start: 0, end: 0, room_end: 0 }; starts.len() - 1];
    let (ends, mut start) = (&starts[1..][..spans.len()], 0);
    for list in 0..ends.len() {
        spans[list] = Span { start, end: ends[list], room_end: ends[list] };
        start = ends[list];
    }
    spans
}

impl<T: Copy> From<Lists<T>> for Pool<T> {
    fn from(lists: Lists<T>) -> Self {
        Self { spans: tight_spans(&lists.starts), entries: lists.entries }
    }
}

impl<T: Copy> Pool<T> {
    #[inline(always)]
    pub(crate) fn get(&self, list: usize) -> &[Entry<T>] {
        let span = &self.spans[list];
        &self.entries[span.start..span.end]
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, list: usize) -> &mut [Entry<T>] {
        let span = &self.spans[list];
        &mut self.entries[span.start..span.end]
    }

    #[inline]
    pub(crate) fn push(&mut self, list: usize, index: usize, value: T) {
        let (span, entry) = (&mut self.spans[list], Entry { index, value });
        if span.end == span.room_end {
            let (start, length) = (self.entries.len(), span.end - span.start);
            self.entries.extend_from_within(span.start..span.end);
            self.entries.resize(start + 2 * length + 4, entry);
            *span = Span { start, end: start + length, room_end: self.entries.len() };
        }
        self.entries[span.end] = entry;
        span.end += 1;
    }

    /// Takes out the entry with this index, which must be there, and reorders the rest.
    #[inline]
    pub(crate) fn remove(&mut self, list: usize, index: usize) -> T {
        let entries = self.get_mut(list);
        let position = position(entries, index);
        let value = entries[position].value;
        entries[position] = entries[entries.len() - 1];
        self.spans[list].end -= 1;
        value
    }

    #[inline]
    pub(crate) fn truncate(&mut self, list: usize, length: usize) {
        self.spans[list].end = self.spans[list].start + length;
    }
}
