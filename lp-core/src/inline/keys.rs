//! The keys of a family, in the order they came, and how to find one.

use std::fmt::{self, Display};
use std::hash::Hasher;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::digest::{AXES, Digest};
use super::grouping::Groupings;
use super::lookup::{Lookup, Part};

/// The index of a variable or a `let`, or a complaint about the key that was to find it.
pub struct Slot(pub(super) Result<usize, Box<str>>);

impl Slot {
    /// An index that needed no looking up.
    #[inline]
    pub fn at(index: usize) -> Self {
        Self(Ok(index))
    }

    /// Adds to a complaint how the member was written, where its key does not show that.
    #[inline]
    pub fn asked_by(self, written: &str) -> Self {
        Self(self.0.map_err(|complaint| asked_by(&complaint, written)))
    }
}

/// The keys of a family that is still being declared.
pub struct KeyList<K, S> {
    name: &'static str,
    start: usize,
    keys: Vec<K>,
    shape: PhantomData<S>,
}

impl<K, S> KeyList<K, S> {
    /// No keys yet.
    #[inline]
    pub fn new(name: &'static str, start: usize) -> Self {
        Self { name, start, keys: Vec::with_capacity(16), shape: PhantomData }
    }

    /// Adds the key of the next member.
    #[inline]
    pub fn push(&mut self, key: Part<K, S>) {
        self.keys.push(key.0);
    }
}

/// The keys of a finished family.
pub struct KeyTable<K> {
    pub(super) name: &'static str,
    /// The column, row or `let` of the first key.
    start: usize,
    pub(super) keys: Vec<K>,
    index: KeyIndex,
    groupings: Groupings,
}

/// The keys of a family with their shape, as a problem shares them with its solutions.
pub struct SharedKeys<K, S> {
    pub(super) table: Arc<KeyTable<K>>,
    shape: PhantomData<S>,
}

impl<K, S> Clone for SharedKeys<K, S> {
    #[inline]
    fn clone(&self) -> Self {
        self.reshaped()
    }
}

enum KeyIndex {
    /// The keys fill a box of whole numbers in order, as those of ranges and enums do.
    Grid(Grid),
    /// There are too few to repay a table.
    Linear,
    /// Open addressing; a power of two of positions, at most half of them taken.
    Hashed(Vec<usize>, Stride),
}

/// A model's loops visit keys at even steps, so the next one can mostly be guessed. That spares a
/// large table its cache misses. It is atomic only so that the keys can be shared afterwards.
#[derive(Default)]
struct Stride {
    last: AtomicUsize,
    step: AtomicUsize,
}

const VACANT: usize = usize::MAX;

impl<K: Lookup<K, S>, S> SharedKeys<K, S> {
    /// Also returns a complaint if a key is repeated.
    #[inline]
    pub(super) fn new(list: KeyList<K, S>) -> (Self, Option<Box<str>>) {
        const MOST_SCANNED: usize = 8;
        let keys = &list.keys[..];
        let (index, repeated) = if let Some(grid) = Grid::of(keys) {
            (KeyIndex::Grid(grid), None)
        } else if keys.len() <= MOST_SCANNED {
            let is_repeat = |&at: &usize| keys[..at].iter().any(|key| keys[at].matches(key));
            (KeyIndex::Linear, (0..keys.len()).find(is_repeat))
        } else {
            let mut table = vec![VACANT; (2 * keys.len()).next_power_of_two()];
            let mut repeated = None;
            for (at, key) in keys.iter().enumerate() {
                match bucket_for(&table, keys, key) {
                    bucket if table[bucket] == VACANT => table[bucket] = at,
                    _ => repeated = repeated.or(Some(at)),
                }
            }
            (KeyIndex::Hashed(table, Stride::default()), repeated)
        };
        let complaint = repeated.map(|at| {
            let (name, key) = (list.name, Described::<K, K, S>(&keys[at], PhantomData));
            format!("the key {key} is repeated in the declaration of `{name}`").into()
        });
        let KeyList { name, start, keys, shape } = list;
        let table = KeyTable { name, start, keys, index, groupings: Groupings::default() };
        (Self { table: Arc::new(table), shape }, complaint)
    }
}

impl<K, S> SharedKeys<K, S> {
    /// The columns, rows or `let`s of all the members.
    #[inline]
    pub fn members(&self) -> Range<usize> {
        self.table.members()
    }

    /// The member with this key.
    #[inline]
    pub fn slot<Q: Lookup<K, S> + ?Sized>(&self, key: &Q) -> Slot {
        Slot(match self.table.position_in_loop(key) {
            Some(at) => Ok(self.table.start + at),
            None => Err(no_such_key(self.table.name, key)),
        })
    }

    #[inline]
    pub(super) fn reshaped<Other>(&self) -> SharedKeys<K, Other> {
        SharedKeys { table: Arc::clone(&self.table), shape: PhantomData }
    }
}

