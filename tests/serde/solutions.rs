//! Every kind of solution is serialised, and in one form.

use inline_lp::{lp, lp_const};
use serde_json::{json, to_value};

#[test]
fn a_solution_of_the_compiler_is_stored_like_any_other() {
    macro_rules! both {
        ($($model:tt)*) => { (lp_const! { $($model)* }, lp! { $($model)* }.solve().unwrap()) };
    }
    let (early, late) = both! {
        var x[i in 0..2, j in 0..1];
        let twice[i in 0..2] = 2 x[i, 0];
        maximize gain: sum(twice);
        subject to c[i in 0..1]: 3 x[i, 0] <= 7; x[1, 0] <= 1; for i in 0..2 { x[i, 0] <= 9; }
    };
    assert_eq!(to_value(&early).unwrap()["objective"], "20/3");
    assert_eq!(to_value(&early).unwrap(), to_value(&late).unwrap());
    assert_eq!(to_value(&early.x).unwrap(), json!([[[0, 0], "7/3"], [[1, 0], "1"]]));
    assert_eq!(to_value(&early.c).unwrap(), to_value(&late.c).unwrap());

    let missed = lp_const! { tolerance 1e-6; x <= 1; x >= 1.0000001 };
    assert!(missed.violation() > 0);
    assert_eq!(to_value(&missed).unwrap()["violation"], missed.violation().to_string());
}
