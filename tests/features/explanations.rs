//! The notes of `explain`. The model checks its matches and items.

use scanner_runtime::Scanner;

#[track_caller]
fn check(explanation: impl ToString, expected: &str) {
    let actual = explanation.to_string();
    assert!(actual.lines().map(str::trim).eq(expected.trim().lines().map(str::trim)), "\n{actual}");
}

#[test]
fn each_tie_has_its_reason() {
    #[derive(Scanner)]
    #[scanner(skip = "[a-c ]")]
    enum Token {
        #[regex("[a-z]", priority = -2)]
        Low,
        #[token("a")]
        First,
        #[regex("[ab]")]
        Second,
    }
    check(
        Token::inspect().explain("a"),
        r#"0..1  "a"  First  "a"
           Second matched the same text, and is declared later
           skip matched the same text, and rules on the enum come after those on variants
           Low matched the same text, and its priority -2 is below 0"#,
    );
}

#[test]
fn conditions_and_context() {
    #[derive(Scanner)]
    enum Token {
        #[regex(r"1\.", not_followed_by = r"\.")]
        Real,
        #[regex("^#")]
        Directive,
        #[regex("zx*", followed_by = "xy*")]
        Before,
        #[regex("<.*?>")]
        Lazy,
        #[regex("[1.xy>]")]
        Other,
    }
    check(
        Token::inspect().explain("1..#zxxy<>>"),
        r##"0..1  "1"  Other  [1.xy>]
           Real would match "1.", but must not be followed by "."
           1..2  "."  Other  [1.xy>]
           2..3  "."  Other  [1.xy>]
           3..4  "#"  error
           Directive would match "#", but its anchor does not hold at offset 3
           4..6  "zx"  Before  zx*
           followed by "xy", which counts toward its length
           6..7  "x"  Other  [1.xy>]
           7..8  "y"  Other  [1.xy>]
           8..10  "<>"  Lazy  <.*?>
           10..11  ">"  Other  [1.xy>]"##,
    );
}

#[test]
fn a_lexer_explains_from_where_it_is_and_runs_no_callback() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(states(Inner), reject_eof = ("open", state(Inner)))]
    enum Token {
        #[token("(", state(*), push = Inner)]
        Open,
        #[token(")", state(*), pop)]
        Close,
        #[token("!", |_| -> bool { panic!() })]
        Bang,
        #[eof]
        End,
    }
    let mut lexer = Token::lexer("())!(");
    lexer.next();
    check(
        lexer.explain(),
        r#"In the state Inner:
           1..2  ")"  Close  ")"
           pops back to the state Initial
           2..3  ")"  Close  ")"
           an error in its place: nothing is open for this to close
           3..4  "!"  Bang  "!"
           its callback would run here, and may change what follows
           4..5  "("  Open  "("
           pushes the state Inner
           5..5  ""  error
           the text ends in Inner, which has a `reject_eof`
           gives the error "open"
           5..5  ""  End  #[eof]"#,
    );
    assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Close)), 1..2));
}

#[test]
fn a_reject_shows_its_error_as_written() {
    const MESSAGE: &str = "never";
    #[derive(Scanner)]
    #[scanner(error = String, reject = ("a", "no\x1B"), reject = ("b", MESSAGE))]
    enum Token {}
    check(
        Token::inspect().explain("ab"),
        r#"0..1  "a"  reject  a
           gives the error "no\u{1b}"
           1..2  "b"  reject  b
           gives the error MESSAGE"#,
    );
}

#[test]
fn many_rules_are_counted_and_not_listed() {
    #[derive(Scanner)]
    #[rustfmt::skip]
    enum Token {
        #[token] Aa, #[token] Ab, #[token] Ac, #[token] Ad, #[token] Ae, #[token] Ax,
    }
    check(
        Token::inspect().explain("A"),
        r#"0..1  "A"  error
           read "A" for Aa, Ab, Ac, Ad and 2 more, which failed at the end of the text and needed `[a-ex]`"#,
    );
}

#[test]
fn text_is_escaped() {
    #[derive(Scanner)]
    enum Text {
        #[regex("\x1B[^!]*")]
        Escape,
    }
    #[derive(Scanner)]
    #[scanner(bytes)]
    enum Bytes {
        #[regex(b"\xFF[^!]*")]
        High,
    }
    check(
        Text::inspect().explain(b"\x1B[2J\n\xC2\x9B\xE2\x80\xAE\"\\\xFFa"),
        r#"0..12  "\u{1b}[2J\n\u{9b}\u{202e}\"\\"  Escape  \u{1b}[^!]*
           12..14  "\xFFa"  error
           this does not begin as UTF-8, so it is not scanned"#,
    );
    check(Bytes::inspect().explain(b"\xFF\xC3\x07"), r#"0..3  "\xFF\xC3\u{7}"  High  \xFF[^!]*"#);
    let (long, end) = (format!("\x1B{}", "é".repeat(5000)), "é".repeat(12));
    let expected = format!(r#"0..10001  "\u{{1b}}{end}"..."{end}"  Escape  \u{{1b}}[^!]*"#);
    check(Text::inspect().explain(&long), &expected);
}

/// Followed to the end each time, the rule `Run` would take 200,000,000 steps.
#[test]
fn look_ahead_is_bounded() {
    #[derive(Scanner)]
    enum Token {
        #[token("a")]
        One,
        #[regex("a*b")]
        Run,
    }
    let explanation = Token::inspect().explain(&"a".repeat(20_000)).to_string();
    assert!(explanation.contains("needed `[ab]`; backed up 19999 bytes"));
    assert_eq!(explanation.matches("  One  ").count(), 20_000);
    assert!(explanation.matches("not traced").count() > 19_900);
}
