//! A file that is wrong, or asks for more than we solve, is an error with a place and a cause.

use std::io::{self, ErrorKind, Read};

use lp_core::Model;

use crate::{LP, MPS};

/// The fault must be reported where `§` stands.
#[track_caller]
pub(crate) fn assert_fault(marked: &str, cause: &str) {
    let before = &marked[..marked.find('§').unwrap()];
    let line = before.matches('\n').count() + 1;
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    let error = Model::read(marked.replace('§', "").as_bytes()).expect_err(marked);
    assert!(error.cause().contains(cause), "{error}\n{marked}");
    assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}\n{marked}");
    assert!(error.to_string().starts_with(&format!("line {line}, column {column}: ")));
}

fn mps(rest: &str) -> String {
    format!("NAME\nROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n{rest}\nENDATA")
}

fn lp(rest: &str) -> String {
    format!("min x\nst\n{rest}\nend")
}

#[test]
fn what_cannot_be_solved_is_refused_by_name() {
    for (text, cause) in [
        (mps("QUADOBJ\n §x x 2"), "quadratic terms"),
        (mps("QMATRIX\n §x x 2"), "quadratic terms"),
        (mps("QSECTION c\n §x x 2"), "quadratic terms"),
        (mps("QCMATRIX r\n §x x 2"), "quadratic constraints"),
        (mps("ENDATA\nNAME q\n§QUADOBJ\n x x 2"), "quadratic terms"),
        (mps("CSECTION k 0 QUAD\n §x"), "conic"),
        (mps(" S1 s 'MARKER' §'SOSORG'"), "SOS"),
        (mps("INDICATORS\n §IF r x 1"), "indicator"),
        ("min x + §[ x^2 ] / 2\nend".into(), "quadratic"),
        ("min x §^ 2\nend".into(), "quadratic"),
        ("min §multi-objectives\nend".into(), "multiple objectives"),
        (lp("q: §[ x * y ] <= 1"), "quadratic"),
        (lp("x §* y <= 1"), "quadratic"),
        (lp("c: b = 1 §-> x <= 1"), "indicator"),
        ("max§: 3x;\nc1: x <= 4;".into(), "lp_solve"),
    ] {
        assert_fault(&text, cause);
    }
}

#[test]
fn mistakes_in_mps() {
    for (text, cause) in [
        (mps(" y §s 1"), "`s` is not a row"),
        (mps(" y §r"), "no value"),
        (mps(" §y"), "no row and value"),
        (mps(" y r §1.2.3"), "expected a finite number"),
        (mps(" y r §1,5"), "decimal point"),
        (mps(" y r §NaN"), "expected a finite number"),
        (mps(" y r §inf"), "expected a finite number"),
        (mps(" y r §1/0"), "denominator is zero"),
        (mps(" y r 1 c 1 §r 2"), "too many"),
        (mps(" x §r 2"), "twice in column `x`"),
        (mps(" m 'MARKER' §'INT'"), "no marker"),
        (mps("§BOUND"), "not a section"),
        (mps("§NAME again"), "second model"),
        (mps("RHS\n rhs §s 1"), "not a row"),
        (mps("RHS\n rhs §r"), "no value"),
        (mps("RHS\n rhs r 1 §r 2"), "another value"),
        (mps("RHS\n rhs r §-1e30"), "infinite"),
        (mps("RHS\n r 1e30\nRANGES\n r §1"), "finite right-hand side"),
        (mps("BOUNDS\n §XX b x 1"), "no bound type"),
        (mps("BOUNDS\n UP b §x"), "no value"),
        (mps("BOUNDS\n LO b §x 1e30"), "infinite"),
        ("ROWS\n §X r".into(), "no row type"),
        ("ROWS\n L§".into(), "no name"),
        ("ROWS\n L r\n G §r".into(), "two rows"),
        ("OBJSENSE\n §UP".into(), "MIN or MAX"),
        ("§OBJSENSE\nROWS".into(), "no value"),
        ("OBJSENSE MAX\nOBJSENSE §MIN".into(), "contradicts"),
        ("OBJNAME §o\nROWS\n N c\nCOLUMNS\nENDATA".into(), "no N row"),
        ("NAME\n§ENDATA".into(), "must come after"),
        ("ROWS\n N  A B\nCOLUMNS\n    X         A B     §1.0".into(), "fixed MPS"),
    ] {
        assert_fault(&text, cause);
    }
}

