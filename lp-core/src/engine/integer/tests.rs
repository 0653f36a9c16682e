//! Each technique is forced on, by itself, for seeded models whose optimum enumeration gives.

#[path = "../../../tests/search/families.rs"]
mod families;

mod audited;
mod deductions;

use super::Settings;
use super::context::Context;
use super::float_program::FloatProgram;
use super::formulation::Formulation;
use super::incumbent::Incumbent;
use super::presolve::{presolve_quickly, presolve_thoroughly};
use super::propagation::{Bound, Domain};
use super::symmetry::Symmetry;
use super::techniques::{Technique, Techniques};
use super::verdict::solve_by;
use crate::certificate::{Certificate, check};
use crate::engine::random::Random;
use crate::engine::{Budget, Controls, solve_by_bland, solve_linear};
use crate::model::{Bounds, Expression, Model, Program, Variable};
use crate::number::Rational;
use families::{FAMILIES, Family};

/// A technique is tried until it has had an effect on this many models.
const FIRINGS: usize = 20;
/// The seeds of the test that is only run on request.
const LONG_RUN: std::ops::Range<u64> = 0..20_000;

fn program(family: Family, size: i64, seed: u64) -> Program {
    let mut random = Random::new(seed);
    let mut between =
        |least: i64, most: i64| least + (random.word() % (most - least + 1) as u64) as i64;
    let model = families::generate(family, size, &mut between);
    model.content.checked_program().unwrap().clone()
}

/// The least objective to minimise, from every value of the integers from `column` on.
fn enumerate(program: &mut Program, column: usize) -> Option<Rational> {
    if (0..program.rows.len()).any(|row| is_out_of_reach(program, row)) {
        return None;
    }
    let Some(next) = (column..program.columns.len()).find(|&next| program.columns[next].integer)
    else {
        let outcome =
            solve_by_bland(program, None, &mut Budget::new(&Controls::default())).unwrap();
        return objective(program, &outcome.certificate);
    };
    let bounds = program.columns[next].bounds.clone();
    let [least, most] =
        [&bounds.lower, &bounds.upper].map(|end| end.as_ref().unwrap().to_i64().unwrap());
    let best = (least..=most).filter_map(|value| {
        program.columns[next].bounds = Bounds::fixed(value.into());
        enumerate(program, next + 1)
    });
    let best = best.min();
    program.columns[next].bounds = bounds;
    best
}

/// Whether the columns' bounds keep a row's activity clearly off its sides.
fn is_out_of_reach(program: &Program, row: usize) -> bool {
    let ends = |bounds: &Bounds| {
        let lower = bounds.lower.as_ref().map_or(f64::NEG_INFINITY, Rational::to_f64);
        (lower, bounds.upper.as_ref().map_or(f64::INFINITY, Rational::to_f64))
    };
    let (mut least, mut most) = (0.0, 0.0);
    for term in program.row_terms(row) {
        let ((lower, upper), weight) =
            (ends(&program.columns[term.column].bounds), term.coefficient.to_f64());
        least += (weight * lower).min(weight * upper);
        most += (weight * lower).max(weight * upper);
    }
    let (lower, upper) = ends(&program.rows[row].bounds);
    least > upper + 0.01 || most < lower - 0.01
}

fn objective(program: &Program, certificate: &Certificate) -> Option<Rational> {
    match certificate {
        Certificate::Optimal { values, .. } | Certificate::IntegerPoint { values, .. } => {
            Some(program.sense.minimizing(&program.cost_of(values)))
        }
        Certificate::Unbounded { .. } => panic!("every family is bounded"),
        _ => None,
    }
}

/// The optimum with some techniques forced on, and those of them that had an effect.
fn solve_with(program: &Program, allowed: u32) -> (Option<Rational>, u32) {
    let mut techniques = Techniques { allowed, fired: 0, is_eager: true };
    let settings = Settings::plain(solve_linear, true);
    let ending =
        solve_by(program, settings, &mut techniques, &mut Budget::new(&Controls::default()));
    let certificate = ending.unwrap_or_else(|stopped| panic!("{}", stopped.limit)).certificate;
    let optimum = objective(program, &certificate);
    assert!(optimum.is_none() || check::certificate(program, &certificate).is_ok());
    (optimum, techniques.fired)
}

