//! Seeded models, with every solution listed by trying all points.

use std::collections::BTreeMap;

use lp_core::{Expression, Model, Options, Rational, Solution, Variable};

type Point = Vec<i64>;

struct Draws(u64);

impl Draws {
    fn between(&mut self, least: i64, most: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let word = (self.0 ^ self.0 >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        least + ((word >> 24) % (most - least + 1) as u64) as i64
    }

    fn weights(&mut self, is_symmetric: bool) -> Point {
        let shared = self.between(-3, 3);
        (0..4).map(|_| if is_symmetric { shared } else { self.between(-3, 3) }).collect()
    }
}

fn dot(weights: &[i64], point: &[i64]) -> i64 {
    weights.iter().zip(point).map(|(weight, value)| weight * value).sum()
}

/// A model, and each feasible point with its total miss and its two objectives to minimise.
struct Case {
    model: Model,
    variables: Vec<Variable>,
    ranks: BTreeMap<Point, [i64; 3]>,
    sign: i64,
    later: Expression,
}

fn case(seed: u64) -> Case {
    let (mut draws, mut model) = (Draws(seed << 20), Model::new());
    let is_symmetric = seed.is_multiple_of(5);
    let (mut variables, mut points) = (Vec::new(), vec![Point::new()]);
    for _ in 0..4 {
        let range = if is_symmetric { 0..=2 } else { draws.between(-1, 0)..=draws.between(0, 2) };
        variables.push(model.add_integer("", range.clone()));
        points = points
            .iter()
            .flat_map(|point| range.clone().map(|value| [&point[..], &[value]].concat()))
            .collect();
    }
    let sum = |weights: &[i64]| -> Expression {
        variables.iter().zip(weights).map(|(&variable, &weight)| variable * weight).sum()
    };
    let mut ranks: BTreeMap<Point, [i64; 3]> =
        points.into_iter().map(|point| (point, [0; 3])).collect();
    for _ in 0..draws.between(1, 4) {
        let (weights, lower) = (draws.weights(is_symmetric), draws.between(-4, 3));
        let upper = lower + draws.between(-1, 6);
        let row = sum(&weights);
        match draws.between(0, 4) {
            0 => {
                model.add_constraint("", row.at_most(upper));
                ranks.retain(|point, _| dot(&weights, point) <= upper);
            }
            1 => {
                model.add_constraint("", row.clone().at_most(lower).or(row.at_least(upper)));
                ranks.retain(|point, _| !(lower + 1..upper).contains(&dot(&weights, point)));
            }
            _ if seed.is_multiple_of(2) => {}
            kind => {
                let (comparison, upper) = if kind == 2 {
                    (row.at_least(lower), 99)
                } else {
                    (row.between(lower, upper), upper)
                };
                let (constraint, weight) =
                    (model.add_constraint("", comparison), draws.between(1, 3));
                model.soften(constraint, weight).unwrap();
                for (point, rank) in &mut ranks {
                    let activity = dot(&weights, point);
                    rank[0] += weight * (lower - activity).max(activity - upper).max(0);
                }
            }
        }
    }
    // The continuous variable settles at `max(0, bent)`.
    let [costs, bent] = [(); 2].map(|()| draws.weights(is_symmetric));
    let (excess, sign) = (model.add_variable("", 0..), 2 * draws.between(0, 1) - 1);
    model.add_constraint("", excess.at_least(sum(&bent)));
    let cost = sum(&costs) + excess + 7;
    if sign > 0 {
        model.minimize(cost)
    } else {
        model.maximize(-cost)
    }
    let later = if seed.is_multiple_of(3) { draws.weights(false) } else { vec![0; 4] };
    if seed.is_multiple_of(3) {
        model.then_minimize(sum(&later));
    }
    if seed % 7 < 2 {
        model.set_tolerance(1e-9).unwrap();
    }
    for (point, rank) in &mut ranks {
        (rank[1], rank[2]) =
            (dot(&costs, point) + dot(&bent, point).max(0) + 7, dot(&later, point));
    }
    let later = sum(&later);
    Case { model, variables, ranks, sign, later }
}

impl Case {
    /// The point and its rank, once all that the solution says about it is checked.
    fn checked(&self, solution: &Solution, seed: u64) -> (Point, [i64; 3]) {
        let point: Point =
            self.variables.iter().map(|&variable| solution[variable].to_i64().unwrap()).collect();
        let rank = self.ranks[&point];
        let said = [
            solution.total_miss(),
            solution.objective() * self.sign,
            solution.evaluate(self.later.clone()).unwrap(),
        ];
        assert_eq!(said, rank.map(Rational::from), "seed {seed}");
        assert_eq!(self.model.verify(solution.certificate()), Ok(()), "seed {seed}");
        (point, rank)
    }
}

#[test]
fn solutions_come_in_order_and_none_is_skipped() {
    let mut items = 0;
    for seed in 0..250 {
        let case = case(seed);
        let told_apart_by = if seed % 4 == 3 { 2 } else { 4 };
        let mut expected = BTreeMap::new();
        for (point, &rank) in &case.ranks {
            let best = expected.entry(point[..told_apart_by].to_vec()).or_insert(rank);
            *best = rank.min(*best);
        }
        let options = if told_apart_by == 4 {
            Options::new()
        } else {
            Options::new().distinct_in(&case.variables[..2])
        };
        let mut solutions = case.model.solutions_with(&options);
        if expected.is_empty() {
            assert!(
                matches!(solutions.next(), Some(Err(lp_core::Error::Infeasible(_)))),
                "seed {seed}"
            );
        }
        let (optimum, mut last) = (expected.values().min().copied(), [i64::MIN; 3]);
        for solution in solutions {
            let solution = solution.unwrap();
            let (point, rank) = case.checked(&solution, seed);
            assert!(rank >= last, "seed {seed}");
            assert_eq!(expected.remove(&point[..told_apart_by]), Some(rank), "seed {seed}");
            assert_eq!(solution.is_optimal(), Some(rank) == optimum, "seed {seed}");
            (last, items) = (rank, items + 1);
        }
        assert!(expected.is_empty(), "seed {seed}");
    }
    assert!(items > 3000, "{items}");
}

#[test]
fn a_watcher_a_start_and_a_limit_give_true_solutions_of_soft_models() {
    let mut stopped_with_one = 0;
    for seed in (1..400).step_by(2) {
        let case = case(seed);
        let Some(&optimum) = case.ranks.values().min() else { continue };
        let mut seen = Vec::new();
        let watcher = |solution: &Solution| {
            seen.push(case.checked(solution, seed).1);
            std::ops::ControlFlow::Continue(())
        };
        let solution = case.model.solve_watching(&Options::new(), watcher).unwrap();
        assert!(
            seen.is_sorted_by(|one, next| one > next) && seen.last() == Some(&optimum),
            "seed {seed}"
        );
        let again = case.model.solve_with(&Options::new().start_from(&solution)).unwrap();
        assert_eq!(case.checked(&again, seed).1, optimum);

        for pivots in [0, 2, 4, 8] {
            if let Err(lp_core::Error::LimitReached(stop)) =
                case.model.solve_with(&Options::new().pivot_limit(pivots))
                && let Some(best) = stop.best()
            {
                let point: Point = case
                    .variables
                    .iter()
                    .map(|&variable| best[variable].to_i64().unwrap())
                    .collect();
                assert_eq!(best.total_miss(), case.ranks[&point][0], "seed {seed}");
                assert!(
                    stop.bound().is_none_or(|bound| bound * case.sign <= optimum[1]),
                    "seed {seed}"
                );
                assert!(!stop.to_string().is_empty() && !best.to_string().is_empty());
                stopped_with_one += 1;
            }
        }
    }
    assert!(stopped_with_one > 20, "{stopped_with_one}");
}
