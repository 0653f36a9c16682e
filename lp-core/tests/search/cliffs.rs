use lp_core::{Expression, Method, Model, Options, Rational, Variable};

use crate::families::{FAMILIES, generate};
use crate::{drawing, optimum, read};

#[test]
fn small_models_with_vast_plain_trees_take_few_nodes() {
    // The answers are HiGHS's, which needs a tight M for the last.
    for (text, expected) in [
        (include_str!("models/three-vans.lp"), None),
        (include_str!("models/pipes.lp"), Some(49)),
        (include_str!("models/buy-or-sell.lp"), Some(0)),
        (include_str!("models/fair-shifts.lp"), Some(1)),
        (include_str!("models/huge-big-m.lp"), Some(1331)),
    ] {
        assert_eq!(optimum(&read(text), 2000), expected.map(Rational::from));
    }
}

#[test]
fn a_lattice_of_huge_weights_does_not_displace_the_columns() {
    let weights = [439_626, 400_801, 304_282, 931_494];
    let sums = (0..26_i64.pow(4)).map(|code| {
        (0..4).map(|place| weights[place] * (code / 26_i64.pow(place as u32) % 26)).sum::<i64>()
    });
    let expected = sums.filter(|&sum| sum <= 16_434_782).max().map(Rational::from);
    assert_eq!(optimum(&read(include_str!("models/fill-the-budget.lp")), 50_000), expected);
}

/// Each item goes to one of some places, give or take a tolerance. Gives the load of each place.
fn assign(
    model: &mut Model,
    sizes: &[i64],
    places: usize,
    tolerance: &Rational,
) -> Vec<Expression> {
    let mut loads = vec![Expression::default(); places];
    for &size in sizes {
        let choices: Vec<Variable> = (0..places).map(|_| model.add_binary("")).collect();
        model.add_constraint(
            "",
            choices.iter().sum::<Expression>().between(1 - tolerance, 1 + tolerance),
        );
        loads.iter_mut().zip(choices).for_each(|(load, choice)| *load += choice * size);
    }
    loads
}

fn tolerances() -> [Rational; 2] {
    [Rational::ZERO, Rational::new(1, 10_000_000)]
}

#[test]
fn identical_bins_are_searched_once() {
    // Any two items fit in a bin and no three do, so thirteen take seven bins. Their weight asks for five.
    for tolerance in tolerances() {
        let (mut model, mut count) = (Model::new(), Expression::default());
        for load in assign(&mut model, &(33..46).collect::<Vec<_>>(), 9, &tolerance) {
            let used = model.add_binary("");
            model.add_constraint("", (load - used * 100).at_most(&tolerance));
            count += used;
        }
        model.minimize(count);
        assert_eq!(optimum(&model, 5000), Some(7.into()));
    }
}

#[test]
fn a_continuous_finishing_time_moves_in_whole_steps() {
    // The jobs take 301 in all, and 1 to 24 can be dealt out evenly, so one of four machines takes 76.
    for tolerance in tolerances() {
        let mut model = Model::new();
        let finish = model.add_variable("finish", 0..);
        for load in assign(&mut model, &(1..=24).chain([1]).collect::<Vec<_>>(), 4, &tolerance) {
            model.add_constraint("", (load - finish).at_most(&tolerance));
        }
        model.minimize(finish);
        assert_eq!(optimum(&model, 5000), Some(76 - tolerance));
    }
}

#[test]
fn jobs_that_may_not_overlap_come_out_in_smiths_order() {
    let mut draw = drawing(5);
    let mut jobs: Vec<(Rational, i64)> = (0..10)
        .map(|_| (Rational::try_from((draw(2, 80) as f64).sqrt()).unwrap(), draw(1, 9)))
        .collect();
    let mut model = Model::new();
    let starts: Vec<Variable> = jobs.iter().map(|_| model.add_variable("", 0..)).collect();
    for (one, other) in (0..jobs.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
        let (is_first, lead) = (model.add_binary(""), starts[other] - starts[one]);
        model.add_constraint("", (lead.clone() + (1 - is_first) * 1000).at_least(&jobs[one].0));
        model.add_constraint("", (is_first * 1000 - lead).at_least(&jobs[other].0));
    }
    model.minimize(starts.iter().zip(&jobs).map(|(&start, job)| start * job.1).sum::<Expression>());

    // The least weighted waiting has the jobs in order of length over weight.
    jobs.sort_by_key(|(length, weight)| length / *weight);
    let (mut time, mut waiting) = (Rational::ZERO, Rational::ZERO);
    for (length, weight) in jobs {
        waiting += &time * weight;
        time += length;
    }
    assert_eq!(optimum(&model, 5000), Some(waiting));
}

#[test]
fn the_whole_search_agrees_with_the_plain_exact_one() {
    for seed in 0..40 {
        let model = generate(FAMILIES[seed % FAMILIES.len()], 2, &mut drawing(seed as u64));
        let plain = model.solve_with(&Options::new().method(Method::Bland));
        assert_eq!(
            optimum(&model, u64::MAX),
            plain.ok().map(|solution| solution.objective()),
            "seed {seed}"
        );
    }
}
