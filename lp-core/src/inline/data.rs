//! Reading the user's own data as a model means it: indices without `*` or `&`, ranges that can be
//! used again, and a minus before a cast.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::convert::Infallible;
use std::iter::{Rev, StepBy};
use std::ops::{Not, Range, RangeInclusive};
use std::rc::Rc;
use std::sync::Arc;

use super::probe::{Probe, ranked};

ranked! { "Picks what the probed collection is indexed by, given an index peeled and as bound." index:
    0 [C: Sequence + ?Sized] C, [T: Clone, I] (peeled: &T, _: &I) -> T = peeled.clone();
    1 [C: Map + ?Sized] C, ['a, T: ?Sized, I] (peeled: &'a T, _: &I) -> &'a T = peeled;
    2 [C: ?Sized] C, [T: ?Sized, I: Clone] (_: &T, bound: &I) -> I = bound.clone();
}

ranked! { "Makes a key of the probed collection from references to its parts." key_of:
    0 [C: Map<Key: TupleKey> + ?Sized] C, [Q: Fit<C::Key>] (parts: Q) -> C::Key = parts.fit();
    1 [C: ?Sized] C, [Q: AsWritten] (parts: Q) -> Q::Owned = parts.as_written();
}

ranked! { "Passes a key in the way that the probed collection takes it." pass:
    0 [C: Map + ?Sized] C, ['a, K] (key: &'a K) -> &'a K = key;
    1 [C: ?Sized] C, [K: Clone] (key: &K) -> K = key.clone();
}

/// A collection that is indexed by a position.
pub trait Sequence {
    /// How many positions it has.
    fn length(&self) -> usize;
}

macro_rules! sequences {
    ($([$($generics:tt)*] $sequence:ty),*) => {$(
        impl<$($generics)*> Sequence for $sequence {
            #[inline]
            fn length(&self) -> usize {
                self.len()
            }
        }
    )*};
}

sequences!([T] [T], [T, const N: usize] [T; N], [T] Vec<T>, [T] VecDeque<T>);

/// A collection that is indexed by a reference to a key.
pub trait Map {
    /// The type of its keys.
    type Key;
}

impl<K, V, H> Map for HashMap<K, V, H> {
    type Key = K;
}

impl<K, V> Map for BTreeMap<K, V> {
    type Key = K;
}

macro_rules! behind_pointers {
    ($($pointer:ty),*) => {$(
        impl<C: Sequence + ?Sized> Sequence for $pointer {
            #[inline]
            fn length(&self) -> usize {
                C::length(self)
            }
        }

        impl<C: Map + ?Sized> Map for $pointer {
            type Key = C::Key;
        }
    )*};
}

behind_pointers!(&C, &mut C, Box<C>, Rc<C>, Arc<C>);

/// A reference, or a tuple of them, from which a map's key can be made.
#[diagnostic::on_unimplemented(
    message = "this index does not match the keys of the map, which need `{K}` here",
    label = "wrong type of index, or wrong number of indices"
)]
pub trait Fit<K> {
    /// Makes the key.
    fn fit(self) -> K;
}

macro_rules! fits {
    ($([$($generics:tt)*] $key:ty, $make:expr => $($query:ty),*;)*) => {
        $(fits!(@each [$($generics)*] $key, $make => $($query),*);)*
    };
    (@each $generics:tt $key:ty, $make:expr => $($query:ty),*) => {
        $(fits!(@one $generics $key, $make, $query);)*
    };
    (@one [$($generics:tt)*] $key:ty, $make:expr, $query:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Fit<$key> for $query {
            #[inline]
            fn fit(self) -> $key {
                $make(self)
            }
        }
    };
}

fits! {
    [T: Clone] T, T::clone => &T, &&T, &&&T, &&&&T;
    [] String, str::to_owned => &str, &&str, &&&str, &&&&str;
    ['a] &'a str, String::as_str => &'a String, &&'a String, &&&'a String;
}

/// A tuple that is the key of a map.
pub trait TupleKey {}

/// References to the parts of a tuple.
pub trait AsWritten {
    /// The tuple.
    type Owned;
    /// Clones its parts.
    fn as_written(&self) -> Self::Owned;
}

macro_rules! tuples {
    ($($($index:tt $query:ident $key:ident),*;)*) => {$(
        impl<$($key),*> TupleKey for ($($key,)*) {}

        impl<$($key, $query: Fit<$key>),*> Fit<($($key,)*)> for ($($query,)*) {
            #[inline]
            fn fit(self) -> ($($key,)*) {
                ($(self.$index.fit(),)*)
            }
        }

        impl<$($key: Clone),*> AsWritten for ($(&$key,)*) {
            type Owned = ($($key,)*);

            #[inline]
            fn as_written(&self) -> Self::Owned {
                ($(self.$index.clone(),)*)
            }
        }
    )*};
}

tuples! {
    0 P A, 1 Q B;
    0 P A, 1 Q B, 2 R C;
    0 P A, 1 Q B, 2 R C, 3 S D;
    0 P A, 1 Q B, 2 R C, 3 S D, 4 T E;
    0 P A, 1 Q B, 2 R C, 3 S D, 4 T E, 5 U F;
}

/// A range, which a model copies rather than uses up.
pub trait Replayable: Clone {}

impl<T: Clone> Replayable for Range<T> {}
impl<T: Clone> Replayable for RangeInclusive<T> {}
impl<R: Replayable> Replayable for Rev<R> {}
impl<R: Replayable> Replayable for StepBy<R> {}

/// The macro moves a value only after `!gate`. If that gives `Infallible` it cannot return, so the
/// borrow checker sees no move.
pub struct Gate<T>(T);

impl<T> Not for Gate<T> {
    type Output = T;

    #[inline]
    fn not(self) -> T {
        self.0
    }
}

ranked! { "A copy of a range, or else leave to move the value as `for` would." replay:
    0 [R: Replayable] R, (range: &R) -> Result<R, Gate<Infallible>> = Ok(range.clone());
    1 [T] T, (_: &T) -> Result<T, Gate<()>> = Err(Gate(()));
}

ranked! { "The value. Its type is known here, so a `&mut` is borrowed again and not moved." hand_on:
    0 [T] T, (value: T) -> T = value;
}

/// A primitive number.
pub trait Negatable: Sized {
    /// Its negative, if the type has one.
    fn negative(&self) -> Option<Self>;
}

macro_rules! negatable {
    ($negative:expr => $($number:ty)*) => {$(
        impl Negatable for $number {
            #[inline]
            fn negative(&self) -> Option<Self> {
                let negative: fn(Self) -> Option<Self> = $negative;
                negative(*self)
            }
        }
    )*};
}

negatable!(Self::checked_neg => i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
negatable!(|float| Some(-float) => f32 f64);

// Rust casts the negative. Where it has none, as for `-count as f64`, the minus is the model's.
ranked! { "The negative and 1 if there is one, and otherwise the value and -1." negated:
    0 [T: Negatable] T, (value: T) -> (T, i8) = value.negative().map_or((value, -1), |negative| (negative, 1));
    1 [T] T, (value: T) -> (T, i8) = (value, -1);
}
