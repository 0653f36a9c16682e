//! What a problem and its solution can do.

use inline_lp::{Error, Model, Options, Rational, lp};

#[test]
fn problems_and_solutions_print_with_their_names() {
    let problem = lp! {
        var ship[p in ["Lyon"], t in 0..2] in 0..=2;
        let all = ship["Lyon", 0] + ship["Lyon", 1];
        maximize all + ship["Lyon", 0];
        subject to supply[p in ["Lyon"]]: 3 all <= 7;
    };
    let s = problem.solve().unwrap();
    let report = "\
optimal: objective = 4.33

variable           value
ship[(\"Lyon\", 0)]   2.00
ship[(\"Lyon\", 1)]   0.33

expression  value
all          2.33

constraint      activity  slack  dual
supply[\"Lyon\"]      7.00   0.00  0.33";
    assert_eq!(format!("{s:.2}"), report);
    assert!(
        problem
            .to_string()
            .ends_with("supply[\"Lyon\"]: 3 ship[(\"Lyon\", 0)] + 3 ship[(\"Lyon\", 1)] <= 7;")
    );
    assert_eq!(format!("{:?}", s.ship), "{(\"Lyon\", 0): 2, (\"Lyon\", 1): 1/3}");
}

#[test]
fn names_reach_errors_and_the_plain_solution() {
    let problem = || lp! { var x[i in 0..2]; maximize x[1]; subject to low[i in 0..1]: x[i] >= 1; };
    assert!(problem().solve().unwrap_err().to_string().contains("`x[1]` increases"));
    assert!(problem().into_model().find_constraint("low[0]").is_some());
    let s = lp! { maximize width; width <= 1 }.solve().unwrap();
    let plain: &inline_lp::Solution = &s;
    assert!(plain.to_string().contains("width"));
}

#[test]
fn problems_and_solutions_are_clone_debug_send_and_sync() {
    fn shared<T: Clone + std::fmt::Debug + Send + Sync + 'static>(value: &T) -> T {
        value.clone()
    }
    let names = vec!["a".to_owned()];
    let problem = shared(&lp! { var x[n in &names] in 0..=3; maximize x["a"]; c: x["a"] <= 2 });
    let s = std::thread::spawn(move || problem.solve().unwrap()).join().unwrap();
    assert_eq!(shared(&s).x["a"], 2);
}

#[test]
fn handles_change_the_model_for_solving_again() {
    let mut problem = lp! {
        var x[k in ["a", "b"]] in 0..=10;
        maximize 2 x["a"] + x["b"];
        subject to x["a"] <= 99; total: x["a"] + x["b"] <= 12; each[k in ["a", "b"]]: x[k] <= 8;
    }
    .clone();
    let first = problem.solve().unwrap();
    let handles = problem.handles();
    let model = problem.model_mut();
    model.set_rhs(handles.each["a"], 5).unwrap();
    model.set_rhs(handles.total, 20).unwrap();
    model.set_cost(handles.x["b"], 3).unwrap();
    let extra = model.add_variable("extra", 0..=1);
    let link = model.add_constraint("link", (handles.x["b"] + extra).at_most(6));
    let second = problem.solve_with(&Options::new().start_from(&first)).unwrap();
    assert_eq!((first.objective(), second.objective()), (20.into(), 28.into()));
    assert_eq!(
        (second.each["a"].dual(), second.constraint(link).unwrap().dual()),
        (2.into(), 3.into())
    );
    assert_eq!(second.value(handles.x["b"]).unwrap(), second.x["b"]);
}

#[test]
fn a_replaced_model_is_an_error() {
    let build = || lp! { maximize x; c: x <= 1 };
    for other in [Model::new(), build().into_model()] {
        let mut problem = build();
        *problem.model_mut() = other;
        assert!(matches!(problem.solve(), Err(Error::InvalidModel(_))));
        let handles = problem.handles();
        assert!(problem.model_mut().set_rhs(handles.c, 2).is_err());
    }
}

#[test]
fn a_stopped_search_gives_its_best_solution_through_the_same_fields() {
    let weight = |i: i64| 1000 + (i * i * 7919) % 997;
    let build = || {
        lp! {
            var take[i in 0..30]: binary;
            let load = sum(weight(i) * take[i] for i in 0..30);
            maximize load + sum(100 take[i] for i in 0..30);
            subject to load <= 20_011;
        }
    };
    let problem = build();
    let Err(Error::LimitReached(limit)) = problem.solve_with(&Options::new().gap(0.5)) else {
        panic!("so wide a gap ends the search before its proof");
    };
    let best = problem.best_so_far(&limit).unwrap();
    let load: Rational = best.take.iter().map(|(&i, taken)| taken * weight(i)).sum();
    assert!(!best.is_optimal() && best.load == load && load <= 20_011);
    assert!(best.objective() <= limit.bound().unwrap());
    assert!(build().best_so_far(&limit).is_none());
}
