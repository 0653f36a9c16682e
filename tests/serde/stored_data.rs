//! What release 0.1.0 stored, in `stored/`, still opens and is still what is written.

use inline_lp::{Rational, lp};

use crate::{csv_values, exactly};

fn numbers() -> Vec<Rational> {
    let texts = "0 -12 7/3 1/10 18446744073709551617 1234567890123456789012345678901234567890123";
    texts.split(' ').chain(["-1e40/7"]).map(exactly).collect()
}

#[test]
fn stored_numbers_open() {
    let json: Vec<Rational> = serde_json::from_str(include_str!("stored/numbers.json")).unwrap();
    assert_eq!(json, numbers());
    assert_eq!(csv_values(include_str!("stored/numbers.csv")).unwrap(), numbers());
    // This format does not describe itself.
    let bytes = include_bytes!("stored/numbers.postcard");
    assert_eq!(postcard::from_bytes::<Vec<Rational>>(bytes).unwrap(), numbers());
    assert_eq!(postcard::to_allocvec(&numbers()).unwrap(), bytes);
}

#[test]
fn a_solution_is_written_as_it_was_stored() {
    let problem = lp! { var x[i in 0..2]; maximize gain: 2 x[0] + x[1]; c: 3 x[0] <= 7; x[1] <= 1 };
    let s = problem.solve().unwrap();
    let json = serde_json::to_string_pretty(&s).unwrap();
    assert!(json.lines().eq(include_str!("stored/solution.json").lines()), "{json}");
    assert_eq!(postcard::to_allocvec(&s).unwrap(), include_bytes!("stored/solution.postcard"));
}
