//! Families over items that cannot be keys. An item's key is then its position, and inside the
//! model a reference to the item finds that position by its address.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;
use std::marker::PhantomData;

use super::builder::Builder;
use super::item::Nothing;
use super::lookup::{Part, Plain, part};
use super::probe::{Probe, ranked};

/// What one loop of a family knows of its items. `Kind` is `Keyed`, `Owned` or `Referenced`.
pub struct Positions<Kind> {
    /// `None` for an item that stood at several positions. It stays empty unless items are referenced.
    by_address: Option<HashMap<usize, Option<usize>>>,
    kind: PhantomData<Kind>,
}

/// The items are keys themselves.
pub struct Keyed;

/// The items are values, so a later loop has other copies of them.
pub struct Owned;

/// The items are references to `T`. They stay borrowed for as long as they are looked up, since
/// another item could otherwise take a freed address.
pub struct Referenced<'a, T: ?Sized>(PhantomData<&'a T>);

/// Where an item lies, if it is a reference.
pub struct Address<Kind>(Option<usize>, PhantomData<Kind>);

impl<Kind> Positions<Kind> {
    /// Before the first item.
    #[inline]
    pub fn none() -> Self {
        Self { by_address: None, kind: PhantomData }
    }
}

#[inline]
fn address_of<'a, T: ?Sized>(item: &T) -> Address<Referenced<'a, T>> {
    Address(Some(std::ptr::from_ref(item).addr()), PhantomData)
}

ranked! { "Where the item lies that this finally refers to." address:
    0 ['a, T: ?Sized] &&&'a T, (item: &&&&T) -> Address<Referenced<'a, T>> = address_of(***item);
    1 ['a, T: ?Sized] &&'a T, (item: &&&T) -> Address<Referenced<'a, T>> = address_of(**item);
    2 ['a, T: ?Sized] &'a T, (item: &&T) -> Address<Referenced<'a, T>> = address_of(*item);
    3 ['a, T: ?Sized] &'a mut T, (item: &&mut T) -> Address<Referenced<'a, T>> = address_of(&**item);
    4 [T] T, (_: &T) -> Address<Owned> = Address(None, PhantomData);
}

/// What an item gave to a key: a part, or [`Nothing`].
pub trait Found<ItemKind> {
    /// The part that stands in the key.
    type Part;
    /// The kind of the loop.
    type Kind;
    /// Makes that part.
    fn or_position(
        self,
        item: Address<ItemKind>,
        position: usize,
        all: &mut Positions<Self::Kind>,
    ) -> Self::Part;
}

impl<K, S, ItemKind> Found<ItemKind> for Part<K, S> {
    type Part = Self;
    type Kind = Keyed;

    #[inline]
    fn or_position(self, _: Address<ItemKind>, _: usize, _: &mut Positions<Keyed>) -> Self {
        self
    }
}

impl<ItemKind> Found<ItemKind> for Nothing {
    type Part = Part<usize, Plain>;
    type Kind = ItemKind;

    fn or_position(
        self,
        item: Address<ItemKind>,
        position: usize,
        all: &mut Positions<ItemKind>,
    ) -> Self::Part {
        if let Some(address) = item.0 {
            record(all.by_address.get_or_insert_default(), address, position);
        }
        part(position)
    }
}

fn record(by_address: &mut HashMap<usize, Option<usize>>, address: usize, position: usize) {
    let known = by_address.entry(address).or_insert(Some(position));
    *known = known.filter(|&known| known == position);
}

/// What an item gave to its key or, if that is nothing, its position.
#[inline]
pub fn key_or_position<ItemKind, F: Found<ItemKind>>(
    found: F,
    item: Address<ItemKind>,
    position: usize,
    all: &mut Positions<F::Kind>,
) -> F::Part {
    found.or_position(item, position, all)
}

/// An item of a loop of this kind, or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot find a member of this family, whose keys are the positions of its items",
    label = "expected a position, or a reference to an item",
    note = "an item finds its member only if the family runs over references, as in `item in &items`"
)]
pub trait Locates<Kind> {
    /// Where the item lies.
    fn item_address(&self) -> Option<usize>;
}

macro_rules! through_references {
    ($($query:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized> Locates<Referenced<'_, T>> for $query {
            #[inline]
            fn item_address(&self) -> Option<usize> {
                address_of::<T>(self).0
            }
        }
    )*};
}

through_references!(T, &T, &&T, &&&T, &mut T);

ranked! { "An index as it is or, if it is an item that cannot be a key, its position." locate:
    0 [Q: ?Sized] (Positions<Keyed>, PhantomData<Q>),
        ['a] (_: &Positions<Keyed>, index: &'a Q, _: &Builder, _: &str) -> &'a Q = index;
    1 [Kind, Q: Eq + Hash + Debug + ?Sized] (Positions<Kind>, PhantomData<Q>),
        ['a] (_: &Positions<Kind>, index: &'a Q, _: &Builder, _: &str) -> &'a Q = index;
    2 [Kind, Q: ?Sized] (Positions<Kind>, PhantomData<Q>),
        ['a, I: Locates<Kind> + ?Sized] (all: &'a Positions<Kind>, item: &I, builder: &Builder, written: &str) -> &'a usize =
            position(all.by_address.as_ref(), item.item_address(), builder, written);
}

fn position<'a>(
    by_address: Option<&'a HashMap<usize, Option<usize>>>,
    address: Option<usize>,
    builder: &Builder,
    written: &str,
) -> &'a usize {
    let complaint = match by_address.zip(address).and_then(|(all, address)| all.get(&address)) {
        Some(Some(position)) => return position,
        Some(None) => {
            "stands at several positions of the family; number the items with `enumerate()`"
        }
        None => "is not one of those that the family ran over; a copy of one does not count",
    };
    builder.complain(&format!("the item in `{written}` {complaint}"));
    &0
}
