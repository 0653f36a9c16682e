//! Soft constraints and the next best solutions, through the macro.

use inline_lp::{Error, Model, Options, lp, lp_const};

#[test]
fn a_rota_comes_as_close_as_it_can_and_then_costs_least() {
    let (wage, need, urgency) = ([3, 5], [2, 2, 2], [1.0, 2.5, 2.0]);
    let problem = lp! {
        var work[p in 0..2, d in 0..3]: binary;
        minimize sum(wage[p] * work[p, d] for p in 0..2 for d in 0..3);
        subject to
            rest[p in 0..2]: sum(work[p, d] for d in 0..3) <= 2;
            soft cover[d in 0..3] weight urgency[d]: sum(work[p, d] for p in 0..2) >= need[d];
    };
    let plans: Vec<_> = problem.solutions().take(3).map(Result::unwrap).collect();
    assert_eq!([0, 1, 2].map(|day| plans[0].cover[day].miss()), [2, 0, 0]);
    assert!(plans[0].total_miss() == 2 && plans[0].objective() == 16);
    // Either of the two moves a shift from the last day to the first.
    assert!(plans[1..].iter().all(|plan| plan.total_miss() == 3 && plan.cover[0].miss() == 1));
    assert_ne!(plans[1].work[(0, 0)], plans[2].work[(0, 0)]);

    // Each of the two has 7 ways to work at most two of three days.
    assert_eq!(problem.solutions().count(), 49);
    let first_day =
        Options::new().distinct_in([0, 1].map(|person| problem.handles().work[(person, 0)]));
    assert_eq!(problem.solutions_with(&first_day).count(), 4);
}

#[test]
fn soft_and_weight_are_keywords_only_beside_a_label() {
    let (heavy, limits) = (4, [7, 9]);
    let s = lp! {
        maximize weight + x;
        subject to
            soft[i in 0..2]: weight + x <= {limits[i]};
            soft light: weight >= 6;
            soft band weight 2 * heavy + i32::MIN.signum(): 3 <= x <= 5;
            soft never weight 0.5: 0 >= 2;
    }
    .solve()
    .unwrap();
    assert!(s.weight == 4 && s.x == 3 && s.soft[0].miss() == 0);
    assert!(s.light.miss() == 2 && s.never.miss() == 2 && s.total_miss() == 3);

    let s = lp! { maximize soft; subject to soft <= 3; soft weight: soft >= 4 }.solve().unwrap();
    assert!(s.soft == 3 && s.weight.miss() == 1);
}

#[test]
fn a_part_and_a_block_have_soft_constraints() {
    let mut model = Model::new();
    let stock = model.add_variable("stock", 0..=10);
    let _ = model.add_constraint("some", stock.at_least(1));
    let part = lp! {
        extend &mut model named "shop";
        use stock;
        var sent[i in 0..3];
        subject to
            sum(sent[i] for i in 0..3) <= stock;
            for i in 0..3 {
                soft order weight i + 1: sent[i] == 4;
            }
    };
    let solution = model.solve().unwrap();
    assert_eq!(solution.total_miss(), 2);
    assert_eq!(solution.constraint(part.order[0]).unwrap().miss(), 2);
}

#[test]
fn the_compiler_solves_soft_constraints() {
    let s = lp_const! {
        minimize x + y;
        subject to
            x + y <= 10;
            soft north: x >= 8;
            soft south weight 3: y >= 6;
    };
    assert!(s.x == 4 && s.north.miss() == 4 && s.south.miss() == 0 && s.total_miss() == 4);
    assert!(s.to_string().starts_with("optimal: objective = 10, with a total miss of 4"));
}

#[test]
fn a_bad_weight_or_a_hidden_function_names_the_constraint() {
    let fault = |ending: Result<(), Error>| match ending {
        Err(Error::InvalidModel(fault)) => fault.to_string(),
        other => panic!("{other:?}"),
    };
    for bad in [0.0, -2.0, f64::NAN, f64::INFINITY] {
        let weights = [1.0, bad];
        let message = fault(
            lp! { var x; subject to soft need[i in 0..2] weight weights[i]: x >= 1 }
                .solve()
                .map(drop),
        );
        assert!(message.contains("`need[1]`, the weight"), "{message}");
    }
    let message = fault(
        lp! { var x; let gap = abs(x - 3); subject to soft near: gap <= 1 }.solve().map(drop),
    );
    assert!(message.contains("`near`, only a linear constraint"), "{message}");
}