impl<K> KeyTable<K> {
    #[inline]
    pub(super) fn members(&self) -> Range<usize> {
        self.start..self.start + self.keys.len()
    }

    /// The places of the keys that match, in order. `digest_key` feeds a digest with the parts that
    /// decide this, which `wanted` was fed with and `outline` stands for.
    pub(super) fn select(
        &self,
        outline: &'static str,
        wanted: &Digest,
        digest_key: fn(&K, &mut Digest),
        matches: impl Fn(&K) -> bool,
    ) -> Vec<usize> {
        let grouping = self.groupings.get(outline, self.keys.len(), &|place| {
            let mut digest = Digest::EMPTY;
            digest_key(&self.keys[place], &mut digest);
            digest.finish()
        });
        let mut places = grouping.candidates(wanted.finish()).to_vec();
        places.retain(|&place| matches(&self.keys[place]));
        places
    }

    /// As [`Self::position`], and quicker where keys are asked for at even steps.
    #[inline]
    pub(super) fn position_in_loop<Q: Lookup<K, S> + ?Sized, S>(&self, key: &Q) -> Option<usize> {
        match &self.index {
            KeyIndex::Hashed(_, stride) => self.position_in_stride(key, stride),
            _ => self.position(key),
        }
    }

    fn position_in_stride<Q: Lookup<K, S> + ?Sized, S>(
        &self,
        key: &Q,
        Stride { last, step }: &Stride,
    ) -> Option<usize> {
        let guess = last.load(Relaxed).wrapping_add(step.load(Relaxed));
        let is_right = self.keys.get(guess).is_some_and(|guessed| key.matches(guessed));
        let at = if is_right { guess } else { self.position(key)? };
        step.store(at.wrapping_sub(last.load(Relaxed)), Relaxed);
        last.store(at, Relaxed);
        Some(at)
    }

    #[inline]
    pub(super) fn position<Q: Lookup<K, S> + ?Sized, S>(&self, query: &Q) -> Option<usize> {
        let keys = &self.keys[..];
        match &self.index {
            KeyIndex::Grid(grid) => {
                let at = grid.position(&digest_of(query));
                query.matches(keys.get(at)?).then_some(at)
            }
            KeyIndex::Linear => keys.iter().position(|key| query.matches(key)),
            KeyIndex::Hashed(table, _) => {
                Some(table[bucket_for(table, keys, query)]).filter(|&at| at != VACANT)
            }
        }
    }
}

/// The bucket that holds a key's position, or else the vacant one where it would go.
#[inline]
fn bucket_for<Q: Lookup<K, S> + ?Sized, K, S>(table: &[usize], keys: &[K], query: &Q) -> usize {
    let mask = table.len() - 1;
    let mut bucket = digest_of(query).finish() as usize & mask;
    while table[bucket] != VACANT && !query.matches(&keys[table[bucket]]) {
        bucket = (bucket + 1) & mask;
    }
    bucket
}

#[cold]
pub(super) fn no_such_key<Q: Lookup<K, S> + ?Sized, K, S>(name: &str, key: &Q) -> Box<str> {
    format!("`{name}` has no key {}", Described::<Q, K, S>(key, PhantomData)).into()
}

struct Described<'a, Q: ?Sized, K, S>(&'a Q, PhantomData<(K, S)>);

impl<Q: Lookup<K, S> + ?Sized, K, S> Display for Described<'_, Q, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe(f)
    }
}

struct Grid {
    origin: [u64; AXES],
    extent: [u64; AXES],
}

impl Grid {
    /// The box from the first key to the last, if it puts every key at its own position.
    fn of<K: Lookup<K, S>, S>(keys: &[K]) -> Option<Self> {
        let origin = digest_of(keys.first()?).coordinates;
        let mut extent = digest_of(keys.last()?).coordinates;
        for (extent, origin) in extent.iter_mut().zip(origin) {
            *extent = extent.wrapping_sub(origin).wrapping_add(1);
        }
        let grid = Self { origin, extent };
        let fits = |(at, key)| grid.position(&digest_of::<K, K, S>(key)) == at;
        keys.iter().enumerate().all(fits).then_some(grid)
    }

    /// Meaningless for a point outside the box, so the key found there must still be compared.
    #[inline]
    fn position(&self, digest: &Digest) -> usize {
        let mut position = 0_u64;
        for axis in 0..digest.count.min(AXES) {
            let offset = digest.coordinates[axis].wrapping_sub(self.origin[axis]);
            position = position.wrapping_mul(self.extent[axis]).wrapping_add(offset);
        }
        position as usize
    }
}

#[inline]
fn digest_of<Q: Lookup<K, S> + ?Sized, K, S>(key: &Q) -> Digest {
    let mut digest = Digest::EMPTY;
    key.digest(&mut digest);
    digest
}

#[cold]
pub(super) fn asked_by(complaint: &str, written: &str) -> Box<str> {
    format!("{complaint}, which `{written}` asks for").into()
}
