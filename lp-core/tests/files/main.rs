//! Reading and writing model files.

mod constructs;
mod encodings;
mod faults;
mod hand_typed;
mod lp;
mod mps;
mod mutations;
mod other_tools;
mod round_trip;
mod saved;
mod tool_names;
mod writing;

use lp_core::{Loaded, Model};

#[track_caller]
fn load(text: &str) -> Loaded {
    Model::read(text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The model in the macro's language, on one line.
fn one_line(model: &Model) -> String {
    model.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The algebra of a file that must read without a warning.
#[track_caller]
fn algebra(text: &str) -> String {
    let loaded = load(text);
    assert_eq!(loaded.warnings, []);
    one_line(&loaded.model)
}

/// The algebra of a file that must give one warning, on this line and with these words.
#[track_caller]
fn algebra_with_warning(text: &str, line: usize, words: &str) -> String {
    let loaded = load(text);
    let [warning] = &loaded.warnings[..] else { panic!("{:?}", loaded.warnings) };
    assert!(warning.line == line && warning.cause.contains(words), "{warning}");
    one_line(&loaded.model)
}

#[track_caller]
fn optimum(model: &Model) -> String {
    model.solve().unwrap().objective().to_string()
}

/// A fixed MPS file with every section.
const MPS: &str = "\
* A comment
NAME          SAMPLE
OBJSENSE
    MAX
ROWS
 N  gain
 L  café
 G  floor
COLUMNS
    M1        'MARKER'                 'INTORG'
    n         gain               3.0   café                2.
    M2        'MARKER'                 'INTEND'
    y         gain               0.1   floor                1
RHS
    RHS       café                 7   gain                -5
RANGES
    RNG       floor              2.5
BOUNDS
 UP BND       n                    9
 MI BND       y
ENDATA
";

/// The same model as an LP file.
const LP: &str = "\
\\ A comment
Maximize
 gain: 3 n + 0.1 y + 5
Subject To
 café: 2 n <= 7
 floor: 0 <= y <= 2.5
Bounds
 n <= 9
 y free
General
 n
End
";

const ALGEBRA: &str = "var n: integer in 0..=9; var y: free; maximize 3 n + 0.1 y + 5; \
                       subject to café: 2 n <= 7; floor: 0 <= y <= 2.5;";
