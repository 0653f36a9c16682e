//! Seeing a solve's solutions and its progress.

use std::ops::ControlFlow::{Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use inline_lp::{Limit, Model, Options, Rational, lp};

use crate::{market_split, noise, stopped};

#[test]
fn a_watcher_gets_ever_better_solutions_with_the_problems_fields() {
    for tolerance in [0.0, 1e-9] {
        let weight = |item: usize| {
            (20 + noise(0, item, 80)) as f64 * if tolerance > 0.0 { 0.7_f64.sqrt() } else { 1.0 }
        };
        let problem = lp! {
            var take[i in 0..16]: binary;
            var spare in 0..=3;
            tolerance tolerance;
            maximize worth: sum({30 + noise(0, i, 80) + noise(1, i, 9)} * take[i] for i in 0..16);
            then maximize spare;
            subject to load: sum(weight(i) * take[i] for i in 0..16) + spare <= 400;
        };
        let mut seen = Vec::new();
        let optimum = problem
            .solve_watching(&Options::new(), |s| {
                let load: f64 = (0..16).map(|item| weight(item) * s.take[item].to_f64()).sum();
                assert!(load + s.spare.to_f64() <= 400.000_001 && s.worth == s.objective());
                problem.model().verify(s.certificate()).unwrap();
                seen.push((s.worth.clone(), s.spare.clone()));
                Continue(())
            })
            .unwrap();
        assert!(seen.len() > 1 && seen.windows(2).all(|pair| pair[0] < pair[1]), "{seen:?}");
        assert_eq!(seen.last(), Some(&(optimum.worth.clone(), optimum.spare.clone())));
        assert_eq!(optimum.worth, problem.solve().unwrap().worth);

        // Stopping at any of them makes that one the best, even if it happens to be optimal.
        for (count, expected) in seen.iter().enumerate() {
            let mut calls = 0;
            let stop = stopped(problem.solve_watching(&Options::new(), |_| {
                calls += 1;
                if calls > count { Break(()) } else { Continue(()) }
            }));
            let best = problem.best_so_far(&stop).unwrap();
            assert_eq!((stop.limit(), calls), (Limit::Cancelled, count + 1));
            assert_eq!(&(best.worth.clone(), best.spare.clone()), expected);
            assert!(stop.bound().is_none_or(|bound| bound >= optimum.worth));
        }
    }
}

#[test]
fn a_continuous_model_shows_its_optimum_and_an_infeasible_one_nothing() {
    let mut seen = Vec::new();
    let mut note = |value: &Rational| {
        seen.push(value.clone());
        Continue(())
    };
    assert!(lp! { maximize x; 3x <= 7 }.solve_watching(&Options::new(), |s| note(&s.x)).is_ok());
    assert!(
        lp! { maximize x; 3x <= 7; x >= 3 }
            .solve_watching(&Options::new(), |s| note(&s.x))
            .is_err()
    );
    assert_eq!(seen, [Rational::new(7, 3)]);
}

#[test]
fn a_watcher_that_panics_leaves_the_model_usable() {
    let problem = lp! { var x, y: integer; maximize 5x + 8y; 4x + 7y <= 30 };
    let watch =
        AssertUnwindSafe(|| problem.solve_watching(&Options::new(), |_| panic!("no screen")));
    assert!(catch_unwind(watch).is_err());
    // With `y` from 0 to 4, the most that fits is worth 35, 33, 36, 34 and 32.
    assert_eq!(problem.solve().unwrap().objective(), 36);
}

#[test]
fn progress_is_thinned_out_but_has_every_improvement_and_the_totals() {
    let mut model = Model::new();
    let miss = market_split(&mut model, 0);
    model.minimize(miss);
    let reports = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&reports);
    let options = Options::new()
        .pivot_limit(30_000)
        .on_progress(move |progress| seen.lock().unwrap().push(progress.clone()));
    let mut improvements = Vec::new();
    stopped(model.solve_watching(&options, |s| {
        improvements.push(s.objective().to_f64());
        Continue(())
    }));
    let reports = reports.lock().unwrap();
    assert!(reports.len() < 3000, "{}", reports.len());
    assert_eq!(reports.last().unwrap().pivots, 30_000);
    assert!(improvements.len() > 2);
    assert!(
        improvements.iter().all(|&value| reports.iter().any(|report| report.best == Some(value)))
    );
}
