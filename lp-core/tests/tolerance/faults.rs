//! Small models whose exact answer is not the one that was meant.

use lp_core::{Change, Format, Model};

use crate::{assert_near, infeasible, optimum, with_tolerance};

pub fn file(name: &str) -> Model {
    let path = format!("{}/tests/tolerance/files/{name}.lp", env!("CARGO_MANIFEST_DIR"));
    Model::read_file(path).unwrap().model
}

#[test]
fn a_tolerance_gives_the_objective_that_was_meant() {
    for (name, meant, digits) in [
        ("switch-forced-on", 0.0, 15),
        ("mix-of-thirds", 300.0, 15),
        ("equal-shares", 4.0 / 3.0, 15),
        ("order-of-thirds", 6.0, 15),
        ("shares-from-f32", 1.2, 7),
    ] {
        let solution = optimum(&with_tolerance(&file(name), 1e-7));
        assert_near(solution.objective(), meant, digits);
        assert!(solution.violation() > 0 && !solution.depends_on_rounding(), "{name}");
        assert_near(solution.violation(), 0.0, digits - 1);
        assert!(solution.to_string().contains("a constraint is missed by"));
    }
}

#[test]
fn the_rounded_row_takes_the_miss_where_there_is_a_choice() {
    let mut model = with_tolerance(&file("switch-forced-on"), 1e-9);
    assert_eq!(optimum(&model).objective(), 0);
    // With a second such row, no single side can mend the model.
    let wind = model.add_variable("wind", 0.0..=0.3);
    model.add_constraint("light", wind.at_least(0.1 + 0.2));
    assert_eq!(optimum(&model).objective(), 0);
}

#[test]
fn without_one_an_infeasible_model_names_the_mend() {
    for (name, mend) in
        [("equal-shares", 1e-9), ("order-of-thirds", 1e-9), ("shares-from-f32", 1e-6)]
    {
        let verdict = infeasible(&file(name));
        assert_eq!(verdict.mending_tolerance().unwrap().to_f64(), mend);
        let advice = format!("`tolerance {mend:e};`");
        for text in [verdict.to_string(), verdict.conflict().to_string()] {
            assert!(text.contains("float rounding") && text.contains(&advice), "{text}");
        }
    }
}

#[test]
fn without_one_a_useless_optimum_depends_on_rounding() {
    let (mix, switch) = (optimum(&file("mix-of-thirds")), optimum(&file("switch-forced-on")));
    assert_eq!(mix.objective(), 0);
    assert!(mix.depends_on_rounding() && mix.has_alarming_duals());
    assert!(mix.to_string().contains("warning") && mix.to_string().contains("tolerance"));
    assert!(switch.objective() > 500 && switch.depends_on_rounding());
    assert_eq!(switch.violation(), 0);
}

#[test]
fn a_file_cannot_hold_the_tolerance() {
    let written = with_tolerance(&file("mix-of-thirds"), 1e-9).write(Format::Lp).unwrap();
    let [change @ Change::Omitted { .. }] = &written.changes[..] else {
        panic!("{:?}", written.changes)
    };
    assert!(change.to_string().contains("tolerance") && !written.is_exact());
}
