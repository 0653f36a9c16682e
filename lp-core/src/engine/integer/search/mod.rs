//! What to try, and when. Effort grows with the difficulty that a program has shown.
//!
//! A short `plain` search comes first. If that does not finish, the `full` search presolves the
//! program and splits it into its components. Then cuts, and after them the tree, take turns with
//! the rest of the `portfolio`. Whenever the root has become much tighter, all of that restarts.

mod cut_loop;
mod decomposition;
mod first_solutions;
mod free_columns;
mod full;
mod plain;
mod portfolio;
mod restart;
mod root;
mod shares;
mod side_trees;
mod task;

pub(super) use first_solutions::search_locally_first;
pub(super) use plain::search;
