//! Ways to look for solutions. They prove nothing and prune nothing.

pub(super) mod diving;
pub(super) mod feasibility_pump;
pub(super) mod local_search;
pub(super) mod neighbourhoods;
pub(super) mod one_opt;
pub(super) mod rounding;
