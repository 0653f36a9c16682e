//! Solves seeded random models, verifies every certificate, compares a sample with QSopt_ex, and
//! proves a sample of the integer models.
//!
//! Of ten models, one is an unstructured linear or integer program, one nests functions and logic,
//! two are irregular integer models, and the others have symmetry, big-M rows and the like. With
//! `--features audit`, every step of each search is checked too. Arguments: the number of models
//! (1,000,000) and the first seed (0).

use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;
use std::time::Duration;

use inline_lp::{Error, Limit, Method, Model, Options, Proof, Rational};
use inline_lp_benches::families::{self, FAMILIES};
use inline_lp_benches::generate::{KINDS, Kind, Random, generate};
use inline_lp_benches::spec::{Spec, Verdict, verified};
use inline_lp_benches::timing::time;
use inline_lp_benches::{Fallible, corpus, nestings, peers, variations};

/// Far beyond what any of these models should take, so that reaching it counts as a hang.
const HANG: Duration = Duration::from_secs(60);
/// The plain exact search is slow, so it gets one structured model in this many, and this many nodes.
const COMPARED: i64 = 4;
const PLAIN_NODES: u64 = 200;
/// One small model in this many is solved again in a form that strains floats.
const VARIED: i64 = 20;
/// One integer model in this many is proven, within this many nodes.
const PROVEN: u64 = 7;
const PROVING_NODES: u64 = 20_000;

type Tally = BTreeMap<&'static str, u64>;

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
    // Several soaks may run side by side.
    let path = corpus::scratch_folder()?.join(format!("soak-{}.mps", std::process::id()));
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

fn count(tally: &mut Tally, outcome: &'static str) {
    *tally.entry(outcome).or_default() += 1;
}

fn check_unstructured(seed: u64, tally: &mut Tally) -> Fallible {
    let (kind, round) = (KINDS[seed as usize % KINDS.len()], seed / KINDS.len() as u64);
    let size =
        if kind == Kind::Integer { [6, 10, 14, 20] } else { [6, 14, 30, 80] }[round as usize % 4];
    let spec = generate(kind, size, seed);
    let verdict = solve(&spec, Method::Auto)?;
    count(
        tally,
        match verdict {
            Verdict::Optimal(_) => "optimal",
            Verdict::Infeasible => "infeasible",
            Verdict::Unbounded => "unbounded",
        },
    );
    if size <= 14 {
        if solve(&spec, Method::Bland)? != verdict {
            return Err("the methods disagree".into());
        }
        count(tally, "same under Method::Bland");
    }
    if kind == Kind::Integer && verdict != Verdict::Unbounded {
        let optimum = if let Verdict::Optimal(optimum) = &verdict { Some(optimum) } else { None };
        check_proof(&spec.build().0, optimum, round, tally)?;
    }
    if kind != Kind::Integer && round % 41 == 0 {
        count(
            tally,
            match compare_with_qsopt_ex(&spec)? {
                true => "same by QSopt_ex",
                false => "sampled, but the file was rounded or QSopt_ex gave no verdict",
            },
        );
    }
    Ok(())
}

/// The optimum of a bounded model, verified, or `None` if it is infeasible.
fn optimum(model: &Model, options: Options) -> Fallible<Option<Rational>> {
    let solve = AssertUnwindSafe(|| model.solve_with(&options.time_limit(HANG)));
    match std::panic::catch_unwind(solve).map_err(|_| "panicked")? {
        Err(Error::Infeasible(_)) => Ok(None),
        result => {
            let solution = result?;
            model.verify(solution.certificate())?;
            Ok(Some(solution.objective()))
        }
    }
}

