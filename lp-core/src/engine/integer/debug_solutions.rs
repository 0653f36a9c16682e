//! Debug solutions, as in SCIP: under an audit, every cut, bound, nogood, fixing and closed node is
//! checked against solutions that enumeration has found, and a failure names the technique.
//!
//! A solution has to be kept for as long as it beats the incumbent. Without an audit there is none.

use super::enumeration::{assert_kept, best_solutions, objective_at};
use super::formulation::Cut;
use super::incumbent::Incumbent;
use super::propagation::{Bound, Domain, Signed};
use super::techniques::Technique;
use crate::audit::AUDIT;
use crate::model::Program;
use crate::number::Rational;

#[derive(Default)]
pub(super) struct DebugSolutions(Vec<DebugSolution>);

pub(super) struct DebugSolution {
    pub(super) values: Vec<Rational>,
    cost: Rational,
    /// By signed column: the greatest float that is not above its value.
    floors: Vec<f64>,
}

impl DebugSolution {
    fn new(program: &Program, values: Vec<Rational>) -> Self {
        let mut floors = Vec::with_capacity(2 * values.len());
        for value in &values {
            for value in [value.clone(), -value] {
                let nearest = value.to_f64().clamp(f64::MIN, f64::MAX);
                floors.push(if Rational::from_binary(nearest) > value {
                    nearest.next_down()
                } else {
                    nearest
                });
            }
        }
        Self { cost: program.cost_of(&values), values, floors }
    }

    pub(super) fn satisfies(&self, bound: Bound) -> bool {
        self.floors[bound.signed.index()] >= bound.least
    }

    /// Whether it satisfies exact bounds, which floats could only enclose.
    pub(super) fn satisfies_huge(&self, bounds: &[(Signed, Rational)]) -> bool {
        bounds
            .iter()
            .all(|(signed, least)| &self.values[signed.column()] * signed.sign() as i8 >= *least)
    }
}

impl DebugSolutions {
    pub(super) fn of(program: &Program) -> Self {
        let mut solutions = Vec::new();
        if AUDIT {
            for (_, values) in best_solutions(program).unwrap_or_default() {
                solutions.push(DebugSolution::new(program, values));
            }
        }
        Self(solutions)
    }

    /// Asserts a property of each solution that beats the incumbent.
    #[inline]
    pub(super) fn check(
        &self,
        technique: Technique,
        by: &str,
        incumbent: &Incumbent,
        is_kept: &dyn Fn(&DebugSolution) -> bool,
    ) {
        if AUDIT {
            for solution in &self.0 {
                let is_kept = is_kept(solution) || incumbent.is_as_good_as(&solution.cost);
                assert_kept(is_kept, technique, by, &solution.values);
            }
        }
    }

    /// Checks all that a domain has deduced and learnt.
    #[inline]
    pub(super) fn check_domain(
        &self,
        technique: Technique,
        domain: &Domain,
        incumbent: &Incumbent,
    ) {
        if AUDIT {
            for solution in &self.0 {
                if let Some(by) = domain.deduction_against(&|bound| solution.satisfies(bound)) {
                    assert_kept(
                        incumbent.is_as_good_as(&solution.cost),
                        technique,
                        by,
                        &solution.values,
                    );
                }
            }
        }
    }

    /// Checks a claim about the solutions that are within the bounds of a domain's trail.
    #[inline]
    pub(super) fn check_at_node(
        &self,
        technique: Technique,
        by: &str,
        (domain, incumbent): (&Domain, &Incumbent),
        is_kept: &dyn Fn(&DebugSolution) -> bool,
    ) {
        if AUDIT {
            self.check(technique, by, incumbent, &|solution| {
                !domain.trail.above(0).iter().all(|step| solution.satisfies(step.bound))
                    || is_kept(solution)
            });
        }
    }

    /// Checks that nothing at a node costs less than a dual bound.
    #[inline]
    pub(super) fn check_dual_bound(&self, bound: f64, domain: &Domain, incumbent: &Incumbent) {
        if AUDIT && bound > f64::NEG_INFINITY {
            let is_kept = |solution: &DebugSolution| {
                bound.is_finite() && solution.cost >= Rational::from_binary(bound)
            };
            self.check_at_node(Technique::DualBound, "its value", (domain, incumbent), &is_kept);
        }
    }

    /// Checks that bounds which are said to leave nothing better do so.
    #[inline]
    pub(super) fn check_conflict(
        &self,
        technique: Technique,
        conflict: &[Bound],
        incumbent: &Incumbent,
    ) {
        if AUDIT {
            self.check(technique, "a conflict", incumbent, &|solution| {
                !conflict.iter().all(|&bound| solution.satisfies(bound))
            });
        }
    }

    #[inline]
    pub(super) fn check_cut(&self, technique: Technique, cut: &Cut, incumbent: &Incumbent) {
        if AUDIT {
            self.check(technique, "a cut", incumbent, &|solution| {
                let activity: Rational = cut
                    .terms
                    .iter()
                    .map(|term| &term.coefficient * &solution.values[term.column])
                    .sum();
                activity <= cut.limit
            });
        }
    }

    /// Checks that a program with the same columns, which is to be searched instead, holds them.
    #[inline]
    pub(super) fn check_program(
        &self,
        technique: Technique,
        program: &Program,
        incumbent: &Incumbent,
    ) {
        if AUDIT {
            self.check(technique, "a new program", incumbent, &|solution| {
                program.is_feasible(&solution.values)
            });
        }
    }

    /// Replaces each solution by its image under a symmetry, which has to be as good.
    #[inline]
    pub(super) fn permute(&mut self, program: &Program, permute: &dyn Fn(&mut [Rational])) {
        if AUDIT {
            for solution in &mut self.0 {
                let mut image = solution.values.clone();
                permute(&mut image);
                let is_as_good = program.is_feasible(&image)
                    && objective_at(program, &image) == objective_at(program, &solution.values);
                assert_kept(
                    is_as_good,
                    Technique::Symmetry,
                    "a false permutation",
                    &solution.values,
                );
                *solution = DebugSolution::new(program, image);
            }
        }
    }
}
