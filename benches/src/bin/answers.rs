//! More than one answer: soft constraints against slack variables by hand, and the next best
//! solutions against HiGHS with no-good cuts. The argument is the seed.

use std::path::Path;
use std::process::Command;

use inline_lp::{Model, lp};
use inline_lp_benches::generate::Random;
use inline_lp_benches::timing::race;
use inline_lp_benches::{Fallible, assert_agree};

const SECONDS_PER_RACE: f64 = 1.0;
const BEST: usize = 100;

fn numbers(random: &mut Random, count: usize, least: i64, most: i64) -> Vec<i64> {
    (0..count).map(|_| random.between(least, most)).collect()
}

/// A rota that is short of staff, with soft cover and with the same by hand.
fn short_rotas(
    random: &mut Random,
    people: usize,
    days: usize,
    is_integer: bool,
) -> Fallible<[Model; 2]> {
    let wage = numbers(random, people * days, 80, 160);
    let (need, urgency) =
        (numbers(random, days, people as i64 / 2, people as i64), numbers(random, days, 1, 4));
    let soft = lp! {
        var work[p in 0..people, d in 0..days] in 0..=1;
        minimize sum(wage[p * days + d] * work[p, d] for p in 0..people for d in 0..days);
        subject to
            rest[p in 0..people, d in 2..days]: work[p, d - 2] + work[p, d - 1] + work[p, d] <= 2;
            soft cover[d in 0..days] weight urgency[d]: sum(work[p, d] for p in 0..people) >= need[d];
    };
    let by_hand = lp! {
        var work[p in 0..people, d in 0..days] in 0..=1;
        var short[d in 0..days];
        minimize sum(urgency[d] * short[d] for d in 0..days);
        then minimize cost: sum(wage[p * days + d] * work[p, d] for p in 0..people for d in 0..days);
        subject to
            rest[p in 0..people, d in 2..days]: work[p, d - 2] + work[p, d - 1] + work[p, d] <= 2;
            cover[d in 0..days]: sum(work[p, d] for p in 0..people) + short[d] >= need[d];
    };
    let (one, other) = (soft.solve()?, by_hand.solve()?);
    assert!(one.total_miss() == other.objective() && one.objective() == other.cost);
    let mut models = [soft.into_model(), by_hand.into_model()];
    for model in &mut models {
        let work: Vec<_> =
            model.variables().take(people * days).map(|(variable, _)| variable).collect();
        work.into_iter().try_for_each(|variable| model.set_integer(variable, is_integer))?;
    }
    Ok(models)
}

fn knapsack(random: &mut Random) -> Model {
    let (value, weight) = (numbers(random, 30, 10, 99), numbers(random, 30, 10, 99));
    lp! {
        var take[i in 0..30]: binary;
        maximize sum(value[i] * take[i] for i in 0..30);
        subject to sum(weight[i] * take[i] for i in 0..30) <= 700;
    }
    .into_model()
}

fn rota(random: &mut Random) -> Model {
    let dislike = numbers(random, 6 * 7 * 2, 1, 30);
    lp! {
        var work[p in 0..6, d in 0..7, s in 0..2]: binary;
        minimize sum(dislike[14 * p + 2 * d + s] * work[p, d, s] for p in 0..6 for d in 0..7 for s in 0..2);
        subject to
            cover[d in 0..7, s in 0..2]: sum(work[_, d, s]) == 2;
            once[p in 0..6, d in 0..7]: sum(work[p, d, _]) <= 1;
            sleep[p in 0..6, d in 1..7]: work[p, d - 1, 1] + work[p, d, 0] <= 1;
            load[p in 0..6]: 4 <= sum(work[p, _, _]) <= 5;
    }
    .into_model()
}

fn queens() -> Model {
    lp! {
        var queen[r in 0..8, c in 0..8]: binary;
        subject to
            rank[r in 0..8]: sum(queen[r, _]) == 1;
            file[c in 0..8]: sum(queen[_, c]) == 1;
            rising[k in 1..14]: sum(queen[r, c] for r in 0..8 for c in 0..8 if r + c == k) <= 1;
            falling[k in 1..14]: sum(queen[r, c] for r in 0..8 for c in 0..8 if r + 7 == k + c) <= 1;
    }
    .into_model()
}

/// The seconds that HiGHS takes for the best solutions of a binary model, and their objectives.
fn by_no_good_cuts(model: &Model) -> Fallible<(f64, Vec<f64>)> {
    let path = std::env::temp_dir().join(format!("answers-{}.mps", std::process::id()));
    model.write_file(&path)?;
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("no_goods.py");
    let output = Command::new("python3").arg(script).arg(&path).arg(BEST.to_string()).output()?;
    std::fs::remove_file(path)?;
    let numbers: Vec<f64> = String::from_utf8(output.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?;
    let (seconds, objectives) =
        numbers.split_first().ok_or("HiGHS gave no answer; is `highspy` installed?")?;
    Ok((*seconds, objectives.to_vec()))
}

fn main() -> Fallible {
    let random = &mut Random(std::env::args().nth(1).map_or(Ok(1), |seed| seed.parse())?);
    println!("| Case | inline-lp, ms | Compared with, ms | Ratio |\n| --- | ---: | ---: | ---: |");
    let print = |case: &str, ours: f64, other: f64| {
        println!("| {case} | {:.2} | {:.2} | {:.2} |", 1e3 * ours, 1e3 * other, ours / other)
    };
    for (people, days, is_integer) in [(4, 7, false), (24, 28, false), (4, 7, true), (24, 28, true)]
    {
        let [soft, by_hand] = short_rotas(random, people, days, is_integer)?;
        let [ours, other] =
            race(SECONDS_PER_RACE, [&mut || _ = soft.solve(), &mut || _ = by_hand.solve()]);
        print(
            &format!(
                "Soft cover, {people}x{days}, {}",
                if is_integer { "binary" } else { "continuous" }
            ),
            ours,
            other,
        );
    }
    for (name, model) in
        [("knapsack", knapsack(random)), ("rota", rota(random)), ("eight queens", queens())]
    {
        let (other, objectives) = by_no_good_cuts(&model)?;
        let solutions = model.solutions().take(BEST).collect::<Result<Vec<_>, _>>()?;
        assert_eq!(solutions.len(), objectives.len());
        for (solution, objective) in solutions.iter().zip(objectives) {
            assert_agree(name, solution.objective().to_f64(), objective);
        }
        let [ours] = race(SECONDS_PER_RACE, [&mut || _ = model.solutions().take(BEST).count()]);
        print(&format!("The best {} of {name}", solutions.len()), ours, other);
    }
    Ok(())
}
