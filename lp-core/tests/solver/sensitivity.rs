use lp_core::{Method, Rational, StableRange};
use proptest::prelude::*;

use crate::generate::Random;
use crate::spec::{Column, Ends, Row, Spec, Verdict};
use crate::{brute_force, strategies};

/// Each end, or a far point where there is none, with the direction out of the range if it is an end.
fn ends(range: &StableRange, centre: &Rational) -> [(Rational, Option<i64>); 2] {
    [(range.lower(), -1), (range.upper(), 1)].map(|(end, outward)| {
        end.map_or((centre + outward * 1000, None), |end| (end, Some(outward)))
    })
}

/// Up to each end the objective follows the old solution's line. If `is_generic`, it leaves that line just past it.
fn assert_ranges_hold(spec: &Spec, is_generic: bool) {
    let (model, variables, constraints) = spec.build();
    let Ok(solution) = model.solve() else { return assert!(!is_generic) };
    let sensitivity = solution.sensitivity().unwrap();
    let check = |range: StableRange,
                 centre: &Rational,
                 slope: Rational,
                 change: &dyn Fn(&mut Spec, Rational)| {
        let follows_line = |value: Rational| {
            let mut changed = spec.clone();
            change(&mut changed, value.clone());
            changed.solve(Method::Bland)
                == Verdict::Optimal(solution.objective() + (value - centre) * &slope)
        };
        for (end, outward) in ends(&range, centre) {
            assert!(follows_line(end.clone()), "{range} around {centre} in {model}");
            if let Some(outward) = outward.filter(|_| is_generic) {
                assert!(
                    !follows_line(end + Rational::new(outward, 1_000_000_000)),
                    "{range} around {centre} in {model}"
                );
            }
        }
    };
    for (index, &variable) in variables.iter().enumerate() {
        let (range, value) =
            (sensitivity.cost_range(variable).unwrap(), solution.value(variable).unwrap());
        check(range, &spec.columns[index].cost, value, &|spec, cost| {
            spec.columns[index].cost = cost
        });
    }
    for (index, &constraint) in constraints.iter().enumerate() {
        let (Ends { lower, upper }, row) =
            (&spec.rows[index].ends, solution.constraint(constraint).unwrap());
        let nearest = upper.iter().chain(lower).min_by_key(|side| (*side - row.activity()).abs());
        let Some(centre) = nearest else { continue };
        check(sensitivity.rhs_range(constraint).unwrap(), centre, row.dual(), &|spec, side| {
            let Ends { lower, upper } = &mut spec.rows[index].ends;
            lower
                .iter_mut()
                .chain(upper)
                .filter(|end| *end == centre)
                .for_each(|end| *end = side.clone());
        });
    }
}

proptest! {
    #![proptest_config(strategies::seeded(250))]

    #[test]
    fn ranges_hold_at_degenerate_optima(spec in strategies::linear(4, 4)) {
        assert_ranges_hold(&spec, false);
    }

    #[test]
    fn uniqueness_agrees_with_counting_optimal_vertices(spec in strategies::linear(3, 3)) {
        if let Ok(solution) = spec.build().0.solve() {
            let (_, vertices) = brute_force::optimal_vertices(&spec, 1_000_000).unwrap();
            prop_assert_eq!(solution.sensitivity().unwrap().is_unique(), vertices.len() == 1);
        }
    }
}

#[test]
fn ranges_end_exactly_where_the_basis_changes() {
    for seed in 0..25 {
        let random = &mut Random(seed);
        let mut draw = |least, most| Rational::new(random.between(least, most), 97);
        let columns = (0..5)
            .map(|_| Column {
                ends: Ends::new(Some(draw(-500, -100)), Some(draw(100, 900))),
                cost: draw(-9999, 9999),
                integer: false,
            })
            .collect();
        let rows = (0..4)
            .map(|shape| {
                let (lower, upper) = (draw(-3000, -1), draw(1, 3000));
                let ends = [
                    Ends::new(Some(lower.clone()), None),
                    Ends::new(None, Some(upper.clone())),
                    Ends::new(Some(lower), Some(upper)),
                    Ends::new(Some(1.into()), Some(1.into())),
                ];
                Row {
                    ends: ends[shape].clone(),
                    coefficients: (0..5).map(|_| draw(-9999, 9999)).collect(),
                }
            })
            .collect();
        assert_ranges_hold(
            &Spec { maximize: seed % 2 == 0, constant: 5.into(), columns, rows },
            true,
        );
    }
}

#[test]
fn the_report_of_the_textbook_plant_model() {
    let row = |coefficients: [i32; 2], most: i32| Row {
        ends: Ends::new(None, Some(most.into())),
        coefficients: coefficients.map(Rational::from).to_vec(),
    };
    let columns = [3, 5]
        .map(|cost| Column {
            ends: Ends::new(Some(0.into()), None),
            cost: cost.into(),
            integer: false,
        })
        .to_vec();
    let spec = Spec {
        maximize: true,
        constant: 0.into(),
        columns,
        rows: vec![row([1, 0], 4), row([0, 2], 12), row([3, 2], 18)],
    };
    let expected = "\
The optimum is unique.

variable  value  reduced cost  cost  from    to
x0            2             0     3     0  15/2
x1            6             0     5     2   inf

constraint  activity  dual  right-hand side  from   to
r0                 2     0                4     2  inf
r1                12   3/2               12     6   18
r2                18     1               18    12   24";
    assert_eq!(spec.build().0.solve().unwrap().sensitivity().unwrap().to_string(), expected);
}
