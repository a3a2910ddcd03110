//! Compile errors. `TRYBUILD=overwrite cargo test --test ui` records new messages.

#[test]
fn mistakes_are_explained() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
    cases.pass("tests/ui/warned/*.rs");
}
