//! Pins the words and the place of every diagnostic. `TRYBUILD=overwrite` records new ones.

#[test]
fn mistakes_are_reported_where_they_are_made() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
