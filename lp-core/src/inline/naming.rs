//! What lets a user write `Family<K>` for any `K`, with no word of its shape.
//!
//! A default for the shape cannot depend on `K`, since no trait covers the types of other crates and
//! still tells strings and tuples apart. So the default is [`Auto`], and each use of the family picks
//! a shape by autoderef: the key's own if it is [`Shaped`], else [`Any`] for one part of a tuple, else
//! for each part, else for the whole. The order matters since [`Any`] ties a `&str` to the lifetime of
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

/// A tuple whose parts are [`Shaped`], but for the one at this place.
pub trait ShapedBut<const PLACE: usize> {
    /// Their shapes, and [`Any`] for that one.
    type Shape;
}

macro_rules! shaped_but {
    ($($place:literal: $($before:ident)* _ $($after:ident)*;)*) => {$(
        impl<$($before: Shaped,)* Other, $($after: Shaped),*> ShapedBut<$place> for ($($before,)* Other, $($after),*) {
            type Shape = ($($before::Shape,)* Any, $($after::Shape),*);
        }
    )*};
}

shaped_but! {
    0: _ B; 0: _ B C; 0: _ B C D;
    1: A _; 1: A _ C; 1: A _ C D;
    2: A B _; 2: A B _ D;
    3: A B C _;
}

/// A shape that is no tuple.
pub trait Leaf {}

/// A shape with no tuple inside another, so that [`Auto`] can stand for it whatever the key is.
pub trait Flat {}

impl Leaf for Plain {}
impl Leaf for Text {}
impl Leaf for Borrowed {}
impl<S: Leaf> Flat for S {}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($part:ident $any:ty,)*] $next:ident $($rest:ident)*) => {
        impl<K, $($part,)* $next> Settles<K> for ($($part,)* $next) {
            type Shape = Self;
        }

        impl<$($part,)* $next> Parts for ($($part,)* $next) {
            type Shape = ($($any,)* Any);
        }

        impl<$($part: Leaf,)* $next: Leaf> Flat for ($($part,)* $next) {}

        tuples!([$($part $any,)* $next Any,] $($rest)*);
    };
}

tuples!([T0 Any,] T1 T2 T3 T4 T5 T6 T7);

ranked! { "The keys for a field, with the shape `Auto` unless that would find less." published:
    0 [K, S: Flat] SharedKeys<K, S>, (keys: &SharedKeys<K, S>) -> SharedKeys<K, Auto> = keys.reshaped();
    1 [K: Shaped, S] SharedKeys<K, S>, (keys: &SharedKeys<K, S>) -> SharedKeys<K, Auto> = keys.reshaped();
    2 [K, S] SharedKeys<K, S>, (keys: &SharedKeys<K, S>) -> SharedKeys<K, S> = keys.clone();
}
