//! Permutations of the columns that leave a program as it is, such as swapping two identical bins.

mod breaking;
mod colouring;
mod detection;

pub(super) use breaking::Symmetry;
