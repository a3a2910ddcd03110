//! The warning about a field that never parses.

use super::{expand, soup};
use crate::automata::Unit;
use crate::automata::parsable::{Primitive, may_parse};
use fastrand::Rng;

fn warning(options: &str, variant: &str) -> Option<String> {
    let output = expand(options, variant).unwrap();
    assert!(!output.contains("compile_error"), "{output}");
    let note = output.split_once("deprecated (note = ")?.1;
    Some(note.split_once("const FIELD_NEVER_PARSES").unwrap().0.to_owned())
}

#[test]
fn each_warning_has_its_cure() {
    for (rule, fields, cure) in [
        (r#""([0-9]+)px""#, "(u32)", "`group = 1`"),
        (r#""(px)(?<n>[0-9]+)""#, "(f32)", r#"`group = \"n\"`"#),
        (r#""'(.)'""#, "(char)", "`group = 1`"),
        (r#""0[xX]([0-9a-f]+)""#, "(u64)", "[2..]"),
        (r#""0b[01]+""#, "(core::primitive::u8)", "[2..]"),
        (r#""%([0-9A-F]{6})""#, "(u32)", "from_str_radix(digits, 16)"),
        (r#""-[0-9]+""#, "(usize)", "such as `i32`"),
        (r#""[1-9][0-9]{3}""#, "(u8)", "such as `i32`"),
        (r#"r"\d+\.\d+""#, "(i64)", "such as `f64`"),
        (r#""yes|on""#, "(bool)", "`|_| true`"),
        (r#""[0-9]+%""#, "(f64)", "put only the value in a group"),
        (r#""([0-9])(:[0-9])?""#, "(u8, Option<u8>)", "the group for field 1"),
        (r#""(a)([0-9])", group = 1"#, "(u8)", "`group = 2`"),
    ] {
        for options in ["", "bytes"] {
            let found = warning(options, &format!("#[regex({rule})] A{fields}"));
            assert!(found.as_ref().is_some_and(|it| it.contains(cure)), "{rule}: {found:?}");
        }
    }
}

#[test]
fn one_match_that_parses_is_enough() {
    for variant in [
        r#"#[regex("(0x)?[0-9a-f]+")] A(u64)"#,
        r#"#[regex("[0-9]{40}")] A(u8)"#,
        r#"#[regex("[0-9]+", followed_by = "px")] A(u8)"#,
        r#"#[regex("([0-9]+)px", group = 1)] A(u8)"#,
        r#"#[regex("0x[0-9]+", |_| 0)] A(u8)"#,
        r#"#[regex("[a-z]+")] A(f32)"#,
        r#"#[regex("[é語]+")] A(char)"#,
        r#"#[token("true", ignore(case))] A(bool)"#,
        r#"#[token("-170141183460469231731687303715884105728")] A(i128)"#,
        r#"#[token("340282366920938463463374607431768211455")] A(u128)"#,
        r#"#[token("a")] A(own::u8)"#,
        r#"#[token("a")] A(T)"#,
        r#"#[token("1")] B, #[fallback] A(u8)"#,
    ] {
        assert_eq!([warning("", variant), warning("bytes", variant)], [None, None], "{variant}");
    }
}

#[test]
fn texts_parse_as_they_do_in_the_standard_library() {
    const PARTS: &str = "0 0 1 2 5 7 8 12 25 f + - . e E _ inf inity NaN true false é 語";
    let integer = |is_signed, radix| Primitive::Integer { is_signed, bits: 8, radix };
    for seed in 0..6000 {
        let text = soup(&mut Rng::with_seed(seed), PARTS, 4, "");
        let pattern = regex_syntax::hir::Hir::literal(text.as_bytes());
        for (primitive, parses) in [
            (integer(false, 10), text.parse::<u8>().is_ok()),
            (integer(true, 10), text.parse::<i8>().is_ok()),
            (integer(true, 16), i8::from_str_radix(&text, 16).is_ok()),
            (Primitive::Float, text.parse::<f64>().is_ok()),
            (Primitive::Bool, text.parse::<bool>().is_ok()),
            (Primitive::Char, text.parse::<char>().is_ok()),
        ] {
            let unit = [Unit::Char, Unit::Byte][seed as usize % 2];
            assert_eq!(may_parse(&pattern, unit, primitive), parses, "{text:?} as {primitive:?}");
        }
    }
}

#[test]
fn a_rule_with_radix_is_checked_in_its_base() {
    for (rule, cure) in [
        (r#""0x[0-9a-f]+", radix = 8"#, Some("`radix = 16`")),
        (r#""h([0-9a-f]+)", radix = 16"#, Some("`group = 1`")),
        (r#""1[01]{8}", radix = 2"#, Some("such as `i32`")),
        (r#""-[1-9]", radix = 10"#, Some("such as `i32`")),
        (r#""0[xX]_[a-f]+", radix = 16"#, None),
        (r#""[+]0o1_0", radix = 8"#, None),
        (r#""-0", radix = 10"#, None),
    ] {
        let found = warning("", &format!("#[regex({rule})] A(u8)"));
        assert_eq!(found.is_some(), cure.is_some(), "{rule}: {found:?}");
        assert!(found.zip(cure).is_none_or(|(found, cure)| found.contains(cure)), "{rule}");
    }
}

#[test]
fn held_text_counts_where_it_can_come() {
    let options = r#"states(N), more = ("[0-9]+", push = N)"#;
    let warns = |variants| warning(options, variants).is_some();
    assert!(!warns(r#"#[token(".", state(N), pop)] A(f64)"#));
    assert!(!warns(r#"#[token(";", state(N), consume = false, pop)] A(u8)"#));
    assert!(warns(r#"#[token(";", state(N), pop)] A(u8)"#));
    assert!(warns(r#"#[regex("([.])", group = 1, state(N), pop)] A(f64)"#));
    assert!(warns(r#"#[token(".")] A(f64), #[token(";", state(N))] B"#));
}
