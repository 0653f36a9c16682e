//! Autoderef specialisation: choosing code by a type, which a macro cannot see.
//!
//! The macro calls a method on a [`Probe`] of that type. Each rank of probe dereferences to the
//! next, and rustc takes the first whose impl applies.

use std::marker::PhantomData;
use std::ops::Deref;

/// Stands for the type `T` in method resolution.
pub struct Probe<T: ?Sized, const RANK: u8>(PhantomData<T>);

/// The first probe for the type of a value.
#[inline]
pub fn probe<T: ?Sized>(_: &T) -> Probe<T, 0> {
    Probe(PhantomData)
}

/// The first probe for the types of two values.
#[inline]
pub fn probe_pair<A, B: ?Sized>(_: &A, _: &B) -> Probe<(A, PhantomData<B>), 0> {
    Probe(PhantomData)
}

/// The first probe for what a closure returns.
#[inline]
pub fn probe_output<T>(_: &impl FnOnce() -> T) -> Probe<T, 0> {
    Probe(PhantomData)
}

macro_rules! ranks {
    ($($rank:literal => $next:literal),*) => {$(
        impl<T: ?Sized> Deref for Probe<T, $rank> {
            type Target = Probe<T, $next>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &Probe(PhantomData)
            }
        }
    )*};
}

// rust-analyzer does not work out `{ $rank + 1 }`, and would find several ranks at once.
ranks!(0 => 1, 1 => 2, 2 => 3, 3 => 4, 4 => 5);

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

pub(super) use ranked;
