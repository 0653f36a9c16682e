//! Whole-process time on linear models, against QSopt_ex (exact) and HiGHS (rounded).

use std::path::Path;
use std::process::Command;

use inline_lp::{Model, Rational};
use inline_lp_benches::spec::Verdict;
use inline_lp_benches::timing::{geometric_mean, race};
use inline_lp_benches::{Fallible, assert_agree, corpus, peers};

fn constant_of(model: &Model) -> Fallible<Rational> {
    let solution = model.solve()?;
    model.variables().try_fold(solution.objective(), |rest, (variable, _)| {
        Ok(rest - model.cost(variable)? * solution.value(variable)?)
    })
}

fn main() -> Fallible {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    if !Command::new("cargo")
        .args(["build", "--quiet", "--release", "--package", "lp-cli"])
        .current_dir(&root)
        .status()?
        .success()
    {
        return Err("the command line did not build".into());
    }
    let with_qsopt = std::env::var_os("SKIP_QSOPT_EX").is_none();
    let (mut to_qsopt, mut to_highs) = (Vec::new(), Vec::new());
    println!("| Model | inline-lp, ms | QSopt_ex, ms | HiGHS, ms |\n| --- | ---: | ---: | ---: |");
    for file in corpus::from_arguments()? {
        let path = file.unpacked()?;
        let mut json = Vec::new();
        let [ours, qsopt] = race(
            0.5,
            [
                &mut || {
                    json = Command::new(root.join("target/release/inline-lp"))
                        .arg("solve")
                        .arg(&path)
                        .arg("--json")
                        .output()
                        .expect("it was just built")
                        .stdout
                },
                &mut || {
                    _ = with_qsopt.then(|| {
                        peers::qsopt_ex(&path).status().expect("`esolver` must be installed")
                    })
                },
            ],
        );
        let objective: Rational = String::from_utf8(json)?
            .split('"')
            .skip_while(|&part| part != "objective")
            .nth(2)
            .ok_or("no objective")?
            .parse()?;
        let (highs, rounded) = peers::highs(&path)?;
        assert_agree(&file.name, objective.to_f64(), rounded);
        to_highs.push(ours / highs);
        let qsopt = match peers::qsopt_ex_verdict(&path) {
            Some(verdict) => {
                // QSopt_ex leaves the constant out of its objective.
                assert_eq!(
                    verdict,
                    Verdict::Optimal(objective - constant_of(&file.model()?)?),
                    "{}",
                    file.name
                );
                to_qsopt.push(ours / qsopt);
                format!("{:.1}", 1e3 * qsopt)
            }
            None => "no answer".into(),
        };
        println!("| {} | {:.1} | {qsopt} | {:.1} |", file.name, 1e3 * ours, 1e3 * highs);
    }
    for (peer, ratios) in [("QSopt_ex", to_qsopt), ("HiGHS", to_highs)]
        .iter()
        .filter(|(_, ratios)| !ratios.is_empty())
    {
        let slower = ratios.iter().filter(|&&ratio| ratio > 1.0).count();
        println!(
            "\nTime as a share of {peer}'s: {:.2} (geometric mean of {} models; slower on {slower})",
            geometric_mean(ratios),
            ratios.len()
        );
    }
    Ok(())
}
