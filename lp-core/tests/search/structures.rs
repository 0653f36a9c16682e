//! Small models that a tree on the columns never ends, each against an answer from mathematics.

use lp_core::{Expression, Model, Rational};

use crate::{drawing, optimum};

/// The fewest coins that make each total up to the last, by dynamic programming.
fn fewest_coins(coins: &[i64], total: i64) -> Option<i64> {
    let mut fewest = vec![Some(0)];
    for sum in 1..=total {
        let before = coins
            .iter()
            .filter(|&&coin| coin <= sum)
            .filter_map(|coin| fewest[(sum - coin) as usize]);
        fewest.push(before.min().map(|count| count + 1));
    }
    fewest[total as usize]
}

#[test]
fn an_exact_total_of_nearly_proportional_weights_is_met_or_refuted() {
    let mut verdicts = [0, 0];
    for seed in 0..8 {
        let mut draw = drawing(seed);
        let unit = draw(1200, 1500);
        let coins: Vec<i64> = (0..6).map(|_| draw(2, 9) * unit + draw(-2, 4)).collect();
        let (mut model, total) = (Model::new(), draw(300_000, 600_000));
        let counts: Vec<_> = coins.iter().map(|_| model.add_integer("", 0..)).collect();
        let sum: Expression = counts.iter().zip(&coins).map(|(&count, &coin)| count * coin).sum();
        model.add_constraint("", sum.between(total, total));
        model.minimize(counts.iter().sum::<Expression>());
        let expected = fewest_coins(&coins, total);
        assert_eq!(optimum(&model, 20_000), expected.map(Rational::from), "seed {seed}");
        verdicts[usize::from(expected.is_some())] += 1;
    }
    assert!(verdicts[0] > 0 && verdicts[1] > 0, "{verdicts:?}");
}

/// The largest sum of any counts of the weights within `room`, by trying them all.
fn fullest(weights: &[i64], room: i64) -> i64 {
    match weights {
        [last] => room - room % last,
        _ => (0..=room / weights[0])
            .map(|count| count * weights[0] + fullest(&weights[1..], room - count * weights[0]))
            .max()
            .unwrap(),
    }
}

#[test]
fn a_row_of_long_weights_is_filled_to_the_brim() {
    for seed in 0..3 {
        let (mut draw, unit) = (drawing(seed), 1_000_000_000_000);
        let weights: Vec<i64> = (0..7).map(|_| draw(unit, 4 * unit)).collect();
        let (mut model, room) = (Model::new(), draw(40 * unit, 45 * unit));
        let sum: Expression =
            weights.iter().map(|&weight| model.add_integer("", 0..) * weight).sum();
        model.add_constraint("", sum.clone().at_most(room));
        model.maximize(sum);
        assert_eq!(optimum(&model, 5000), Some(fullest(&weights, room).into()), "seed {seed}");
    }
}

#[test]
fn boxes_of_any_mix_are_counted_by_size() {
    let (mut model, stocks) = (Model::new(), [17, 19, 16]);
    let (mut takings, mut used) = (Expression::default(), vec![Expression::default(); 3]);
    for (size, price) in [(9, 400), (2, 31)] {
        for first in 0..=size {
            for second in 0..=size - first {
                let boxes = model.add_integer("", 0..);
                takings += boxes * price;
                for (used, pieces) in used.iter_mut().zip([first, second, size - first - second]) {
                    *used += boxes * pieces;
                }
            }
        }
    }
    for (used, stock) in used.into_iter().zip(stocks) {
        model.add_constraint("", used.at_most(stock));
    }
    model.maximize(takings);
    // Any mix will do, so only the 52 pieces count: five large boxes, and three small ones.
    assert_eq!(optimum(&model, 5000), Some((5 * 400 + 3 * 31).into()));
}

#[test]
fn offcuts_move_in_steps_of_a_plank() {
    let model = crate::read(include_str!("models/offcuts-planks.lp"));
    // The answer is HiGHS's and SCIP's.
    assert_eq!(optimum(&model, 5000), Some(7640.into()));
}
