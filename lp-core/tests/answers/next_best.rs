use lp_core::{Error, Expression, Limit, Model, Options, Variable};

#[test]
fn eight_queens_has_ninety_two_solutions() {
    let mut model = Model::new();
    let squares: Vec<Variable> = (0..64).map(|_| model.add_binary("")).collect();
    let on = |line: &dyn Fn(i32, i32) -> bool| -> Expression {
        (0..64)
            .filter(|square| line(square / 8, square % 8))
            .map(|square| squares[square as usize])
            .sum()
    };
    for line in 0..8 {
        model.add_constraint("", on(&|rank, _| rank == line).equal_to(1));
        model.add_constraint("", on(&|_, file| file == line).equal_to(1));
    }
    for line in 1..14 {
        model.add_constraint("", on(&|rank, file| rank + file == line).at_most(1));
        model.add_constraint("", on(&|rank, file| rank - file + 7 == line).at_most(1));
    }
    let board =
        |solution: lp_core::Solution| squares.iter().map(|&square| solution[square] == 1).collect();
    let boards: Vec<Vec<bool>> =
        model.solutions().map(|solution| board(solution.unwrap())).collect();
    assert_eq!(boards.len(), 92);
    assert_eq!(boards.iter().collect::<std::collections::HashSet<_>>().len(), 92);
}

#[test]
fn an_unbounded_integer_goes_on_without_end() {
    let mut model = Model::new();
    let x = model.add_integer("x", ..);
    model.minimize((x - 3).abs());
    let distances: Vec<_> =
        model.solutions().take(301).map(|solution| solution.unwrap().objective()).collect();
    assert_eq!(distances, (1..=301).map(|item| item / 2).collect::<Vec<i32>>());

    model.minimize(0);
    let values: std::collections::BTreeSet<_> =
        model.solutions().take(200).map(|solution| solution.unwrap()[x].clone()).collect();
    assert_eq!(values.len(), 200);
}

#[test]
fn helpers_and_continuous_variables_tell_no_solutions_apart() {
    let mut model = Model::new();
    let x = model.add_variable("x", 0..=9);
    model.maximize(x);
    assert_eq!(model.solutions().count(), 1);
    model.add_constraint("", x.at_most(2).or(x.at_least(4)).or(x.at_least(5)));
    assert_eq!(model.solutions().count(), 1);
    model.add_binary("");
    assert_eq!(model.solutions().count(), 2);
    assert_eq!(model.solutions_with(&Options::new().distinct_in([x; 0])).count(), 1);
}

#[test]
fn an_error_is_the_last_item() {
    let mut model = Model::new();
    let (x, level) = (model.add_integer("x", 0..), model.add_variable("level", 0..=1));
    let only_error = |model: &Model, options: Options| {
        let mut items: Vec<_> = model.solutions_with(&options).collect();
        assert_eq!(items.len(), 1);
        items.remove(0).unwrap_err()
    };
    assert!(
        only_error(&model, Options::new().distinct_in([level]))
            .to_string()
            .contains("`level` is not an integer")
    );
    let foreign = Model::new().add_binary("");
    assert!(matches!(
        only_error(&model, Options::new().distinct_in([foreign])),
        Error::InvalidModel(_)
    ));
    model.maximize(x);
    assert!(matches!(only_error(&model, Options::new()), Error::Unbounded(_)));

    model.minimize(x);
    let cancel = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    let mut solutions = model.solutions_with(&Options::new().cancel_on(cancel.clone()));
    assert!(solutions.nth(2).unwrap().is_ok());
    cancel.store(true, std::sync::atomic::Ordering::Relaxed);
    assert!(
        matches!(solutions.next(), Some(Err(Error::LimitReached(stop))) if stop.limit() == Limit::Cancelled)
    );
    assert!(solutions.next().is_none());
}

#[test]
fn a_limit_applies_to_each_item() {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.add_integer(name, 0..=20));
    model.maximize(3 * x + 2 * y);
    model.add_constraint("", (x + y).at_most(20));
    let items = model.solutions_with(&Options::new().pivot_limit(50));
    assert_eq!(items.map(Result::unwrap).count(), 21 * 22 / 2);
}
