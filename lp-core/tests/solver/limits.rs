use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use lp_core::{Error, Expression, Limit, Method, Model, Options};

use crate::generate::Random;

fn dense(size: usize) -> Model {
    let (mut model, mut random) = (Model::new(), Random(3));
    let x: Vec<_> = (0..size).map(|j| model.add_variable(j, 0..)).collect();
    let mut sum = || x.iter().map(|&x| x * random.between(1, 99)).sum::<Expression>();
    model.maximize(sum());
    for row in 0..size {
        model.add_constraint(row, sum().at_most(1000));
    }
    model
}

fn limit_of(model: &Model, options: Options) -> Option<Limit> {
    match model.solve_with(&options) {
        Ok(_) => None,
        Err(Error::LimitReached(reached)) => Some(reached.limit()),
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn every_limit_stops_every_engine() {
    for (model, method) in
        [(dense(6), Method::Auto), (dense(60), Method::Auto), (dense(12), Method::Bland)]
    {
        let options = || Options::new().method(method);
        assert_eq!(limit_of(&model, options().pivot_limit(1)), Some(Limit::Pivots));
        assert_eq!(limit_of(&model, options().time_limit(Duration::ZERO)), Some(Limit::Time));
        assert_eq!(
            limit_of(&model, options().cancel_on(Arc::new(true.into()))),
            Some(Limit::Cancelled)
        );
        assert_eq!(limit_of(&model, options().time_limit(Duration::MAX).pivot_limit(10_000)), None);
    }
}

#[test]
fn the_pivot_limit_allows_exactly_that_many() {
    let (model, pivots) = (dense(14), Arc::new(AtomicU64::new(0)));
    let seen = Arc::clone(&pivots);
    let bland = || Options::new().method(Method::Bland);
    assert_eq!(
        limit_of(
            &model,
            bland().on_progress(move |progress| seen.store(progress.pivots, Ordering::Relaxed))
        ),
        None
    );
    let needed = pivots.load(Ordering::Relaxed);
    assert_eq!(limit_of(&model, bland().pivot_limit(needed)), None);
    assert_eq!(limit_of(&model, bland().pivot_limit(needed - 1)), Some(Limit::Pivots));
}

#[test]
fn cancellation_is_noticed_at_every_report_of_progress() {
    let model = dense(45);
    for last_call in 1.. {
        let (flag, calls) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicU64::new(0)));
        let (raised, counted) = (Arc::clone(&flag), Arc::clone(&calls));
        let cancel_at_last_call = move |_: &_| {
            raised
                .store(counted.fetch_add(1, Ordering::Relaxed) + 1 >= last_call, Ordering::Relaxed)
        };
        let limit =
            limit_of(&model, Options::new().cancel_on(flag).on_progress(cancel_at_last_call));
        if limit.is_none() {
            // The exact stage reports too, so there are more calls than the few pivots.
            assert!(last_call > 40 && calls.load(Ordering::Relaxed) < last_call);
            break;
        }
        assert_eq!((limit, calls.load(Ordering::Relaxed)), (Some(Limit::Cancelled), last_call));
    }
}
