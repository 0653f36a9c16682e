//! Which values stand for a whole key, and which for its leading parts.
//!
//! `Index` leaves no room for a parameter that says which is meant, so the impls of [`Finds`] have to
//! be disjoint. They are told apart by how deep the first index lies: a type is no part of itself, so
//! what stands for the first part of a key cannot also be a tuple that begins with such a thing.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use super::keys::{SharedKeys, Slot};
use super::leading::{Leading, Way, Whole};
use super::lookup::{Any, Borrowed, OtherText, Plain, Text, Texts};

/// A value that stands for a key of type `K` and shape `S`, or for its leading parts.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot index this family, whose keys are `{K}`",
    label = "wrong type of index, or wrong number of indices",
    note = "give the indices of the family's declaration, in the same order; references to them serve too",
    note = "an item that is a tuple is one key, and its leading parts find it if they tell the members apart"
)]
pub trait Finds<K, S> {
    /// How it is looked for.
    type Way: Way<Self, K, S>;
}

impl<K, S> SharedKeys<K, S> {
    /// The member with this key, or the only one whose key begins so.
    #[inline]
    pub fn slot_by_leading<Q: Finds<K, S> + ?Sized>(&self, key: &Q) -> Slot {
        Slot(match Q::Way::find_in_loop(&self.table, key) {
            Some(place) => Ok(self.members().start + place),
            None => Err(Q::Way::complaint(&self.table, key)),
        })
    }
}

/// A query, a key and a shape. No other crate can implement a trait for it, so the compiler can
/// tell where [`Begins`] does not hold.
pub struct Fit<Q: ?Sized, K, S>(PhantomData<(K, S)>, PhantomData<Q>);

/// The query is nested as deep as the key is, as far as its first index shows.
pub trait Begins {}

