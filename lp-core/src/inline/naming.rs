//! What lets a user write `Family<K>` for any `K`, with no word of its shape.
//!
//! A default for the shape cannot depend on `K`, since no trait covers the types of other crates and
//! still tells strings and tuples apart. So the default is [`Auto`], and each use of the family picks
//! a shape by autoderef: the key's own if it is [`Shaped`], else [`Any`] for as few parts of a tuple as
//! it takes, else for the whole. The order matters since [`Any`] ties a `&str` to the lifetime of
//! the one that is looked for.

use super::keys::SharedKeys;
use super::lookup::{Any, Borrowed, Plain, Shaped, Text};
use super::probe::{Probe, ranked};

/// The shape of a family whose type can be named.
#[derive(Clone, Copy)]
pub struct Auto;

/// The last parameter of a `Family`, where it settles how keys of type `K` are matched.
pub trait Settles<K> {
    /// The shape to match them by.
    type Shape;
}

impl<K: Shaped> Settles<K> for Auto {
    type Shape = K::Shape;
}

/// A tuple of keys.
pub trait Parts {
    /// [`Any`] for each.
    type Shape;
}

/// A tuple of up to four parts that are [`Shaped`], but for those whose bit is set.
pub trait ShapedBut<const PLACES: usize> {
    /// Their shapes, and [`Any`] for the others.
    type Shape;
}

/// A part of a tuple, which is matched by its own shape or else by [`Any`].
pub trait ShapedUnless<const IS_ANY: bool> {
    /// That shape.
    type Shape;
}

impl<K: Shaped> ShapedUnless<false> for K {
    type Shape = K::Shape;
}

impl<K> ShapedUnless<true> for K {
    type Shape = Any;
}

macro_rules! shaped_but {
    (@one $places:literal [$($part:ident $bit:literal)*]) => {
        impl<$($part: ShapedUnless<{ $places & $bit != 0 }>),*> ShapedBut<$places> for ($($part,)*) {
            type Shape = ($($part::Shape,)*);
        }
    };
    ($parts:tt $($places:literal)*) => { $(shaped_but!(@one $places $parts);)* };
}

shaped_but!([A 1 B 2] 1 2);
shaped_but!([A 1 B 2 C 4] 1 2 4 3 5 6);
shaped_but!([A 1 B 2 C 4 D 8] 1 2 4 8 3 5 6 9 10 12 7 11 13 14);

/// A shape that is no tuple, and for which [`Auto`] finds all that it does.
pub trait Leaf {}

/// A shape for which [`Auto`] can stand whatever the key is.
pub trait Flat {}

impl Leaf for Plain {}
impl Leaf for Text {}
impl<S: Leaf> Flat for S {}
impl<A: Leaf, B: Leaf> Flat for (A, B) {}
impl<A: Leaf, B: Leaf, C: Leaf> Flat for (A, B, C) {}
impl<A: Leaf, B: Leaf, C: Leaf, D: Leaf> Flat for (A, B, C, D) {}
impl Flat for (Plain, Plain, Plain, Plain, Plain) {}
impl Flat for (Plain, Plain, Plain, Plain, Plain, Plain) {}
impl Flat for (Plain, Plain, Plain, Plain, Plain, Plain, Plain) {}
impl Flat for (Plain, Plain, Plain, Plain, Plain, Plain, Plain, Plain) {}

impl<K> Settles<K> for Borrowed {
    type Shape = Self;
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($part:ident $any:ty,)*] $next:ident $($rest:ident)*) => {
        impl<K, $($part,)* $next> Settles<K> for ($($part,)* $next) {
            type Shape = Self;
        }

        impl<$($part,)* $next> Parts for ($($part,)* $next) {
            type Shape = ($($any,)* Any);
        }

        tuples!([$($part $any,)* $next Any,] $($rest)*);
    };
}

tuples!([T0 Any,] T1 T2 T3 T4 T5 T6 T7);

ranked! { "The keys for a field, with the shape `Auto` unless that would find less." published:
    0 [K, S: Flat] SharedKeys<K, S>, (keys: &SharedKeys<K, S>) -> SharedKeys<K, Auto> = keys.reshaped();
    1 [K: Shaped, S] SharedKeys<K, S>, (keys: &SharedKeys<K, S>) -> SharedKeys<K, Auto> = keys.reshaped();
    2 [K, S] SharedKeys<K, S>, (keys: &SharedKeys<K, S>) -> SharedKeys<K, S> = keys.clone();
}
