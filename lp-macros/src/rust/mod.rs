//! The Rust code inside a model. Only this module and `editor` ask syn; the code itself goes back to rustc as
//! the tokens that it came as.

mod arms;
mod delimit;
mod names;

pub use arms::{Arm, Match, diverges, first_arm, malformed_arm, match_arms, split_guard};
pub use delimit::{
    are_arguments, condition_length, consumed_place_length, expression_length, if_chain,
    is_expression, is_iterator_method, match_length, operand_length, pattern_length, split_at_dots,
    split_commas, split_range, suffix_length, tuple_parts, type_length,
};
pub use names::{Mention, Setting, condition_names, mentions, pattern_names};
