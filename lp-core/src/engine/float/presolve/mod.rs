//! Presolve for continuous models: guessing the optimal basis on a smaller problem.
//!
//! All of it is in floats, and only a basis leaves it. The simplex goes on from there on the whole
//! program, and the exact engine confirms the result on the user's own rows. So a reduction that
//! rounding has made wrong costs pivots, and never the answer.

mod activity;
mod columns;
mod guess;
mod implications;
mod postsolve;
mod rows;
mod substitution;
#[cfg(test)]
mod tests;
mod working;

pub(crate) use guess::presolved_basis;
