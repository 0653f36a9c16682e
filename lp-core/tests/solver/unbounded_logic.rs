//! Logic on variables without bounds, against one plain LP for each choice of its alternatives.

use lp_core::{
    Certificate, Comparison, Error, Expression, Format, Limit, Model, Options, Rational, Tableau,
    Variable,
};
use proptest::prelude::*;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Unbounded,
    Least(Rational),
    Infeasible,
}

/// Every certificate has to hold, and small models have to have one.
fn verdict(model: &Model) -> Verdict {
    let (verdict, certificate) = match model.solve() {
        Ok(solution) => (Verdict::Least(solution.objective()), solution.certificate().clone()),
        Err(Error::Infeasible(proof)) => (Verdict::Infeasible, proof.certificate().clone()),
        Err(Error::Unbounded(proof)) => (Verdict::Unbounded, proof.certificate().clone()),
        Err(other) => panic!("{other}\n{model}"),
    };
    model.verify(&certificate).unwrap_or_else(|fault| panic!("{fault}\n{model}"));
    verdict
}

type Numbers = [i32; 5];

fn sum(numbers: &Numbers, x: &[Variable]) -> Expression {
    x.iter().zip(numbers).map(|(x, weight)| *x * weight).sum::<Expression>() + numbers[4]
}

/// A piece of logic, with the cases of linear constraints that it stands for.
fn construct(
    kind: u8,
    [p, q, r]: &[Numbers; 3],
    x: &[Variable],
    on: Variable,
) -> (Comparison, Vec<Vec<Comparison>>) {
    let (q_side, r_side, factor) = (q[4], r[4], r[0]);
    let (p, q, r) = (|| sum(p, x), || sum(q, x), || sum(r, x));
    match kind {
        0 => (p().at_most(0).or(q().at_most(0)), vec![vec![p().at_most(0)], vec![q().at_most(0)]]),
        1 => (
            p().equal_to(0).when(on),
            vec![vec![on.equal_to(0)], vec![on.equal_to(1), p().equal_to(0)]],
        ),
        2 => (
            Comparison::sos1(&x[..3]),
            (0..3)
                .map(|free| (0..3).filter(|&at| at != free).map(|at| x[at].equal_to(0)).collect())
                .collect(),
        ),
        3 => (
            Comparison::sos2(x),
            (0..3)
                .map(|first| {
                    (0..4)
                        .filter(|&at| at != first && at != first + 1)
                        .map(|at| x[at].equal_to(0))
                        .collect()
                })
                .collect(),
        ),
        4 => (
            on.times(p()).at_most(q()),
            vec![vec![on.equal_to(0), q().at_least(0)], vec![on.equal_to(1), p().at_most(q())]],
        ),
        5 => (on.times(x[3]).at_least(2), vec![vec![on.equal_to(1), x[3].at_least(2)]]),
        6 => (
            p().abs().equal_to(q()),
            vec![
                vec![p().at_least(0), p().equal_to(q())],
                vec![p().at_most(0), (-p()).equal_to(q())],
            ],
        ),
        7 => {
            let cases = vec![
                vec![p().at_most(1), q().equal_to(p())],
                vec![p().between(1, 2), q().equal_to(5 - p())],
                vec![p().at_least(2), q().equal_to(2 * p() - 1)],
            ];
            (p().extrapolate([(0, 0), (1, 1), (1, 4), (2, 3), (3, 5)]).equal_to(q()), cases)
        }
        8 => {
            let (if_on, if_off) = (p().at_least(q_side), (factor * p()).at_most(r_side));
            (
                if_on.clone().when(on).and(if_off.clone().unless(on)),
                vec![vec![on.equal_to(1), if_on], vec![on.equal_to(0), if_off]],
            )
        }
        _ => {
            let count: Expression =
                [p(), q(), r()].into_iter().map(|sum| sum.greater_than(0)).sum();
            let pairs = [[p(), q()], [p(), r()], [q(), r()]];
            (count.at_most(1), pairs.map(|pair| pair.map(|sum| sum.at_most(0)).into()).into())
        }
    }
}

/// Four variables and a binary, with rows and logic of their own.
#[derive(Debug)]
struct Block {
    are_free: [bool; 4],
    costs: Numbers,
    rows: Vec<Numbers>,
    logic: Vec<(u8, [Numbers; 3])>,
}

fn blocks(most_constructs: usize) -> impl Strategy<Value = Block> {
    let rows = prop::collection::vec(prop::array::uniform5(-3..4), 0..3);
    let construct = (0..10_u8, prop::array::uniform3(prop::array::uniform5(-2..3)));
    let logic = prop::collection::vec(construct, 1..=most_constructs);
    (any::<[bool; 4]>(), prop::array::uniform5(-1..4), rows, logic)
        .prop_map(|(are_free, costs, rows, logic)| Block { are_free, costs, rows, logic })
}

impl Block {
    fn add_linear_part(&self, model: &mut Model) -> ([Variable; 4], Variable, Expression) {
        let x = self.are_free.map(|is_free| match is_free {
            true => model.add_variable("", ..),
            false => model.add_variable("", 0..),
        });
        let on = model.add_binary("");
        for row in &self.rows {
            model.add_constraint("", sum(row, &x).at_most(0));
        }
        (x, on, sum(&self.costs, &x) + self.costs[4] * on)
    }

