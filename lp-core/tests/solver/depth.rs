//! Logic and functions within each other: at any depth, and where the outer one is of no account.

use lp_core::{Comparison, Error, Model, Variable};

const DEPTH: usize = 3000;
const SMALL_STACK: usize = 256 << 10;

#[test]
fn deep_logic_is_built_solved_read_printed_cloned_and_dropped_on_a_small_stack() {
    type Wrap = fn(Comparison, usize, Variable, Variable) -> Comparison;
    let shapes: [Wrap; 4] = [
        |inner, level, x, _| {
            if level % 2 == 0 { inner.or(x.at_least(2)) } else { inner.and(x.at_least(2)) }
        },
        |inner, level, x, _| {
            if level % 2 == 0 { x.at_least(2).or(inner) } else { x.at_least(2).and(inner) }
        },
        |inner, level, x, on| {
            if level % 2 == 0 { inner.when(on) } else { inner.and(x.at_least(2)) }
        },
        |inner, _, _, on| inner.when(on),
    ];
    let work = move || {
        for wrap in shapes {
            let mut model = Model::new();
            let (x, on) = (model.add_variable("x", 0..=9), model.add_integer("on", 1..=1));
            model.minimize(x);
            let claim = (0..DEPTH).fold(x.at_least(2), |inner, level| wrap(inner, level, x, on));
            assert!(format!("{claim:?}").len() > DEPTH);
            let deep = model.add_constraint("deep", claim.clone());
            assert!(model.to_string().len() > DEPTH);
            let solution = model.solve().unwrap();
            assert_eq!(solution.objective(), 2);
            assert_eq!(solution.constraint(deep).unwrap().slack(), 0);
            model.verify(solution.certificate()).unwrap();
            // The solution shares the model's numbers, so this copies them.
            model.set_bounds(x, 0..=1).unwrap();
            assert!(matches!(model.solve(), Err(Error::Infeasible(_))));
        }
    };
    std::thread::Builder::new().stack_size(SMALL_STACK).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_piecewise_that_counts_for_nothing_confines_only_the_true_value_within_it() {
    let (rising, flat) = ([(1, 7), (6, 9)], [(1, 7), (6, 7)]);
    for (weight, points, least) in [(0, rising, 0), (1, flat, 7), (0, flat, 0)] {
        let mut model = Model::new();
        let x = model.add_variable("x", 0..=10);
        model.minimize(x + weight * x.max(2).min(5).piecewise(points));
        model.add_constraint(
            "no limit",
            x.abs().min(3).max(2).piecewise(rising).at_most(f64::INFINITY),
        );
        assert_eq!(model.solve().unwrap().objective(), least);
    }
}
