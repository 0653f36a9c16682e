//! What a proof says of each thing that a model can have, and what ends one early.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use lp_core::{Error, Expression, Format, Limit, Method, Model, Options, Rational};

use crate::{model, proven, proven_with, text_of};

/// Each of some pigeons takes a hole, and no two of them the same.
fn pigeons(count: usize) -> Model {
    let mut model = Model::new();
    let mut row =
        |pigeon| (0..count).map(|hole| model.add_binary(format!("x{pigeon}_{hole}"))).collect();
    let sits: Vec<Vec<_>> = (0..count).map(&mut row).collect();
    let used: Vec<_> = (0..count).map(|hole| model.add_binary(format!("used{hole}"))).collect();
    model.minimize(used.iter().copied().sum::<Expression>());
    for (pigeon, own) in sits.iter().enumerate() {
        model.add_constraint("", own.iter().copied().sum::<Expression>().equal_to(1));
        for (other, hole) in
            sits[..pigeon].iter().flat_map(|other| (0..count).map(move |hole| (other, hole)))
        {
            model.add_constraint("", (own[hole] + other[hole]).at_most(used[hole]));
        }
    }
    model
}

#[test]
fn models_with_next_to_nothing_in_them_are_proven() {
    assert_eq!(proven(&Model::new()), Some(0.into()));
    for (text, optimum) in [
        ("Minimize 7 Subject To \n x >= 0.5 \nGenerals x\nEnd", Some(7)),
        ("Maximize x Subject To \n 0 x >= 1 \nEnd", None),
        ("Minimize x\nBounds\n 2 <= x <= 1\nEnd", None),
        ("Minimize x\nBounds\n 0.2 <= x <= 0.8\nGenerals x\nEnd", None),
        ("Maximize x\nBounds\n x <= 2.5\nGenerals x\nEnd", Some(2)),
    ] {
        assert_eq!(
            proven(&model(&text.replace(" Subject", "\nSubject"))),
            optimum.map(Rational::from),
            "{text}"
        );
    }
}

#[test]
fn unbounded_integers_with_no_solution_are_refuted() {
    let free = "\nBounds\n x free\n y free\n z free\nGenerals x y z\nEnd";
    for rows in ["2 x - 2 y + 4 z = 1", "x - 2 y = 0\n x - 2 z = 1", "1 <= 3 x - 3 y + 6 z <= 2"] {
        assert_eq!(
            proven(&model(&format!("Minimize x\nSubject To\n {rows}{free}"))),
            None,
            "{rows}"
        );
    }
}

#[test]
fn a_fair_share_is_proven_without_trying_every_share() {
    // Seven people cannot share 30 shifts evenly.
    let mut model = Model::new();
    let (most, least) = (model.add_variable("most", 0..), model.add_variable("least", 0..));
    model.minimize(most - least);
    let works: Vec<Vec<_>> =
        (0..7).map(|_| (0..30).map(|_| model.add_binary("works")).collect()).collect();
    for shift in 0..30 {
        model
            .add_constraint("", works.iter().map(|own| own[shift]).sum::<Expression>().equal_to(1));
    }
    for own in &works {
        let total = own.iter().copied().sum::<Expression>();
        model.add_constraint("", total.clone().at_most(most));
        model.add_constraint("", total.at_least(least));
    }
    assert_eq!(proven_with(&model, &Options::new().node_limit(500)), Some(1.into()));
}

#[test]
fn functions_and_logic_are_proven_as_lowered() {
    let mut model = Model::new();
    let (x, y) = (model.add_integer("x", -5..=9), model.add_variable("y", 0..=10));
    model.maximize((x - 1).abs() + y.min(4) + 100);
    model.add_constraint("apart", x.at_most(3).or(y.at_most(1)));
    // At x = -5, y may be 4; at x = 9, only 1.
    assert_eq!(proven(&model), Some(110.into()));

    let free = model.add_variable("free", ..);
    model.add_constraint("either", free.at_most(1).or(x.at_least(2)));
    let error = model.prove().unwrap_err();
    assert!(
        matches!(error, Error::InvalidModel(_)) && error.to_string().contains("`free`"),
        "{error}"
    );
}

#[test]
fn of_ranked_objectives_the_first_is_proven() {
    for is_integer in [false, true] {
        let mut model = Model::new();
        let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
        model.set_integer(x, is_integer).unwrap();
        model.add_constraint("cap", (2 * x + 2 * y).at_most(7));
        model.maximize(x + 1);
        model.then_maximize(y);
        assert_eq!(proven(&model), Some(if is_integer { 4.into() } else { Rational::new(9, 2) }));

        let open = model.add_variable("open", 0..);
        model.then_maximize(open);
        assert!(matches!(model.prove(), Err(Error::Unbounded(_))));
    }
}

#[test]
fn soft_constraints_are_held_at_their_least_miss() {
    for is_integer in [false, true] {
        let mut model = Model::new();
        let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
        model.set_integer(x, is_integer).unwrap();
        model.maximize(y + 1);
        let cap = model.add_constraint("cap", (2 * x + y).at_most(7));
        let wish = model.add_constraint("wish", x.at_least(5));
        model.soften(wish, 3).unwrap();
        // The wish takes all that it can, which leaves y a unit only if x is whole.
        let optimum = Rational::from(1 + i32::from(is_integer));
        assert_eq!(proven(&model).as_ref(), Some(&optimum));

        let mut widened = model.clone();
        widened.set_tolerance(1e-9).unwrap();
        assert!((proven(&widened).unwrap() - optimum).abs() < Rational::new(1, 1_000_000));

        model.set_rhs(cap, -1).unwrap();
        assert_eq!(proven(&model), None);
    }
}