/// Proves a sample of the models, and checks each proof as it is read back from its text.
fn check_proof(
    model: &Model,
    optimum: Option<&Rational>,
    seed: u64,
    tally: &mut Tally,
) -> Fallible {
    if !seed.is_multiple_of(PROVEN) {
        return Ok(());
    }
    let options = Options::new().node_limit(PROVING_NODES).time_limit(HANG);
    let prove = AssertUnwindSafe(|| model.prove_with(&options));
    let mut text = Vec::new();
    match std::panic::catch_unwind(prove).map_err(|_| "panicked while proving")? {
        Err(Error::LimitReached(stop)) if stop.limit() != Limit::Time => {
            count(tally, "too hard to prove");
            return Ok(());
        }
        proof => proof?.write_vipr(&mut text)?,
    }
    let proof = Proof::read_vipr(text.as_slice())?;
    model.verify_proof(&proof)?;
    if proof.objective() != optimum {
        return Err("the proof shows another optimum than the solve".into());
    }
    count(tally, "proven");
    Ok(())
}

/// Compares the whole search with the plain one of `Method::Bland`, which has no cuts, symmetry,
/// learning or floats.
fn check_structured(seed: u64, tally: &mut Tally) -> Fallible {
    let mut random = Random(seed);
    let family = FAMILIES[random.between(1, FAMILIES.len() as i64) as usize - 1];
    let size = 1 + i64::from(random.one_in(20)) * (1 + i64::from(random.one_in(20)));
    let draw = &mut |least, most| random.between(least, most);
    let model = if seed % 10 < 4 {
        variations::irregular(draw)
    } else {
        families::generate(family, size, draw)
    };
    let found = optimum(&model, Options::new())?;
    count(tally, if found.is_some() { "optimal" } else { "infeasible" });
    check_proof(&model, found.as_ref(), seed, tally)?;
    if size == 1 && random.one_in(VARIED) {
        let (mut varied, draw) = (model.clone(), &mut |least, most| random.between(least, most));
        match draw(0, 3) {
            0 => variations::add_chain(&mut varied, draw),
            1 => variations::change_units(&mut varied, 19, draw),
            2 => variations::change_units(&mut varied, 160, draw),
            _ => {}
        }
        if optimum(&varied, variations::any_start(&varied, draw))? != found {
            return Err("units, a chain or a start change the optimum".into());
        }
        check_proof(&varied, found.as_ref(), seed, tally)?;
        count(tally, "same in other units, with a chain or from a start");
    }
    if !random.one_in(COMPARED) {
        return Ok(());
    }
    match optimum(&model, Options::new().method(Method::Bland).node_limit(PLAIN_NODES)) {
        Ok(plain) if plain == found => count(tally, "same under Method::Bland"),
        Ok(_) => return Err("the methods disagree".into()),
        Err(error) => match error.downcast_ref() {
            Some(Error::LimitReached(_)) => count(tally, "too hard for Method::Bland"),
            _ => return Err(error),
        },
    }
    Ok(())
}

fn check_nesting(seed: u64, tally: &mut Tally) -> Fallible {
    let mut random = Random(seed);
    let check =
        AssertUnwindSafe(|| nestings::check(&mut |least, most| random.between(least, most)));
    let has_solution = std::panic::catch_unwind(check).map_err(|_| "panicked")??;
    count(tally, if has_solution { "optimal" } else { "infeasible" });
    count(tally, "same by direct evaluation");
    Ok(())
}

fn main() -> Fallible {
    let argument = |position: usize, default: u64| {
        std::env::args().nth(position).map_or(Ok(default), |text| text.parse())
    };
    let (models, first) = (argument(1, 1_000_000)?, argument(2, 0)?);
    let (mut tally, mut slowest, mut faults) = (Tally::new(), (0.0, 0), 0);
    for seed in first..first + models {
        let (seconds, checked) = time(|| match seed % 10 {
            0 => check_unstructured(seed / 10, &mut tally),
            1 => check_nesting(seed, &mut tally),
            _ => check_structured(seed, &mut tally),
        });
        slowest = if seconds > slowest.0 { (seconds, seed) } else { slowest };
        if let Err(fault) = checked {
            println!("seed {seed}: {fault}");
            faults += 1;
        }
    }
    tally.iter().for_each(|(name, count)| println!("{count:>7} {name}"));
    println!(
        "slowest: {:.2} s, seed {}\n{} passed, {faults} failed",
        slowest.0,
        slowest.1,
        models - faults
    );
    if faults == 0 { Ok(()) } else { Err("the soak test found faults".into()) }
}
