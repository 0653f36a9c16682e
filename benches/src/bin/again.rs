//! Solving again from the previous basis after one small change, against solving afresh.

use inline_lp::{Expression, Model, Options, Rational, Solution};
use inline_lp_benches::generate::Random;
use inline_lp_benches::spec::{Ends, set_bounds, verified};
use inline_lp_benches::timing::{geometric_mean, race};
use inline_lp_benches::{Fallible, corpus};

const CHANGES_OF_EACH_KIND: u64 = 3;

type Change = fn(&mut Model, &Solution, &mut Random) -> Fallible;

fn pick<T: Copy>(items: &[T], random: &mut Random) -> Fallible<T> {
    Ok(*items
        .get(random.between(0, items.len().max(1) as i64 - 1) as usize)
        .ok_or("the model has nothing of this kind to change")?)
}

fn one_per_cent_up(value: Rational) -> Rational {
    &value + if value.is_zero() { Rational::new(1, 100) } else { value.abs() / 100 }
}

/// A value one per cent below, with few digits as real data has.
fn one_per_cent_down(value: Rational) -> Rational {
    (value * 99).floor() / 100
}

fn in_use(model: &Model, solution: &Solution) -> Vec<inline_lp::Variable> {
    model
        .variables()
        .map(|(variable, _)| variable)
        .filter(|&variable| solution.value(variable).is_ok_and(|value| value > 1))
        .collect()
}

fn move_binding_side(model: &mut Model, solution: &Solution, random: &mut Random) -> Fallible {
    let rows = model.constraints().map(|(row, _)| row);
    let row = pick(
        &rows
            .filter(|&row| solution.constraint(row).is_ok_and(|value| !value.dual().is_zero()))
            .collect::<Vec<_>>(),
        random,
    )?;
    Ok(match model.range(row)? {
        (Some(lower), Some(upper)) => {
            model.set_range(row, one_per_cent_up(lower)..=one_per_cent_up(upper))
        }
        (lower, upper) => model.set_rhs(row, one_per_cent_up(lower.or(upper).unwrap_or_default())),
    }?)
}

fn raise_cost(model: &mut Model, solution: &Solution, random: &mut Random) -> Fallible {
    let variable = pick(&in_use(model, solution), random)?;
    Ok(model.set_cost(variable, one_per_cent_up(model.cost(variable)?))?)
}

fn cut_off_by_bound(model: &mut Model, solution: &Solution, random: &mut Random) -> Fallible {
    let variable = pick(&in_use(model, solution), random)?;
    set_bounds(
        model,
        variable,
        &Ends::new(model.bounds(variable)?.0, Some(one_per_cent_down(solution.value(variable)?))),
    );
    Ok(())
}

fn cut_off_by_row(model: &mut Model, solution: &Solution, random: &mut Random) -> Fallible {
    let variables = in_use(model, solution);
    let sum = (0..3).map(|_| pick(&variables, random)).sum::<Fallible<Expression>>()?;
    model.add_constraint("added", sum.clone().at_most(one_per_cent_down(solution.value(sum)?)));
    Ok(())
}

fn main() -> Fallible {
    let changes: [Change; 4] = [move_binding_side, raise_cost, cut_off_by_bound, cut_off_by_row];
    let mut all = Vec::new();
    println!(
        "| Model | Fresh, ms | Times as fast after a new side | cost | bound | constraint |\n| --- | ---: | ---: | ---: | ---: | ---: |"
    );
    for file in corpus::from_arguments()? {
        let model = file.model()?;
        let before = model.solve()?;
        let warm = Options::new().start_from(&before);
        print!("| {} | {:.1} |", file.name, 1e3 * race(0.1, [&mut || _ = model.solve()])[0]);
        for change in changes {
            let mut gains = Vec::new();
            for seed in 0..CHANGES_OF_EACH_KIND {
                let mut changed = model.clone();
                change(&mut changed, &before, &mut Random(seed))?;
                assert_eq!(
                    verified(&changed, &changed.solve_with(&warm))?,
                    verified(&changed, &changed.solve())?
                );
                let [fresh, again] =
                    race(0.1, [&mut || _ = changed.solve(), &mut || _ = changed.solve_with(&warm)]);
                gains.push(fresh / again);
            }
            print!(" {:.1} |", geometric_mean(&gains));
            all.extend(gains);
        }
        println!();
    }
    println!(
        "\nTimes as fast as a fresh solve: {:.1} (geometric mean of {} changes)",
        geometric_mean(&all),
        all.len()
    );
    Ok(())
}