#[test]
fn mistakes_in_lp() {
    for (text, cause) in [
        (lp("x §y <= 1"), "found `y`"),
        (lp("x + §<= 1"), "a number or a variable"),
        (lp("a: x + y\n§b: x <= 1"), "`<=`"),
        (lp("x <= §y"), "a number as the right-hand side"),
        (lp("x <= 2 §y\n - z >= 1"), "new line"),
        (lp("x <= 2 §+ y\n - z >= 1"), "new line"),
        (lp("x <= §1,5"), "decimal point"),
        (lp("§1.2.3 x <= 1"), "expected a finite number"),
        (lp("1 <= x §>= 0"), "both"),
        (lp("x = §inf"), "infinite"),
        (lp("§−x <= 1"), "found `−x`"),
        (lp("x <= 1§;"), "found `;`"),
        (lp("§Maximize y"), "only once"),
        (lp("bounds\n x §5"), "in a bound"),
        (lp("bounds\n §2 x <= 5"), "a variable"),
        (lp("general\n §3"), "a variable"),
        ("min x\n§c1: x >= 1\nend".into(), "`Subject To`"),
        ("min x +\n§Subject To\nend".into(), "a number or a variable"),
    ] {
        assert_fault(&text, cause);
    }
}

#[test]
fn a_short_text_cannot_ask_for_a_huge_number() {
    assert_fault(&lp("x <= §1e999999999"), "exponent");
    assert_fault(&mps(" y r §1D-999999999999999999999"), "exponent");
    assert_fault(&lp(&format!("§{} x <= 1", "7".repeat(10_001))), "longer than the limit");
    let terms: String = (1..20).map(|k| format!(" + 1/1{}{k:02} x", "0".repeat(2000))).collect();
    let error = Model::read(lp(&format!("{terms} <= 1")).as_bytes()).unwrap_err();
    assert!(error.cause().contains("too long"), "{error}");
}

#[test]
fn empty_and_unrelated_files_are_no_models() {
    assert_fault("§", "empty");
    assert_fault("* nothing\n\\ here§\n\n", "empty");
    assert_fault("\n§{\"rows\": []}", "neither an MPS file");
    assert_fault("§\u{1b}[2J", "`\\u{1b}[2J`");
}

#[test]
fn a_file_cut_anywhere_is_an_error() {
    for text in [MPS, LP] {
        let bytes = text.trim_end().as_bytes();
        for length in 0..bytes.len() {
            assert!(Model::read(&bytes[..length]).is_err(), "{length} bytes of\n{text}");
        }
    }
    assert_fault("min x\nst\n x >= 1§\n", "cut short");
    assert_fault("ROWS\n N c§\n", "cut short");
}

#[test]
fn a_source_that_fails_is_reported() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::TimedOut.into())
        }
    }
    let error = Model::read(LP.as_bytes().chain(Broken)).unwrap_err();
    assert_eq!((error.io_kind(), error.line()), (Some(ErrorKind::TimedOut), None));

    let error = Model::read_file("no such file.lp").unwrap_err();
    assert_eq!(error.io_kind(), Some(ErrorKind::NotFound));
    assert!(error.to_string().starts_with("no such file.lp: "));
}

#[test]
fn a_message_names_what_was_probably_meant() {
    for (text, cause) in [
        ("§/* Objective function */\nmax: +3 x;\n\nc: +x <= 4;".into(), "lp_solve"),
        ("§// plan\nmax: 3 x; // gain\nc: x <= 4; // cap".into(), "lp_solve"),
        ("§# plan\nmax x\nend".into(), "no comment"),
        ("max x§*3\nend".into(), "before the variable"),
        (lp("x §* -0.5 <= 1"), "before the variable"),
        (lp("x §/ 2 <= 1"), "before the variable"),
        (lp("2 §× x <= 1"), "before the variable"),
        (lp("x§**2 <= 1"), "quadratic"),
        (lp("x §≤ 1"), "write `<=`"),
        (lp("x§≥1"), "write `>=`"),
        (lp("x <= 1 §// cap"), "a comment begins"),
        ("max z §= 3x\nend".into(), "`z: 3 x`"),
        (lp("x, §y >= 0"), "a line of its own"),
        (lp("bounds\n x §, y >= 0"), "a line of its own"),
        ("max x\nst\n x <= 4§\n".into(), "without `End`: add that line"),
    ] {
        assert_fault(&text, cause);
    }
    assert_fault("§a\u{9b}\u{202e}", "`a\\u{9b}\\u{202e}`");
}

#[test]
fn many_short_numbers_cannot_ask_for_a_huge_model() {
    let terms = |count: usize, number: &str| -> String {
        (0..count).map(|index| format!(" + {number} x{index}")).collect()
    };
    assert_fault(&lp(&format!("{} + §1e9999 y <= 1", terms(1000, "0e9999"))), "add up");
    let entries: String = (0..500).map(|index| format!(" y{index} r 0D-9999 c 0e9999\n")).collect();
    assert_fault(&mps(&format!("{entries}RHS\n r §1/1e9999")), "add up");
    assert!(Model::read(lp(&format!("{} <= 1", terms(40_000, "0e-308"))).as_bytes()).is_ok());
}
