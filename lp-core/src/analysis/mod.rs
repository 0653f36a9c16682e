//! Explaining an answer: conflicts, sensitivity and the tableau. Nothing here runs unless asked for.

mod conflict;
mod irreducible;
mod listing;
mod logical;
mod member;
mod rotation;
mod sensitivity;
mod tableau;
mod tableau_text;
mod uniqueness;

pub use conflict::Conflict;
pub use sensitivity::{Sensitivity, StableRange, complete_sensitivity};
pub use tableau::{Pivot, PivotError, Stage, Tableau};
