//! Families over items that cannot be keys. An item's key is then its position. Inside the model a
//! reference to the item finds that position by its address and, failing that, an equal item does.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::builder::Builder;
use super::digest::Digest;
use super::grouping::Groupings;
use super::item::Nothing;
use super::lookup::{Part, Plain, part};
use super::probe::{Probe, ranked};

/// The position of an item, or `None` if it stood at several.
type Position = Option<usize>;

/// What one loop of a family knows of its items. `Kind` is `Keyed`, `Owned`, `Copied` or `Referenced`.
pub struct Positions<Kind> {
    /// It stays empty unless items are referenced.
    by_address: Option<HashMap<usize, Position>>,
    /// What is kept of each item to compare it later, with its position.
    items: Vec<(Kind, usize)>,
    /// The places in `items` by hash. It is made when first needed.
    by_value: Groupings,
}

/// The items are keys themselves.
pub struct Keyed;

/// The items are values that cannot be kept or compared, so a later loop has other copies of them.
pub struct Owned;

/// The items are values, of which copies are kept.
pub struct Copied<T>(T);

/// The items are references to `T`. They stay borrowed for as long as they are looked up, since
/// another item could otherwise take a freed address. One that was mutable cannot be kept.
pub struct Referenced<'a, T: ?Sized>(&'a T);

/// An item, where it lies if it is a reference, and how to keep it should it be no key.
pub struct Address<'i, I, Kind>(&'i I, Option<usize>, Keep<I, Kind>);

/// What to keep of an item, given what is kept for its position. An inner loop meets each many times.
type Keep<I, Kind> = fn(&I, Option<&Kind>) -> Option<Kind>;

impl<Kind> Positions<Kind> {
    /// Before the first item.
    #[inline]
    pub fn none() -> Self {
        Self { by_address: None, items: Vec::new(), by_value: Groupings::default() }
    }

    fn at_address<T: ?Sized>(&self, item: &T) -> Option<Option<&usize>> {
        self.by_address.as_ref()?.get(&address_of(item)?).map(Option::as_ref)
    }

    fn of_equal<T: Eq + Hash + ?Sized>(
        &self,
        item: &T,
        kept: fn(&Kind) -> &T,
    ) -> Option<Option<&usize>> {
        let hash = |place: usize| hash_of(kept(&self.items[place].0));
        let alike = self.by_value.get("=", self.items.len(), &hash).candidates(hash_of(item));
        let alike = alike.iter().map(|&place| &self.items[place]);
        let mut positions =
            alike.filter(|(own, _)| kept(own) == item).map(|(_, position)| position);
        let first = positions.next()?;
        Some(positions.all(|other| other == first).then_some(first))
    }
}

fn hash_of<T: Hash + ?Sized>(item: &T) -> u64 {
    let mut digest = Digest::EMPTY;
    item.hash(&mut digest);
    digest.finish()
}

#[inline]
fn address_of<T: ?Sized>(item: &T) -> Option<usize> {
    Some(std::ptr::from_ref(item).addr())
}

