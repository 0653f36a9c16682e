//! LP files as people type them are read as meant, or get a warning.

use crate::{algebra, algebra_with_warning, load, optimum};

#[test]
fn any_section_keyword_may_take_a_colon() {
    let model =
        load("Minimize:\n x\nSubject To:\n c: x + y <= 4\nBounds:\n -5 <= x <= 5\nEnd").model;
    assert_eq!(optimum(&model), "-5");
    for keyword in ["s.t.", "st", "such that", "Subject To "] {
        for objective in ["x", ""] {
            for section in [
                "Bounds:\n x >= -5\n y <= 2",
                "Bounds:\n x free",
                "Bound: x free",
                "Bounds :\n -inf <= x <= 1\nGenerals:\n y",
                "Bounds:\nBinary:\n x",
                "General:\n x y",
                "Binaries: x",
                "Integers:\nBounds\n -5 <= x",
                "Semi-continuous:\nSOS:",
            ] {
                let text =
                    format!("Maximize:\n {objective}\n{keyword}:\n x + y <= 4\n{section}\nEnd:");
                assert_eq!(algebra(&text), algebra(&text.replace(':', "")), "{text}");
            }
        }
    }
}

#[test]
fn a_row_may_be_labelled_like_a_section() {
    for (rows, expected) in [
        (" bounds: x >= 1", "bounds: x >= 1"),
        ("bounds: x >= 1", "bounds: x >= 1"),
        (" bounds:\n  x >= 1", "bounds: x >= 1"),
        ("bounds:\n+2 x\n>= 1", "bounds: 2 x >= 1"),
        ("bounds:\nx >= 1\nc: x <= 2", "bounds: x >= 1; c: x <= 2"),
        ("bin:\nx + y >= 1\nend: x <= 2\nst: y <= 3", "bin: x + y >= 1; end: x <= 2; st: y <= 3"),
    ] {
        let found = algebra(&format!("min\nst: x\nSubject To\n{rows}\nEnd"));
        assert_eq!(found, format!("minimize x; subject to {expected};"));
    }
}

#[test]
fn a_label_that_was_probably_meant_as_the_bounds_section_is_pointed_out() {
    for rows in ["Bounds: -5 <= x <= 5", "  Bounds:\n y <= 1\n x >= -5"] {
        algebra_with_warning(&format!("min x\nst\n{rows}\nend"), 3, "label of a constraint");
    }
}

#[test]
fn a_name_that_looks_like_algebra_is_pointed_out() {
    for (sum, names) in [
        ("x - (y + z)", &["(y", "z)"][..]),
        ("a(p + q)", &["a(p", "q)"]),
        ("2(x)", &["(x)"]),
        ("x/2", &["x/2"]),
        ("3x + 2y;", &["y;"]),
        ("|x| + abs(y) + max(x,y)", &["|x|", "abs(y)", "max(x,y)"]),
        ("x,y + x%2", &["x,y", "x%2"]),
        ("x!", &["x!"]),
        ("x÷2 + x⋅y + x³ + ½x + x＋y + x‐y + √x", &["x÷2", "x⋅y", "x³", "½x", "x＋y", "x‐y", "√x"]),
    ] {
        let loaded = load(&format!("max x + y + z\nst\n {sum}= 3\nend"));
        assert_eq!(loaded.warnings.len(), names.len(), "{sum}: {:?}", loaded.warnings);
        for (warning, name) in loaded.warnings.iter().zip(names) {
            assert!(
                warning.cause.starts_with(&format!("`{name}` looks like algebra")),
                "{warning}"
            );
            assert!(warning.line == 3 && loaded.model.find_variable(name).is_some());
        }
    }
}

#[test]
fn the_names_that_tools_write_are_no_algebra() {
    let names =
        "x x(1) x(1,2) x[a/b] x.1 x#1$a ship_('a',_1) ~r_1 R&D fat% max(3) cut(sho _(y ∆t x' é";
    let sum = names.replace(' ', " + ");
    assert_eq!(algebra(&format!("min {sum}\nend")), format!("minimize {sum};"));
}
