//! The `inline-lp` command, run as a user runs it.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

const PLANTS: &str =
    "Maximize\n 3 y + 5 x\nSubject To\n y <= 4\n p2: 2 x <= 12\n p\"3: 3 y + 2 x <= 18\nEnd";

struct Run {
    code: i32,
    output: String,
    errors: String,
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_inline-lp"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn finish(mut child: Child, input: impl AsRef<[u8]>) -> Run {
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: done.status.code().unwrap(), output: text(done.stdout), errors: text(done.stderr) }
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    finish(start(arguments), input)
}

fn answer(input: impl AsRef<[u8]>) -> Value {
    let run = run(&["solve", "-", "--json"], input);
    assert_eq!(run.code, 0, "{}", run.errors);
    serde_json::from_str(&run.output).unwrap()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

#[test]
fn json_is_exact_and_in_the_models_order() {
    let expected = json!({
        "status": "optimal",
        "objective": "36",
        "variables": {"y": "2", "x": "6"},
        "duals": {"#1": "0", "p2": "3/2", "p\"3": "1"},
    });
    assert_eq!(answer(PLANTS), expected);
    let output = run(&["solve", "-", "--json", "--method", "bland"], PLANTS).output;
    assert_eq!(serde_json::from_str::<Value>(&output).unwrap(), expected);
    assert!(output.find("\"y\"") < output.find("\"x\""));
}

#[test]
fn every_proven_verdict_is_a_success() {
    assert_eq!(answer("min x\nst\n x <= -1\nend"), json!({"status": "infeasible"}));
    assert_eq!(answer("max x\nend"), json!({"status": "unbounded"}));
    assert_eq!(answer("min 2\nend")["objective"], "2");
}

#[test]
fn a_limit_has_its_own_status() {
    let run = run(&["solve", "-", "--json", "--time-limit", "0"], PLANTS);
    assert_eq!(run.code, 3);
    assert_eq!(serde_json::from_str::<Value>(&run.output).unwrap(), json!({"status": "limit"}));
}

/// A knapsack and its optimum, found by trying every choice.
fn knapsack() -> (String, i64) {
    let items: Vec<(i64, i64)> =
        (0..14).map(|k| (1000 + k * k * 37 % 501, 90 + k * 53 % 47)).collect();
    let totals = |choice: u32| {
        let chosen = items.iter().enumerate().filter(|(k, _)| choice >> k & 1 == 1);
        chosen.fold((0, 0), |sum, (_, item)| (sum.0 + item.0, sum.1 + item.1))
    };
    let fitting = (0..1 << items.len()).map(totals).filter(|&(_, weight)| weight <= 700);
    let (mut values, mut weights, mut names) = (String::new(), String::new(), String::new());
    for (k, (value, weight)) in items.iter().enumerate() {
        values += &format!(" + {value} x{k}");
        weights += &format!(" + {weight} x{k}");
        names += &format!(" x{k}");
    }
    (format!("max {values}\nst\n{weights} <= 700\nbinary\n{names}\nend"), fitting.max().unwrap().0)
}

#[test]
fn an_integer_search_that_is_stopped_gives_its_best_and_its_bound() {
    let (text, optimum) = knapsack();
    assert_eq!(answer(&text)["objective"], optimum.to_string());
    assert!(run(&["solve", "-"], &text).output.contains("integer variable held fixed"));
    assert_eq!(run(&["solve", "-", "--node-limit", "0"], &text).code, 3);

    let stopped = run(&["solve", "-", "--json", "--gap", "0.5"], &text);
    let answer: Value = serde_json::from_str(&stopped.output).unwrap();
    let number = |key: &str| answer[key].as_str().unwrap().parse::<lp_core::Rational>().unwrap();
    assert_eq!((stopped.code, &answer["status"]), (3, &json!("limit")));
    assert!(number("objective") <= optimum && number("bound") >= optimum);
    assert_eq!(answer["variables"].as_object().unwrap().len(), 14);
    assert!(run(&["solve", "-", "--gap", "0.5"], &text).output.contains("not proven optimal"));
}

#[test]
fn the_report_is_exact_where_that_can_be_read() {
    let expected = "\
status: optimal
objective: 36

variable  value
y             2
x             6

constraint  activity  slack  dual
#1                 2      2     0
p2                12      0   3/2
p\"3               18      0     1
";
    assert_eq!(run(&["solve", "-"], PLANTS).output, expected);
    for (coefficient, shown) in [
        ("4", "objective: 1/4 (0.25)\n"),
        ("3", "objective: 1/3 (~0.3333333333)\n"),
        ("3e400", "objective: ~3.333333333e-401\n"),
        ("1e-400", "objective: 1e400\n"),
    ] {
        let output = run(&["solve", "-"], format!("max x\nst\n {coefficient} x <= 1\nend")).output;
        assert!(output.contains(shown), "{output}");
        assert_eq!(output.contains("--json"), shown.contains('~'));
    }
}

#[test]
fn warnings_and_errors_go_to_standard_error() {
    let warned = run(&["solve", "-", "--json"], "min x\nbounds\n y <= 1\nend");
    assert!(warned.errors.starts_with("warning: standard input: line 3, column 2: `y`"));
    assert!(warned.output.starts_with('{'));

    let refused = run(&["solve", "-", "--json"], "min x\nst\n x >= y\nend");
    assert_eq!((refused.code, &*refused.output), (1, ""));
    assert!(refused.errors.starts_with("error: standard input: line 3, column 7: "));

    let missing = run(&["solve", "no such file.lp"], "");
    assert_eq!(missing.code, 1);
    assert!(missing.errors.starts_with("error: no such file.lp: "));
}

#[test]
fn wrong_usage_has_status_2() {
    for arguments in [
        "",
        "solve",
        "solve - --method fast",
        "solve - --time-limit -1",
        "solve - --time-limit NaN",
        "solve - --time-limit 1e300",
        "solve - --node-limit -1",
        "solve - --gap -0.1",
        "solve - --gap inf",
        "convert - -",
        "convert - model.txt",
    ] {
        let run = run(&arguments.split_whitespace().collect::<Vec<_>>(), PLANTS);
        assert_eq!((run.code, &*run.output), (2, ""), "{arguments}");
    }
}

#[test]
fn gzip_is_read_whole_or_refused() {
    let (first, second) = PLANTS.split_at(20);
    assert_eq!(answer([gzip(first), gzip(second)].concat())["objective"], "36");

    let mut packed = gzip(PLANTS);
    for length in [2, 20, packed.len() - 1] {
        let run = run(&["solve", "-"], &packed[..length]);
        assert!(run.code == 1 && run.errors.contains("cut short"), "{}", run.errors);
    }
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    assert!(run(&["solve", "-"], packed).errors.contains("damaged"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for arguments in [&["solve", "-"][..], &["convert", "-", "-", "--to", "mps"]] {
        let mut child = start(arguments);
        drop((child.stdout.take(), child.stderr.take()));
        assert_eq!(finish(child, "min x\nbounds\n y <= 1\nend").code, 0);
    }
}

#[test]
fn convert_chooses_the_format_by_the_ending() {
    for (name, start) in [("a.lp", &b"Maximize"[..]), ("a.mps", b"NAME"), ("a.mps.gz", b"\x1f\x8b")]
    {
        let path = scratch(name);
        assert_eq!(run(&["convert", "-", path.to_str().unwrap()], PLANTS).code, 0);
        let bytes = fs::read(path).unwrap();
        assert!(bytes.starts_with(start));
        assert_eq!(answer(bytes)["objective"], "36");
    }
}

#[test]
fn convert_tells_what_it_rounded() {
    let costs: String = (1..=7).map(|index| format!(" + 1/3 x{index}")).collect();
    let text = format!("min {costs}\nst\n x1 >= 1\nend");
    let brief = run(&["convert", "-", "-", "--to", "lp"], &text).errors;
    assert!(brief.starts_with("warning: in the cost of `x1`, `1/3` is rounded to 0.3333"));
    assert!(brief.ends_with("note: and 2 more; --verbose lists them all\n"));
    let full = run(&["convert", "-", "-", "--to", "lp", "--verbose"], &text).errors;
    assert_eq!(full.lines().count(), 7);
}

#[test]
fn a_failed_convert_leaves_the_old_file() {
    let path = scratch("kept.lp");
    fs::write(&path, "old").unwrap();
    assert_eq!(run(&["convert", "-", path.to_str().unwrap()], "min x +").code, 1);
    assert_eq!(fs::read_to_string(path).unwrap(), "old");
}

fn answer_with(flag: &str, input: &str) -> Value {
    serde_json::from_str(&run(&["solve", "-", flag, "--json"], input).output).unwrap()
}

#[test]
fn explain_names_the_conflict_or_the_direction() {
    let infeasible = "Minimize\n x\nSubject To\n spare: x <= 9\n low: x + y <= -2\nEnd";
    let report = run(&["solve", "-", "--explain"], infeasible).output;
    assert!(report.contains("low: x + y <= -2\n    x >= 0 (the default bound)\n"), "{report}");
    let conflict = json!({
        "constraints": ["low"], "lower_bounds": ["x", "y"], "upper_bounds": [],
        "shortfall": "2", "irreducible": true,
    });
    assert_eq!(answer_with("--explain", infeasible)["conflict"], conflict);

    let unbounded = "Minimize\n x\nSubject To\n x <= 9\nBounds\n x free\nEnd";
    assert_eq!(answer_with("--explain", unbounded)["direction"], json!({"x": "-1"}));
}

#[test]
fn ranges_are_those_of_the_textbook() {
    let json = answer_with("--ranges", PLANTS);
    assert_eq!(json["cost_ranges"], json!({"y": ["0", "15/2"], "x": ["2", null]}));
    assert_eq!((&json["rhs_ranges"]["p2"], &json["unique"]), (&json!(["6", "18"]), &json!(true)));
    assert!(run(&["solve", "-", "--ranges"], PLANTS).output.contains("The optimum is unique."));

    let integer = run(&["solve", "-", "--ranges"], PLANTS.replace("End", "General\n x\nEnd"));
    assert!(
        integer.code == 0 && integer.errors.contains("--ranges is left out"),
        "{}",
        integer.errors
    );
}

#[test]
fn steps_come_before_the_report() {
    let output = run(&["solve", "-", "--steps"], PLANTS).output;
    let (steps, report) = output.split_once("status: ").unwrap();
    assert!(
        steps.contains("[1]")
            && steps.contains("phase 2: y enters, #1 leaves")
            && steps.ends_with("optimal\n\n"),
        "{steps}"
    );
    assert!(report.starts_with("optimal\nobjective: 36"));
    assert_eq!(run(&["solve", "-", "--steps", "--json"], PLANTS).code, 2);
}

#[test]
fn gzip_may_be_padded_with_zeros_but_nothing_else() {
    for length in [1, 512, 100_000] {
        assert_eq!(answer([gzip(PLANTS), vec![0; length]].concat())["objective"], "36");
    }
    let run = run(&["solve", "-"], [gzip(PLANTS), vec![0; 9], vec![7; 20]].concat());
    assert!(run.code == 1 && run.errors.contains("damaged"), "{}", run.errors);
}

#[cfg(unix)]
#[test]
fn converting_to_standard_output_keeps_a_log() {
    let path = scratch("appended.log");
    fs::write(&path, "earlier\n").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_inline-lp"));
    command.args(["convert", "-", "/dev/stdout", "--to", "lp"]).stdin(Stdio::piped());
    command.stdout(fs::File::options().append(true).open(&path).unwrap());
    assert_eq!(finish(command.spawn().unwrap(), "max x\nst\n x <= 1\nend").code, 0);
    assert!(fs::read_to_string(path).unwrap().starts_with("earlier\nMaximize"));
}

#[test]
fn no_name_steers_the_terminal() {
    let name = "a\u{9b}\u{7f}\u{202e}\u{2066}z";
    let optimal = format!("max {name}\nst\n {name}: {name} <= 1\nbounds\n {name}2 <= 1\nend");
    let infeasible = optimal.replacen("<= 1", "<= -1", 1);
    let unbounded = optimal.replacen("<= 1", ">= 1", 1);
    for text in [&optimal, &infeasible, &unbounded, &format!("min x {name}")] {
        for arguments in [
            "solve - --explain --ranges --steps",
            "solve - --explain --ranges --json",
            "convert - - --to lp",
            &format!("solve {name}"),
        ] {
            let run = run(&arguments.split(' ').collect::<Vec<_>>(), text);
            let printed = run.output + &run.errors;
            assert!(printed.contains("202e"), "{printed}");
            assert!(!printed.contains(['\u{9b}', '\u{7f}', '\u{202e}', '\u{2066}']), "{printed}");
        }
    }
    assert_eq!(answer(&optimal)["variables"][name], "1");
}

#[test]
fn the_closest_plan_lists_its_misses() {
    let short = "Minimize\n x\nSubject To\n need: x >= 7\n fine: x >= 1\nBounds\n x <= 4\nEnd";
    let answer: Value =
        serde_json::from_str(&run(&["solve", "-", "--closest", "--json"], short).output).unwrap();
    assert_eq!(
        [&answer["objective"], &answer["total_miss"], &answer["misses"]],
        [&json!("4"), &json!("3"), &json!({"need": "3"})]
    );
    let report = run(&["solve", "-", "--closest"], short).output;
    assert!(
        report.contains("total miss: 3\n\nconstraint  missed by\nneed                3\n"),
        "{report}"
    );
}

#[test]
fn the_best_solutions_are_listed_until_there_are_no_more_or_time_is_up() {
    let bag = "Maximize\n 5 x + 8 y\nSubject To\n 4 x + 7 y <= 11\nGeneral\n x y\nEnd";
    for (count, expected) in [("2", &["13", "10"][..]), ("9", &["13", "10", "8", "5", "0"])] {
        let answer: Value =
            serde_json::from_str(&run(&["solve", "-", "--solutions", count, "--json"], bag).output)
                .unwrap();
        let solutions = answer["solutions"].as_array().unwrap();
        assert_eq!(
            solutions.iter().map(|one| one["objective"].as_str().unwrap()).collect::<Vec<_>>(),
            expected
        );
        assert_eq!(solutions[1]["variables"], json!({"x": "2", "y": "0"}));
    }
    assert!(
        run(&["solve", "-", "--solutions", "2"], bag)
            .output
            .contains("solution 2\nobjective: 10\n")
    );
    assert_eq!(run(&["solve", "-", "--solutions", "0"], bag).code, 2);
    let endless = "Minimize\n x\nGeneral\n x\nEnd";
    assert_eq!(
        run(&["solve", "-", "--solutions", "999999999999", "--time-limit", "0.2"], endless).code,
        3
    );
}
