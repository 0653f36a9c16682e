//! `lp_const!`: solving a model of literals while compiling, and writing its solution as literals.

mod claims;
mod evaluate;
mod evaluator;
mod integer;
mod literal;
mod pattern;
mod solve;
mod terms;

pub use solve::solution;
