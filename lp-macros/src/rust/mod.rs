//! The Rust code inside a model. Only this module asks syn; the code itself goes back to rustc as
//! the tokens that it came as.

mod delimit;
mod names;

pub use delimit::{
    IfChain, are_arguments, condition_length, consumed_place_length, expression_length, if_chain,
    is_expression, is_iterator_method, operand_length, pattern_length, split_at_dots, split_commas,
    split_range, suffix_length, tuple_parts,
};
pub use names::{Mention, Setting, condition_names, mentions, pattern_names};
