//! From a model to the engines' outcome: lowering it, matching a start to it, and optimising each
//! of its objectives in turn. Nothing here words anything for the user.

mod finish;
mod matching;
mod stages;
mod start;
mod subject;

pub(crate) use stages::{Unfinished, optimize};
pub(crate) use start::{start_at_values, start_from};
pub(crate) use subject::Subject;
