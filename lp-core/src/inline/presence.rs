//! Whether a collection of handles has an index, so that a missing one is a fault and no panic.

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use super::data::Sequence;
use super::family::Family;
use super::lookup::Lookup;
use super::probe::{Probe, ranked};

/// A family or a map, or a reference to one.
pub trait Keyed {}

impl<K, V, S> Keyed for Family<K, V, S> {}
impl<K, V, H> Keyed for HashMap<K, V, H> {}
impl<K, V> Keyed for BTreeMap<K, V> {}
impl<C: Keyed> Keyed for &C {}

/// A collection that can be asked for an index of this type.
#[diagnostic::on_unimplemented(
    message = "`{Index}` cannot index `{Self}`",
    label = "wrong type of index"
)]
pub trait Has<Index> {
    /// Whether indexing would succeed.
    fn has_index(&self, index: &Index) -> bool;
}

#[diagnostic::do_not_recommend]
impl<K, V, S, Q: Lookup<K, S>> Has<Q> for Family<K, V, S> {
    fn has_index(&self, key: &Q) -> bool {
        self.get(key).is_some()
    }
}

#[diagnostic::do_not_recommend]
impl<K: Borrow<Q> + Eq + Hash, V, H: BuildHasher, Q: Eq + Hash + ?Sized> Has<&Q>
    for HashMap<K, V, H>
{
    fn has_index(&self, key: &&Q) -> bool {
        self.contains_key(key)
    }
}

#[diagnostic::do_not_recommend]
impl<K: Borrow<Q> + Ord, V, Q: Ord + ?Sized> Has<&Q> for BTreeMap<K, V> {
    fn has_index(&self, key: &&Q) -> bool {
        self.contains_key(key)
    }
}

#[diagnostic::do_not_recommend]
impl<C: Has<Index>, Index> Has<Index> for &C {
    fn has_index(&self, index: &Index) -> bool {
        C::has_index(self, index)
    }
}

ranked! { "Whether indexing would succeed, as far as that can be told." has:
    0 [C: Keyed, I] (C, PhantomData<I>), [D: Has<I>] (collection: &D, key: &I) -> bool = collection.has_index(key);
    1 [C: Sequence] (C, PhantomData<usize>), (sequence: &C, position: &usize) -> bool = *position < sequence.length();
    2 [C, I] (C, PhantomData<I>), (_: &C, _: &I) -> bool = true;
}
