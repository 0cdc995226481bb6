//! Each mistake gives one error, on the token at fault. `TRYBUILD=overwrite` rewrites the answers.

#[test]
fn mistakes_do_not_compile() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
