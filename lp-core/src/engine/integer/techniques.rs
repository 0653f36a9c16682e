//! Which techniques a solve may use, and which of them had an effect. A solve allows them all;
//! the tests switch them on one at a time.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Technique {
    DualFixing,
    ParallelRows,
    Substitution,
    SubsetSums,
    ImpliedIntegers,
    ObjectiveGrid,
    Components,
    Probing,
    Symmetry,
    Learning,
    ReducedCostFixing,
    FreeColumnBounds,
    MirCuts,
    GomoryCuts,
    PathCuts,
    DisjunctiveCuts,
    CoverCuts,
    CliqueCuts,
    ImpliedBoundCuts,
    Diving,
    LocalSearch,
    Neighbourhoods,
    ClauseSearch,
    Restarts,
    Lattice,
}

pub(super) struct Techniques {
    /// A bit for each technique.
    pub(super) allowed: u32,
    pub(super) fired: u32,
    /// Whether to use them before the program has shown itself to be difficult.
    pub(super) is_eager: bool,
}

impl Technique {
    pub(super) fn bit(self) -> u32 {
        1 << self as u32
    }
}

impl Techniques {
    pub(super) const USUAL: Self = Self { allowed: u32::MAX, fired: 0, is_eager: false };

    pub(super) fn allows(&self, technique: Technique) -> bool {
        self.allowed & technique.bit() != 0
    }

    /// Notes whether a technique has had an effect, and passes that on.
    pub(super) fn record(&mut self, technique: Technique, had_effect: bool) -> bool {
        if had_effect {
            self.fired |= technique.bit();
        }
        had_effect
    }
}
