//! Solves seeded random models, verifies every certificate, and compares a sample with QSopt_ex.
//!
//! Arguments: the number of models (100,000) and the first seed (0).

use std::collections::BTreeMap;
use std::time::Duration;

use inline_lp::{Method, Options};
use inline_lp_benches::generate::{KINDS, Kind, generate};
use inline_lp_benches::spec::{Spec, Verdict, verified};
use inline_lp_benches::timing::time;
use inline_lp_benches::{Fallible, corpus, peers};

/// Far beyond what any of these models should take, so that reaching it counts as a hang.
const HANG: Duration = Duration::from_secs(60);

fn solve(spec: &Spec, method: Method) -> Result<Verdict, String> {
    let model = spec.build().0;
    let result = std::panic::catch_unwind(|| {
        model.solve_with(&Options::new().method(method).time_limit(HANG))
    });
    verified(&model, &result.map_err(|_| "panicked")?)
}

/// QSopt_ex gets the model as a minimisation without a constant, which is what it reads best.
fn compare_with_qsopt_ex(spec: &Spec) -> Fallible<bool> {
    let mut plain = Spec { maximize: false, constant: 0.into(), ..spec.clone() };
    plain.columns.iter_mut().for_each(|column| column.cost *= if spec.maximize { -1 } else { 1 });
    let path = corpus::scratch_folder()?.join("soak.mps");
    if !plain.build().0.write_file(&path)?.is_exact() {
        return Ok(false);
    }
    peers::qsopt_ex(&path).status()?;
    match (solve(&plain, Method::Auto)?, peers::qsopt_ex_verdict(&path)) {
        (ours, Some(theirs)) if ours != theirs => {
            Err(format!("ours is {ours:?}, QSopt_ex's is {theirs:?}").into())
        }
        (_, theirs) => Ok(theirs.is_some()),
    }
}

fn main() -> Fallible {
    let argument = |position: usize, default: u64| {
        std::env::args().nth(position).map_or(Ok(default), |text| text.parse())
    };
    let (count, first) = (argument(1, 100_000)?, argument(2, 0)?);
    let (mut tally, mut slowest, mut faults) = (BTreeMap::<&str, u64>::new(), (0.0, 0), 0);
    for seed in first..first + count {
        let (kind, round) = (KINDS[seed as usize % KINDS.len()], seed / KINDS.len() as u64);
        let size = if kind == Kind::Integer { [6, 10, 14, 20] } else { [6, 14, 30, 80] }
            [round as usize % 4];
        let spec = generate(kind, size, seed);
        let mut check = || -> Fallible {
            let (seconds, verdict) = time(|| solve(&spec, Method::Auto));
            slowest = if seconds > slowest.0 { (seconds, seed) } else { slowest };
            let verdict = verdict?;
            let name = match verdict {
                Verdict::Optimal(_) => "optimal",
                Verdict::Infeasible => "infeasible",
                Verdict::Unbounded => "unbounded",
            };
            *tally.entry(name).or_default() += 1;
            if size <= 14 {
                if solve(&spec, Method::Bland)? != verdict {
                    return Err("the methods disagree".into());
                }
                *tally.entry("same under Method::Bland").or_default() += 1;
            }
            if kind != Kind::Integer && round % 41 == 0 {
                *tally
                    .entry(if compare_with_qsopt_ex(&spec)? {
                        "same by QSopt_ex"
                    } else {
                        "sampled, but the file was rounded or QSopt_ex gave no verdict"
                    })
                    .or_default() += 1;
            }
            Ok(())
        };
        if let Err(fault) = check() {
            println!("seed {seed}, {kind:?}, size {size}: {fault}");
            faults += 1;
        }
    }
    tally.iter().for_each(|(name, count)| println!("{count:>7} {name}"));
    println!(
        "slowest: {:.2} s, seed {}\n{} passed, {faults} failed",
        slowest.0,
        slowest.1,
        count - faults
    );
    if faults == 0 { Ok(()) } else { Err("the soak test found faults".into()) }
}