#[test]
fn a_proof_cannot_choose_its_own_total_miss() {
    let mut soft = model("Maximize y\nSubject To\n cap: x + y <= 4\nEnd");
    let x = soft.variables().find(|(_, name)| name == "x").unwrap().0;
    let wish = soft.add_constraint("wish", x.at_least(5));
    soft.soften(wish, 1).unwrap();
    let holding = |miss: i32| {
        let rows = format!("cap: x + y <= 4\n wish: x + helper1 >= 5\n helper1 <= {miss}");
        model(&format!("Maximize y\nSubject To\n {rows}\nEnd")).prove().unwrap()
    };
    soft.verify_proof(&holding(1)).unwrap();
    assert!(soft.verify_proof(&holding(2)).unwrap_err().cause().contains("another model"));
}

#[test]
fn a_tolerance_is_proven_as_widened() {
    for integers in ["", "Generals x\n"] {
        let plain = model(&format!("Maximize x + y\nSubject To\n 2 x + 2 y <= 10\n{integers}End"));
        let mut widened = plain.clone();
        widened.set_tolerance(Rational::new(1, 10_000)).unwrap();
        assert_eq!(proven(&widened), Some(Rational::new(50_005, 10_000)));
        assert!(plain.verify_proof(&widened.prove().unwrap()).is_err());
    }
}

#[test]
fn only_a_verdict_that_rests_on_forgiven_coefficients_has_no_proof() {
    let (a, b) = (0.1 + 0.2, 0.3);
    let with_tolerance = |text: String| {
        let mut model = model(&text);
        model.set_tolerance(1e-9).unwrap();
        model
    };
    for text in [
        format!("Maximize {a} sell - {b} buy\nSubject To\n sell - buy <= 10\nEnd"),
        format!(
            "Minimize 0 x\nSubject To\n {a} x + y <= 1\n {b} x + y >= 2\nBounds\n x free\n y free\nEnd"
        ),
    ] {
        let error = with_tolerance(text).prove().unwrap_err();
        assert!(
            matches!(error, Error::InvalidModel(_))
                && error.to_string().contains("rounded coefficients"),
            "{error}"
        );
    }
    let harmless =
        with_tolerance(format!("Maximize x\nSubject To\n {a} x <= 0.9\nGenerals x\nEnd"));
    assert_eq!(proven(&harmless), Some(3.into()));
}

#[test]
fn the_statement_has_the_names_of_a_written_lp_file() {
    let mut model = Model::new();
    let names = ["ship[(\"New York\", 2)]", "twice", "twice", "", "e", "free"];
    let variables = names.map(|name| model.add_integer(name, 0..=3));
    let total = variables.iter().map(|&variable| 2 * variable).sum::<Expression>();
    model.maximize(total.clone());
    model.add_constraint("in all", total.between(1, 7));
    let written = Model::read(model.write(Format::Lp).unwrap().text.as_bytes()).unwrap().model;
    let proof = model.prove().unwrap();
    written.verify_proof(&proof).unwrap();
    let text = text_of(&proof);
    for line in ["\nship(New_York,2)\n", "\n_e\n", "\nin_all G 1 6 ", "\nin_all_upper L 7 6 "] {
        assert!(text.contains(line), "{line} in {text}");
    }
}

#[test]
fn a_start_is_not_trusted_to_be_optimal() {
    let model = model(include_str!("samples/vans.lp"));
    let poor = model.variables().map(|(variable, _)| variable).zip([3, 3, 3]);
    assert_eq!(proven_with(&model, &Options::new().start_values(poor)), proven(&model));
}

#[test]
fn a_limit_covers_the_solve_and_the_proof_together() {
    let (model, nodes) = (pigeons(5), Arc::new(Mutex::new(Vec::new())));
    let seen = Arc::clone(&nodes);
    let watched = Options::new()
        .method(Method::Bland)
        .on_progress(move |progress| seen.lock().unwrap().push(progress.nodes));
    let last = || *nodes.lock().unwrap().last().unwrap();
    model.solve_with(&watched).unwrap();
    let solving = last();
    nodes.lock().unwrap().clear();
    assert_eq!(proven_with(&model, &watched), Some(5.into()));
    let in_all = last();
    assert!(solving < in_all && nodes.lock().unwrap().is_sorted(), "{solving} of {in_all}");

    assert_eq!(proven_with(&model, &watched.clone().node_limit(in_all)), Some(5.into()));
    let Err(Error::LimitReached(stop)) = model.prove_with(&watched.node_limit(in_all - 1)) else {
        panic!("one node is missing");
    };
    assert_eq!((stop.limit(), stop.best().unwrap().objective()), (Limit::Nodes, 5.into()));
    assert!(stop.best().unwrap().is_optimal());
}

#[test]
fn a_cancellation_ends_the_proof() {
    let model = pigeons(9);
    let (flag, solving) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new(None)));
    let noted = Arc::clone(&solving);
    model
        .solve_with(
            &Options::new()
                .on_progress(move |progress| *noted.lock().unwrap() = Some(progress.pivots)),
        )
        .unwrap();
    let (solving, raised) = (solving.lock().unwrap().unwrap(), Arc::clone(&flag));
    let options = Options::new()
        .cancel_on(flag)
        .on_progress(move |progress| raised.store(progress.pivots > solving, Ordering::Relaxed));
    let Err(Error::LimitReached(stop)) = model.prove_with(&options) else {
        panic!("it is cancelled")
    };
    assert_eq!((stop.limit(), stop.best().unwrap().objective()), (Limit::Cancelled, 9.into()));
}
