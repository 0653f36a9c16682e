//! The techniques of the search: what each keeps, which of them a solve may use, and which had an
//! effect. A solve allows them all; the tests switch them on one at a time.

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
    BasisReduction,
    SumBranching,
    MeetInTheMiddle,
    FeasibilityPump,
    HermiteGrid,
    OneOpt,
    CliqueMerging,
    // The rest cannot be switched off, and need no bit.
    Tightening,
    Propagation,
    DualBound,
    ExactSolve,
    Branching,
}

/// The solutions of a program that are sure to be left after a technique has worked on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keeps {
    EverySolution,
    /// Every one that beats the incumbent. It uses the cutoff, or bounds that came from that.
    EveryBetterSolution,
    /// At least one optimum, unless the incumbent is one. Two such steps cannot be made side by
    /// side, as each may keep only what the other drops: the second has to start from what is left.
    SomeOptimum,
}

pub(super) struct Techniques {
    /// A bit for each technique that can be switched off. All 32 are taken.
    pub(super) allowed: u32,
    pub(super) fired: u32,
    /// Whether to use them before the program has shown itself to be difficult.
    pub(super) is_eager: bool,
}

impl Technique {
    pub(super) fn bit(self) -> u32 {
        1 << self as u32
    }

    pub(super) fn keeps(self) -> Keeps {
        match self {
            Self::Tightening
            | Self::ParallelRows
            | Self::Substitution
            | Self::SubsetSums
            | Self::Lattice
            | Self::BasisReduction
            | Self::SumBranching
            | Self::FeasibilityPump
            | Self::HermiteGrid
            | Self::OneOpt
            | Self::CliqueMerging
            | Self::Branching
            | Self::Diving
            | Self::LocalSearch
            | Self::Neighbourhoods => Keeps::EverySolution,
            Self::Propagation
            | Self::Probing
            | Self::Learning
            | Self::ClauseSearch
            | Self::DualBound
            | Self::ExactSolve
            | Self::ReducedCostFixing
            | Self::FreeColumnBounds
            | Self::MirCuts
            | Self::GomoryCuts
            | Self::PathCuts
            | Self::DisjunctiveCuts
            | Self::CoverCuts
            | Self::CliqueCuts
            | Self::ImpliedBoundCuts
            | Self::MeetInTheMiddle
            | Self::Restarts => Keeps::EveryBetterSolution,
            Self::DualFixing
            | Self::ImpliedIntegers
            | Self::ObjectiveGrid
            | Self::Components
            | Self::Symmetry => Keeps::SomeOptimum,
        }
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