macro_rules! finds {
    ([$($generics:tt)*] $query:ty, $key:ty, $shape:ty, $way:ty, $($bounds:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Finds<$key, $shape> for $query
        where
            $way: Way<Self, $key, $shape>,
            $($bounds)*
        {
            type Way = $way;
        }
    };
}

finds!([Q: ?Sized, K] Q, K, Plain, Whole,);
finds!([Q: ?Sized, K] Q, K, Text, Whole,);
finds!([Q: ?Sized, K] Q, K, Borrowed, Whole,);
finds!([Q: ?Sized, K] Q, K, Any, Whole,);

/// Lets a tuple, or a reference to one, stand for as many parts of a key.
macro_rules! tuple_finds {
    ($way:ty, [$($query:ident)*] $($key:ident $shape:ident)*) => {
        tuple_finds!(@one $way, [$($query)*] ($($query,)*), $($key $shape)*);
        tuple_finds!(@one $way, [$($query)*] &($($query,)*), $($key $shape)*);
        tuple_finds!(@one $way, [$($query)*] &&($($query,)*), $($key $shape)*);
    };
    (@one $way:ty, [$($query:ident)*] $tuple:ty, $($key:ident $shape:ident)*) => {
        finds!([$($query,)* $($key, $shape),*] $tuple, ($($key,)*), ($($shape,)*), $way, Fit<Q0, K0, S0>: Begins);
    };
}

macro_rules! whole_tuples {
    ([$($done:tt)*]) => {};
    ([$($query:ident $key:ident $shape:ident)*] $q:ident $k:ident $s:ident $($rest:tt)*) => {
        tuple_finds!(Whole, [$($query)* $q] $($key $shape)* $k $s);
        impl<$($key,)* $k> Begins for Fit<($(&$key,)* &$k), ($($key,)* $k), Plain> {}
        whole_tuples!([$($query $key $shape)* $q $k $s] $($rest)*);
    };
}

whole_tuples!([Q0 K0 S0] Q1 K1 S1 Q2 K2 S2 Q3 K3 S3 Q4 K4 S4 Q5 K5 S5 Q6 K6 S6 Q7 K7 S7);

tuple_finds!(Leading<2>, [Q0 Q1] K0 S0 K1 S1 K2 S2);
tuple_finds!(Leading<2>, [Q0 Q1] K0 S0 K1 S1 K2 S2 K3 S3);
tuple_finds!(Leading<3>, [Q0 Q1 Q2] K0 S0 K1 S1 K2 S2 K3 S3);

/// Lets one index stand for the first part of a key.
macro_rules! first_parts {
    ($shape:ty: $([$($generics:tt)*] $query:ty, $key:ty $(where $texts:ty)?;)*) => {$(
        finds!([$($generics)* K1, S1] $query, ($key, K1), ($shape, S1), Leading<1>, $($texts: OtherText)?);
        finds!([$($generics)* K1, S1, K2, S2] $query, ($key, K1, K2), ($shape, S1, S2), Leading<1>, $($texts: OtherText)?);
        finds!([$($generics)* K1, S1, K2, S2, K3, S3] $query, ($key, K1, K2, K3), ($shape, S1, S2, S3), Leading<1>, $($texts: OtherText)?);
    )*};
}

/// Lets a pair stand for the first part of a key such as `((from, to), capacity)`.
macro_rules! first_pairs {
    ($shape:ty: $([$($generics:tt)*] $query:ty, $key:ty;)*) => {$(
        finds!([$($generics)* Q, K, S, K1, S1] ($query, Q), (($key, K), K1), (($shape, S), S1), Leading<1>,);
        finds!([$($generics)* Q, K, S, K1, S1] &($query, Q), (($key, K), K1), (($shape, S), S1), Leading<1>,);
    )*};
}

macro_rules! begins {
    ($shape:ty: $([$($generics:tt)*] $query:ty, $key:ty $(where $texts:ty)?;)*) => {$(
        impl<$($generics)*> Begins for Fit<$query, $key, $shape> $(where $texts: OtherText)? {}
    )*};
}

/// Hands the forms of an index to some of the macros above.
macro_rules! indices {
    ($($apply:ident)* => $forms:tt) => { $($apply! $forms)* };
}

indices!(first_parts first_pairs begins => { Plain: [T,] T, T; [T,] &T, T; [T,] &&T, T; [T,] &&&T, T; });
indices!(first_parts begins => { Borrowed:
    ['k, T: ?Sized,] T, &'k T; ['k, T: ?Sized,] &T, &'k T;
    ['k, T: ?Sized,] &&T, &'k T; ['k, T: ?Sized,] &&&T, &'k T;
});
indices!(first_parts first_pairs => { Text:
    [T,] &str, T; [T,] &&str, T; [T,] &&&str, T; [T,] String, T; [T,] &String, T; [T,] &&String, T;
});
first_parts! { Text:
    [T,] str, T; [T,] Box<str>, T; [T,] &Box<str>, T; [T,] Rc<str>, T; [T,] &Rc<str>, T;
    [T,] Arc<str>, T; [T,] &Arc<str>, T; [T,] Cow<'_, str>, T; [T,] &Cow<'_, str>, T;
}
indices!(first_parts begins => { Any:
    [T,] T, T; [T,] &T, T; [T,] &&T, T; [T,] &&&T, T; ['k, T: ?Sized,] T, &'k T;
    [Q: ?Sized, T,] Q, T where Texts<Q, T>; [Q: ?Sized, T,] &Q, T where Texts<Q, T>;
    [Q: ?Sized, T,] &&Q, T where Texts<Q, T>; [Q: ?Sized, T,] &&&Q, T where Texts<Q, T>;
});

impl<Q, K> Begins for Fit<Q, K, Text> {}

macro_rules! nested_pairs {
    ($($query:ty),*) => {$(
        impl<Q0, Q1, K0, K1, S0, S1> Begins for Fit<$query, (K0, K1), (S0, S1)> where Fit<Q0, K0, S0>: Begins {}
    )*};
}

nested_pairs!((Q0, Q1), &(Q0, Q1), &&(Q0, Q1));

macro_rules! longer_tuples {
    ([$($shape:ident)*]) => {};
    ([$($shape:ident)*] $next:ident $($rest:ident)*) => {
        impl<Q, K, $($shape,)* $next> Begins for Fit<Q, K, ($($shape,)* $next)> {}
        longer_tuples!([$($shape)* $next] $($rest)*);
    };
}

longer_tuples!([S0 S1] S2 S3 S4 S5 S6 S7);
