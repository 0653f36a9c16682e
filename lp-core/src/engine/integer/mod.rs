//! Programs with integer variables. No tolerance decides anything here: floats steer the search,
//! while solutions are checked exactly and nodes are closed by proof.

// Each module imports only from those above it.
mod exact_sum;
mod formulation;
mod groups;
mod hashing;
mod settings;
mod shadow;
mod step;
mod tactics;

mod components;
mod lattice;
mod presolve;
mod propagation;

mod incumbent;
mod proof;
mod pseudo_costs;
mod refutation;

mod relaxation;
mod root_prices;
mod run;

mod subproblem;

mod clauses;
mod cuts;
mod heuristics;
mod symmetry;

mod tree;

mod search;

mod verdict;

#[cfg(test)]
mod tests;

pub(crate) use refutation::refute;
pub(crate) use settings::{Settings, Stopped};
pub(crate) use verdict::solve;
