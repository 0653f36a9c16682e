//! That every stage of a solve looks at its limits. Time is counted in readings of a clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use lp_core::__cli::complete_sensitivity;
use lp_core::{Certificate, Error, Expression, Limit, Model, Options, Variable};

/// Options that allow so many readings of their clock, and the count of those.
fn ticks(most: u64) -> (Options, Arc<AtomicU64>) {
    let readings = Arc::new(AtomicU64::new(0));
    let counter = Arc::clone(&readings);
    let now = move || Duration::from_secs(counter.fetch_add(1, Ordering::Relaxed));
    (Options::new().clock(now).time_limit(Duration::from_secs(most)), readings)
}

/// How often the limits are looked at before the first pivot.
fn readings_before_pivots(model: &Model) -> u64 {
    let (options, readings) = ticks(u64::MAX);
    let _ = model.solve_with(&options.pivot_limit(0));
    readings.load(Ordering::Relaxed)
}

#[test]
fn lowering_looks_at_the_limits_for_each_function_and_each_row() {
    const COUNT: u64 = 2000;
    let mut model = Model::new();
    let x: Vec<Variable> = (0..COUNT).map(|_| model.add_variable("", -50..=50)).collect();
    model.minimize(x.iter().map(|&x| (x + 3).abs()).sum::<Expression>());
    let without_logic = readings_before_pivots(&model);
    assert!(without_logic >= 3 * COUNT, "{without_logic}");

    let (options, readings) = ticks(COUNT);
    assert!(
        matches!(model.solve_with(&options), Err(Error::LimitReached(stop)) if stop.limit() == Limit::Time)
    );
    assert_eq!(readings.load(Ordering::Relaxed), COUNT + 1);
}

fn odd_sum() -> Model {
    let mut model = Model::new();
    let x: Vec<Variable> = (0..6).map(|_| model.add_binary("")).collect();
    model.add_constraint("", (x.iter().sum::<Expression>() * 2).equal_to(5));
    model
}

#[test]
fn a_refutation_obeys_the_cancellation_of_its_solve_and_is_tried_again() {
    let (model, flag) = (odd_sum(), Arc::new(AtomicBool::new(false)));
    let Err(Error::Infeasible(infeasible)) =
        model.solve_with(&Options::new().cancel_on(flag.clone()))
    else {
        panic!()
    };
    flag.store(true, Ordering::Relaxed);
    assert_eq!(*infeasible.certificate(), Certificate::SearchExhausted);
    flag.store(false, Ordering::Relaxed);
    model.verify(infeasible.certificate()).unwrap();
}

#[test]
fn the_solves_behind_a_message_obey_the_clock_of_their_solve() {
    let mut model = Model::new();
    let x = model.add_variable("x", 0.0..=0.3);
    model.add_constraint("need", x.at_least(0.1 + 0.2));
    for (is_late, has_advice) in [(false, true), (true, false)] {
        // Once the solve is over, a late clock jumps by the whole limit at each reading.
        let (step, now) = (Arc::new(AtomicU64::new(0)), AtomicU64::new(0));
        let jump = Arc::clone(&step);
        let clock = move || {
            Duration::from_secs(now.fetch_add(jump.load(Ordering::Relaxed), Ordering::Relaxed))
        };
        let error = model
            .solve_with(&Options::new().clock(clock).time_limit(Duration::from_secs(1)))
            .unwrap_err();
        step.store(is_late.into(), Ordering::Relaxed);
        assert_eq!(error.to_string().contains("tolerance"), has_advice, "{error}");
    }
}

#[test]
fn ranges_for_the_command_line_obey_its_limits() {
    let mut model = Model::new();
    let x: Vec<Variable> = (0..20).map(|_| model.add_variable("", 0..=1)).collect();
    model.maximize(x.iter().zip(1..).map(|(&x, value)| x * value).sum::<Expression>());
    model.add_constraint("", x.iter().sum::<Expression>().at_most(7.5));
    let lazy = model.solve().unwrap().sensitivity().unwrap();
    assert_eq!(complete_sensitivity(lazy.clone(), &ticks(10).0).err(), Some(Limit::Time));
    let complete = complete_sensitivity(lazy, &ticks(1000).0).unwrap();
    // The item that is taken by half is worth 13, and stays that one between its neighbours' values.
    assert_eq!(complete.cost_range(x[12]).unwrap().to_string(), "12 to 14");
}
