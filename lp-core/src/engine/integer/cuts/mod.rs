//! Cutting planes at the root: further rows that every solution within the cutoff satisfies.

mod aggregation;
mod candidate;
mod combination;
mod covers;
mod gomory;
mod implications;
mod paths;
mod rounding;
mod rounds;
mod selection;
mod sequences;

pub(super) use rounds::Rounds;
