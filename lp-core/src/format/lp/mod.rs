//! Reading the CPLEX LP format.

mod algebra;
mod comment;
mod compound;
mod cursor;
mod expression;
mod functions;
mod grammar;
mod hint;
mod labels;
mod objectives;
mod ordered_sets;
mod outline;
mod passes;
mod preamble;
mod section;
mod shape;
mod words;

pub(super) use algebra::{PORTABLE_MARKS, find_algebra};
pub(super) use expression::PIECEWISE_TERM;
pub(super) use hint::refuse_lp_solve;
pub(super) use passes::read;
pub(super) use preamble::{can_begin, skip_comments};
pub(super) use section::is_keyword;
