use lp_core::{Error, Expression, Limit, Model, Options, Rational};

use crate::families::{FAMILIES, Family, generate};
use crate::{drawing, optimum, read};

fn assert_gap_is_reached(model: &Model) {
    let ending = model.solve_with(&Options::new().gap(0.005).node_limit(100_000));
    let Err(Error::LimitReached(reached)) = ending else { panic!("the search was not stopped") };
    assert_eq!(reached.limit(), Limit::Gap);
    let (best, bound) = (reached.best().unwrap().objective(), reached.bound().unwrap());
    assert!(bound < best && (&best - bound) * 200 <= best.abs());
}

#[test]
fn free_variables_do_not_hide_a_gap() {
    let mut model = read(include_str!("models/gap-with-free-variables.lp"));
    assert_gap_is_reached(&model);

    // These are in no equality, and one of their sums has no bound at all.
    let first = model.variables().next().unwrap().0;
    let [one, other] = ["one", "other"].map(|name| model.add_variable(name, ..));
    model.set_cost(one, 0.3).unwrap();
    model.set_cost(other, 0.3).unwrap();
    model.add_constraint("", (one + other - first).at_least(0));
    assert_gap_is_reached(&model);
}

#[test]
fn a_search_stopped_at_any_stage_has_a_true_bound() {
    let mut stops = 0;
    for (seed, family) in FAMILIES.into_iter().enumerate() {
        let size = if matches!(family, Family::Wide | Family::Mixed) { 3 } else { 4 };
        let model = generate(family, size, &mut drawing(seed as u64));
        let Some(optimum) = optimum(&model, u64::MAX) else { continue };
        for pivots in [40, 120, 400, 1200] {
            if let Err(Error::LimitReached(reached)) =
                model.solve_with(&Options::new().pivot_limit(pivots))
                && let (Some(best), Some(bound)) = (reached.best(), reached.bound())
            {
                let (least, most) =
                    (best.objective().min(bound.clone()), best.objective().max(bound));
                assert!(least <= optimum && optimum <= most, "{family:?}, {pivots} pivots");
                assert_eq!(model.verify(best.certificate()), Ok(()));
                stops += 1;
            }
        }
    }
    assert!(stops >= 10, "{stops}");
}

#[test]
fn a_hint_that_a_reduction_would_drop_is_still_taken() {
    // Either of two identical items will do, and no node is needed to accept the one given.
    for wanted in 0..2 {
        let mut model = Model::new();
        let items = [model.add_binary("a"), model.add_binary("b")];
        model.add_constraint("", (items[0] * 2 + items[1] * 2).at_most(3));
        let mut steered = model.clone();
        steered.maximize(items[wanted]);
        model.maximize(items[0] + items[1]);
        let options = Options::new().start_from(&steered.solve().unwrap()).node_limit(0);
        assert_eq!(model.solve_with(&options).unwrap().value(items[wanted]).unwrap(), 1);
    }
}

#[test]
fn bounded_integers_are_never_given_up_for_depth() {
    // With this many wide columns there is no lattice, and branching on the two crawls along their difference.
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.add_integer(name, 0..=2_000_000));
    let others: Expression = (0..70).map(|index| model.add_integer(index, 0..=50)).sum();
    let rest = model.add_variable("rest", 0..);
    model.add_constraint("", (x * 7 - y * 7 - rest * 3).at_most(3));
    model.add_constraint("", (x * 7 - y * 7 + rest * 3).at_least(3));
    model.add_constraint("", (others.clone() * 2 + rest).at_least(71));
    model.minimize(rest * 100 + others);
    match model.solve_with(&Options::new().node_limit(8000)) {
        Ok(solution) => assert_eq!(solution.objective(), Rational::from(135)),
        Err(Error::LimitReached(reached)) => assert_eq!(reached.limit(), Limit::Nodes),
        Err(other) => panic!("{other}"),
    }
}
