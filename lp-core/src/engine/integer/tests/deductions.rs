//! Single deductions, on input made for their hard cases, against exact arithmetic or enumeration.

use super::*;
use crate::engine::integer::dual_bound::DualBound;
use crate::seeded_tests::drawing;

/// A model as it stands, with no presolve.
fn as_written(model: &Model) -> (Formulation, FloatProgram) {
    let program = model.content.program.clone();
    let floats = FloatProgram::new(&program).unwrap();
    (Formulation { is_implied: vec![false; program.columns.len()], program }, floats)
}

fn weighted(variables: &[Variable], weights: &[Rational]) -> Expression {
    variables.iter().zip(weights).map(|(&variable, weight)| variable * weight).sum()
}

#[test]
fn no_dual_bound_exceeds_what_its_multipliers_prove() {
    for seed in 0..2000 {
        let (draw, mut model) = (&mut drawing(seed), Model::new());
        let reach = 10_i64.pow(draw(0, 12) as u32);
        let variables: Vec<Variable> =
            (0..3).map(|_| model.add_variable("", -reach..=reach)).collect();
        let (mut costs, mut multipliers, mut proven) =
            (vec![Rational::ZERO; 3], Vec::new(), Rational::ZERO);
        for _ in 0..4 {
            let weights: Vec<Rational> =
                (0..3).map(|_| Rational::from(draw(-99, 99)) / 7).collect();
            let (side, multiplier) = (draw(-999, 999), draw(1, 999) as f64 / 13.0);
            model.add_constraint("", weighted(&variables, &weights).at_least(side));
            for (cost, weight) in costs.iter_mut().zip(weights) {
                *cost += weight * Rational::from_binary(multiplier);
            }
            proven += Rational::from_binary(multiplier) * side;
            multipliers.push(multiplier);
        }
        // Reduced costs that floats cannot tell from zero, and for half the seeds no cost at all.
        let with_costs = seed % 2 == 0;
        for cost in &mut costs {
            let reduced = Rational::from(draw(-9, 9)) / 10_i64.pow(draw(12, 18) as u32);
            proven -= if with_costs { reduced.abs() } else { cost.abs() } * reach;
            *cost += reduced;
        }
        model.minimize(weighted(&variables, &costs));

        let (formulation, floats) = as_written(&model);
        let mut bound = DualBound::new(&floats);
        bound.multipliers = multipliers;
        let value = bound.evaluate(&floats, with_costs, &Domain::new(&formulation, None).trail);
        assert!(Rational::from_binary(value) <= proven, "seed {seed}");
        assert!(value > proven.to_f64() - 1e-9 * (1e3 + reach as f64), "seed {seed}");
    }
}

#[test]
fn a_dual_bound_allows_for_the_rounding_of_its_own_sum() {
    // With no column in any row, all the error is in `Σ multiplier * side`.
    for seed in 0..200 {
        let (draw, mut model) = (&mut drawing(seed), Model::new());
        let variable = model.add_variable("", 0..=0);
        let (mut multipliers, mut proven) = (Vec::new(), Rational::ZERO);
        for _ in 0..6 {
            let (side, multiplier) = (draw(-999, 999), draw(1, 999) as f64 / 13.0);
            model.add_constraint("", (variable * 1).at_least(side));
            proven += Rational::from_binary(multiplier) * side;
            multipliers.push(multiplier);
        }
        let (formulation, floats) = as_written(&model);
        let mut bound = DualBound::new(&floats);
        bound.multipliers = multipliers;
        let value = bound.evaluate(&floats, true, &Domain::new(&formulation, None).trail);
        assert!(Rational::from_binary(value) <= proven, "seed {seed}");
    }
}

