//! Files written by version 0.1.0 keep their meaning. Add samples here, and never rewrite one.
//!
//! Each was written from
//! `maximize 3 n + 0.1 y - z + 2 open + 5` with `n` an integer, `y` free, `z` in `-2..=1/3` and
//! `open` binary, subject to `cap: 1/3 n + open <= 2.5` and `band: -1 <= y - z <= 4`.

use crate::algebra;

const OBJECTIVE: &str = "var n: integer; var y: free; var z in -2..; var open: binary; \
                         var constant in 1..=1; maximize 3 n + 0.1 y - z + 2 open + 5 constant;";

#[test]
fn an_lp_file() {
    let rows =
        "cap: n + 3 open <= 7.5; band: y - z >= -1; band_upper: y - z <= 4; z_bound: 3 z <= 1;";
    assert_eq!(algebra(include_str!("samples/0.1.0.lp")), format!("{OBJECTIVE} subject to {rows}"));
}

#[test]
fn an_mps_file_in_each_layout() {
    let rows = "cap: n + 3 open <= 7.5; band: -1 <= y - z <= 4; z_bound: 3 z <= 1;";
    let expected = format!("{OBJECTIVE} subject to {rows}");
    assert_eq!(
        algebra(include_str!("samples/0.1.0-free.mps")),
        expected.replace("cap", "capacity[1]")
    );
    assert_eq!(algebra(include_str!("samples/0.1.0-fixed.mps")), expected);
}
