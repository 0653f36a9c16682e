//! Sparse matrices and their LU factorisation, shared by the floating-point and the exact engine.

mod buckets;
mod elimination;
mod factors;
mod lists;
mod markowitz;
mod peel;

pub(super) use elimination::factorize;
pub(super) use factors::{Factors, Field, Pivot};
pub(super) use lists::{Entry, Lists, Pool, position};
pub(super) use peel::Peeled;
