//! Running a solve of a [`Model`](crate::Model): its options, its methods, and who watches it.

mod options;
mod run;
mod solutions;
mod watch;

pub use options::{Method, Options};
pub use run::settle_mending_tolerance;
pub(crate) use run::{SEARCH, best_within};

pub(crate) use solutions::Solutions;
