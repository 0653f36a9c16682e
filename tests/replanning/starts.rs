//! Starting from an earlier plan when the data has moved.

use std::ops::ControlFlow::Break;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use inline_lp::{Model, Options, Rational, Solution, lp};

use crate::{noise, stopped};

fn pivots(model: &Model, options: Options) -> (Rational, u64) {
    let count = Arc::new(AtomicU64::new(0));
    let counter = Arc::clone(&count);
    let options =
        options.on_progress(move |progress| counter.store(progress.pivots, Ordering::Relaxed));
    (model.solve_with(&options).unwrap().objective(), count.load(Ordering::Relaxed))
}

/// Its rows have labels, or else stand in loops and are told apart only by their variables.
fn placement(jobs: &[usize], has_labels: bool) -> Model {
    let cost = |job: usize, host: usize| noise(job, host, 1000);
    if has_labels {
        return lp! {
            var run[j in jobs, h in 0..20];
            minimize sum(cost(*j, h) * run[j, h] for j in jobs for h in 0..20);
            job[j in jobs]: sum(run[j, h] for h in 0..20) == 7 + {j % 5};
            host[h in 0..20]: sum(run[j, h] for j in jobs) <= 10;
        }
        .into_model();
    }
    lp! {
        var run[j in jobs, h in 0..20];
        minimize sum(cost(*j, h) * run[j, h] + 50 * abs(run[j, h] - 1) for j in jobs for h in 0..20);
        for j in jobs { sum(run[j, h] for h in 0..20) == 7 + {j % 5}; }
        for h in 0..20 { sum(run[j, h] for j in jobs) <= 10; }
    }.into_model()
}

#[test]
fn a_start_follows_its_keys() {
    let jobs: Vec<usize> = (0..=20).collect();
    let reversed: Vec<usize> = (0..20).rev().collect();
    for has_labels in [true, false] {
        let earlier = placement(&jobs[..20], has_labels).solve().unwrap();
        for (jobs, most_share) in [(&reversed[..], 0.0), (&jobs[..19], 0.4), (&jobs[1..], 0.5)] {
            let model = placement(jobs, has_labels);
            let (warm, cold) = (
                pivots(&model, Options::new().start_from(&earlier)),
                pivots(&model, Options::new()),
            );
            assert_eq!(warm.0, cold.0);
            assert!(warm.1 as f64 <= most_share * cold.1 as f64, "{} of {}", warm.1, cold.1);
        }
    }
}

#[test]
fn a_problem_is_matched_by_name_without_ever_having_printed_one() {
    let build = |order: [&'static str; 2]| {
        lp! {
            var make[item in order];
            maximize 3 make["doors"] + 5 make["windows"];
            wood: make["windows"] <= 6;
            assembly: 3 make["doors"] + 2 make["windows"] <= 18;
        }
    };
    let earlier = build(["doors", "windows"]).solve().unwrap();
    let options = Options::new().start_from(&earlier).pivot_limit(0);
    assert_eq!(build(["windows", "doors"]).solve_with(&options).unwrap().make["doors"], 2);
}

#[test]
fn repeated_empty_and_unrelated_names_never_change_the_optimum() {
    let build = |names: [&str; 3], scale: i32| {
        let mut model = Model::new();
        let [x, y, z] = names.map(|name| model.add_integer(name, 0..=4 * scale));
        model.maximize(5 * x + 4 * y + 3 * z);
        model.add_constraint(names[0], (2 * x + 3 * y + z).at_most(5 * scale));
        model.add_constraint(names[1], (3 * x + 4 * y + 2 * z).at_most(8 * scale));
        model
    };
    let names = [["", "", ""], ["a", "a", "a"], ["a", "", "b"], ["b", "a", ""], ["p", "q", "r"]];
    for earlier in names {
        let options = Options::new().start_from(&build(earlier, 3).solve().unwrap());
        for now in names {
            // The relaxation's optimum is whole: 2, 0 and 1.
            assert_eq!(build(now, 1).solve_with(&options).unwrap().objective(), 13);
        }
    }
}

const NURSES: usize = 10;
const DAYS: usize = 14;

fn rota(absent: &[(usize, usize)]) -> Model {
    lp! {
        var work[n in 0..NURSES, d in 0..DAYS]: binary;
        minimize sum(noise(n, d, 9) * work[n, d] for n in 0..NURSES for d in 0..DAYS);
        cover[d in 0..DAYS]: sum(work[n, d] for n in 0..NURSES) == 6;
        load[n in 0..NURSES]: 8 <= sum(work[n, d] for d in 0..DAYS) <= 9;
        rest[n in 0..NURSES, d in 0..DAYS - 3]: sum(work[n, e] for e in d..d + 4) <= 3;
        for &(n, d) in absent { work[n, d] == 0; }
    }
    .into_model()
}

fn shifts(model: &Model, solution: &Solution) -> Vec<bool> {
    model.variables().map(|(variable, _)| solution[variable] == 1).collect()
}

#[test]
fn a_start_that_is_no_longer_feasible_is_repaired_with_few_changes() {
    let before = rota(&[]);
    let old = before.solve().unwrap();
    let worked = shifts(&before, &old);
    let sick = worked.iter().position(|&is_on| is_on).unwrap();
    let model = rota(&[(sick / DAYS, sick % DAYS)]);
    let values =
        model.variables().zip(&worked).map(|((variable, _), &is_on)| (variable, u8::from(is_on)));
    for options in [Options::new().start_from(&old), Options::new().start_values(values)] {
        let first = stopped(model.solve_watching(&options, |_| Break(())));
        let repaired = shifts(&model, first.best().unwrap());
        let changes = repaired.iter().zip(&worked).filter(|(now, before)| now != before).count();
        // Someone has to step in, and at most a few shifts have to be swapped for that.
        assert!(!repaired[sick] && (2..=8).contains(&changes), "{changes}");
        assert_eq!(
            model.solve_with(&options).unwrap().objective(),
            model.solve().unwrap().objective()
        );
    }
}
