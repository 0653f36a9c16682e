//! From the linear form to calls on the run-time support.
//!
//! Generated code names the library only through the path it was given, keeps its locals hygienic,
//! and declares its structs where none of the user's code can see them.

mod claims;
mod context;
mod data;
mod index;
mod loops;
mod members;
mod number;
mod steps;
mod terms;
mod typed;
mod undecided;

pub use context::{Paths, local};
pub use loops::key_of_item;
pub use number::rational;
pub use steps::{building, problem};
pub use typed::{field, hidden_field};
