//! Which values can stand for a family's key, so that no `*`, `&` or `to_string` is needed.
//!
//! One impl for "any key" and one for "any pair" would overlap. So a family carries a *shape*
//! beside its key type, which says what impls apply: [`Plain`], [`Text`], [`Borrowed`], or a tuple
//! of shapes. The `item` module works the shape out where the family is declared. Where nobody has,
//! [`Any`] serves for all that is no tuple.

use std::borrow::Cow;
use std::fmt::{self, Debug, Formatter};
use std::hash::Hash;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use super::digest::Digest;

/// The shape of a key that is matched by its own type and references to it.
#[derive(Clone, Copy)]
pub struct Plain;

/// The shape of a key that is matched by any kind of string.
#[derive(Clone, Copy)]
pub struct Text;

/// The shape of a key that is a reference, because what it refers to cannot be cloned.
#[derive(Clone, Copy)]
pub struct Borrowed;

/// The shape of a key of which nothing is known. It is matched by its own type, by references to
/// it, by what it refers to and, if it is a string, by the other string types.
pub struct Any;

/// A key or a part of one, with its shape.
#[derive(Clone)]
pub struct Part<K, S>(pub(super) K, PhantomData<S>);

impl<K: Clone> Part<K, Plain> {
    /// An item of a range, which needs no probing.
    #[inline]
    pub fn plain(key: &K) -> Self {
        part(key.clone())
    }
}

#[inline]
pub(super) fn part<K, S>(key: K) -> Part<K, S> {
    Part(key, PhantomData)
}

/// Marks a type as a key that is no string and no tuple.
///
/// No key needs it. With it, a [`Family`](super::Family) whose keys nest one tuple in another, or have a
/// string among five or more parts, can be named even if they hold that type, as in
/// `Family<((usize, usize), Shift)>`.
pub trait FamilyKey {}

/// A key whose shape follows from its type.
pub trait Shaped {
    /// That shape.
    type Shape;
}

#[diagnostic::do_not_recommend]
impl<K: FamilyKey> Shaped for K {
    type Shape = Plain;
}

// Through the one impl above, an integer has its shape before rustc knows its type.
macro_rules! plain {
    ($($key:ty),*) => { $(impl FamilyKey for $key {})* };
}

plain!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, char, bool);

/// A string that is looked for, and the type of the keys.
pub struct Texts<Q: ?Sized, K>(PhantomData<K>, PhantomData<Q>);

/// Two different string types.
pub trait OtherText {}

macro_rules! texts {
    () => {};
    ($first:ty $(, $other:ty)*) => {
        impl Shaped for $first {
            type Shape = Text;
        }

        impl OtherText for Texts<str, $first> {}
        impl OtherText for Texts<$first, &str> {}
        $(
            impl OtherText for Texts<$first, $other> {}
            impl OtherText for Texts<$other, $first> {}
        )*
        texts!($($other),*);
    };
}

texts!(String, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>);

impl Shaped for &str {
    type Shape = Text;
}

/// A value that can be compared with keys of type `K` and shape `S`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot index this family, whose keys are `{K}`",
    label = "wrong type of index, or wrong number of indices",
    note = "give the indices of the family's declaration, in the same order; references to them serve too",
    note = "an item that is a tuple is one key, with even the parts that its pattern ignores",
    note = "for a shorter key, run over that part alone: `name in map.keys()`, or `name in pairs.iter().map(|pair| &pair.0)`"
)]
pub trait Lookup<K: ?Sized, S> {
    /// Feeds the digest just as an equal key does.
    fn digest(&self, digest: &mut Digest);
    /// Whether this stands for `key`.
    fn matches(&self, key: &K) -> bool;
    /// Prints it as an equal key prints.
    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result;
}

