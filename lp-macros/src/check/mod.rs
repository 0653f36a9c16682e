//! From statements to the linear form, reporting everything that tokens alone can show to be wrong.

mod bare_names;
mod block;
mod constraint;
mod expression;
mod key;
mod logic;
mod loops;
mod members;
mod product;
mod reference;
mod rust_value;
mod soft;
mod state;
mod statement;
mod strictness;
mod suspicion;

pub use product::is_too_long;
pub use statement::model;
