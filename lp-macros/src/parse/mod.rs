//! From tokens to statements. After a mistake, reading goes on with the next statement.

mod block;
mod call;
mod choice;
mod claim;
mod clause;
mod constraint;
mod cursor;
mod declaration;
mod expression;
mod heading;
mod keyword;
mod operand;
mod operator;
mod statement;

pub use call::argument_complaint;

pub use cursor::MISSING_SEMICOLON;
pub use declaration::unusable_as_name;
pub use keyword::{Keyword, Section, is_unmistakable, recognise};
pub use operator::{has_clauses, holds_constraints, is_soft_label, label_length, weight_length};
pub use statement::model;
