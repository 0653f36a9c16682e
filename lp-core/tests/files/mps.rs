//! What an MPS file means.

use crate::{algebra, algebra_with_warning, load, optimum};

/// One column `x` of cost 1 in the row `r` of this type, followed by `rest` from line 7.
fn model(row_type: &str, rest: &str) -> String {
    format!("NAME\nROWS\n N cost\n {row_type} r\nCOLUMNS\n x cost 1 r 1\n{rest}\nENDATA")
}

#[test]
fn objective_sense_in_every_spelling() {
    for header in ["OBJSENSE MAX", "OBJSENSE\n    MAXIMIZE", "OBJSENSE\nmax", "OBJSENS\n MAX"] {
        let text = format!("{header}\n{}", model("L", "RHS\n rhs r 4"));
        assert_eq!(algebra(&text), "maximize x; subject to r: x <= 4;");
    }
}

#[test]
fn the_sense_comment_of_pulp_counts_unless_objsense_is_there() {
    let text = format!("*SENSE:Maximize\n{}", model("L", ""));
    assert!(algebra_with_warning(&text, 1, "maximisation").starts_with("maximize"));
    assert!(algebra(&format!("OBJSENSE MIN\n{text}")).starts_with("minimize"));
}

#[test]
fn the_objectives_right_side_is_minus_its_constant() {
    let text = model("G", "RHS\n rhs cost 2.5");
    assert_eq!(algebra(&text), "minimize x - 2.5; subject to r: x >= 0;");
    let from_glpk = format!("* Format:     Free MPS\n{text}");
    assert_eq!(algebra_with_warning(&from_glpk, 9, "GLPK"), algebra(&text));
}

#[test]
fn ranges_on_each_row_type() {
    for (row_type, range, expected) in [
        ("E", "2", "4 <= x <= 6"),
        ("E", "-3", "1 <= x <= 4"),
        ("E", "0", "x == 4"),
        ("L", "1", "3 <= x <= 4"),
        ("L", "-1", "3 <= x <= 4"),
        ("G", "5", "4 <= x <= 9"),
        ("G", "-5", "4 <= x <= 9"),
        ("E", "1e30", "x >= 4"),
        ("E", "-1e30", "x <= 4"),
    ] {
        // The order of these two sections is free.
        let text = model(row_type, &format!("RANGES\n rng r {range}\nRHS\n rhs r 4"));
        assert_eq!(algebra(&text), format!("minimize x; subject to r: {expected};"));
    }
}

#[test]
fn every_bound_type() {
    for (bounds, expected) in [
        ("UP b x 4", " in 0..=4"),
        ("UP x 4", " in 0..=4"),
        ("LO b x -4", " in -4.."),
        ("FX b x 1.5", " in 1.5..=1.5"),
        ("FR b x", ": free"),
        ("FR x", ": free"),
        ("FR b x 0", ": free"),
        ("MI b x\n UP b x -3", " in ..=-3"),
        ("LO b x 1\n PL b x", " in 1.."),
        ("BV b x", ": binary"),
        ("BV x 1", ": binary"),
        ("LI b x 2", ": integer in 2.."),
        ("UI b x 7", ": integer in 0..=7"),
        ("UP b x -2\n LO b x -5", " in -5..=-2"),
        ("LO b x 0\n UP b x -2", " in 0..=-2"),
        ("LO b x -1e30\n UP b x 1E+31", ": free"),
        ("LO b x -Infinity\n UP b x +inf", ": free"),
    ] {
        let found = algebra(&model("G", &format!("BOUNDS\n {bounds}")));
        assert!(found.starts_with(&format!("var x{expected};")), "{bounds}: {found}");
    }
}

#[test]
fn a_bound_just_below_1e30_is_finite() {
    let nines = "9".repeat(30);
    let text = model("L", &format!("BOUNDS\n LO b x -{nines}"));
    assert_eq!(optimum(&load(&text).model), format!("-{nines}"));
}

