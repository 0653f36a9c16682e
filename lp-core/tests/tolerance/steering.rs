//! Start values, clocks, limits on explanations, and edits before a warm start.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use lp_core::{Error, Expression, Limit, Model, Options, Solution, Variable};

use crate::fractions::Random;
use crate::{infeasible, optimum, with_tolerance};

const ITEMS: usize = 14;

/// Three knapsacks over the same items, whose relaxation is far from whole. Also gives the
/// optimum, by enumeration, with the items that reach it.
fn knapsacks() -> (Model, Vec<Variable>, i64, Vec<i64>) {
    let (random, mut model) = (&mut Random(1), Model::new());
    let items: Vec<Variable> =
        (0..ITEMS).map(|item| model.add_binary(format!("x{item}"))).collect();
    let rows = [(); 4].map(|()| (0..ITEMS).map(|_| 100 + random.below(900)).collect::<Vec<_>>());
    let sum =
        |row: &[i64]| row.iter().zip(&items).map(|(&weight, &x)| x * weight).sum::<Expression>();
    model.maximize(sum(&rows[0]));
    for row in &rows[1..] {
        model.add_constraint("", sum(row).at_most(3500));
    }
    let total =
        |row: &[i64], set: i64| (0..ITEMS).map(|item| row[item] * (set >> item & 1)).sum::<i64>();
    let fitting =
        (0..1 << ITEMS).filter(|&set| rows[1..].iter().all(|row| total(row, set) <= 3500));
    let best = fitting.max_by_key(|&set| total(&rows[0], set)).unwrap();
    (model, items, total(&rows[0], best), (0..ITEMS).map(|item| best >> item & 1).collect())
}

/// What a search has in hand before its first node.
fn at_the_start(model: &Model, options: Options) -> Solution {
    let solution = match model.solve_with(&options.node_limit(0)) {
        Err(Error::LimitReached(stop)) => stop.best().expect("the start is a solution").clone(),
        ending => ending.unwrap(),
    };
    model.verify(solution.certificate()).unwrap();
    solution
}

#[test]
fn start_values_for_some_or_all_variables_are_the_first_solution() {
    let (model, items, most, chosen) = knapsacks();
    for given in [ITEMS, ITEMS / 2] {
        let options = Options::new().start_values(items.iter().copied().zip(&chosen).take(given));
        assert_eq!(at_the_start(&model, options.clone()).objective(), most);
        assert_eq!(model.solve_with(&options).unwrap().objective(), most);
    }
}

#[test]
fn bad_start_values_do_not_change_the_answer() {
    let (model, items, most, _) = knapsacks();
    for value in [1.0, 0.0, 0.5, -3.0, f64::NAN, f64::INFINITY] {
        let options = Options::new().start_values(items.iter().map(|&item| (item, value)));
        assert_eq!(model.solve_with(&options).unwrap().objective(), most);
    }
}

#[test]
fn a_start_value_for_another_models_variable_is_an_error() {
    let options = Options::new().start_values([(Model::new().add_binary("x0"), 1)]);
    let Err(Error::InvalidModel(fault)) = knapsacks().0.solve_with(&options) else { panic!() };
    assert!(fault.to_string().contains("start values"), "{fault}");
}

#[test]
fn start_values_work_with_a_tolerance_and_with_logic() {
    let (mut model, items, most, chosen) = knapsacks();
    let (sun, bonus) = (model.add_variable("sun", 0.0..=0.3), model.add_variable("bonus", 0..=9));
    model.set_cost(bonus, 1).unwrap();
    model.add_constraint("", bonus.at_most(2).or(bonus.equal_to(4)));
    let options = Options::new().start_values(items.iter().copied().zip(&chosen));
    assert_eq!(at_the_start(&model, options.clone()).objective(), most + 4);

    model.add_constraint("", sun.at_least(0.1 + 0.2));
    let model = with_tolerance(&model, 1e-9);
    let is_given_back =
        |first: &Solution| first.objective() == most + 4 && first.violation().to_f64() == 4e-17;
    assert!(is_given_back(&at_the_start(&model, options.clone())));
    // Some of these limits come before the search has looked at its start.
    for pivots in 0..20 {
        if let Err(Error::LimitReached(stop)) =
            model.solve_with(&options.clone().pivot_limit(pivots))
        {
            assert!(stop.best().is_none_or(is_given_back));
        }
    }
}

/// Options whose clock moves a second each time it is read, and the number of readings.
fn ticking() -> (Options, Arc<AtomicU64>) {
    let readings = Arc::new(AtomicU64::new(0));
    let counter = Arc::clone(&readings);
    let now = move || Duration::from_secs(1000 + counter.fetch_add(1, Ordering::Relaxed));
    (Options::new().clock(now), readings)
}

