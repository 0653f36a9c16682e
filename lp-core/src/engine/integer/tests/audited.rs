//! Models that strain one assumption or another, with every step audited against enumeration.

use super::*;
use crate::engine::integer::debug_solutions::DebugSolutions;
use crate::engine::integer::formulation::Cut;
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::tree::Tree;
use crate::model::Term;
use crate::seeded_tests::drawing;
use crate::seeded_tests::variations::{add_chain, change_units, irregular};

/// Without these the optimum is found late, so that more steps are checked against it.
const HEURISTICS: u32 = 1 << Technique::Diving as u32
    | 1 << Technique::LocalSearch as u32
    | 1 << Technique::Neighbourhoods as u32;

/// The audit compares each result with enumeration. All of them also have to agree.
fn optimum_by_any_techniques(model: &Model, seed: u64) -> Option<Rational> {
    let (program, some) = (&model.content.program, Random::new(seed).word() as u32);
    let optimum = solve_with(program, !HEURISTICS).0;
    assert_eq!(solve_with(program, some).0, optimum, "seed {seed}");
    optimum
}

#[test]
fn irregular_models_pass_the_audit() {
    let solved =
        (0..600).filter_map(|seed| optimum_by_any_techniques(&irregular(&mut drawing(seed)), seed));
    assert!(solved.count() > 300);
}

#[test]
fn larger_structured_models_pass_the_audit() {
    for seed in 0..40 {
        let model =
            families::generate(FAMILIES[seed as usize % FAMILIES.len()], 2, &mut drawing(seed));
        optimum_by_any_techniques(&model, seed);
    }
}

#[test]
fn no_units_and_no_chain_change_an_optimum() {
    for seed in 0..90 {
        let draw = &mut drawing(seed);
        let mut model = match seed % 2 {
            0 => irregular(draw),
            _ => families::generate(FAMILIES[draw(0, 9) as usize], 1, draw),
        };
        let expected = solve_with(&model.content.program, 0).0;
        // Within 19 powers of ten floats still search; by 160, products have left their range.
        match seed % 3 {
            0 => add_chain(&mut model, draw),
            1 => change_units(&mut model, 19, draw),
            _ => change_units(&mut model, 160, draw),
        }
        assert_eq!(optimum_by_any_techniques(&model, seed), expected, "seed {seed}");
    }
}

#[test]
#[should_panic(expected = "CoverCuts has cut off a solution by a cut")]
fn the_audit_names_the_technique_of_an_invalid_cut() {
    let mut model = Model::new();
    let items = [model.add_binary(""), model.add_binary("")];
    model.minimize(-items[0] - items[1]);
    let program = &model.content.program;
    let terms = (0..2).map(|column| Term { column, coefficient: Rational::ONE }).collect();
    let incumbent = Incumbent::new(program, solve_linear, false);
    DebugSolutions::of(program).check_cut(
        Technique::CoverCuts,
        &Cut { terms, limit: Rational::ONE },
        &incumbent,
    );
}

#[test]
fn a_point_that_the_incumbent_rejects_closes_nothing() {
    // The search is given a program that lacks one of the original's rows, as a faulty presolve might.
    for (may_guess, has_rest) in [(false, false), (true, false), (false, true), (true, true)] {
        let mut model = Model::new();
        let [x, y] = ["x", "y"].map(|name| model.add_integer(name, 0..=3));
        let rest = model.add_variable("rest", 0..=i32::from(has_rest));
        model.minimize(rest - 2 * x - y);
        model.add_constraint("", (x + y - rest).at_most(6));
        let searched =
            Formulation { program: model.content.program.clone(), is_implied: vec![false; 3] };
        model.add_constraint("", (x + y).at_most(4));

        let (controls, mut techniques) = (Controls::default(), Techniques::USUAL);
        let mut budget = Budget::new(&controls);
        let root = solve_linear(&searched.program, None, &mut budget).unwrap();
        let mut incumbent = Incumbent::new(&model.content.program, solve_linear, false);
        let mut context = Context::new(
            Settings::plain(solve_linear, may_guess),
            &mut budget,
            &mut techniques,
            &mut incumbent,
        );
        let subproblem = &mut Subproblem::new(searched, None, root.basis, false);
        subproblem
            .relax(
                FloatProgram::new(&subproblem.formulation.program).filter(|_| may_guess),
                &context,
            )
            .unwrap();
        let mut tree = Tree::new(subproblem, PseudoCosts::new(3), usize::MAX, true, &context);
        assert_eq!(tree.explore(subproblem, u64::MAX, &mut context), Ok(true));
        assert_eq!(incumbent.best.unwrap().0, -7);
    }
}
