//! Cutting planes at the root: further rows that every solution within the cutoff satisfies.
//!
//! A separator looks at the `LpSolution` and hands what it finds to `LpSolution::propose`, in
//! floats. `selection` picks among those candidates and asks each for its exact form. To add a kind
//! of cut, give it a `Technique`, a file here, and an entry in `rounds::SEPARATORS`.

pub(super) mod aggregation;
pub(super) mod candidate;
mod covers;
mod disjunctive;
pub(super) mod gomory;
mod implications;
pub(super) mod mir;
pub(super) mod mir_search;
pub(super) mod paths;
mod rounds;
mod selection;

pub(super) use rounds::Rounds;