#[test]
fn a_negative_upper_bound_removes_the_default_lower_one() {
    let found = algebra_with_warning(&model("G", "BOUNDS\n UP b x -2"), 8, "minus infinity");
    assert!(found.starts_with("var x in ..=-2;"));
}

#[test]
fn a_repeated_bound_is_pointed_out() {
    let found = algebra_with_warning(&model("G", "BOUNDS\n UP b x 2\n UP b x 3"), 9, "twice");
    assert!(found.starts_with("var x in 0..=3;"));
}

#[test]
fn marked_columns_are_binary_until_they_get_a_bound() {
    let text = "ROWS\n N c\nCOLUMNS\n m 'MARKER' 'INTORG'\n a c 1\n b c 1\n d c 1\n \
                m 'MARKER' 'INTEND'\n e c 1\nBOUNDS\n LO B b 0\n PL B d\nENDATA";
    let expected = "var a: binary; var b: integer; var d: integer; var e; minimize a + b + d + e;";
    assert_eq!(algebra(text), expected);
}

#[test]
fn numbers_are_exact_in_every_spelling() {
    for (number, expected) in [
        ("0.1", "1/10"),
        ("+.5", "1/2"),
        ("3.", "3"),
        ("1.5D3", "1500"),
        ("25d-2", "1/4"),
        ("1E+02", "100"),
        ("2/3", "2/3"),
        ("1.00000000000000000001", "100000000000000000001/100000000000000000000"),
    ] {
        assert_eq!(optimum(&load(&model("G", &format!("RHS\n r {number}"))).model), expected);
    }
}

#[test]
fn fixed_columns_allow_blanks_in_names_and_blank_names() {
    let text = "\
NAME          WITH BLANKS
ROWS
 N  COST
 G  ROW 1      $ a comment
COLUMNS
    MY X      COST               2.0                                    SERIAL01
              ROW 1              1.0   $ the column goes on
RHS
              ROW 1              4.0
BOUNDS
 UP           MY X               9.0
ENDATA";
    assert_eq!(algebra(text), "var MY X in 0..=9; minimize 2 MY X; subject to ROW 1: MY X >= 4;");
}

#[test]
fn names_may_look_like_keywords_numbers_and_comments() {
    let text = "ROWS\n N ROWS\n G 1\n G $r\nCOLUMNS\nRHS ROWS 1 1 1\n ENDATA ROWS 2 $r 1 $ remark\n \
                $x 1 1\n *y 1 1\nRHS\nRHS 1 3 $r 4 $remark\nENDATA";
    let expected = "minimize RHS + 2 ENDATA; subject to 1: RHS + $x + *y >= 3; $r: ENDATA >= 4;";
    assert_eq!(algebra(text), expected);
}

#[test]
fn the_first_or_the_named_n_row_is_the_objective() {
    let rest = "ROWS\n N a\n N b\nCOLUMNS\n x a 2 b 3\nRHS\n rhs b 1\nENDATA";
    assert_eq!(algebra_with_warning(rest, 3, "`b` is left out"), "minimize 2 x;");
    let named = format!("OBJNAME b\n{rest}");
    assert_eq!(algebra_with_warning(&named, 3, "`a` is left out"), "minimize 3 x - 1;");
}

#[test]
fn only_the_first_vector_counts() {
    let text = model("G", "RHS\n first r 1\n second r 2");
    assert_eq!(algebra_with_warning(&text, 9, "`second`"), "minimize x; subject to r: x >= 1;");
}

#[test]
fn a_column_may_come_in_pieces_and_lazy_rows_count() {
    let text = "ROWS\n N c\nLAZYCONS\n L r\nCOLUMNS\n x c 1\n y r 2\n x r 3\nSOS\nENDATA";
    assert_eq!(algebra(text), "minimize x; subject to r: 2 y + 3 x <= 0;");
}

#[test]
fn text_after_the_end_is_pointed_out() {
    let text = model("G", "") + "\nIMPORTANCES\nx 2";
    assert_eq!(algebra_with_warning(&text, 9, "after ENDATA"), "minimize x; subject to r: x >= 0;");
}
