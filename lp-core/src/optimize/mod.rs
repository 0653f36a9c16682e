//! From a model to the engines' outcome: lowering it, matching a start to it, and optimising each
//! of its objectives in turn. Nothing here words anything for the user.

mod finish;
mod left_out;
mod matching;
mod next_best;
mod optimum;
mod stages;
mod start;
mod subject;
mod total_miss;

pub(crate) use next_best::{Partition, Rank};
pub(crate) use optimum::optimize;
pub(crate) use stages::Unfinished;
pub(crate) use start::{start_at_values, start_from};
pub(crate) use subject::Subject;
