//! Small models: build, solve and read the objective, against microlp doing the same.
//!
//! An argument keeps only the models whose name contains it.

use std::hint::black_box;

use inline_lp_benches::assert_agree;
use inline_lp_benches::contests::{self, Entrant};
use inline_lp_benches::timing::race;

fn main() {
    let wanted = std::env::args().nth(1).unwrap_or_default();
    println!(
        "| Model | inline-lp, µs | microlp, µs | Times as fast |\n| --- | ---: | ---: | ---: |"
    );
    for contest in contests::all().iter().filter(|contest| contest.name.contains(&wanted)) {
        (0..contest.models).for_each(|seed| {
            assert_agree(contest.name, (contest.ours)(seed), (contest.microlp)(seed))
        });
        let run =
            |entrant: &Entrant| (0..contest.models).for_each(|seed| _ = black_box(entrant(seed)));
        let [ours, microlp] =
            race(1.5, [&mut || run(&contest.ours), &mut || run(&contest.microlp)])
                .map(|seconds| 1e6 * seconds / contest.models as f64);
        println!("| {} | {ours:.1} | {microlp:.1} | {:.2} |", contest.name, microlp / ours);
    }
}
