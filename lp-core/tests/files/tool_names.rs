//! Gurobi and SCIP write any name as it is, where a person would mean algebra.

use lp_core::Model;

use crate::{algebra, algebra_with_warning, load, one_line, optimum};

const GUROBI: &str =
    "\\ Model m\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n";
const SCIP: &str = "\\ SCIP STATISTICS\n\\   Problem name     : m\n";

const NAMES: &str = "x-1 a+b f[A->B] age[<5] g[a=b] h[>=3] a*b a^2 a<b a>=3 A->B x] [k] q- é-1 \
                     x(1-2) x{1-2} w[a]-b a\\b end-1 min-cost st-2 bin-3 free-4 inf-5 a-b/c x-1e5";
const NAMES_LIKE_TERMS: &str = "2nd 2024-01-05 .5x -neg +pos 1e5x 3-a";

/// Minimises `2 v + 3 y` over `2 v + y >= 7`, so `v` is 7/2, or 4 at a cost of 8 if it is whole.
fn as_gurobi_writes(name: &str, lists: &str) -> String {
    format!(
        "Minimize\n  2 {name} + 3 y\nSubject To\n c: 2 {name} + y >= 7\n d: {name}\n   - y >= 1\n\
         Bounds\n{lists}End\n"
    )
}

fn as_scip_writes(name: &str, lists: &str) -> String {
    format!(
        "Minimize\n Obj: +2 {name} +3 y\nSubject to\n c: +2 {name} +1 y >= +7\n \
         d: -1 y +1 {name} >= +1\nBounds\n{lists}End\n"
    )
}

fn variables(model: &Model) -> Vec<String> {
    model.variables().map(|(_, name)| name).collect()
}

#[test]
fn the_dashed_names_of_gurobi() {
    let text = format!("{GUROBI}Minimize\n  2 x-1 + 3 x-2\nSubject To\n d: x-1 + x-2 >= 4\nEnd");
    assert_eq!(algebra(&text), "minimize 2 x-1 + 3 x-2; subject to d: x-1 + x-2 >= 4;");
    assert_eq!(optimum(&load(&text).model), "8");
}

#[test]
fn under_a_tools_header_every_word_is_one_name() {
    for name in NAMES.split(' ').chain(NAMES_LIKE_TERMS.split(' ')) {
        let whole = format!(" 0 <= {name} <= 9\nGenerals\n {name}\n");
        for (lists, expected) in [("", "7"), (&format!(" {name} free\n"), "7"), (&whole, "8")] {
            for text in [
                GUROBI.to_owned() + &as_gurobi_writes(name, lists),
                SCIP.to_owned() + &as_scip_writes(name, lists),
            ] {
                let loaded = load(&text);
                assert_eq!(variables(&loaded.model), [name, "y"], "{text}");
                assert_eq!(optimum(&loaded.model), expected, "{text}");
                let is_doubtful =
                    lists.is_empty() && NAMES_LIKE_TERMS.split(' ').any(|it| it == name);
                assert_eq!(loaded.warnings.len(), usize::from(is_doubtful), "{text}");
            }
        }
    }
    let colon = load(&(SCIP.to_owned() + &as_scip_writes("p:q", "")));
    assert_eq!(variables(&colon.model), ["p:q", "y"]);
}

#[test]
fn a_name_that_is_only_listed_is_no_bound() {
    for list in ["Bounds\n 0 <= a<b <= 5", "Generals\n a<b"] {
        let text = format!("{SCIP}Minimize\n +1 x\nBounds\n x<=4\n{list}\nEnd");
        let found = algebra_with_warning(&text, 8, "`a<b` occurs in neither");
        assert!(found.starts_with("var x in 0..=4; var a<b"), "{found}");
    }
}

#[test]
fn without_a_header_such_a_name_is_never_misread_in_silence() {
    for name in NAMES.split(' ').filter(|name| !name.contains('\\')) {
        for write in [as_gurobi_writes, as_scip_writes] {
            let text = write(name, "");
            match Model::read(text.as_bytes()) {
                Ok(loaded) if variables(&loaded.model) == [name, "y"] => {}
                Ok(loaded) => {
                    let expected = format!("`{name}` is read as algebra");
                    assert!(loaded.warnings.iter().any(|it| it.cause.starts_with(&expected)));
                }
                // The sign that it ends in lacks its term, in the next word.
                Err(_) if name == "q-" => {}
                Err(error) => assert!(error.cause().contains("is read as algebra"), "{error}"),
            }
            // The mend that those messages give.
            let loaded = load(&write(name, &format!(" {name} >= 0\n")));
            assert_eq!(variables(&loaded.model), [name, "y"], "{text}");
        }
    }
}

