//! Time to solve integer models that are already in memory, against microlp and HiGHS.

use std::time::Duration;

use inline_lp::Options;
use inline_lp_benches::timing::{geometric_mean, race};
use inline_lp_benches::{Fallible, assert_agree, corpus, peers};

const LIMIT: Duration = Duration::from_secs(60);

fn main() -> Fallible {
    let (mut to_microlp, mut to_highs) = (Vec::new(), Vec::new());
    println!("| Model | inline-lp, ms | microlp, ms | HiGHS, ms |\n| --- | ---: | ---: | ---: |");
    for file in corpus::from_arguments()? {
        let model = file.model()?;
        let mut problem = peers::to_microlp(&model)?;
        problem.set_time_limit(LIMIT);
        let (mut exact, mut rounded) = (None, None);
        let [ours, microlp] = race(
            1.0,
            [
                &mut || {
                    exact = model
                        .solve_with(&Options::new().time_limit(LIMIT))
                        .ok()
                        .map(|solution| solution.objective().to_f64())
                },
                &mut || rounded = peers::microlp_optimum(&problem),
            ],
        );
        let (highs, reference) = peers::highs(&file.unpacked()?)?;
        exact.iter().for_each(|&exact| {
            rounded
                .iter()
                .chain([&reference])
                .for_each(|&theirs| assert_agree(&file.name, exact, theirs))
        });
        to_microlp.extend(exact.and(rounded).map(|_| ours / microlp));
        to_highs.extend(exact.map(|_| ours / highs));
        let shown = |answer: Option<f64>, seconds: f64| {
            answer.map_or("no answer in 60 s".into(), |_| format!("{:.1}", 1e3 * seconds))
        };
        println!(
            "| {} | {} | {} | {:.1} |",
            file.name,
            shown(exact, ours),
            shown(rounded, microlp),
            1e3 * highs
        );
    }
    for (peer, ratios) in [("microlp", to_microlp), ("HiGHS", to_highs)]
        .iter()
        .filter(|(_, ratios)| !ratios.is_empty())
    {
        println!(
            "\nTime as a share of {peer}'s: {:.2} (geometric mean of the {} models that both solve)",
            geometric_mean(ratios),
            ratios.len()
        );
    }
    Ok(())
}
