//! Large models that are easy have a good solution before any search.

use lp_core::{Error, Expression, Model, Options};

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
