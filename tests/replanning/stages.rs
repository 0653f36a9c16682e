//! Ranked objectives under a limit.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use inline_lp::{Limit, Model, Options};

use crate::{market_split, stopped};

/// Each kind of limit, with the time counted in readings of a clock.
fn limits() -> [(Options, Limit); 4] {
    let readings = AtomicU64::new(0);
    let clock = move || Duration::from_secs(readings.fetch_add(1, Ordering::Relaxed));
    [
        (Options::new().node_limit(40), Limit::Nodes),
        (Options::new().pivot_limit(1500), Limit::Pivots),
        (Options::new().clock(clock).time_limit(Duration::from_secs(4000)), Limit::Time),
        (Options::new().gap(0.5), Limit::Gap),
    ]
}

#[test]
fn a_later_objective_is_optimised_after_an_unfinished_one() {
    for is_whole in [false, true] {
        for (options, limit) in limits() {
            let mut model = Model::new();
            let (miss, bonus) = (market_split(&mut model, 0), model.add_variable("bonus", 0..=100));
            model.set_integer(bonus, is_whole).unwrap();
            model.minimize(miss.clone() + 1000);
            model.then_maximize(bonus);
            let stop = stopped(model.solve_with(&options));
            let best = stop.best().unwrap();
            assert_eq!((stop.limit(), stop.stage(), &best[bonus]), (limit, 0, &100.into()));
            assert_eq!(best.objective(), best.value(miss).unwrap() + 1000);
            assert!(!best.is_optimal() && stop.bound() == stop.stage_bound());
            assert_eq!(stop.bound().unwrap(), 1000);
            model.verify(best.certificate()).unwrap();
        }
    }
}

#[test]
fn a_stop_names_the_first_objective_that_is_not_proven() {
    let mut model = Model::new();
    let [first, last] = ["first", "last"].map(|name| model.add_integer(name, 0..=7));
    let miss = market_split(&mut model, 1);
    model.minimize(first + 2);
    model.then_minimize(miss.clone() + 132);
    model.then_maximize(last);
    let stages = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&stages);
    let options = Options::new()
        .node_limit(60)
        .on_progress(move |progress| seen.lock().unwrap().push((progress.stage, progress.best)));
    let stop = stopped(model.solve_with(&options));
    let best = stop.best().unwrap();
    let value = best.value(miss + 132).unwrap();
    assert_eq!(
        (stop.stage(), stop.stage_bound(), stop.bound()),
        (1, Some(132.into()), Some(2.into()))
    );
    assert_eq!(best[last], 7);
    let expected = format!(
        "in objective number 2, where the best solution so far has {value}; no solution can beat about 132"
    );
    assert!(stop.to_string().ends_with(&expected), "{stop}");

    let stages = stages.lock().unwrap();
    assert!(stages.is_sorted_by_key(|(stage, _)| *stage));
    assert!(stages.contains(&(0, Some(2.0))) && stages.contains(&(2, Some(7.0))));
    assert!(
        stages.iter().all(|&(stage, best)| stage != 1 || best.is_none_or(|best| best >= 132.0))
    );
}

#[test]
fn two_hard_objectives_share_the_nodes_and_keep_within_them() {
    let mut model = Model::new();
    let misses = [market_split(&mut model, 2), market_split(&mut model, 3)];
    model.minimize(misses[0].clone());
    model.then_minimize(misses[1].clone());
    let nodes = Arc::new([AtomicU64::new(0), AtomicU64::new(0)]);
    let seen = Arc::clone(&nodes);
    let options = Options::new()
        .node_limit(200)
        .on_progress(move |progress| seen[progress.stage].store(progress.nodes, Ordering::Relaxed));
    let stop = stopped(model.solve_with(&options));
    assert!(nodes[0].load(Ordering::Relaxed) <= 150);
    assert_eq!(nodes[1].load(Ordering::Relaxed), 200);
    // With no item chosen, the second misses by 3,000.
    assert!(stop.best().unwrap().value(&misses[1]).unwrap() < 300);
}

#[test]
fn only_a_cancellation_skips_the_later_objectives() {
    let mut model = Model::new();
    let (miss, bonus) = (market_split(&mut model, 0), model.add_integer("bonus", 0..=100));
    model.minimize(miss);
    model.then_maximize(bonus);
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    let options = Options::new().cancel_on(flag).on_progress(move |progress| {
        assert_eq!(progress.stage, 0);
        raised.store(progress.best.is_some(), Ordering::Relaxed);
    });
    let stop = stopped(model.solve_with(&options));
    assert!(stop.limit() == Limit::Cancelled && stop.best().is_some());
}

#[test]
fn a_message_has_decimals_in_place_of_long_fractions() {
    let mut model = Model::new();
    let miss = market_split(&mut model, 0);
    model.minimize((miss + 1) / 7919 / 0.7_f64.sqrt());
    let message = stopped(model.solve_with(&Options::new().node_limit(5))).to_string();
    assert!(message.contains("objective about 0.") && !message.contains('/'), "{message}");
}
