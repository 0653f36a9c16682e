//! What the command says about computed floats, and the flags that shorten or limit its work.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const BOILER: &str = "Minimize\n 500 boiler + extra\nSubject To\n heat: sun + extra >= 0.30000000000000004\n \
                      link: extra - 10 boiler <= 0\nBounds\n sun <= 0.3\nBinaries\n boiler\nEnd";
const MIX: &str = "Maximize\n 5 batch\nSubject To\n sand - 0.6666666666666666 batch = 0\n \
                   lime - 0.3333333333333333 batch = 0\n sand + lime - batch = 0\n sand <= 40\nEnd";
const SHORT: &str = "Minimize\n x\nSubject To\n x >= 0.30000000000000004\n x <= 0.3\nEnd";
const CLEAN: &str =
    "Maximize\n 2 made + idle\nSubject To\n tight: made + idle <= 3\n loose: made <= 5\nEnd";

/// The exit status, standard output and standard error.
fn solve(model: &str, flags: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_inline-lp"));
    command.args(["solve", "-"]).args(flags);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(model.as_bytes());
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
}

fn answer(model: &str, flags: &[&str]) -> Value {
    serde_json::from_str(&solve(model, &[flags, &["--json"]].concat()).1).unwrap()
}

#[test]
fn a_tolerance_mends_the_answer_and_the_violation_is_told() {
    let mended = answer(BOILER, &["--tolerance", "1e-9"]);
    assert_eq!(
        (&mended["objective"], &mended["violation"]),
        (&json!("0"), &json!("1/25000000000000000"))
    );
    assert!(solve(BOILER, &["--tolerance", "1e-9"]).1.contains("\nviolation: 4e-17\n"));
    assert_eq!(answer(CLEAN, &["--tolerance", "1e-9"])["violation"], "0");
    assert_eq!(solve(MIX, &["--tolerance", "1e-9"]).2, "");
}

#[test]
fn a_tolerance_that_makes_no_sense_is_wrong_usage() {
    for (size, cause) in
        [("-1e-9", "negative"), ("NaN", "a number"), ("inf", "a number"), ("5", "far more")]
    {
        let (code, _, errors) = solve(CLEAN, &["--tolerance", size]);
        assert!(code == 2 && errors.contains(cause), "{errors}");
    }
}

#[test]
fn infeasibility_by_rounding_names_its_mend_unasked() {
    let (text, json) = (solve(SHORT, &[]).1, answer(SHORT, &[]));
    for said in [&text, json["warning"].as_str().unwrap()] {
        assert!(said.contains("float rounding") && said.contains("--tolerance 1e-9"), "{said}");
    }
    assert_eq!(json["mending_tolerance"], "1/1000000000");
    assert_eq!(answer(&SHORT.replace("<= 0.3", "<= 0.2"), &[]), json!({"status": "infeasible"}));
}

#[test]
fn huge_duals_draw_a_warning_unasked() {
    for flags in [&[][..], &["--json"]] {
        let (code, _, errors) = solve(MIX, flags);
        assert!(code == 0 && errors.starts_with("warning:") && errors.contains("--tolerance"));
        assert_eq!(solve(CLEAN, flags).2, "");
    }
    assert!(answer(MIX, &[])["warning"].as_str().unwrap().contains("rounding"));
}

#[test]
fn explain_tells_whether_the_optimum_depends_on_rounding() {
    for (model, depends) in [(BOILER, true), (MIX, true), (CLEAN, false)] {
        assert_eq!(answer(model, &["--explain"])["depends_on_rounding"], depends);
        assert_eq!(
            solve(model, &["--explain"]).1.contains("objective depends on rounding"),
            depends
        );
        assert!(answer(model, &[]).get("depends_on_rounding").is_none());
    }
}

#[test]
fn non_zeros_leaves_out_values_and_duals_of_zero() {
    let short = answer(CLEAN, &["--non-zeros"]);
    assert_eq!(
        (&short["variables"], &short["duals"]),
        (&json!({"made": "3"}), &json!({"tight": "2"}))
    );
    let text = solve(CLEAN, &["--non-zeros"]).1;
    assert!(
        text.contains("made")
            && text.contains("tight")
            && !text.contains("idle")
            && !text.contains("loose")
    );
}

#[test]
fn the_time_limit_ends_the_search_for_a_conflict() {
    // One row shows at once that there is no solution. Without it, the rest is a hard market split.
    let mut model = "Minimize\n 0 y\nSubject To\n odd: 2 y + 2 z = 1\n".to_owned();
    let mut seed = 1_u64;
    for _ in 0..7 {
        for item in 0..60 {
            seed = seed * 48_271 % 2_147_483_647;
            model += &format!(" + {} x{item}", seed % 100);
        }
        model += " = 1500\n";
    }
    let items: String = (0..60).map(|item| format!(" x{item}")).collect();
    let cut_short =
        answer(&format!("{model}Binaries\n y z{items}\nEnd"), &["--explain", "--time-limit", "1"]);
    assert_eq!(cut_short["conflict"]["irreducible"], false);
}
