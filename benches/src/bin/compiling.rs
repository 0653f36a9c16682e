//! What inline-lp adds to a user's debug build, against good_lp with microlp.
//!
//! `cargo run --release --bin compiling`

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use inline_lp_benches::Fallible;
use inline_lp_benches::timing::time;

const ROUNDS: usize = 3;

/// A model as rows of coefficients and variables. The first row is the objective.
type Rows = Vec<Vec<(usize, usize)>>;

/// A user's crate with one dependency.
struct Project {
    folder: PathBuf,
    source: fn(&Rows) -> String,
}

impl Project {
    fn new(name: &str, dependency: &str, source: fn(&Rows) -> String) -> Fallible<Self> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/compiling").join(name);
        fs::create_dir_all(folder.join("src"))?;
        let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[workspace]\n");
        fs::write(folder.join("Cargo.toml"), format!("{package}[dependencies]\n{dependency}\n"))?;
        fs::write(folder.join("src/main.rs"), "")?;
        let project = Self { folder, source };
        project.cargo("fetch")?;
        Ok(project)
    }

    fn cargo(&self, command: &str) -> Fallible {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg(command).current_dir(&self.folder).env("CARGO_TARGET_DIR", "target");
        // What is timed is a new model, of which nothing is cached.
        let output = cargo.env("CARGO_INCREMENTAL", "0").output()?;
        match output.status.success() {
            true => Ok(()),
            false => Err(String::from_utf8_lossy(&output.stderr).into()),
        }
    }

    fn seconds_to_build(&self, rows: &Rows, is_clean: bool) -> Fallible<f64> {
        if is_clean {
            self.cargo("clean")?;
        }
        fs::write(self.folder.join("src/main.rs"), (self.source)(rows))?;
        let (seconds, outcome) = time(|| self.cargo("build"));
        outcome.map(|()| seconds)
    }
}

fn sum(row: &[(usize, usize)], term: fn(usize, usize) -> String) -> String {
    row.iter().map(|&(factor, column)| term(factor, column)).collect::<Vec<_>>().join(" + ")
}

fn with_macro(rows: &Rows, label: fn(usize) -> String) -> String {
    let sum = |row| sum(row, |factor, column| format!("{factor} x{column}"));
    let constraints: String =
        (1..rows.len()).map(|at| format!("{}{} <= 100;\n", label(at), sum(&rows[at]))).collect();
    let model = format!("minimize {};\nsubject to\n{constraints}", sum(&rows[0]));
    format!(
        "fn main() {{ println!(\"{{}}\", inline_lp::lp! {{ {model} }}.solve().unwrap().objective()); }}"
    )
}

/// good_lp's `constraint!` cannot take long sums, so this uses its operators.
fn with_good_lp(rows: &Rows) -> String {
    let sum = |row| sum(row, |factor, column| format!("{factor}.0 * x[{column}]"));
    let count = rows.iter().flatten().map(|(_, column)| column + 1).max().unwrap_or(0);
    let constraints: String = rows[1..]
        .iter()
        .map(|row| format!("model.add_constraint(({}).leq(100));\n", sum(row)))
        .collect();
    format!(
        "use good_lp::*;
        fn main() {{
            let mut variables = ProblemVariables::new();
            let x = variables.add_vector(variable().min(0), {count});
            let mut model = variables.minimise({}).using(microlp);
            {constraints}
            println!(\"{{}}\", model.solve().unwrap().value(x[0]));
        }}",
        sum(&rows[0])
    )
}

fn rows(count: usize, terms: usize, columns: usize) -> Rows {
    let term = |row: usize, at: usize| ((row + at * 7) % 9 + 1, (row * 13 + at) % columns);
    (0..count).map(|row| (0..terms).map(|at| term(row, at)).collect()).collect()
}

/// The best of several builds of each project, taken in turns.
fn best<const N: usize>(
    projects: [&Project; N],
    rows: &Rows,
    is_clean: bool,
) -> Fallible<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (project, best) in projects.iter().zip(&mut best) {
            *best = best.min(project.seconds_to_build(rows, is_clean)?);
        }
    }
    Ok(best)
}

fn main() -> Fallible {
    let library =
        format!("inline-lp = {{ path = {:?} }}", concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    let peer =
        "good_lp = { version = \"1.15\", default-features = false, features = [\"microlp\"] }";
    let ours = Project::new("ours", &library, |rows| with_macro(rows, |_| String::new()))?;
    let labelled = Project {
        folder: ours.folder.clone(),
        source: |rows| with_macro(rows, |at| format!("c{at}: ")),
    };
    let theirs = Project::new("theirs", peer, with_good_lp)?;

    println!("| Debug build | inline-lp | good_lp with microlp |\n| --- | --- | --- |");
    let (small, large) = (rows(4, 2, 2), rows(1001, 10, 200));
    let [clean, peer_clean] = best([&ours, &theirs], &small, true)?;
    println!("| Clean, with a 3x2 model | {clean:.1} s | {peer_clean:.1} s |");
    let [base, peer_base] = best([&ours, &theirs], &small, false)?;
    println!("| After a change to that model | {base:.2} s | {peer_base:.2} s |");
    let [plain, named] = best([&ours, &labelled], &large, false)?.map(|seconds| seconds - base);
    let peer = theirs.seconds_to_build(&large, false)? - peer_base;
    println!("| Added by 1,000 constraints of 10 terms | {plain:.2} s | {peer:.2} s |");
    println!("| The same, each with a label | {named:.2} s | |");
    let [long] = best([&ours], &rows(1, 5000, 5000), false)?;
    println!("| Added by one sum of 5,000 variables | {:.2} s | |", long - base);
    Ok(())
}
