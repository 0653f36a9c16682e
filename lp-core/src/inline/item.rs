//! From the item of an iterable to the key of a family, or to an index into the user's own data.
//!
//! What to do depends on the item's type, which a macro cannot see. So it calls a method on a
//! [`Probe`] of that type. Each rank of probe dereferences to the next, and rustc takes the
//! first whose impl applies.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fmt::{self, Debug};
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::keys::Digest;
use super::lookup::{Borrowed, Lookup, Plain, Text};

/// Stands for the type `T` in method resolution.
pub struct Probe<T: ?Sized, const RANK: u8>(PhantomData<T>);

/// The first probe for the type of a value.
#[inline]
pub fn probe<T: ?Sized>(_: &T) -> Probe<T, 0> {
    Probe(PhantomData)
}

macro_rules! ranks {
    ($($rank:literal)*) => {$(
        impl<T: ?Sized> Deref for Probe<T, $rank> {
            type Target = Probe<T, { $rank + 1 }>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &Probe(PhantomData)
            }
        }
    )*};
}

ranks!(0 1 2 3 4);

/// A key or a part of one, with its shape.
#[derive(Clone)]
pub struct Part<K, S>(pub(super) K, PhantomData<S>);

impl<K> Part<K, Plain> {
    /// An item of a range, which needs no probing.
    #[inline]
    pub fn plain(key: &K) -> Self
    where
        K: Clone,
    {
        part(key.clone())
    }
}

#[inline]
fn part<K, S>(key: K) -> Part<K, S> {
    Part(key, PhantomData)
}

/// Fills the place of a part that a tuple lacks, or that cannot be in a key.
#[derive(Clone, Debug)]
pub struct Nothing;

/// Gives a name to a function for each rank, from the most particular type to the most general.
macro_rules! ranked {
    ($doc:literal $name:ident: $(
        $rank:literal [$($generics:tt)*] $probed:ty, $([$($own:tt)*])? ($($argument:tt: $input:ty),*) -> $output:ty = $body:expr;
    )*) => {$(
        impl<$($generics)*> Probe<$probed, $rank> {
            #[doc = $doc]
            #[inline]
            pub fn $name<$($($own)*)?>(&self, $($argument: $input),*) -> $output {
                $body
            }
        }
    )*};
}