macro_rules! through_references {
    ($shape:ty, $key:ty: $($query:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Eq + Hash + Debug + ?Sized> Lookup<$key, $shape> for $query {
            #[inline]
            fn digest(&self, digest: &mut Digest) {
                T::hash(self, digest);
            }

            #[inline]
            fn matches(&self, key: &$key) -> bool {
                T::eq(self, key)
            }

            fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
                T::fmt(self, f)
            }
        }
    )*};
}

through_references!(Plain, T: T, &T, &&T, &&&T);
through_references!(Borrowed, &T: T, &T, &&T, &&&T);
through_references!(Any, T: T, &T, &&T, &&&T, &&&&T);
through_references!(Any, &T: T);

macro_rules! as_text {
    ($($shape:ty: $query:ty $(where $texts:ty)?;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<K: AsRef<str>, Q: AsRef<str> + ?Sized> Lookup<K, $shape> for $query $(where $texts: OtherText)? {
            #[inline]
            fn digest(&self, digest: &mut Digest) {
                Q::as_ref(self).hash(digest);
            }

            #[inline]
            fn matches(&self, key: &K) -> bool {
                Q::as_ref(self) == key.as_ref()
            }

            fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Q::as_ref(self).fmt(f)
            }
        }
    )*};
}

as_text! {
    Text: Q;
    Any: Q where Texts<Q, K>;
    Any: &Q where Texts<Q, K>;
    Any: &&Q where Texts<Q, K>;
    Any: &&&Q where Texts<Q, K>;
}

macro_rules! part_by_part {
    ([$($generics:tt)*] $query:ty, $shape:ty: $($index:tt $key:ident $part_shape:ty),*) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Lookup<($($key,)*), $shape> for $query {
            #[inline]
            fn digest(&self, digest: &mut Digest) {
                $(Lookup::<$key, $part_shape>::digest(&self.$index, digest);)*
            }

            #[inline]
            fn matches(&self, key: &($($key,)*)) -> bool {
                $(Lookup::<$key, $part_shape>::matches(&self.$index, &key.$index))&&*
            }

            fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
                $(
                    f.write_str(if $index == 0 { "(" } else { ", " })?;
                    Lookup::<$key, $part_shape>::describe(&self.$index, f)?;
                )*
                f.write_str(")")
            }
        }
    };
}

macro_rules! tuples {
    ([$($index:tt $query:ident $key:ident $shape:ident),*]) => {};
    ([$($index:tt $query:ident $key:ident $shape:ident),*] $i:tt $q:ident $k:ident $s:ident $($rest:tt)*) => {
        tuples!(@each $($index $query $key $shape,)* $i $q $k $s);
        tuples!([$($index $query $key $shape,)* $i $q $k $s] $($rest)*);
    };
    (@each $($index:tt $query:ident $key:ident $shape:ident),*) => {
        part_by_part!([$($query: Lookup<$key, $shape>, $key, $shape),*]
            ($($query,)*), ($($shape,)*): $($index $key $shape),*);
        part_by_part!([$($query: Lookup<$key, $shape>, $key, $shape),*]
            &($($query,)*), ($($shape,)*): $($index $key $shape),*);
        part_by_part!([$($query: Lookup<$key, $shape>, $key, $shape),*]
            &&($($query,)*), ($($shape,)*): $($index $key $shape),*);
        // The macro borrows each part of a tuple that it sees written out.
        part_by_part!([$($key: Eq + Hash + Debug),*] ($(&$key,)*), Plain: $($index $key Plain),*);
        part_by_part!([$($key: Eq + Hash + Debug),*] ($(&$key,)*), Any: $($index $key Plain),*);

        impl<$($key: Shaped),*> Shaped for ($($key,)*) {
            type Shape = ($($key::Shape,)*);
        }
    };
}

tuples!([0 Q0 K0 S0] 1 Q1 K1 S1 2 Q2 K2 S2 3 Q3 K3 S3 4 Q4 K4 S4 5 Q5 K5 S5 6 Q6 K6 S6 7 Q7 K7 S7);