#[test]
fn the_hosts_clock_decides_the_time_limit_and_is_not_read_without_one() {
    let ((model, _, most, _), (options, readings)) = (knapsacks(), ticking());
    assert_eq!(model.solve_with(&options).unwrap().objective(), most);
    assert_eq!(readings.load(Ordering::Relaxed), 0);
    let ending = model.solve_with(&options.clone().time_limit(Duration::from_secs(3)));
    assert!(matches!(ending, Err(Error::LimitReached(stop)) if stop.limit() == Limit::Time));
    assert!((4..10).contains(&readings.load(Ordering::Relaxed)));
    assert_eq!(model.solve_with(&options.time_limit(Duration::MAX)).unwrap().objective(), most);
}

#[test]
fn solve_within_gives_the_optimum_or_the_best_so_far() {
    let (model, _, most, _) = knapsacks();
    let solution = model.solve_within(Duration::from_secs(3600)).unwrap();
    assert!(solution.is_optimal() && solution.objective() == most);
    assert!(matches!(model.solve_within(Duration::ZERO), Err(Error::LimitReached(_))));

    // A market split: any choice is a solution, and no search can prove one the best.
    let (random, mut model) = (&mut Random(2), Model::new());
    let items: Vec<Variable> = (0..60).map(|item| model.add_binary(item)).collect();
    let mut misses = Expression::from(0);
    for _ in 0..7 {
        let sum: Expression = items.iter().map(|&item| item * random.below(100)).sum();
        misses += (sum - 1500).abs();
    }
    model.minimize(misses);
    let mut limits = (0..8).map(|doublings| Duration::from_millis(100 << doublings));
    let best = limits.find_map(|limit| model.solve_within(limit).ok()).unwrap();
    assert!(!best.is_optimal());
    model.verify(best.certificate()).unwrap();
}

#[test]
fn a_column_can_be_generated_before_a_warm_start() {
    for tolerance in [0.0, 1e-9] {
        let mut model = with_tolerance(&Model::new(), tolerance);
        let (a, b) = (model.add_variable("a", 0..), model.add_variable("b", 0..));
        model.minimize(a + b);
        let short = model.add_constraint("short", (3 * a).at_least(12));
        let long = model.add_constraint("long", b.at_least(6));
        let mut last = optimum(&model);
        assert_eq!(last.objective(), 10);
        let mixed = model.add_variable("mixed", 0..);
        model.set_cost(mixed, 1).unwrap();
        for (row, variable, count, rolls) in
            [(short, mixed, 2, 10), (long, mixed, 1, 6), (long, mixed, 0, 10), (long, b, 3, 6)]
        {
            model.set_coefficient(row, variable, count).unwrap();
            last = model.solve_with(&Options::new().start_from(&last)).unwrap();
            assert_eq!(last.objective(), rolls);
            model.verify(last.certificate()).unwrap();
        }
        assert!(model.set_coefficient(short, a, f64::NAN).is_err());
        assert!(model.set_coefficient(short, Model::new().add_binary("a"), 1).is_err());
    }
}

#[test]
fn a_limit_or_a_cancellation_leaves_a_conflict_that_is_not_narrowed() {
    for has_logic in [false, true] {
        let (mut model, items, ..) = knapsacks();
        let odd = model.add_constraint("odd", (2 * items[0] + 2 * items[1]).equal_to(1));
        if has_logic {
            model.add_constraint("", items[2].at_most(0).when(items[3]));
        }
        let verdict = infeasible(&model);
        let cancelled = Options::new().cancel_on(Arc::new(AtomicBool::new(true)));
        let late = ticking().0.time_limit(Duration::from_secs(2));
        for options in [cancelled, late, Options::new().time_limit(Duration::ZERO)] {
            let conflict = verdict.conflict_with(&options);
            assert!(!conflict.is_irreducible() && conflict.constraints().any(|row| row == odd));
        }
        let conflict = verdict.conflict_with(&Options::new());
        assert!(conflict.is_irreducible() && conflict.constraints().eq([odd]));
    }
}

#[test]
fn the_short_report_leaves_out_the_zeros() {
    let mut model = Model::new();
    let (made, idle) = (model.add_variable("made", 0..), model.add_variable("idle", 0..));
    model.maximize(2 * made + idle);
    model.add_constraint("tight", (3 * made + 3 * idle).at_most(1));
    model.add_constraint("loose", made.at_most(5));
    let expected = "optimal: objective = 0.67\n\nvariable  value\nmade       0.33\n\n\
                    constraint  activity  slack  dual\ntight           1.00   0.00  0.67";
    assert_eq!(format!("{:.2}", optimum(&model).non_zeros()), expected);
}
