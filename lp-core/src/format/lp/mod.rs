//! Reading the CPLEX LP format.

mod algebra;
mod cursor;
mod expression;
mod hint;
mod labels;
mod outline;
mod reader;
mod section;
mod shape;

pub(super) use algebra::{PORTABLE_MARKS, find_algebra};
pub(super) use hint::refuse_lp_solve;
pub(super) use reader::read;
pub(super) use section::{can_begin, is_keyword};