fn check_technique(technique: Technique, families: &[Family]) {
    // A restart needs something else to tighten the root.
    let helpers =
        if technique == Technique::Restarts { Technique::ReducedCostFixing.bit() } else { 0 };
    let mut firings = 0;
    for seed in 0..1000 {
        let family = families[seed as usize % families.len()];
        let mut program = program(family, 1, seed);
        let (optimum, fired) = solve_with(&program, technique.bit() | helpers);
        if fired & technique.bit() != 0 {
            firings += 1;
            assert_eq!(optimum, enumerate(&mut program, 0), "{family:?}, seed {seed}");
        }
        if firings == FIRINGS {
            return;
        }
    }
    panic!("{technique:?} had an effect only {firings} times");
}

macro_rules! techniques {
    ($($name:ident: $technique:ident on $($family:ident),+;)*) => {$(
        #[test]
        fn $name() {
            check_technique(Technique::$technique, &[$(Family::$family),+]);
        }
    )*};
}

techniques! {
    dual_fixing: DualFixing on Mixed, Staff, Rivals;
    parallel_rows: ParallelRows on Mixed, Rivals;
    substitution: Substitution on Mixed, Network, Rivals, Machines;
    subset_sums: SubsetSums on Mixed, Knapsacks, Wide;
    implied_integers: ImpliedIntegers on Mixed, Machines, Network, EitherOr;
    objective_grid: ObjectiveGrid on Machines, Network, EitherOr;
    components: Components on Blocks;
    probing: Probing on Rivals, Network, Bins;
    symmetry: Symmetry on Bins, Machines, Staff;
    learning: Learning on Mixed, Knapsacks, EitherOr, Bins;
    reduced_cost_fixing: ReducedCostFixing on Mixed, Knapsacks, Machines;
    free_column_bounds: FreeColumnBounds on Mixed;
    mir_cuts: MirCuts on Mixed, Knapsacks, Network, Staff;
    gomory_cuts: GomoryCuts on Mixed, Knapsacks, Network, Wide;
    path_cuts: PathCuts on Network;
    disjunctive_cuts: DisjunctiveCuts on EitherOr;
    cover_cuts: CoverCuts on Knapsacks, Bins;
    clique_cuts: CliqueCuts on Rivals, Bins;
    implied_bound_cuts: ImpliedBoundCuts on Mixed, Network, Staff;
    diving: Diving on Mixed, Knapsacks, Network;
    local_search: LocalSearch on Mixed, Knapsacks, Machines;
    neighbourhoods: Neighbourhoods on Mixed, Knapsacks, Network;
    clause_search: ClauseSearch on Mixed, EitherOr, Bins, Machines;
    restarts: Restarts on Knapsacks, Rivals;
    lattice: Lattice on Wide;
    basis_reduction: BasisReduction on Brim;
    sum_branching: SumBranching on Patterns;
    meet_in_the_middle: MeetInTheMiddle on Brim;
    feasibility_pump: FeasibilityPump on Mixed, Network, EitherOr, Bins;
    hermite_grid: HermiteGrid on Patterns;
    clique_merging: CliqueMerging on Rivals;
    one_opt: OneOpt on Mixed, Knapsacks, Rivals;
}

#[test]
fn any_techniques_together_agree_with_enumeration() {
    for seed in 0..100 {
        let family = FAMILIES[seed as usize % FAMILIES.len()];
        let mut program = program(family, 1, seed);
        let expected = enumerate(&mut program, 0);
        for allowed in [u32::MAX, Random::new(seed).word() as u32] {
            assert_eq!(
                solve_with(&program, allowed).0,
                expected,
                "{family:?}, seed {seed}, {allowed:b}"
            );
        }
    }
}

fn formulation(model: &Model) -> Formulation {
    let program = model.content.checked_program().unwrap();
    presolve_quickly(program, &Budget::new(&Controls::default())).unwrap().unwrap().0
}