#[test]
fn an_index_may_hold_a_comparison_and_a_label_anything() {
    let text = "min f[A->B]+age[<5]\nst\n A->B: f[A->B]>=1\n age[<5]: age[<5]>=2\n p:q: x[<=3\nend";
    assert_eq!(
        algebra(text),
        "minimize f[A->B] + age[<5]; subject to A->B: f[A->B] >= 1; age[<5]: age[<5] >= 2; \
         p:q: x[ <= 3;"
    );
}

#[test]
fn typed_algebra_keeps_its_meaning_and_gets_no_warning() {
    for (rows, expected) in [
        ("x-1 >= 0", "x >= 1"),
        ("c: 2x-3y<=4", "c: 2 x - 3 y <= 4"),
        ("c: x + y <= 4\n d: x-y >= 1", "c: x + y <= 4; d: x - y >= 1"),
        ("c: x + y-1 <= 4", "c: x + y <= 5"),
        ("c: x+z <= 4\n d: 2z + y <= 1", "c: x + z <= 4; d: 2 z + y <= 1"),
        ("c: -z + x <= 4\n d: -z + y <= 1", "c: -z + x <= 4; d: -z + y <= 1"),
    ] {
        let found = algebra(&format!("Maximize\n 2 x + y\nSubject To\n {rows}\nEnd"));
        assert_eq!(found, format!("maximize 2 x + y; subject to {expected};"));
    }
    let unspaced = algebra("Maximize\n x+y\nSubject To\n x+y <= 4\n x-y <= 1\nEnd");
    assert_eq!(unspaced, "maximize x + y; subject to x + y <= 4; x - y <= 1;");
}

#[test]
fn algebra_that_was_added_to_a_tools_file_stays_algebra() {
    let file = |row: &str| format!("{GUROBI}Minimize\n  x + y + z-1\nSubject To\n {row}\nEnd");
    for (row, expected) in [("c: 2x-3y<=4", "c: 2 x - 3 y <= 4"), ("c:x + y <= 4", "c: x + y <= 4")]
    {
        let loaded = load(&file(row));
        assert_eq!(variables(&loaded.model), ["x", "y", "z-1"]);
        assert!(one_line(&loaded.model).ends_with(&format!("{expected};")));
    }
    let doubtful = algebra_with_warning(&file("c: x-y <= 4"), 6, "`x-y` is read as algebra");
    assert!(doubtful.ends_with("c: x - y <= 4;"));
}

#[test]
fn a_name_made_of_other_names_is_pointed_out() {
    let body = "Minimize\n  2 x + 3 x-1\nSubject To\n d: x + x-1 >= 4\nEnd";
    let named = format!("{GUROBI}{body}");
    algebra_with_warning(&named, 4, "`x-1` is read as the name");
    assert_eq!(variables(&load(&named).model), ["x", "x-1"]);
    let unnamed = algebra_with_warning(body, 2, "`x-1` is read as algebra");
    assert_eq!(unnamed, "minimize 5 x - 1; subject to d: 2 x >= 5;");
}

#[test]
fn a_number_as_a_name_is_pointed_out() {
    let text = format!("{GUROBI}Minimize\n  12 + y\nSubject To\n c: y + 12 >= 1\nEnd");
    algebra_with_warning(&text, 6, "the name of a variable");
}

#[test]
fn a_problem_may_be_named_before_its_objective() {
    for title in ["Problem diet", "PROB max flow-2", "Problem\n diet", "Problem: a \\ b", "Problem"]
    {
        assert_eq!(algebra(&format!("\\ c\n{title}\nMaximize\n x\nEnd")), "maximize x;");
    }
    assert!(Model::read("Problem p max x\nst\n x <= 1\nend".as_bytes()).is_err());
}

#[test]
fn a_comment_may_run_over_lines_if_it_is_closed() {
    for (rows, expected) in [
        ("\\* a\n y <= 2 *\\", ""),
        ("\\* a\n\\ b\n y <= 2\n*\\ y <= 3", " y <= 3;"),
        // As CPLEX, Gurobi and SCIP read them.
        ("\\* a\n y <= 2", " y <= 2;"),
        ("\\* a\n y <= 2\n\\* b *\\", " y <= 2;"),
        ("\\* a\n y <= 2\n\\ b *\\", " y <= 2;"),
        ("\\* a *\\ y <= 2", ""),
    ] {
        let found = algebra(&format!("\\* one\ntwo *\\\nmax x\nst\n x <= 1\n{rows}\nend"));
        assert_eq!(found, format!("maximize x; subject to x <= 1;{expected}"));
    }
}
