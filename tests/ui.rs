//! Compile errors. `TRYBUILD=overwrite cargo test --test ui` records new messages.

#[test]
fn mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