    /// Returns its cost.
    fn add_to(&self, model: &mut Model) -> Expression {
        let (x, on, cost) = self.add_linear_part(model);
        for (kind, numbers) in &self.logic {
            model.add_constraint("", construct(*kind, numbers, &x, on).0);
        }
        cost
    }

    fn best_of_the_cases(&self) -> Verdict {
        let mut plain = Model::new();
        let (x, on, cost) = self.add_linear_part(&mut plain);
        plain.minimize(cost);
        let mut cases = vec![plain];
        for (kind, numbers) in &self.logic {
            let alternatives = construct(*kind, numbers, &x, on).1;
            for case in std::mem::take(&mut cases) {
                for rows in &alternatives {
                    let mut case = case.clone();
                    for row in rows {
                        case.add_constraint("", row.clone());
                    }
                    cases.push(case);
                }
            }
        }
        cases.iter().map(verdict).min().unwrap()
    }
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::with_cases(1500) })]

    #[test]
    fn independent_blocks_add_up(blocks in prop::collection::vec(blocks(1), 2..5), keeps_all in any::<bool>()) {
        let (mut model, mut total, mut expected) = (Model::new(), Expression::default(), Verdict::Least(Rational::ZERO));
        for block in &blocks {
            let own = block.best_of_the_cases();
            // Otherwise nearly every sum would be unbounded.
            if keeps_all || own != Verdict::Unbounded {
                total += block.add_to(&mut model);
                expected = match (expected, own) {
                    (Verdict::Least(one), Verdict::Least(other)) => Verdict::Least(one + other),
                    (Verdict::Infeasible, _) | (_, Verdict::Infeasible) => Verdict::Infeasible,
                    _ => Verdict::Unbounded,
                };
            }
        }
        model.minimize(total);
        prop_assert_eq!(&verdict(&model), &expected, "{}", model);
    }

    #[test]
    fn the_verdict_is_the_best_of_those_of_the_cases(block in blocks(3)) {
        let mut model = Model::new();
        let cost = block.add_to(&mut model);
        model.minimize(cost);
        let expected = block.best_of_the_cases();
        prop_assert_eq!(&verdict(&model), &expected, "{}", model);
        for format in [Format::Lp, Format::Mps] {
            let written = model.write(format).unwrap();
            let again = Model::read(written.text.as_bytes()).unwrap();
            prop_assert!(written.is_exact() && again.warnings.is_empty());
            prop_assert_eq!(&verdict(&again.model), &expected, "{}", written.text);
        }
    }
}

/// Jobs on one machine with no horizon, and the sum of their ends as the cost.
fn one_machine(lengths: &[i32]) -> (Model, Vec<Variable>) {
    let mut model = Model::new();
    let starts: Vec<_> =
        (0..lengths.len()).map(|job| model.add_variable(format!("start{job}"), 0..)).collect();
    model.minimize(
        starts.iter().zip(lengths).map(|(start, length)| *start + length).sum::<Expression>(),
    );
    for (one, other) in (0..lengths.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
        let before =
            |first: usize, second: usize| (starts[first] + lengths[first]).at_most(starts[second]);
        model.add_constraint(
            format!("apart{one}{other}"),
            before(one, other).or(before(other, one)),
        );
    }
    (model, starts)
}

#[test]
fn a_solution_gives_the_horizon_of_a_schedule() {
    // The shortest job goes first.
    let (mut model, starts) = one_machine(&[4, 1, 3, 2, 5]);
    assert_eq!(verdict(&model), Verdict::Least((1 + 3 + 6 + 10 + 15).into()));
    model.then_maximize(starts[0]);
    model.set_tolerance(1e-9).unwrap();
    assert_eq!(model.solve().unwrap()[starts[0]], 6);
    assert!(Tableau::new(&model).err().unwrap().cause().contains("no finite big M"));
}

#[test]
fn limits_and_watchers_see_only_true_solutions() {
    let (model, _) = one_machine(&[4, 1, 3, 2, 5, 7, 6]);
    let mut seen = Vec::new();
    let optimum = model.solve_watching(&Options::new(), |solution| {
        model.verify(solution.certificate()).unwrap();
        seen.push(solution.objective());
        std::ops::ControlFlow::Continue(())
    });
    assert_eq!(optimum.unwrap().objective(), 84);
    assert!(seen.last().unwrap() == 84 && seen.is_sorted_by(|earlier, later| earlier > later));
    for nodes in [0, 1, 30, 150] {
        match model.solve_with(&Options::new().node_limit(nodes)) {
            Err(Error::LimitReached(stop)) => {
                assert_eq!(stop.limit(), Limit::Nodes);
                assert!(stop.bound().is_none_or(|bound| bound <= 84));
                stop.best().iter().for_each(|best| model.verify(best.certificate()).unwrap());
            }
            ending => assert_eq!(ending.unwrap().objective(), 84),
        }
    }
}

