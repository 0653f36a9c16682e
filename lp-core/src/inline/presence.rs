//! Whether a collection of handles has an index, so that a missing one is a fault and no panic.

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use super::data::Sequence;
use super::family::{ByParts, Family, Members};
use super::finds::Finds;
use super::lookup::Any;
use super::naming::{Parts, Settles};
use super::probe::{Probe, ranked};

/// A family or a map, or a reference to one.
pub trait Keyed {}

impl<K, V, S: Settles<K>> Keyed for Family<K, V, S> {}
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
impl<K, V, S: Settles<K>, Q: Finds<K, S::Shape>> Has<Q> for Family<K, V, S> {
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

/// A family, or a reference to one, whose keys may be of any type.
pub trait AnyFamily {
    /// Its keys.
    type Key;
    /// Its values.
    type Value;
    /// What it dereferences to.
    fn by_parts(&self) -> &ByParts<Self::Key, Self::Value>;
}

impl<K, V, S> AnyFamily for Family<K, V, S> {
    type Key = K;
    type Value = V;

    fn by_parts(&self) -> &ByParts<K, V> {
        self
    }
}

impl<F: AnyFamily> AnyFamily for &F {
    type Key = F::Key;
    type Value = F::Value;

    fn by_parts(&self) -> &ByParts<F::Key, F::Value> {
        F::by_parts(self)
    }
}

ranked! { "Whether indexing would succeed, as far as that can be told." has:
    0 [C: Keyed, I] (C, PhantomData<I>), [D: Has<I>] (collection: &D, key: &I) -> bool = collection.has_index(key);
    1 [C: Sequence] (C, PhantomData<usize>), (sequence: &C, position: &usize) -> bool = *position < sequence.length();
    2 [C: AnyFamily<Key: Parts>, I] (C, PhantomData<I>), [Q: Finds<C::Key, <C::Key as Parts>::Shape>]
        (family: &C, key: &Q) -> bool = family.by_parts().get(key).is_some();
    3 [C: AnyFamily, I] (C, PhantomData<I>), [Q: Finds<C::Key, Any>]
        (family: &C, key: &Q) -> bool = Members::get(family.by_parts(), key).is_some();
    4 [C, I] (C, PhantomData<I>), (_: &C, _: &I) -> bool = true;
}
