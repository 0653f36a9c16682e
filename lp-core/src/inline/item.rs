//! From the item of an iterable to the key of a family.

use std::borrow::Cow;
use std::fmt::Debug;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use super::lookup::{Borrowed, Part, Plain, Text, part};
use super::probe::{Probe, ranked};

/// Fills the place of a part that a tuple lacks, or that cannot be in a key.
#[derive(Clone, Debug)]
pub struct Nothing;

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
    0 [T: StringLike] &T, (value: &T) -> Part<T, Text> = part(value.clone());
    1 [T: StringLike] T, (value: T) -> Part<T, Text> = part(value);
    2 [T: Clone + Eq + Hash + Debug] &T, (value: &T) -> Part<T, Plain> = part(value.clone());
    3 ['a, T: Eq + Hash + Debug + ?Sized] &'a T, (value: &'a T) -> Part<&'a T, Borrowed> = part(value);
    4 [T: Clone + Eq + Hash + Debug] T, (value: T) -> Part<T, Plain> = part(value);
    5 [T] T, (_: T) -> Nothing = Nothing;
}

/// A string type.
pub trait StringLike: AsRef<str> + Clone {}

impl StringLike for &str {}
impl StringLike for String {}
impl StringLike for Box<str> {}
impl StringLike for Rc<str> {}
impl StringLike for Arc<str> {}
impl StringLike for Cow<'_, str> {}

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
