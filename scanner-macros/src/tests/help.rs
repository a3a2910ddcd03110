//! Each help line fits its mistake, and what it says to write is accepted.

use super::errors;

#[track_caller]
fn assert_leads_on(options: &str, wrong: &str, help: &str, mended: &str) {
    let found = errors(options, wrong);
    assert!(found.len() == 1 && found[0].contains(help), "{found:?}");
    assert_eq!(errors(options, mended), [""; 0]);
}

#[test]
fn empty_patterns() {
    let rule = |rule| format!(r#"#[token("a", state(*))] A, #[{rule}] B"#);
    for (wrong, help, mended) in [
        (
            r#"regex("", consume = false, begin = S)"#,
            "with `priority = -1`",
            r#"regex("(?s:.)", priority = -1, consume = false, begin = S)"#,
        ),
        (
            r#"regex("^", consume = false, begin = S)"#,
            "put `(?s:.)` after it",
            r#"regex("^(?s:.)", consume = false, begin = S)"#,
        ),
        (
            r#"token("", followed_by = "b", begin = S)"#,
            "in place of `followed_by`",
            r#"token("b", consume = false, begin = S)"#,
        ),
        (r#"regex(r"\*?")"#, "only optional parts", r#"regex(r"\*")"#),
        (r#"regex("b*")"#, "`+` in place of `*`", r#"regex("b+")"#),
    ] {
        assert_leads_on("states(S)", &rule(wrong), help, &rule(mended));
    }
}

#[test]
fn look_ahead() {
    for (wrong, help, mended) in [
        ("<!--(?:(?!-->).)*-->", "lazy repeat", r#"#[regex("<!--(?s:.)*?-->")] A"#),
        ("(.(?!-->))+", "to stop before", r#"#[regex("(?s:.)+?", followed_by = "-->")] A"#),
        (r"(?!0)\w+", "narrow what comes after", r#"#[regex(r"[\w--0]\w*")] A"#),
        (r"(?=[a-z])\w+", "narrow what comes after", r#"#[regex(r"[a-z]\w*")] A"#),
        (
            "a(?!b)|c",
            "a rule of its own",
            r#"#[regex("a", not_followed_by = "b")] #[regex("c")] A"#,
        ),
        ("(a+(?=b))", "move it to", r#"#[regex("(a+)", followed_by = "b")] A"#),
    ] {
        assert_leads_on("", &format!("#[regex({wrong:?})] A"), help, mended);
    }
}

#[test]
fn one_name_for_two_groups() {
    assert_leads_on(
        "",
        r#"#[regex("a(?<n>[0-9])|(?<n>[0-9])b")] A { n: u8 }"#,
        "write two rules",
        r#"#[regex("a(?<n>[0-9])")] #[regex("(?<n>[0-9])b")] A { n: u8 }"#,
    );
    for pattern in ["(?&digit)(?&digit)", "(?&pair)", "(?&pair)(?&digit)"] {
        assert_leads_on(
            r#"subpattern(digit = "(?<n>[0-9])", pair = "(?&digit)(?&digit)")"#,
            &format!("#[regex({pattern:?})] A {{ n: u8 }}"),
            "the subpattern `digit`",
            &format!(r#"#[regex("(?<n>[0-9]){pattern}")] A {{ n: u8 }}"#),
        );
    }
}

#[test]
fn an_option_field_whose_group_is_forgotten_or_misspelt() {
    let variant = |rules| format!("{rules} A {{ n: u8, unit: Option<char> }}");
    let (bare, whole) = (r#"#[regex("(?<n>1)")]"#, r#"#[regex("(?<n>2)(?<unit>a)")]"#);
    for wrong in [bare.to_owned(), format!(r#"#[regex("(?<n>1)(?<unti>a)")] {whole}"#)] {
        let mended = variant(format!("{bare} {whole}"));
        assert_leads_on("", &variant(wrong), "no group for the field `unit`", &mended);
    }
}

#[test]
fn a_state_that_only_the_plain_eof_serves() {
    let variants = |eof| format!(r#"#[token("a", begin = S)] A, #[{eof}] End"#);
    assert_leads_on("states(S)", &variants("eof"), "#[eof(state(S))]", &variants("eof(state(S))"));
}

#[test]
fn an_attribute_on_a_state_is_one_error() {
    let variants = r#"#[token("a", state(Initial, S))] A"#;
    for (states, reason) in [("#[cfg(a)] S", "only a doc comment"), ("S, /** a */", "nothing")] {
        let found = errors(&format!("states({states})"), variants);
        assert!(found.len() == 1 && found[0].contains(reason), "{found:?}");
    }
}
