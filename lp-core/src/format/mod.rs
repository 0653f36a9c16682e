//! Model files: MPS and CPLEX LP.
//!
//! Reading goes from bytes (`encoding`) through a format's grammar (`mps`, `lp`) into a `draft`,
//! which holds what the two formats share. What is more than linear rows waits in `constructs`, until
//! `restate` and `objectives` put it in the model's terms. Writing first makes a sheet, the model restated in the
//! names, numbers and shapes that every solver reads, and a format only lays that out.

mod constructs;
mod draft;
mod encoding;
mod fault;
mod literal;
mod loaded;
mod lp;
mod mps;
mod name_table;
mod objectives;
mod read;
mod restate;
mod sense;
mod write;

pub use fault::{ReadError, ReadWarning, steers_direction};
pub use loaded::Loaded;
pub use write::{Change, Format, WriteError, Written, replace_file};
