//! Slices such as `flow[n, _]`: the members whose key matches a pattern.

use std::hash::Hash;

use super::digest::Digest;
use super::family::Family;
use super::keys::{KeyTable, SharedKeys};
use super::lookup::{Any, Lookup};

/// A `_`, which any part of a key matches.
pub struct Wild;

/// An index that a part of a key has to equal.
pub struct Given<'a, Q: ?Sized>(pub &'a Q);

/// A tuple of patterns for a key, or for its leading parts.
pub struct Opening<P>(pub P);

/// [`Wild`], [`Given`], [`Opening`] or a tuple of patterns.
#[diagnostic::on_unimplemented(
    message = "this slice does not fit the family, whose keys are `{K}`",
    label = "wrong type of index, or wrong number of indices",
    note = "give an index or a `_` for each part of the key"
)]
pub trait Pattern<K> {
    /// Feeds the digest with the indices that are given.
    fn digest(&self, digest: &mut Digest);
    /// Feeds it with the parts of a key that stand in their places.
    fn digest_key(key: &K, digest: &mut Digest);
    /// Whether the key is in the slice.
    fn matches(&self, key: &K) -> bool;
}

#[diagnostic::do_not_recommend]
impl<K> Pattern<K> for Wild {
    fn digest(&self, _: &mut Digest) {}

    fn digest_key(_: &K, _: &mut Digest) {}

    fn matches(&self, _: &K) -> bool {
        true
    }
}

#[diagnostic::do_not_recommend]
impl<K: Hash, Q: Lookup<K, Any> + ?Sized> Pattern<K> for Given<'_, Q> {
    fn digest(&self, digest: &mut Digest) {
        self.0.digest(digest);
    }

    fn digest_key(key: &K, digest: &mut Digest) {
        key.hash(digest);
    }

    fn matches(&self, key: &K) -> bool {
        self.0.matches(key)
    }
}

/// `$parts` takes the tuple out of the pattern, and `$rest` are the parts of a key beyond it.
macro_rules! part_by_part {
    ($whole:ty, [$($parts:tt)*] [$($index:tt $pattern:ident $key:ident)*] $($rest:ident)*) => {
        part_by_part!(@one $whole, ($($key,)* $($rest,)*), |whole| whole $($parts)*, [$($index $pattern $key)*] $($rest)*);
    };
    (@one $whole:ty, $keys:ty, |$this:ident| $parts:expr, [$($index:tt $pattern:ident $key:ident)*] $($rest:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($key, $pattern: Pattern<$key>,)* $($rest),*> Pattern<$keys> for $whole {
            fn digest(&self, digest: &mut Digest) {
                let $this = self;
                $($parts.$index.digest(digest);)*
            }

            fn digest_key(key: &$keys, digest: &mut Digest) {
                $($pattern::digest_key(&key.$index, digest);)*
            }

            fn matches(&self, key: &$keys) -> bool {
                let $this = self;
                $($parts.$index.matches(&key.$index))&&*
            }
        }
    };
}

part_by_part!(Opening<(P0, P1)>, [.0] [0 P0 K0 1 P1 K1] K2);
part_by_part!(Opening<(P0, P1)>, [.0] [0 P0 K0 1 P1 K1] K2 K3);
part_by_part!(Opening<(P0, P1, P2)>, [.0] [0 P0 K0 1 P1 K1 2 P2 K2] K3);

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($index:tt $pattern:ident $key:ident)*] $i:tt $p:ident $k:ident $($rest:tt)*) => {
        part_by_part!(($($pattern,)* $p), [] [$($index $pattern $key)* $i $p $k]);
        part_by_part!(Opening<($($pattern,)* $p)>, [.0] [$($index $pattern $key)* $i $p $k]);
        tuples!([$($index $pattern $key)* $i $p $k] $($rest)*);
    };
}

tuples!([0 P0 K0] 1 P1 K1 2 P2 K2 3 P3 K3 4 P4 K4 5 P5 K5 6 P6 K6 7 P7 K7);

fn places<K, P: Pattern<K>>(table: &KeyTable<K>, outline: &'static str, pattern: &P) -> Vec<usize> {
    let mut digest = Digest::EMPTY;
    pattern.digest(&mut digest);
    table.select(outline, &digest, P::digest_key, |key| pattern.matches(key))
}

/// The columns or `let`s of a slice, in order. `outline` tells the pattern's form from others.
pub fn slice<K, S, P: Pattern<K>>(
    keys: &SharedKeys<K, S>,
    outline: &'static str,
    pattern: &P,
) -> Vec<usize> {
    let mut members = places(&keys.table, outline, pattern);
    for member in &mut members {
        *member += keys.members().start;
    }
    members
}

/// What a slice can be taken of, apart from the model's own families.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `Family`, so its members cannot be taken without a loop",
    note = "write one, as in `sum(x[i][j] for j in 0..n)` or `max(v for v in &list)`"
)]
pub trait Sliced<K, V> {
    /// Its keys and its values.
    fn contents(&self) -> (&KeyTable<K>, &[V]);
}

#[diagnostic::do_not_recommend]
impl<K, V, S> Sliced<K, V> for Family<K, V, S> {
    fn contents(&self) -> (&KeyTable<K>, &[V]) {
        (self.table(), self.values().as_slice())
    }
}

#[diagnostic::do_not_recommend]
impl<K, V, F: Sliced<K, V>> Sliced<K, V> for &F {
    fn contents(&self) -> (&KeyTable<K>, &[V]) {
        F::contents(self)
    }
}

#[diagnostic::do_not_recommend]
impl<K, V, F: Sliced<K, V>> Sliced<K, V> for &mut F {
    fn contents(&self) -> (&KeyTable<K>, &[V]) {
        F::contents(self)
    }
}

/// As [`slice()`], for a family that a part names in `use`. It gives the handles.
pub fn used_slice<'a, K: 'a, V, F: Sliced<K, V>, P: Pattern<K>>(
    family: &'a F,
    outline: &'static str,
    pattern: &P,
) -> Vec<&'a V> {
    let (table, values) = family.contents();
    places(table, outline, pattern).into_iter().map(|place| &values[place]).collect()
}
