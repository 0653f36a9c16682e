//! The field of a named objective reports what its name stands for, however the model is changed.

use inline_lp::lp;

#[test]
fn a_name_does_not_pass_to_the_objective_that_replaces_it() {
    let mut problem = lp! {
        var x, y in 0..=9;
        minimize cost: 10x + 20y + abs(x - 4);
        then maximize spare: 7 - y;
        subject to x + y >= 3;
    };
    let h = problem.handles();
    problem.model_mut().minimize(h.x + h.y);
    problem.model_mut().then_maximize(h.x);
    let s = problem.solve().unwrap();
    // The point is x = 3, y = 0.
    assert_eq!([s.objective(), s.cost.clone(), s.spare.clone()], [3, 31, 7]);
    assert_eq!([s.evaluate(h.cost).unwrap(), s.evaluate(h.spare).unwrap()], [31, 7]);
    assert!(s.to_string().lines().any(|line| line.split_whitespace().eq(["cost", "31"])), "{s}");

    problem.model_mut().set_cost(h.x, 2).unwrap();
    let _ = lp! { extend problem.model_mut(); minimize more: 5 };
    let s = problem.solve().unwrap();
    // Now it is x = 0, y = 3.
    assert_eq!([s.objective(), s.cost.clone(), s.spare.clone()], [8, 64, 4]);
    assert_eq!(s.evaluate(problem.handles().cost).unwrap(), 64);
}

#[test]
fn a_field_and_its_handle_follow_the_same_edits() {
    let mut problem =
        lp! { var x, y in 0..=10; maximize profit: 2x - abs(x); then maximize rest: y };
    let x = problem.handles().x;
    problem.model_mut().set_cost(x, 5).unwrap();
    let part =
        lp! { extend problem.model_mut(); var z in 0..=1; maximize own: 3z; then maximize 2 };
    problem.model_mut().then_minimize(x);
    let (s, h) = (problem.solve().unwrap(), problem.handles());
    let handles = [h.profit, h.rest, part.own].map(|handle| s.evaluate(handle).unwrap());
    assert_eq!(handles, [43, 12, 3]);
    assert_eq!([s.profit, s.rest], [43, 12]);
}
