//! Explaining an answer: conflicts, sensitivity and the tableau. Nothing here runs unless asked for.

mod conflict;
mod irreducible;
mod sensitivity;
mod tableau;
mod tableau_text;
mod uniqueness;

pub use conflict::Conflict;
pub use sensitivity::{Sensitivity, StableRange};
pub use tableau::{Pivot, PivotError, Stage, Tableau};

use crate::engine::{Budget, Controls, Limit};

fn without_limits<T>(work: impl FnOnce(&mut Budget) -> Result<T, Limit>) -> T {
    work(&mut Budget::new(&Controls::default())).expect("work without limits reaches none")
}
