//! From statements to the linear form, reporting everything that tokens alone can show to be wrong.

mod bare_names;
mod block;
mod constraint;
mod expression;
mod key;
mod logic;
mod loops;
mod members;
mod reference;
mod rust_value;
mod state;
mod statement;
mod suspicion;

pub use expression::is_too_long;
pub use statement::model;
