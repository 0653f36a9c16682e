use lp_core::{Conflict, Error, Method, Model, Rational};
use proptest::prelude::*;

use crate::generate::{Kind, generate};
use crate::spec::{Ends, Spec, Verdict};
use crate::strategies;

fn conflict_of(model: &Model) -> Option<Conflict> {
    match model.solve() {
        Err(Error::Infeasible(infeasible)) => Some(infeasible.conflict()),
        _ => None,
    }
}

/// The conflict's members alone must be infeasible, and feasible with any one dropped.
fn assert_irreducible(spec: &Spec) {
    let Some(conflict) = conflict_of(&spec.build().0) else { return };
    let mut members: Vec<(u8, usize)> =
        conflict.constraints().map(|row| (0, row.index())).collect();
    members.extend(
        conflict
            .lower_bounds()
            .map(|column| (1, column.index()))
            .chain(conflict.upper_bounds().map(|column| (2, column.index()))),
    );
    let is_feasible_without = |dropped: Option<&(u8, usize)>| {
        let keeps = |member: (u8, usize)| members.contains(&member) && dropped != Some(&member);
        let mut part = spec.clone();
        part.rows = (0..spec.rows.len())
            .filter(|&row| keeps((0, row)))
            .map(|row| spec.rows[row].clone())
            .collect();
        for (index, column) in part.columns.iter_mut().enumerate() {
            column.ends = Ends::new(
                column.ends.lower.take().filter(|_| keeps((1, index))),
                column.ends.upper.take().filter(|_| keeps((2, index))),
            );
            column.cost = Rational::ZERO;
            column.integer &= conflict.shortfall().is_none();
        }
        match part.build().0.solve() {
            Ok(_) => Some(true),
            Err(Error::Infeasible(_)) => Some(false),
            Err(_) => None,
        }
    };
    assert_eq!(is_feasible_without(None), Some(false), "{conflict}");
    if conflict.is_irreducible() {
        members.iter().for_each(|member| {
            assert_ne!(is_feasible_without(Some(member)), Some(false), "{member:?} in {conflict}")
        });
    }
}

proptest! {
    #![proptest_config(strategies::seeded(300))]

    #[test]
    fn a_conflict_is_irreducible(spec in strategies::linear(5, 8)) {
        assert_irreducible(&spec);
    }

    #[test]
    fn a_conflict_of_integers_is_irreducible(spec in strategies::integer(3, 3)) {
        assert_irreducible(&spec);
    }
}

#[test]
fn conflicts_of_larger_models_are_irreducible() {
    for seed in 0..12 {
        let spec = generate(Kind::Infeasible, 50, seed);
        assert_eq!(spec.solve(Method::Auto), Verdict::Infeasible);
        assert_irreducible(&spec);
    }
}

#[test]
fn a_conflict_prints_its_algebra_and_shortfall() {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 0..=2), model.add_variable("y", 0..));
    model.add_constraint("spare", y.at_most(50));
    model.add_constraint("cap", (2 * y).at_most(6));
    model.add_constraint("need", (x + y).at_least(6.5));
    assert_eq!(
        format!("{:?}", model.solve().unwrap_err()),
        "the model is infeasible: `cap` and `need` cannot hold together within the variables' bounds"
    );
    let expected = "These cannot hold together:\n    cap: 2 y <= 6\n    need: x + y >= 6.5\n    x <= 2 (bound)\n\
                    The shortfall is 1.5: relaxing `need` by that much resolves this conflict.";
    assert_eq!(conflict_of(&model).unwrap().to_string(), expected);
}

#[test]
fn float_rounding_is_told_from_a_real_shortfall() {
    for (supply, demand, is_rounding) in
        [(0.3, 0.1 + 0.2, true), (1.0, 1.000_000_000_001, false), (1e15, 1e15 + 1.0, false)]
    {
        let mut model = Model::new();
        let x = model.add_variable("x", 0..);
        model.add_constraint("supply", x.at_most(supply));
        model.add_constraint("demand", x.at_least(demand));
        let conflict = conflict_of(&model).unwrap();
        assert_eq!(
            (conflict.is_float_rounding(), conflict.to_string().contains("float rounding")),
            (is_rounding, is_rounding)
        );
    }
}

#[test]
fn crossed_bounds_are_a_conflict_of_their_own() {
    let mut model = Model::new();
    let (low, high) = (5, 3);
    let x = model.add_variable("x", low..=high);
    model.add_constraint("", x.at_most(9));
    let conflict = conflict_of(&model).unwrap();
    assert!(
        conflict.lower_bounds().eq([x])
            && conflict.upper_bounds().eq([x])
            && conflict.constraints().eq([])
    );
    assert_eq!(conflict.shortfall().unwrap(), 2);
}
