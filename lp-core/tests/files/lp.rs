//! What an LP file means.

use crate::{algebra, algebra_with_warning, load, optimum};

#[test]
fn constraints_in_every_shape() {
    for (written, expected) in [
        ("3x+2y<=4", "3 x + 2 y <= 4"),
        ("c : 3 * x - - y =< +4", "c: 3 x + y <= 4"),
        ("x\n + y \\ remark\n >\n - 1", "x + y >= -1"),
        ("x => 1\n x < 2\n x == 3", "x >= 1; x <= 2; x == 3"),
        ("a: x >= 1 b: x <= 2", "a: x >= 1; b: x <= 2"),
        ("x + y + 2 x - y = 1", "3 x == 1"),
        ("x + 3 <= 5", "x <= 2"),
        ("2 <= x + y", "x + y >= 2"),
        ("-1 <= x + 1 <= 4", "-2 <= x <= 3"),
        ("4 >= x >= -1", "-1 <= x <= 4"),
        ("empty: >= -1", "empty: 0 >= -1"),
        ("0 >= -1\n x <= 1", "0 >= -1; x <= 1"),
        ("2e1x + 2e + .5e2 e1 <= 1", "20 x + 2 e + 50 e1 <= 1"),
        ("1/3 x <= 1", "1/3 x <= 1"),
        ("1st-shift: x[1,-2] + y(a).b#! <= 1", "1st-shift: x[1,-2] + y(a).b#! <= 1"),
    ] {
        let found = algebra(&format!("min x\nst\n {written}\nend"));
        assert_eq!(found, format!("minimize x; subject to {expected};"));
    }
}

#[test]
fn objectives_in_every_shape() {
    for (written, expected) in [
        ("Maximise\n gain: x + 5", "maximize x + 5"),
        ("minimum -2 + x + x", "minimize 2 x - 2"),
        ("max: x", "maximize x"),
        ("Minimize\n obj:", "minimize 0"),
        ("Minimize", "minimize 0"),
        ("", "minimize 0"),
    ] {
        for keyword in ["Subject To", "such  that", "s.t.", "ST", "Subject To:"] {
            let found = algebra(&format!("{written}\n{keyword}\n x <= 1\nEnd"));
            assert_eq!(found, format!("{expected}; subject to x <= 1;"));
        }
    }
    assert_eq!(algebra("max x st x <= 1 end"), "maximize x; subject to x <= 1;");
}

#[test]
fn bounds_and_kinds() {
    for (written, expected) in [
        ("bounds\n x <= 4", " in 0..=4"),
        ("bounds\n 4 >= x", " in 0..=4"),
        ("bounds\n -1 <= x\n x <= 4", " in -1..=4"),
        ("bounds\n x = 2", " in 2..=2"),
        ("bounds\n -INF <= x <= -1", " in ..=-1"),
        ("bounds\n -1e30 <= x <= +Infinity", ": free"),
        ("bound\n x Free", ": free"),
        ("generals x", ": integer"),
        ("integers\n x\nbounds\n x >= -2", ": integer in -2.."),
        ("binaries\n x\nsemi-continuous\nsos", ": binary"),
        ("bounds\n x = 0\nbin\n x\ngen\nsemi", ": integer in 0..=0"),
    ] {
        assert_eq!(
            algebra(&format!("min x\n{written}\nend")),
            format!("var x{expected}; minimize x;")
        );
    }
}

#[test]
fn names_may_look_like_keywords() {
    let text = "\
Minimize
 min: st + end + bin + free + max
Subject To
 bounds: bin + end >= 1
 gen - st <= 2
 end >= 3
Bounds
 free free
 bin <= 5
General
 bin
 end max
End";
    let expected = "var st; var end: integer; var bin: integer in 0..=5; var free: free; \
                    var max: integer; var gen; minimize st + end + bin + free + max; \
                    subject to bounds: bin + end >= 1; gen - st <= 2; end >= 3;";
    assert_eq!(algebra(text), expected);
}

#[test]
fn a_huge_coefficient_is_finite_and_a_huge_side_is_not() {
    let model = load("max x\nst\n 1e30 x <= 5\n x + y <= 1e30\n y >= 2e29\nend").model;
    assert_eq!(optimum(&model), format!("1/2{}", "0".repeat(29)));
    assert!(matches!(
        load("max x\nst\n x <= 1e30\nend").model.solve(),
        Err(lp_core::Error::Unbounded(_))
    ));
}

#[test]
fn doubtful_places_are_pointed_out() {
    for (text, line, words, expected) in [
        (
            "min x\nbounds\n x <= -1\nend",
            3,
            "keeps its lower bound",
            "var x in 0..=-1; minimize x;",
        ),
        ("min x\ngeneral\n xx\nend", 3, "occurs in neither", "var x; var xx: integer; minimize x;"),
        ("min x\nbounds\n x <= 5\nbin\n x\nend", 5, "is binary", "var x: binary; minimize x;"),
        ("min x\n\\* constant term = 5 *\\\nend", 2, "only a comment", "minimize x;"),
        ("min x\nend\nmax y", 3, "after `End`", "minimize x;"),
        ("min x + NaN\nend", 1, "name of a variable", "minimize x + NaN;"),
    ] {
        assert_eq!(algebra_with_warning(text, line, words), expected);
    }
}

#[test]
fn every_row_gets_a_name_of_its_own() {
    let model =
        load("min x\nst\n x >= 1\n #1: x >= 2\n a: x >= 3\n a: x >= 4\n a#4: x >= 5\nend").model;
    let names: Vec<String> = model.constraints().map(|(_, name)| name).collect();
    assert_eq!(names, ["#1'", "#1", "a", "a#4'", "a#4"]);
}

#[test]
fn warnings_are_limited() {
    let names: String = (0..1000).map(|index| format!(" y{index}")).collect();
    let warnings = load(&format!("min x\ngeneral\n{names}\nend")).warnings;
    assert_eq!(warnings.len(), 21);
    assert_eq!(warnings[20].cause, "more warnings are left out");
}