#[test]
fn learning_from_a_long_row_takes_less_than_the_square_of_its_length() {
    // The first column turns all the others off, and one of those has to be on unless the last is.
    let (mut model, count) = (Model::new(), 20_000);
    let first = model.add_binary("");
    let others: Expression = (0..count).map(|_| model.add_binary("")).sum();
    let last = model.add_binary("");
    model.add_constraint("", (others.clone() + first * count).at_most(count));
    model.add_constraint("", (others + last).at_least(1));
    let formulation = formulation(&model);
    let mut domain = Domain::new(&formulation, FloatProgram::new(&formulation.program).as_ref());
    let (last_off, first_on) = (Bound::at_most(count + 1, 0.0), Bound::at_least(0, 1.0));
    for bound in [last_off, first_on] {
        assert!(domain.propagate());
        domain.decide(bound);
    }
    assert!(!domain.propagate());
    let conflict = domain.conflict().unwrap();
    assert_eq!(domain.learn(&conflict, usize::MAX), 1);
    assert!(domain.take_work() < (count * count / 10) as u64);

    // Each of the two is possible alone, and now rules the other out.
    for (one, other) in [(last_off, first_on), (first_on, last_off)] {
        assert!(domain.return_to_root());
        domain.decide(one);
        assert!(domain.propagate() && domain.trail.excludes(other));
    }
}

#[test]
fn looking_for_symmetry_in_a_long_chain_keeps_to_its_allowance() {
    let (mut model, allowance) = (Model::new(), 1_000_000);
    let links: Vec<Variable> = (0..3000).map(|_| model.add_binary("")).collect();
    for pair in links.windows(2) {
        model.add_constraint("", (pair[0] - pair[1]).at_most(0));
    }
    let (formulation, controls) = (formulation(&model), Controls::default());
    let settings = Settings::plain(solve_linear, true);
    let (mut budget, mut techniques) = (Budget::new(&controls), Techniques::USUAL);
    let mut incumbent = Incumbent::new(&formulation.program, solve_linear, false);
    let mut context = Context::new(settings, &mut budget, &mut techniques, &mut incumbent);
    let floats = FloatProgram::new(&formulation.program).unwrap();
    assert_eq!(
        Symmetry::find(&formulation, &floats, allowance, &mut context).unwrap().moved_count,
        0
    );
    assert!(context.work < 3 * allowance, "{}", context.work);
}

#[test]
fn a_presolve_adds_no_unbounded_decision() {
    // The rows bound the finish from below, but by a number too long to be kept as its bound.
    let (mut model, far) = (Model::new(), Rational::from(i64::MAX) * 100);
    let [x, y] = ["x", "y"].map(|name| model.add_integer(name, 0..=9));
    let finish = model.add_variable("finish", ..);
    model.add_constraint("", (finish - x * 3 + y * 5).at_least(&far));
    model.add_constraint("", (finish + x * 7 - y * 2).at_least(far + 11));
    model.minimize(finish);
    let (controls, mut techniques) = (Controls::default(), Techniques::USUAL);
    let mut budget = Budget::new(&controls);
    let reduced =
        presolve_thoroughly(&formulation(&model), solve_linear, &mut techniques, &mut budget);
    let reduced = reduced.unwrap().unwrap().0;
    assert!(reduced.program.columns.iter().all(|column| column.integer));
    for column in reduced.decisions() {
        assert!(reduced.program.columns[column].bounds.width().is_finite());
    }
}

#[test]
#[ignore = "takes minutes"]
fn any_techniques_together_agree_with_none_on_larger_models() {
    // `SEEDS=n` runs only the first few.
    let count = std::env::var("SEEDS").map_or(usize::MAX, |count| count.parse().unwrap());
    for seed in LONG_RUN.take(count) {
        let (family, mut random) = (FAMILIES[seed as usize % FAMILIES.len()], Random::new(!seed));
        let program = program(family, 1 + (random.word() % 3) as i64, seed);
        let expected = solve_with(&program, 0).0;
        let [some, others] = [(); 2].map(|()| random.word() as u32);
        for allowed in [u32::MAX, some, some & others] {
            assert_eq!(
                solve_with(&program, allowed).0,
                expected,
                "{family:?}, seed {seed}, {allowed:b}"
            );
        }
    }
}