#[test]
fn no_nogood_over_general_integers_excludes_a_solution() {
    const COLUMNS: usize = 5;
    const VALUES: i64 = 5;
    let mut learnt = 0;
    for seed in 0..150 {
        let (draw, mut model) = (&mut drawing(seed), Model::new());
        let variables: Vec<Variable> =
            (0..COLUMNS).map(|_| model.add_integer("", 0..=VALUES - 1)).collect();
        let point =
            |code: i64| (0..COLUMNS as u32).map(move |place| code / VALUES.pow(place) % VALUES);
        let mut solutions: Vec<i64> = (0..VALUES.pow(COLUMNS as u32)).collect();
        let planted = draw(0, solutions.len() as i64 - 1);
        for _ in 0..7 {
            let weights: Vec<i64> = (0..COLUMNS).map(|_| draw(-4, 4) * draw(0, 1)).collect();
            let activity =
                |code| point(code).zip(&weights).map(|(value, weight)| value * weight).sum::<i64>();
            let limit = activity(planted) + draw(0, 6);
            solutions.retain(|&code| activity(code) <= limit);
            let weights: Vec<Rational> = weights.into_iter().map(Rational::from).collect();
            model.add_constraint("", weighted(&variables, &weights).at_most(limit));
        }

        let (formulation, floats) = as_written(&model);
        let mut domain = Domain::new(&formulation, Some(&floats));
        for _ in 0..60 {
            assert!(domain.return_to_root(), "seed {seed}");
            for _ in 0..12 {
                let column = draw(0, COLUMNS as i64 - 1) as usize;
                let range = domain.trail.range(column);
                if range.lower < range.upper {
                    domain.decide(match draw(0, 1) {
                        0 => Bound::at_least(
                            column,
                            draw(range.lower as i64 + 1, range.upper as i64) as f64,
                        ),
                        _ => Bound::at_most(
                            column,
                            draw(range.lower as i64, range.upper as i64 - 1) as f64,
                        ),
                    });
                }
                if !domain.propagate() {
                    let conflict = domain.conflict().unwrap();
                    domain.learn(&conflict, usize::MAX);
                    learnt += 1;
                    break;
                }
            }
        }
        for code in solutions {
            assert!(domain.return_to_root(), "seed {seed}");
            domain.decide(Bound::at_least(0, 0.0));
            for (column, value) in point(code).enumerate() {
                domain.assume(Bound::at_least(column, value as f64));
                domain.assume(Bound::at_most(column, value as f64));
            }
            assert!(domain.propagate(), "seed {seed}");
        }
    }
    assert!(learnt > 200, "{learnt}");
}

#[test]
fn substitution_keeps_both_integers_of_an_equality_whole() {
    for seed in 0..200 {
        let (draw, mut model) = (&mut drawing(seed), Model::new());
        let [x, y, z] = ["x", "y", "z"].map(|name| model.add_integer(name, 0..=12));
        let (own, other) = (draw(2, 4), draw(2, 7));
        model.add_constraint("", (x * own - y * other).equal_to(own * draw(0, 3)));
        model.add_constraint("", (x * draw(1, 5) + y + z * draw(2, 5)).at_most(draw(20, 40)));
        model.maximize(x * draw(1, 9) + y * draw(1, 9) + z * draw(1, 9));
        let mut program = model.content.program.clone();
        let optimum = solve_with(&program, Technique::Substitution.bit()).0;
        assert_eq!(optimum, enumerate(&mut program, 0), "seed {seed}");
    }
}

#[test]
fn only_an_even_cycle_of_sums_makes_its_columns_whole() {
    // Around an odd cycle, `x + y >= 1` has its only optimum at one half everywhere.
    for length in 3..9 {
        let mut model = Model::new();
        let waiver = model.add_binary("");
        let ring: Vec<Variable> = (0..length).map(|_| model.add_variable("", 0..=9)).collect();
        for (place, &variable) in ring.iter().enumerate() {
            model.add_constraint("", (variable + ring[(place + 1) % length] + waiver).at_least(1));
        }
        model.minimize(ring.iter().copied().sum::<Expression>() + waiver * 9);
        let (controls, mut techniques) = (Controls::default(), Techniques::USUAL);
        let mut budget = Budget::new(&controls);
        let reduced =
            presolve_thoroughly(&formulation(&model), solve_linear, &mut techniques, &mut budget);
        let columns = reduced.unwrap().unwrap().0.program.columns;
        assert_eq!(columns.iter().all(|column| column.integer), length % 2 == 0, "{length}");
    }
}
