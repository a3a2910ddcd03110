//! Files of subpatterns, long lists of words, and the limits that dialects count toward.

use super::{errors, expand};

/// What `derive` makes of the options and variants of an enum that includes `contents`.
fn including<T>(contents: &[u8], derive: fn(&str, &str) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.patterns");
    std::fs::write(&path, contents).unwrap();
    derive(&format!("include = {path:?}"), r#"#[regex("(?&word)")] Word"#)
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let table = |contents: &str| {
        let output = including(contents.as_bytes(), expand).unwrap();
        assert!(output.contains("include_bytes") && !output.contains("compile_error"), "{output}");
        output.split_once("Parts").unwrap().1.split_once("excluded").unwrap().0.to_owned()
    };
    let clean = table("word = (?&letter)+=\nletter = [a-z]\n");
    for contents in [
        "\u{FEFF}word = (?&letter)+=\r\nletter = [a-z]\r\n",
        "\u{FEFF}# Words\r\n \r\n\tword=(?&letter)+= \t\r\n  # Letters\r\nletter  =  [a-z]  ",
        "word = (?&letter)+=\rletter = [a-z]\r",
    ] {
        assert!(table(contents) == clean, "{contents:?}");
    }
    assert!(table("word = a\\  \r\n") == table("word = a[ ]"));
}

#[test]
fn a_mistake_in_a_file_has_its_path_and_line() {
    for (contents, expected) in [
        (&b"# a\r\n\r\nword = [a"[..], "a.patterns:3: invalid regex"),
        (b"\nword [a-z]", "a.patterns:2: expected `name = pattern`"),
        (b"my word = a", "a.patterns:1: \\\"my word\\\" is not a name"),
        (b"word =", "a.patterns:1: `word` has no pattern"),
        (b"word = a\nword = b", "a.patterns:2: the subpattern `word` is defined twice"),
        (b"a = b\nword = (?&c)", "a.patterns:2: unknown subpattern `c`"),
        (b"\nword = a(?&word)", "a.patterns:2: the subpattern `word` refers to itself"),
        (b"word = a\n# caf\xE9", "a.patterns:2: this line is not UTF-8"),
        (b"\xFF\xFEw\0", "a.patterns:1: this file is in UTF-16"),
    ] {
        let errors = including(contents, errors);
        assert!(errors.len() == 1 && errors[0].contains(expected), "{errors:?}");
    }
}

#[test]
fn a_comment_after_a_pattern_gets_a_warning() {
    let warns = |contents| including(contents, expand).unwrap().contains("COMMENT_IN_PATTERN");
    assert!(warns(b"word = [a-z]+ # letters"));
    assert!(!warns(b"word = (?x) [a-z]+ # letters") && !warns(b"word = #[ #]"));
}

#[test]
fn among_thousands_of_words_the_dead_one_is_named() {
    let words = String::from_iter((0..5000_u32).map(|it| format!("\"w{:x}\",", it * 7919)));
    let variants = format!(r#"#[token(any({words}))] Word, #[regex(r"[a-z0-9]+")] Name"#);
    assert_eq!(errors("ignore(ascii_case)", &variants), [""; 0]);
    let errors = errors("", &format!(r#"#[token("w1eef")] First, {variants}"#));
    assert!(
        errors.len() == 1 && errors[0].contains(r#"the word \"w1eef\" of `Word`"#),
        "{errors:?}"
    );
}

#[test]
fn dialects_count_toward_the_limits() {
    let names = |count| String::from_iter((0..count).map(|number| format!("N{number},")));
    let rule = r#"#[token("a", state(*))] A"#;
    for (options, expected) in [
        (format!("dialects({})", names(257)), "at most 256 dialects"),
        (format!("dialects({0}), states({0})", names(256)), "once for each of the 256 dialects"),
        (format!("dialects({}), size_limit = 4", names(200)), "each of the 200 dialects"),
    ] {
        let errors = errors(&options, rule);
        assert!(errors.len() == 1 && errors[0].contains(expected), "{errors:?}");
    }
}

#[test]
fn a_cycle_is_found_within_its_dialect() {
    let variants = |second| {
        format!(
            r#"#[token("a", consume = false, begin = S, dialect(B))] In,
            #[token("a", state(S), consume = false, begin = Initial, dialect({second}))] Out,
            #[token("b")] Other"#
        )
    };
    assert_eq!(errors("states(S), dialects(A, B)", &variants("A")), [""; 0]);
    let errors = errors("states(S), dialects(A, B)", &variants("B"));
    assert!(errors.len() == 1 && errors[0].contains("`S` of the dialect `B`"), "{errors:?}");
}
