//! Large models that are easy have a good solution before any search.

use lp_core::{Error, Expression, Model, Options, Rational};

use crate::drawing;

#[test]
fn a_large_knapsack_is_within_one_item_of_its_bound_after_one_node() {
    let mut model = Model::new();
    let (mut weight, mut worth, mut total) = (Expression::from(0), Expression::from(0), 0);
    for item in 0..8000_i64 {
        let (take, size) = (model.add_binary(""), 100 + item * item % 901);
        weight += take * size;
        worth += take * (size + item * 37 % 101);
        total += size;
    }
    model.maximize(worth);
    model.add_constraint("", weight.at_most(total / 2));
    let Err(Error::LimitReached(stop)) = model.solve_with(&Options::new().node_limit(1)) else {
        panic!("one node proves no optimum here")
    };
    // The relaxation takes a fraction of one item, and none is worth more than 1,100.
    assert!(stop.bound().unwrap() - stop.best().unwrap().objective() <= 1100);
}

/// The best objective when a solve is stopped before its first pivot.
fn best_before_any_pivot(model: &Model) -> Rational {
    match model.solve_with(&Options::new().pivot_limit(0)) {
        Err(Error::LimitReached(stop)) => stop.best().unwrap().objective(),
        other => other.unwrap().objective(),
    }
}

#[test]
fn a_large_ring_of_conflicts_has_its_optimum_before_the_relaxation() {
    let (mut model, count) = (Model::new(), 4001);
    let members: Vec<_> = (0..count).map(|_| model.add_binary("")).collect();
    for place in 0..count {
        model.add_constraint("", (members[place] + members[(place + 1) % count]).at_most(1));
    }
    model.maximize(members.iter().sum::<Expression>());
    assert_eq!(best_before_any_pivot(&model), (count - 1) / 2);
}

#[test]
fn a_ray_beside_a_large_cover_is_found_without_its_relaxation() {
    let (mut model, mut draw) = (Model::new(), drawing(1));
    let sets: Vec<_> = (0..600).map(|_| model.add_binary("")).collect();
    for _ in 0..1200 {
        let cover: Expression = (0..4).map(|_| sets[draw(0, 599) as usize]).sum();
        model.add_constraint("", cover.at_least(1));
    }
    let [buy, sell] = ["buy", "sell"].map(|name| model.add_integer(name, 0..));
    model.add_constraint("", (sell - buy).at_most(0));
    model.minimize(
        sets.iter().map(|&set| set * draw(40, 99)).sum::<Expression>() + 2 * buy - 3 * sell,
    );
    let Err(Error::Unbounded(unbounded)) = model.solve_with(&Options::new().pivot_limit(20)) else {
        panic!("each unit that is bought and sold gains one")
    };
    model.verify(unbounded.certificate()).unwrap();
}
