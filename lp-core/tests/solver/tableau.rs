use std::collections::HashSet;

use lp_core::{Expression, Method, Model, Pivot, Rational, Stage, Tableau};
use proptest::prelude::*;

use crate::spec::Verdict;
use crate::strategies;

/// Follows a rule to its verdict, or gives the number of pivots after which a basis came back.
fn follow(model: &Model, rule: fn(&Tableau) -> Option<Pivot>) -> Result<Tableau, usize> {
    let (mut tableau, mut seen) = (Tableau::new(model).unwrap(), HashSet::new());
    loop {
        let mut basis = tableau.basis();
        basis.sort();
        // With upper bounds, one set of basic variables can stand for several points.
        let heading = tableau.to_string().lines().next().unwrap().to_owned();
        let mut resting: Vec<String> = heading
            .split_whitespace()
            .map(|name| name.trim_matches(['[', ']']).to_owned())
            .collect();
        resting.sort();
        if !seen.insert((basis, resting)) {
            return Err(seen.len());
        }
        match rule(&tableau) {
            Some(pivot) => tableau.apply(&pivot).unwrap(),
            None => return Ok(tableau),
        }
    }
}

fn maximize(costs: [f64; 4], rows: [([f64; 4], i32); 3]) -> Model {
    let mut model = Model::new();
    let x = ["x1", "x2", "x3", "x4"].map(|name| model.add_variable(name, 0..));
    let sum = |coefficients: [f64; 4]| (0..4).map(|j| coefficients[j] * x[j]).sum::<Expression>();
    model.maximize(sum(costs));
    for (index, (coefficients, most)) in rows.into_iter().enumerate() {
        model.add_constraint(format!("r{}", index + 1), sum(coefficients).at_most(most));
    }
    model
}

#[test]
fn beale_and_chvatal_cycle_under_the_largest_coefficient_but_not_under_bland() {
    let beale = maximize(
        [0.75, -20., 0.5, -6.],
        [([0.25, -8., -1., 9.], 0), ([0.5, -12., -0.5, 3.], 0), ([0., 0., 1., 0.], 1)],
    );
    let chvatal = maximize(
        [10., -57., -9., -24.],
        [([0.5, -5.5, -2.5, 9.], 0), ([0.5, -1.5, -0.5, 1.], 0), ([1., 0., 0., 0.], 1)],
    );
    for (model, optimum) in [(beale, Rational::new(5, 4)), (chvatal, Rational::ONE)] {
        assert_eq!(follow(&model, Tableau::largest_coefficient_pivot).unwrap_err(), 6);
        let last = follow(&model, Tableau::bland_pivot).unwrap();
        assert_eq!((last.stage(), last.objective()), (Stage::Optimal, optimum.clone()));
        assert_eq!(model.solve().unwrap().objective(), optimum);
    }
}

proptest! {
    #![proptest_config(strategies::seeded(400))]

    #[test]
    fn no_basis_repeats_under_blands_rule(spec in strategies::linear(6, 7)) {
        let last = follow(&spec.build().0, Tableau::bland_pivot).unwrap();
        match spec.solve(Method::Auto) {
            Verdict::Optimal(objective) => prop_assert_eq!((last.stage(), last.objective()), (Stage::Optimal, objective)),
            Verdict::Infeasible => prop_assert_eq!(last.stage(), Stage::Infeasible),
            Verdict::Unbounded => prop_assert_eq!(last.stage(), Stage::Unbounded),
        }
    }
}

fn two_phases() -> Model {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
    model.maximize(3 * x + y);
    model.add_constraint("cap", (3 * x + 2 * y).at_most(18));
    model.add_constraint("need", (2 * x + y).at_least(3));
    model
}

#[test]
fn both_phases_print_with_the_pivot_marked() {
    let steps: Vec<String> =
        Tableau::new(&two_phases()).unwrap().steps().map(|step| step.to_string()).collect();
    let first = [
        "               x    y   |  value",
        "cap            3    2   |     18",
        "need         [-2]  -1   |     -3",
        "(maximize)    -3   -1   |      0",
        "(violation)    2    1   |      3",
        "phase 1: x enters, need leaves",
    ];
    let second = [
        "            need     y   |  value",
        "cap         [3/2]  1/2   |   27/2",
        "x           -1/2   1/2   |    3/2",
        "(maximize)  -3/2   1/2   |    9/2",
        "phase 2: need enters, cap leaves",
    ];
    assert_eq!(steps[..2], [first.join("\n"), second.join("\n")]);
    assert!(steps.len() == 3 && steps[2].ends_with("|     18\noptimal"));
}

#[test]
fn a_pivot_that_cannot_be_made_is_refused() {
    let mut tableau = Tableau::new(&two_phases()).unwrap();
    assert!(
        tableau
            .pivot_between("cap", "need")
            .unwrap_err()
            .to_string()
            .contains("`cap` cannot enter")
    );
    assert!(tableau.pivot_between("x", "y").unwrap_err().to_string().contains("`y` cannot leave"));
    let pivot = tableau.pivot_between("y", "cap").unwrap();
    tableau.apply(&pivot).unwrap();
    assert_eq!(tableau.basis(), [("y".to_owned(), 9.into()), ("need".to_owned(), 6.into())]);
    assert!(tableau.apply(&pivot).unwrap_err().to_string().contains("another tableau"));

    let mut sparse = two_phases();
    sparse.add_variable("idle", 0..);
    assert!(
        Tableau::new(&sparse)
            .unwrap()
            .pivot_between("idle", "cap")
            .unwrap_err()
            .to_string()
            .contains("is zero")
    );
}
