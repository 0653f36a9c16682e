//! Files in the dialects of other tools, and our files in theirs.

use lp_core::{Change, Format, Model};

use crate::{algebra, algebra_with_warning, load, optimum};

#[test]
fn the_level_of_gurobis_lazy_constraints_is_no_coefficient() {
    for (lazy, expected) in
        [("2\n b: x <= 6", "b: x <= 6"), ("2\n x <= 6", "x <= 6"), ("\n 2 x <= 6", "2 x <= 6")]
    {
        let text = format!("max x\nst\n x <= 10\nLazy Constraints {lazy}\nEnd");
        assert_eq!(algebra(&text), format!("maximize x; subject to x <= 10; {expected};"));
    }
}

#[test]
fn the_short_sections_of_cplex() {
    let text = "max x + y + z\nst\n x + y + z <= 2.5\nBins\n x\nInts\n y\nGens\n z\nEnd";
    for text in [text.to_owned(), text.replace("\n ", "\n")] {
        assert!(algebra(&text).starts_with("var x: binary; var y: integer; var z: integer;"));
    }
}

#[test]
fn those_short_words_are_still_names() {
    let text = "Maximize\n bins\nSubject To\n bins: 2\n bins <= 15\n ints\n + bins >= 1\nBounds\n \
                gens free\nGenerals\n ints\n bins\nEnd";
    for text in [text.to_owned(), text.replace("\n ", "\n")] {
        assert_eq!(optimum(&load(&text).model), "7");
    }
}

#[test]
fn free_after_an_upper_bound_keeps_it_as_cbc_means() {
    assert_eq!(algebra("max x\nbounds\nx <= 4\n x Free\nend"), "var x in ..=4; maximize x;");
    let both = algebra_with_warning("max x\nbounds\n x >= 4\n x free\nend", 4, "twice");
    assert_eq!(both, "var x: free; maximize x;");
}

fn mps(rest: &str) -> String {
    format!("ROWS\n N c\n G r\nCOLUMNS\n x c 3 r 1\n{rest}\nENDATA")
}

#[test]
fn a_bound_that_others_take_as_infinite_is_finite_with_a_warning() {
    for (text, line) in [
        ("max x\nbounds\n x <= 1e20\nend".to_owned(), 3),
        ("min x\nbounds\n -9.9e29 <= x\nend".to_owned(), 3),
        ("max x\nst\n 1e25 >= x\nend".to_owned(), 3),
        (mps("BOUNDS\n UP b x 1e20"), 7),
        (mps("RHS\n r -1e20"), 7),
    ] {
        algebra_with_warning(&text, line, "read as finite");
        assert!(load(&text).model.solve().is_ok());
    }
    assert_eq!(load("max 1e25 x\nst\n 1e25 x <= 9.9e19\nend").warnings, []);
}

#[test]
fn the_constant_of_lp_solve_gets_a_warning() {
    let text = format!("*<meta creator='lp_solve v5.5'>\n{}", mps("RHS\n RHS c -2.5 r 4"));
    let found = algebra_with_warning(&text, 8, "lp_solve");
    assert_eq!(found, "minimize 3 x + 2.5; subject to r: x >= 4;");
}

#[test]
fn a_column_may_be_named_only_in_bounds() {
    for (bound, kind) in [
        ("UP b y 5", " in 0..=5"),
        ("UP y 5", " in 0..=5"),
        ("FR b y", ": free"),
        ("BV y 1", ": binary"),
        ("LO b y 1\n UP b y 2", " in 1..=2"),
    ] {
        let found =
            algebra_with_warning(&mps(&format!("BOUNDS\n {bound}")), 7, "`y` is not a column");
        assert!(found.starts_with(&format!("var x; var y{kind};")), "{found}");
    }
}

/// Writes a variable of each name with this cost, and gives the names that the file has instead.
fn renamed(names: &str, cost: i32) -> Vec<String> {
    let mut model = Model::new();
    let terms = names.split(' ').map(|name| cost * model.add_variable(name, 0..));
    let objective: lp_core::Expression = terms.sum();
    model.minimize(objective);
    let written = model.write(Format::Lp).unwrap();
    assert_eq!(load(&written.text).warnings, []);
    let new_name = |change| if let Change::Renamed { to, .. } = change { Some(to) } else { None };
    written.changes.into_iter().filter_map(new_name).collect()
}

#[test]
fn the_keywords_of_other_readers_are_not_written() {
    let reserved = "bins Ints GENS e E e1 E5 ee eel e.1 scenario g.c. cones";
    let expected: Vec<String> = reserved.split(' ').map(|name| format!("_{name}")).collect();
    assert_eq!(renamed(reserved, 2), expected);
    assert!(renamed("energy e_1 e(1) bins2 scenarios", 2).is_empty());

    let bare = load("min e\nst\n e >= 1\nend").model.write(Format::Lp).unwrap();
    assert!(bare.changes[0].to_string().starts_with("CPLEX refuses"));
}

#[test]
fn no_written_name_looks_like_algebra() {
    assert_eq!(renamed("x abs(x) x, abs(k) a(p q)", 1), ["_abs(x)", "_x,", "_a(p", "_q)"]);
}

#[test]
fn no_written_bound_is_infinite_to_other_readers() {
    let model = load("max x + y\nst\n y <= 3e22\nbounds\n x <= 1e20\nend").model;
    for format in [Format::Lp, Format::Mps] {
        let written = model.write(format).unwrap();
        assert!(written.changes.last().unwrap().to_string().contains("must reach 1e20"));
        let again = load(&written.text);
        assert_eq!(again.warnings, []);
        assert_eq!(optimum(&again.model), format!("301{}", "0".repeat(20)));
    }
}
