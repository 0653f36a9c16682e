//! What to try, and when. Effort grows with the difficulty that a program has shown.
//!
//! A short plain search comes first. If that does not finish, the program is reduced thoroughly
//! and split into its components. Then cuts, and after them the tree, take turns with the other
//! searches. Whenever the root has become much tighter, all of that starts again.

mod cut_loop;
mod decomposition;
mod free_columns;
mod restart;
mod root;
mod schedule;
mod searches;
mod task;
mod turns;

pub(super) use schedule::{search, walk_ahead};