#[test]
fn a_certificate_has_to_keep_the_rows_that_it_switches_on() {
    let mut model = Model::new();
    let (x, on) = (model.add_variable("x", ..), model.add_binary("on"));
    model.minimize(x + on);
    model.add_constraint("low", x.at_least(1).when(on));
    model.add_constraint("high", x.at_least(3).unless(on));
    model.add_constraint("apart", x.at_most(0).or(x.at_least(1)));
    let mut proof = model.solve().unwrap().certificate().clone();
    model.verify(&proof).unwrap();
    let Certificate::IntegerPoint { values, .. } = &mut proof else { panic!() };
    values[x.index()] = Rational::new(1, 2);
    assert!(model.verify(&proof).is_err());

    let mut model = Model::new();
    let (x, on) = (model.add_variable("x", 0..), model.add_binary("on"));
    model.maximize(x);
    model.add_constraint("idle", x.at_most(0).unless(on));
    let Err(Error::Unbounded(unbounded)) = model.solve() else { panic!() };
    let mut proof = unbounded.certificate().clone();
    let Certificate::Unbounded { point, .. } = &mut proof else { panic!() };
    point.fill(Rational::ZERO);
    assert!(model.verify(&proof).unwrap_err().to_string().contains("`idle` stops the ray"));
}

#[test]
fn soft_constraints_and_runners_up_need_no_bounds_either() {
    let (mut model, starts) = one_machine(&[2, 3, 4]);
    for (start, latest) in starts.iter().zip([9, 9, 0]) {
        let due = model.add_constraint("", start.at_most(latest));
        model.soften(due, 1).unwrap();
    }
    let late = model.add_constraint("", starts[1].at_most(1));
    model.soften(late, 1).unwrap();
    // The longest job first misses by 3, and so does the second one first, which ends sooner in all.
    let solution = model.solve().unwrap();
    assert!(solution.total_miss() == 3 && solution.objective() == 3 + 7 + 9);
    model.verify(solution.certificate()).unwrap();

    let mut model = Model::new();
    let (m, n) = (model.add_integer("m", 0..), model.add_integer("n", 0..));
    model.minimize(2 * m + 3 * n);
    model.add_constraint("", m.not_equal_to(n));
    let costs: Vec<_> =
        model.solutions().take(6).map(|solution| solution.unwrap().objective()).collect();
    assert_eq!(costs, [2, 3, 4, 6, 6, 7]);
}

#[test]
fn claims_and_terms_may_nest_in_each_other_as_deep_as_a_loop_is_long() {
    let work = || {
        let mut model = Model::new();
        let (n, on) = (model.add_integer("n", 0..=9), model.add_binary("on"));
        model.minimize(n + on);
        let mut claim = n.at_least(2);
        for level in 0..3000 {
            claim = match level % 3 {
                0 => !!claim,
                1 => on.times(claim).at_least(1),
                _ => claim.iff(on.into()).and(on.into()),
            };
        }
        model.add_constraint("deep", claim);
        assert!(format!("{model} {model:?}").len() < 10_000);
        model.solve().unwrap().objective()
    };
    assert_eq!(
        std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap(),
        3
    );
}

#[test]
fn the_nodes_grow_in_step_with_the_blocks_that_have_no_big_m() {
    // Each block costs `x - y + 2 on`, which is 3 if it is off and 2 if it is on, at any large `y`.
    let (mut model, mut total) = (Model::new(), Expression::default());
    for _ in 0..100 {
        let (x, y) = (model.add_variable("", 0..), model.add_variable("", 0..));
        let on = model.add_binary("");
        model.add_constraint("", x.at_least(y));
        model.add_constraint("", (x - 2 * y).at_least(3).unless(on));
        model.add_constraint("", y.at_least(5).when(on));
        total += x - y + 2 * on;
    }
    model.minimize(total);
    assert_eq!(model.solve_with(&Options::new().node_limit(5_000)).unwrap().objective(), 200);
    for nodes in [1, 50, 150, 300] {
        if let Err(Error::LimitReached(stop)) = model.solve_with(&Options::new().node_limit(nodes))
        {
            assert!(stop.bound().is_none_or(|bound| bound <= 200));
            stop.best().iter().for_each(|best| model.verify(best.certificate()).unwrap());
        }
    }
}

#[test]
fn a_sum_that_is_limited_either_way_has_a_big_m() {
    // Each step takes 7, or else 2 for a price of 1 to 9.
    let (mut model, mut prices) = (Model::new(), Expression::default());
    let times: Vec<_> = (0..=90).map(|_| model.add_variable("", 0..)).collect();
    for (step, pair) in times.windows(2).enumerate() {
        let rushed = model.add_binary("");
        model.add_constraint("", (pair[1] - pair[0]).at_least(7).unless(rushed));
        model.add_constraint("", (3 * pair[1] - 3 * pair[0]).at_least(6).when(rushed));
        prices += rushed * (1 + step % 9);
    }
    model.minimize(prices + times[90]);
    assert!(!model.write(Format::Lp).unwrap().text.contains("->"));
    assert_eq!(model.solve().unwrap().objective(), 10 * (3 + 4 + 5 + 6 + 7 * 5));
}
