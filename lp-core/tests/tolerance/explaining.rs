//! Conflicts, sensitivity and solving again, mostly under a tolerance.

use lp_core::{Error, Expression, Model, Options, Rational, Variable};

use crate::faults::file;
use crate::fractions::{Arithmetic, Random, tight_model, transport};
use crate::{assert_near, infeasible, optimum, read, with_tolerance};

#[test]
fn a_conflict_leaves_out_what_the_tolerance_mends() {
    for integers in ["", "\nGenerals\n y"] {
        let model = with_tolerance(
            &read(&format!(
                "Minimize\n x\nSubject To\n sun: x <= 0.3\n need: x >= 0.30000000000000004\n \
                 low: y <= 2\n high: y >= 5{integers}"
            )),
            1e-9,
        );
        let conflict = infeasible(&model).conflict();
        let names: Vec<String> =
            conflict.constraints().flat_map(|row| model.constraint_name(row)).collect();
        assert_eq!(names, ["low", "high"]);
        assert!(conflict.is_irreducible() && !conflict.is_float_rounding());
        assert_eq!(conflict.shortfall().unwrap(), 3);
    }
}

#[test]
fn a_conflict_of_whole_numbers_respects_the_tolerance() {
    let model = read(
        "Minimize\n x\nSubject To\n third: 0.3333333333333333 x = 1\n odd: 2 y - 2 z = 1\nGenerals\n x y z",
    );
    let conflict = infeasible(&with_tolerance(&model, 1e-9)).conflict();
    assert!(conflict.constraints().eq([model.constraints().nth(1).unwrap().0]));
}

/// Whether a graph's nodes can take three colours, by enumeration. Only `coloured` nodes need one,
/// and each ban keeps two nodes from sharing one colour.
fn can_colour(coloured: &[usize], bans: &[[usize; 3]]) -> bool {
    (0..3_usize.pow(6)).any(|code| {
        let has = |node: usize, colour| {
            coloured.contains(&node) && code / 3_usize.pow(node as u32) % 3 == colour
        };
        bans.iter().all(|&[a, b, colour]| !(has(a, colour) && has(b, colour)))
    })
}

#[test]
fn every_member_of_a_colouring_conflict_is_needed() {
    let mut conflicts = 0;
    for seed in 0..12 {
        let (random, mut model) = (&mut Random(seed), Model::new());
        let nodes = [(); 6].map(|()| [(); 3].map(|()| model.add_binary("")));
        let once = |node: &[Variable; 3]| node.iter().copied().sum::<Expression>().at_least(1);
        let mut rows: Vec<_> =
            nodes.iter().map(|node| model.add_constraint("", once(node))).collect();
        let mut bans = Vec::new();
        for (a, b) in (0..6).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if random.below(5) == 0 {
                continue;
            }
            for (colour, (&own, &other)) in nodes[a].iter().zip(&nodes[b]).enumerate() {
                rows.push(model.add_constraint("", (own + other).at_most(1)));
                bans.push([a, b, colour]);
            }
        }
        let Err(Error::Infeasible(verdict)) = model.solve() else { continue };
        let conflict = verdict.conflict();
        let members: Vec<usize> = (0..rows.len())
            .filter(|&at| conflict.constraints().any(|row| row == rows[at]))
            .collect();
        let holds_without = |left_out: usize| {
            let kept = members.iter().copied().filter(|&at| at != left_out);
            let (coloured, banned): (Vec<usize>, Vec<usize>) = kept.partition(|&at| at < 6);
            can_colour(&coloured, &banned.iter().map(|&at| bans[at - 6]).collect::<Vec<_>>())
        };
        assert!(conflict.is_irreducible() && !holds_without(usize::MAX));
        assert!(members.iter().all(|&member| holds_without(member)), "{conflict}");
        conflicts += 1;
    }
    assert!(conflicts >= 5);
}

#[test]
fn sensitivity_speaks_of_the_answer_that_was_given() {
    let model = with_tolerance(&file("mix-of-thirds"), 1e-9);
    let (solution, stock) = (optimum(&model), model.constraints().last().unwrap().0);
    assert_near(solution.constraint(stock).unwrap().dual(), 7.5, 12);
    let sensitivity = solution.sensitivity().unwrap();
    assert_near(sensitivity.rhs_range(stock).unwrap().lower().unwrap(), 0.0, 8);
    let batch = model.variables().next().unwrap().0;
    assert_near(sensitivity.cost_range(batch).unwrap().lower().unwrap(), 0.0, 12);
    assert_eq!(sensitivity.reduced_cost(batch).unwrap(), 0);
    let text = format!("{sensitivity:.12}");
    assert!(text.contains("60.000000000000") && !text.contains("40.00000004"), "{text}");
}

#[test]
fn every_cost_range_holds_its_cost_and_clean_ranges_are_unchanged() {
    for seed in 0..60 {
        for rounded in [transport(seed, Arithmetic::F64), tight_model(seed, false, Arithmetic::F64)]
        {
            let model = with_tolerance(&rounded, 1e-9);
            let Ok(solution) = model.solve() else { continue };
            let sensitivity = solution.sensitivity().unwrap();
            for (variable, _) in model.variables() {
                let (range, cost) =
                    (sensitivity.cost_range(variable).unwrap(), model.cost(variable).unwrap());
                assert!(
                    range.lower().is_none_or(|end| end <= cost)
                        && range.upper().is_none_or(|end| cost <= end)
                );
            }
        }
        let clean = tight_model(seed, false, Arithmetic::Exact);
        let ranges = |model: &Model| Some(model.solve().ok()?.sensitivity().unwrap().to_string());
        assert_eq!(ranges(&with_tolerance(&clean, 1e-9)), ranges(&clean));
    }
}

#[test]
fn solving_again_keeps_the_tolerance() {
    let mut model = with_tolerance(&file("mix-of-thirds"), 1e-9);
    let (mut last, stock) = (optimum(&model), model.constraints().last().unwrap().0);
    for sand in [10, 0, 90, 41] {
        model.set_rhs(stock, sand).unwrap();
        last = model.solve_with(&Options::new().start_from(&last)).unwrap();
        assert_near(last.objective(), 7.5 * f64::from(sand), 14);
        model.verify(last.certificate()).unwrap();
    }
    model.set_tolerance(0).unwrap();
    let strict = model.solve_with(&Options::new().start_from(&last)).unwrap();
    assert_eq!(strict.objective(), Rational::ZERO);
}
