//! The members of a family, sorted by some parts of their keys, so that those which share these
//! parts are found without looking at the others.

use std::sync::OnceLock;

/// A list with a grouping for each choice of parts that has been asked for. Most stay empty.
#[derive(Default)]
pub(super) struct Groupings(OnceLock<Box<(Grouping, Groupings)>>);

/// Places in a family, by the hash of the chosen parts.
pub(super) struct Grouping {
    /// Which parts were chosen, as in `(=_)` for the first of two.
    outline: &'static str,
    /// Where each of a power of two of buckets begins in `places`, and where the last ends.
    starts: Vec<usize>,
    places: Vec<usize>,
}

impl Groupings {
    /// The grouping with this outline. `hash` takes the place of one of `count` members.
    pub(super) fn get(
        &self,
        outline: &'static str,
        count: usize,
        hash: &dyn Fn(usize) -> u64,
    ) -> &Grouping {
        let mut list = self;
        loop {
            let new = || Box::new((Grouping::new(outline, count, hash), Self::default()));
            let (grouping, rest) = &**list.0.get_or_init(new);
            if grouping.outline == outline {
                return grouping;
            }
            list = rest;
        }
    }
}

impl Grouping {
    /// A counting sort, which keeps the order of declaration within a bucket.
    fn new(outline: &'static str, count: usize, hash: &dyn Fn(usize) -> u64) -> Self {
        let size = count.next_power_of_two();
        let (mut starts, mut buckets) = (vec![0; size + 1], Vec::with_capacity(count));
        for place in 0..count {
            let bucket = hash(place) as usize & (size - 1);
            starts[bucket] += 1;
            buckets.push(bucket);
        }
        for bucket in 0..size {
            starts[bucket + 1] += starts[bucket];
        }
        let mut places = vec![0; count];
        for (place, &bucket) in buckets.iter().enumerate().rev() {
            starts[bucket] -= 1;
            places[starts[bucket]] = place;
        }
        Self { outline, starts, places }
    }

    /// The places whose parts have this hash, and by chance a few others.
    pub(super) fn candidates(&self, hash: u64) -> &[usize] {
        let bucket = hash as usize & (self.starts.len() - 2);
        &self.places[self.starts[bucket]..self.starts[bucket + 1]]
    }
}