ranked! { "Borrows the parts of a tuple, or takes any other item as one part." split:
    0 ['a, T: Tuple<'a> + ?Sized] T, (item: &'a T) -> T::Parts = item.parts();
    1 [T: Clone] T, (item: &T) -> (T, Nothing, Nothing, Nothing) = (item.clone(), Nothing, Nothing, Nothing);
    2 [T] T, (_: &T) -> (Nothing, Nothing, Nothing, Nothing) = (Nothing, Nothing, Nothing, Nothing);
}

ranked! { "Takes off all references but the innermost." peel:
    0 ['a, T: ?Sized] &&&'a T, (value: &&&'a T) -> &'a T = value;
    1 ['a, T: ?Sized] &&'a T, (value: &&'a T) -> &'a T = value;
    2 [T] T, (value: T) -> T = value;
}

ranked! { "Makes a part of a key, owned if it can be." part:
    0 [T: Stringy] &T, (value: &T) -> Part<T, Text> = part(value.clone());
    1 [T: Stringy] T, (value: T) -> Part<T, Text> = part(value);
    2 [T: Clone + Eq + Hash + Debug] &T, (value: &T) -> Part<T, Plain> = part(value.clone());
    3 ['a, T: Eq + Hash + Debug + ?Sized] &'a T, (value: &'a T) -> Part<&'a T, Borrowed> = part(value);
    4 [T: Clone + Eq + Hash + Debug] T, (value: T) -> Part<T, Plain> = part(value);
    5 [T] T, (_: T) -> Nothing = Nothing;
}

ranked! { "Picks what the probed collection is indexed by, given an index peeled and as bound." index:
    0 [C: Sequence + ?Sized] C, [T: Clone, I] (peeled: &T, _: &I) -> T = peeled.clone();
    1 [C: Map + ?Sized] C, ['a, T: ?Sized, I] (peeled: &'a T, _: &I) -> &'a T = peeled;
    2 [C: ?Sized] C, [T: ?Sized, I: Clone] (_: &T, bound: &I) -> I = bound.clone();
}

/// A string type.
pub trait Stringy: AsRef<str> + Clone {}

impl Stringy for &str {}
impl Stringy for String {}
impl Stringy for Box<str> {}
impl Stringy for Rc<str> {}
impl Stringy for Arc<str> {}
impl Stringy for Cow<'_, str> {}

/// A collection that is indexed by a position.
pub trait Sequence {}

impl<T> Sequence for [T] {}
impl<T, const N: usize> Sequence for [T; N] {}
impl<T> Sequence for Vec<T> {}
impl<T> Sequence for VecDeque<T> {}

/// A collection that is indexed by a reference to a key.
pub trait Map {}

impl<K, V, H> Map for HashMap<K, V, H> {}
impl<K, V> Map for BTreeMap<K, V> {}

macro_rules! behind_pointers {
    ($($pointer:ty),*) => {$(
        impl<C: Sequence + ?Sized> Sequence for $pointer {}
        impl<C: Map + ?Sized> Map for $pointer {}
    )*};
}

behind_pointers!(&C, &mut C, Box<C>, Rc<C>, Arc<C>);

/// A short tuple that can be a key, or a reference to one.
pub trait Tuple<'a> {
    /// References to its parts, filled up to four.
    type Parts;
    /// Borrows them.
    fn parts(&'a self) -> Self::Parts;
}

macro_rules! short_tuples {
    ($(($($index:tt $part:ident),*) $($filler:ident)*;)*) => {$(
        impl<'a, $($part: Eq + Hash + Debug + 'a),*> Tuple<'a> for ($($part,)*) {
            type Parts = ($(&'a $part,)* $($filler,)*);

            #[inline]
            fn parts(&'a self) -> Self::Parts {
                ($(&self.$index,)* $($filler,)*)
            }
        }
    )*};
}

short_tuples! {
    (0 A, 1 B) Nothing Nothing;
    (0 A, 1 B, 2 C) Nothing;
    (0 A, 1 B, 2 C, 3 D);
}

impl<'a, 'b, T: Tuple<'b>> Tuple<'a> for &'b T {
    type Parts = T::Parts;

    #[inline]
    fn parts(&'a self) -> T::Parts {
        T::parts(self)
    }
}

/// A list of parts that can take one more. The empty list is `()`.
pub trait Append<P> {
    /// The longer list.
    type Longer;
    /// Adds the part, unless it is [`Nothing`].
    fn append(self, last: P) -> Self::Longer;
}

/// A list of parts that can become one part.
pub trait Join {
    /// [`Nothing`] for no parts, the part itself for one, and otherwise a tuple.
    type Joined;
    /// Joins them.
    fn join(self) -> Self::Joined;
}

/// The list with one more part.
#[inline]
pub fn append<L: Append<P>, P>(list: L, last: P) -> L::Longer {
    list.append(last)
}

/// The parts of a list as one part.
#[inline]
pub fn join<L: Join>(list: L) -> L::Joined {
    list.join()
}

impl<L> Append<Nothing> for L {
    type Longer = L;

    #[inline]
    fn append(self, _: Nothing) -> L {
        self
    }
}

macro_rules! lists {
    ([$($index:tt $key:ident $shape:ident)*]) => {};
    ([$($index:tt $key:ident $shape:ident)*] $i:tt $k:ident $s:ident $($rest:tt)*) => {
        impl<$($key, $shape,)* $k, $s> Append<Part<$k, $s>> for ($(Part<$key, $shape>,)*) {
            type Longer = ($(Part<$key, $shape>,)* Part<$k, $s>,);

            #[inline]
            fn append(self, last: Part<$k, $s>) -> Self::Longer {
                ($(self.$index,)* last,)
            }
        }

        // With one part, the parentheses make no tuple.
        #[allow(unused_parens)]
        impl<$($key, $shape,)* $k, $s> Join for ($(Part<$key, $shape>,)* Part<$k, $s>,) {
            type Joined = Part<($($key,)* $k), ($($shape,)* $s)>;

            #[inline]
            fn join(self) -> Self::Joined {
                part(($((self.$index).0,)* (self.$i).0))
            }
        }

        lists!([$($index $key $shape)* $i $k $s] $($rest)*);
    };
}

lists!([] 0 K0 S0 1 K1 S1 2 K2 S2 3 K3 S3 4 K4 S4 5 K5 S5 6 K6 S6 7 K7 S7);

impl Join for () {
    type Joined = Nothing;

    #[inline]
    fn join(self) -> Nothing {
        Nothing
    }
}

/// Holds if an item of type `Item` gave a key.
#[diagnostic::on_unimplemented(
    message = "`{Item}` cannot be the key of a family",
    label = "the items of this are the keys",
    note = "a key must be `Clone + Eq + Hash + Debug`, which floats are not",
    note = "derive those traits, or index by position or name, as in `i in 0..items.len()`"
)]
pub trait KeyOf<Item> {}

#[diagnostic::do_not_recommend]
impl<Item, K, S> KeyOf<Item> for Part<K, S> {}

/// A part, or [`Nothing`] as a stand-in that keeps the family's type known after an error.
pub trait IntoPart {
    /// The part.
    type Part;
    /// Returns it.
    fn into_part(self) -> Self::Part;
}

impl<K, S> IntoPart for Part<K, S> {
    type Part = Self;

    #[inline]
    fn into_part(self) -> Self {
        self
    }
}

impl IntoPart for Nothing {
    type Part = Part<Self, Self>;

    fn into_part(self) -> Self::Part {
        part(self)
    }
}

/// Lets every use of a family pass once its declaration has failed to compile.
#[diagnostic::do_not_recommend]
impl<Q: ?Sized> Lookup<Nothing, Nothing> for Q {
    fn digest(&self, _: &mut Digest) {}

    fn matches(&self, _: &Nothing) -> bool {
        false
    }

    fn describe(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

/// Ties a key to its item for rustc.
///
/// If an iterable fails to compile, probes still pick some type for its key, and every use of the
/// family would be reported. A method called on the item itself has no type then, and draws nothing.
pub trait Source {
    /// Returns the key.
    #[inline]
    fn __lp_yields<P>(&self, key: P) -> P {
        key
    }
}

impl<T: ?Sized> Source for T {}

/// The part, or a compile error if the item gave no key.
#[inline]
pub fn require_key<Item, P: KeyOf<Item> + IntoPart>(_: &Item, part: P) -> P::Part {
    part.into_part()
}
