//! Programs with integer variables. No tolerance decides anything here: floats steer the search,
//! while solutions are checked exactly and nodes are closed by proof.

// Each module imports only from those above it.
mod exact_sum;
mod float_program;
mod formulation;
mod settings;
mod step;
mod techniques;

mod components;
mod enumeration;
mod lattice;
mod presolve;
mod propagation;
mod recession;

mod basis_reduction;
mod sum_branching;

mod dual_bound;
mod incumbent;
mod pseudo_costs;
mod refutation;
mod repair;

mod context;
mod debug_solutions;
mod reduced_cost_fixing;
mod relaxation;

mod subproblem;

mod clauses;
mod cuts;
mod heuristics;
mod meet_in_the_middle;
mod symmetry;

mod tree;

mod search;

mod verdict;

#[cfg(feature = "proof")]
pub(crate) mod proving;

#[cfg(test)]
mod tests;

pub(crate) use refutation::refute;
pub(crate) use settings::Settings;
pub(crate) use verdict::solve;
