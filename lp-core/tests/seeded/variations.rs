//! Seeded integer models without structure, and changes to any model that keep its optimum but
//! strain floats. The unit tests and the soak test use them.

use super::{Expression, Model, Options, Rational, Variable};

/// Draws a number from a range that includes its ends.
pub type Draw<'a> = &'a mut dyn FnMut(i64, i64) -> i64;

fn fraction(draw: Draw, least: i64, most: i64) -> Rational {
    let denominator = [1, 1, 1, 2, 3, 7, 10_007, 1_000_003][draw(0, 7) as usize];
    Rational::new(draw(least * denominator, most * denominator), denominator)
}

fn power_of_ten(exponent: i64) -> Rational {
    format!("1e{exponent}").parse().unwrap()
}

/// A small bounded model whose rows have the shapes that presolve and the cuts look for, but with
/// the fractions, zero weights and leaks that their special cases have to notice.
pub fn irregular(draw: Draw) -> Model {
    let (mut model, mut columns, mut point) = (Model::new(), Vec::new(), Vec::new());
    let (integers, is_whole) = (draw(3, 7) as usize, draw(0, 1) == 0);
    let number = |draw: Draw, least, most| {
        if is_whole { draw(least, most).into() } else { fraction(draw, least, most) }
    };
    for _ in 0..integers {
        let (least, width) = if draw(0, 1) == 0 { (0, 1) } else { (draw(-2, 1), draw(1, 5)) };
        columns.push(model.add_integer("", least..=least + width));
        point.push(Rational::from(least + draw(0, width)));
    }
    for _ in 0..draw(0, 4) {
        let (least, width) = (number(draw, -2, 1), number(draw, 1, 9));
        let least = if draw(0, 3) == 0 { least + Rational::new(1, 3) } else { least };
        columns.push(model.add_variable("", least.clone()..=&least + &width));
        point.push(least + width * Rational::new(draw(0, 2), 2));
    }
    let count = columns.len();
    for _ in 0..draw(2, 7) {
        let (shape, mut terms) = (draw(0, 5), Vec::new());
        let any = |draw: Draw| draw(0, count as i64 - 1) as usize;
        let integer = |draw: Draw| draw(0, integers as i64 - 1) as usize;
        let continuous =
            |draw: Draw| draw(integers.min(count - 1) as i64, count as i64 - 1) as usize;
        let sign = |draw: Draw| Rational::from(2 * draw(0, 1) - 1);
        match shape {
            0 => terms.extend([(); 2].map(|()| (any(draw), draw(-3, 3).into()))),
            1 => {
                terms.extend([(continuous(draw), sign(draw)), (integer(draw), number(draw, -9, 9))])
            }
            2 => terms.extend([
                (continuous(draw), 1.into()),
                (continuous(draw), sign(draw)),
                (integer(draw), draw(-3, 3).into()),
            ]),
            _ => terms.extend((0..draw(2, 7)).map(|_| (any(draw), number(draw, -9, 12)))),
        }
        let sum: Expression = terms.iter().map(|(place, weight)| columns[*place] * weight).sum();
        let mut value: Rational = terms.iter().map(|(place, weight)| weight * &point[*place]).sum();
        if is_whole {
            value = value.floor();
        }
        model.add_constraint(
            "",
            match draw(0, if shape == 0 { 1 } else { 7 }) {
                0 => sum.equal_to(value),
                1 => sum.between(&value - number(draw, 0, 3), &value + number(draw, 0, 3)),
                _ => sum.at_most(value + number(draw, 0, 2)),
            },
        );
    }
    let mut objective: Expression =
        columns.iter().map(|&column| column * number(draw, -9, 9) * draw(0, 3).min(1)).sum();
    if draw(0, 2) == 0 {
        // Only these rows bound the two, and propagation cannot take them apart.
        let [one, other] = [(); 2].map(|()| model.add_variable("", ..));
        model.add_constraint(
            "",
            (one + other - columns[0]).between(fraction(draw, -3, 0), fraction(draw, 0, 3)),
        );
        model.add_constraint(
            "",
            (one - other + columns[1]).between(fraction(draw, -3, 0), fraction(draw, 0, 3)),
        );
        objective += one * draw(-3, 3) + other * draw(-3, 3);
    }
    model.minimize(objective);
    model
}

/// Changes the units of a model's rows and continuous variables, by up to `most_exponent` powers
/// of ten. Its optimum stays as it is.
pub fn change_units(model: &mut Model, most_exponent: i64, draw: Draw) {
    let variables: Vec<Variable> = model.variables().map(|(variable, _)| variable).collect();
    let mut units = Vec::new();
    for &variable in &variables {
        let is_kept = model.is_integer(variable).unwrap() || draw(0, 1) == 0;
        let unit = power_of_ten(if is_kept { 0 } else { draw(-most_exponent, most_exponent) });
        match model.bounds(variable).unwrap() {
            (Some(lower), Some(upper)) => {
                model.set_bounds(variable, lower / &unit..=upper / &unit).unwrap()
            }
            (Some(lower), None) => model.set_bounds(variable, lower / &unit..).unwrap(),
            (None, Some(upper)) => model.set_bounds(variable, ..=upper / &unit).unwrap(),
            (None, None) => {}
        }
        model.set_cost(variable, model.cost(variable).unwrap() * &unit).unwrap();
        units.push(unit);
    }
    for (row, _) in model.clone().constraints() {
        let factor = power_of_ten(draw(0, 1) * draw(-most_exponent, most_exponent));
        for (variable, weight) in model.terms(row).unwrap() {
            model
                .set_coefficient(row, variable, weight * &factor * &units[variable.index()])
                .unwrap();
        }
        match model.range(row).unwrap() {
            (Some(lower), Some(upper)) => {
                model.set_range(row, lower * &factor..=upper * &factor).unwrap()
            }
            (Some(lower), None) => model.set_range(row, lower * &factor..).unwrap(),
            (None, Some(upper)) => model.set_range(row, ..=upper * &factor).unwrap(),
            (None, None) => {}
        }
    }
}

/// States an integer's upper bound again, through a chain of rows that takes it beyond the range of
/// floats and back. No row has an extreme number, and the optimum stays as it is.
pub fn add_chain(model: &mut Model, draw: Draw) {
    let is_integer = |variable: &Variable| model.is_integer(*variable).unwrap();
    let integers: Vec<Variable> =
        model.variables().map(|(variable, _)| variable).filter(is_integer).collect();
    let limited = integers[draw(0, integers.len() as i64 - 1) as usize];
    let (Some(lower), Some(upper)) = model.bounds(limited).unwrap() else { return };
    let exponent = draw(9, 35);
    let (links, is_downward) = (draw(100, 330) / exponent + 1, draw(0, 3) > 0);
    let mut last = model.add_variable("", Rational::ZERO..=upper - &lower);
    for link in 0..2 * links {
        let factor = power_of_ten(if (link < links) == is_downward { -exponent } else { exponent });
        let next = model.add_variable("", 0..);
        model.add_constraint("", next.at_most(last * factor));
        last = next;
    }
    model.add_constraint("", (limited - lower).at_most(last));
}

/// A start with any values for some of the variables.
pub fn any_start(model: &Model, draw: Draw) -> Options {
    let mut values = Vec::new();
    let share = draw(0, 3);
    for (variable, _) in model.variables() {
        if draw(0, 2) <= share {
            values.push((variable, draw(-1, 4) / 2));
        }
    }
    Options::new().start_values(values)
}