ranked! { "Where the item lies that this finally refers to." address:
    0 ['a, T: ?Sized] &&&'a T, ['i, 'b, 'c] (item: &'i &'b &'c &'a T) -> Address<'i, &'b &'c &'a T, Referenced<'a, T>> =
        Address(item, address_of(***item), |item, _| Some(Referenced(***item)));
    1 ['a, T: ?Sized] &&'a T, ['i, 'b] (item: &'i &'b &'a T) -> Address<'i, &'b &'a T, Referenced<'a, T>> =
        Address(item, address_of(**item), |item, _| Some(Referenced(**item)));
    2 ['a, T: ?Sized] &'a T, ['i] (item: &'i &'a T) -> Address<'i, &'a T, Referenced<'a, T>> =
        Address(item, address_of(*item), |item, _| Some(Referenced(*item)));
    3 ['a, T: ?Sized] &'a mut T, ['i, 'b] (item: &'i &'b mut T) -> Address<'i, &'b mut T, Referenced<'a, T>> =
        Address(item, address_of(&**item), |_, _| None);
    4 [T: Clone + Eq + Hash] T, ['i] (item: &'i T) -> Address<'i, T, Copied<T>> =
        Address(item, None, |item, kept| kept.is_none_or(|kept| kept.0 != *item).then(|| Copied(item.clone())));
    5 [T] T, ['i] (item: &'i T) -> Address<'i, T, Owned> = Address(item, None, |_, _| None);
}

/// What an item gave to a key: a part, or [`Nothing`].
pub trait Found<ItemKind> {
    /// The part that stands in the key.
    type Part;
    /// The kind of the loop.
    type Kind;
    /// Makes that part.
    fn or_position<I>(
        self,
        item: Address<'_, I, ItemKind>,
        position: usize,
        all: &mut Positions<Self::Kind>,
    ) -> Self::Part;
}

impl<K, S, ItemKind> Found<ItemKind> for Part<K, S> {
    type Part = Self;
    type Kind = Keyed;

    #[inline]
    fn or_position<I>(
        self,
        _: Address<'_, I, ItemKind>,
        _: usize,
        _: &mut Positions<Keyed>,
    ) -> Self {
        self
    }
}

impl<ItemKind> Found<ItemKind> for Nothing {
    type Part = Part<usize, Plain>;
    type Kind = ItemKind;

    fn or_position<I>(
        self,
        item: Address<'_, I, ItemKind>,
        position: usize,
        all: &mut Positions<ItemKind>,
    ) -> Self::Part {
        let Address(item, address, keep) = item;
        let by_address = address.map(|address| (all.by_address.get_or_insert_default(), address));
        if by_address.is_none_or(|(all, address)| record(all, address, position)) {
            let known = all.items.get(position).filter(|(_, own)| *own == position);
            if let Some(kept) = keep(item, known.map(|(kept, _)| kept)) {
                all.items.push((kept, position));
            }
        }
        part(position)
    }
}

/// It is false if the item is known to stand there, as in each later run of an inner loop.
fn record(by_address: &mut HashMap<usize, Position>, address: usize, position: usize) -> bool {
    let count = by_address.len();
    let known = by_address.entry(address).or_insert(Some(position));
    let has_moved = known.take_if(|known| *known != position).is_some();
    has_moved || by_address.len() > count
}

/// What an item gave to its key or, if that is nothing, its position.
#[inline]
pub fn key_or_position<I, ItemKind, F: Found<ItemKind>>(
    found: F,
    item: Address<'_, I, ItemKind>,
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
pub trait Locates<Kind, T: ?Sized> {
    /// The item.
    fn item(&self) -> &T;
}

macro_rules! through_references {
    (@one [$($generics:tt)*] $kind:ty, $query:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Locates<$kind, T> for $query {
            #[inline]
            fn item(&self) -> &T {
                self
            }
        }
    };
    ($($query:ty),*) => {$(
        through_references!(@one [T: ?Sized] Referenced<'_, T>, $query);
        through_references!(@one [T] Copied<T>, $query);
    )*};
}

through_references!(T, &T, &&T, &&&T, &mut T);

ranked! { "An index as it is or, if it is an item that cannot be a key, its position." locate:
    0 [Q: ?Sized] (Positions<Keyed>, PhantomData<Q>),
        ['a] (_: &Positions<Keyed>, index: &'a Q, _: &Builder, _: &str) -> &'a Q = index;
    1 [Kind, Q: Eq + Hash + Debug + ?Sized] (Positions<Kind>, PhantomData<Q>),
        ['a] (_: &Positions<Kind>, index: &'a Q, _: &Builder, _: &str) -> &'a Q = index;
    2 ['k, T: Eq + Hash + ?Sized, Q: ?Sized] (Positions<Referenced<'k, T>>, PhantomData<Q>),
        ['a, I: Locates<Referenced<'k, T>, T> + ?Sized] (all: &'a Positions<Referenced<'k, T>>, index: &I, builder: &Builder, written: &str) -> &'a usize =
            match all.at_address(index.item()) {
                None => found(all.of_equal(index.item(), |kept| kept.0), BY_VALUE, builder, written),
                position => found(position, BY_ADDRESS, builder, written),
            };
    3 [T: Eq + Hash, Q: ?Sized] (Positions<Copied<T>>, PhantomData<Q>),
        ['a, I: Locates<Copied<T>, T> + ?Sized] (all: &'a Positions<Copied<T>>, index: &I, builder: &Builder, written: &str) -> &'a usize =
            found(all.of_equal(index.item(), |kept| &kept.0), BY_VALUE, builder, written);
    4 [Kind, Q: ?Sized] (Positions<Kind>, PhantomData<Q>),
        ['a, T: ?Sized, I: Locates<Kind, T> + ?Sized] (all: &'a Positions<Kind>, index: &I, builder: &Builder, written: &str) -> &'a usize =
            found(all.at_address(index.item()), BY_ADDRESS, builder, written);
}

/// What to say of an item that is found several times, and of one that is not found.
type Complaints = [&'static str; 2];

const BY_ADDRESS: Complaints = [
    "stands at several positions of the family; number the items with `enumerate()`",
    "is not one of those that the family ran over; a copy of one does not count",
];
const BY_VALUE: Complaints = [
    "equals those at several positions of the family; number the items with `enumerate()`",
    "equals none of those that the family ran over",
];

fn found<'a>(
    position: Option<Option<&'a usize>>,
    [several, none]: Complaints,
    builder: &Builder,
    written: &str,
) -> &'a usize {
    let complaint = match position {
        Some(Some(position)) => return position,
        Some(None) => several,
        None => none,
    };
    builder.complain(&format!("the item in `{written}` {complaint}"));
    &0
}
