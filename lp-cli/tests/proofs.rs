//! `solve --proof` and `check`, run as a user runs them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const VANS: &str = "Maximize\n 5 x + 8 y + 1\nSubject To\n 4 x + 7 y <= 30\nGenerals x y\nEnd";

/// An empty folder but for `model.lp`.
fn folder_with(name: &str, model: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("proofs").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("model.lp"), model).unwrap();
    folder
}

/// The exit status, and all that is printed.
fn run(folder: &Path, line: &str) -> (i32, String) {
    let done = Command::new(env!("CARGO_BIN_EXE_inline-lp"))
        .current_dir(folder)
        .args(line.split(' '))
        .output()
        .unwrap();
    (done.status.code().unwrap(), String::from_utf8([done.stdout, done.stderr].concat()).unwrap())
}

#[test]
fn a_proof_is_written_beside_the_usual_report_and_checked() {
    let infeasible = VANS.replace("<= 30", "= 17");
    for (model, verdict) in
        [(VANS, "the optimum is 37."), (&infeasible, "the model has no solution.")]
    {
        let folder = folder_with("written", model);
        for (flags, file) in [("", "p.vipr"), (" --json", "p.vipr.gz")] {
            let plain = run(&folder, &format!("solve model.lp{flags}"));
            assert_eq!(run(&folder, &format!("solve model.lp{flags} --proof {file}")), plain);
            assert_eq!(
                run(&folder, &format!("check model.lp {file}")),
                (0, format!("The proof holds: {verdict}\n"))
            );
        }
        assert!(fs::read(folder.join("p.vipr.gz")).unwrap().starts_with(&[0x1f, 0x8b]));
    }
}

#[test]
fn check_fails_unless_the_proof_holds_and_is_about_the_model() {
    let folder = folder_with("refused", VANS);
    assert_eq!(run(&folder, "solve model.lp --proof p.vipr").0, 0);
    assert_eq!(run(&folder, "solve model.lp --proof wide.vipr --tolerance 1e-6").0, 0);
    assert_eq!(run(&folder, "check model.lp wide.vipr --tolerance 1e-6").0, 0);
    let proof = fs::read_to_string(folder.join("p.vipr")).unwrap();
    fs::write(folder.join("other.lp"), VANS.replace("30", "31")).unwrap();
    fs::write(folder.join("short.vipr"), &proof[..proof.len() - 9]).unwrap();
    fs::write(folder.join("false.vipr"), proof.replace("range 36 36", "range 37 37")).unwrap();
    for (files, cause) in [
        ("other.lp p.vipr", "another model"),
        ("model.lp wide.vipr", "another model"),
        ("model.lp short.vipr", "short.vipr: line "),
        ("model.lp false.vipr", "false.vipr: line "),
        ("model.lp missing.vipr", "missing.vipr: "),
        ("model.lp model.lp", "expected `VER`"),
    ] {
        let (status, printed) = run(&folder, &format!("check {files}"));
        assert!(
            status == 1 && printed.starts_with("error: ") && printed.contains(cause),
            "{printed}"
        );
    }
}

#[test]
fn without_a_proof_an_old_file_stays() {
    let unbounded = VANS.replace("<= 30", ">= 30");
    for (model, flags, expected) in [(unbounded.as_str(), "", 0), (VANS, " --time-limit 0", 3)] {
        let folder = folder_with("kept", model);
        fs::write(folder.join("p.vipr"), "old").unwrap();
        let (status, printed) = run(&folder, &format!("solve model.lp --proof p.vipr{flags}"));
        assert!(status == expected && printed.contains("no proof is written"), "{printed}");
        assert_eq!(fs::read_to_string(folder.join("p.vipr")).unwrap(), "old");
    }
}

#[test]
fn a_proof_that_cannot_be_written_is_a_failure() {
    let folder = folder_with("unwritable", VANS);
    let (path, mut permissions) =
        (folder.join("model.lp"), fs::metadata(folder.join("model.lp")).unwrap().permissions());
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    for file in ["model.lp", "no-folder/p.vipr"] {
        let (status, printed) = run(&folder, &format!("solve model.lp --proof {file}"));
        assert!(status == 1 && printed.contains(&format!("cannot write {file}")), "{printed}");
    }
    assert_eq!(fs::read_to_string(path).unwrap(), VANS);
    assert_eq!(run(&folder, "solve model.lp --proof -").0, 2);
}
