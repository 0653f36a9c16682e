//! The simplex method in floating point. It only guesses a basis, for the exact engine to confirm,
//! so its tolerances and failures cost time and never correctness.

mod breakpoint;
mod dual;
mod dual_ratio;
mod dualization;
mod factor;
mod guess;
mod node;
mod pivot;
mod presolve;
mod primal;
mod problem;
mod rank;
mod rounds;
mod scaling;
mod state;
mod tableau;
mod triangle;
mod tuning;
mod vector;

pub(super) use guess::Guess;
pub(super) use presolve::presolved_basis;
pub(super) use problem::VariableData;
pub(crate) use rank::make_regular;
pub(super) use state::Simplex;
pub(super) use tableau::Tableau;
