//! Looking at the automaton.

use scanner_runtime::{Inspection, Scanner};

macro_rules! inspect {
    ($($attribute:meta => $name:ident),*) => {{
        #[derive(Scanner)]
        enum Token { $(#[$attribute] $name),* }
        Token::inspect()
    }};
}

#[test]
fn automata_are_minimal() {
    let sizes = [
        inspect!(regex("(a|b)*abb") => A),
        inspect!(regex("(b|a)*ab") => A),
        inspect!(regex("ba+b+") => A),
        inspect!(regex(r"(v|v\([vc](,[vc])*\))(,(v|v\([vc](,[vc])*\)))*") => A),
    ];
    assert_eq!(sizes.map(|scanner| scanner.state_count()), [4, 3, 4, 5]);
}

#[test]
fn cells_are_as_narrow_as_they_can_be() {
    let bytes_a_state = |small: Inspection, large: Inspection| {
        (large.table_bytes() - small.table_bytes()) / (large.state_count() - small.state_count())
    };
    // Three columns: `a`, any other character, and a continuation byte. Padding takes up one.
    assert_eq!(bytes_a_state(inspect!(regex("a{100}") => A), inspect!(regex("a{200}") => A)), 2);
    assert_eq!(
        bytes_a_state(inspect!(regex("a{300}") => A), inspect!(regex("a{400}") => A)),
        2 * 2 + 2
    );
}

fn numbers() -> Inspection {
    inspect!(regex("[0-9]+") => Integer, regex(r"[0-9]+\.[0-9]") => Real, token("\"") => Quote)
}

#[test]
fn tables() {
    let expected = "\
NEXT STATE
state  [^\".0-9]  \"  .  [0-9]
1      -         2  -  3
2      -         2  -  3
3      -         2  4  3
4      -         2  -  5
5      -         2  -  3

OUTPUT
state  [^\".0-9]  \"        .      [0-9]
1      !         .        !      .
2      Quote     Quote    Quote  Quote
3      Integer   Integer  .      .
4      !         !        !      .
5      Real      Real     Real   Real
";
    assert_eq!((numbers().tables().as_str(), numbers().class_count()), (expected, 4));
}

#[test]
fn backing_up() {
    let found = |scanner: Inspection| {
        Vec::from_iter(scanner.backing_up().into_iter().map(|b| (b.state, b.example)))
    };
    assert_eq!(found(numbers()), [(4, "0.".into())]);
    assert_eq!(found(inspect!(token("abc") => A, token("d") => D)), []);
    assert_eq!(found(inspect!(token("a") => A, regex("aé$") => B)), [(3, "aé".into())]);
}

#[test]
fn diagrams_keep_patterns_as_text() {
    let scanner = inspect!(regex(r#"["\\&<\x1B]|é\w"#) => Odd);
    let graphviz = scanner.graphviz();
    assert!(graphviz.contains(r#"  1 -> 2 [label="[\\x1B\"&amp;<\\\\]"];"#), "{graphviz}");
    assert!(graphviz.contains(r#"  3 -> 2 [label="[0-9A-Z_a-zªµºÀ-Ö and "#), "{graphviz}");
    assert!(
        graphviz.contains(r#"  2 [shape=ellipse, peripheries=2, label="2\nOdd"];"#),
        "{graphviz}"
    );
    let expected = "flowchart LR\n  start0[\"Initial\"] --> s1\n  s1((\"1\"))\n  \
        s1 -->|\"#91;#92;x1B#34;#38;#60;#92;#92;#93;\"| s2\n  s1 -->|\"é\"| s3\n  s2(((\"2 Odd\")))\n";
    assert!(scanner.mermaid().starts_with(expected), "{}", scanner.mermaid());
}

#[test]
fn each_start_is_labelled() {
    #[derive(Scanner)]
    #[scanner(states(Inner))]
    enum Token {
        #[regex("^a")]
        First,
        #[token("a", state(*))]
        Any,
    }
    let graphviz = Token::inspect().graphviz();
    for label in [
        r"Initial after the start, \\n, \\r",
        "Initial after an ASCII word, a non-ASCII word, other text",
        "Inner",
    ] {
        assert!(graphviz.contains(&format!("label=\"{label}\"")), "{graphviz}");
    }
}

#[test]
fn names_and_patterns_outside_ascii_stay_whole() {
    #[derive(Scanner)]
    enum Token {
        #[token("\u{301}\"\u{202E}")]
        Größe,
        #[regex(r"[α-ω]\\")]
        Λέξη,
    }
    let parts = |rule: scanner_runtime::Rule| (rule.name(), rule.pattern(), rule.is_literal());
    assert_eq!(
        Vec::from_iter(Token::inspect().rules().map(parts)),
        [("Größe", "\u{301}\"\u{202E}", true), ("Λέξη", r"[α-ω]\\", false)]
    );
}

#[test]
fn rules_read_as_a_parser_would_name_them() {
    #[derive(Scanner)]
    #[scanner(skip = " +")]
    enum Token {
        #[regex("[a-z]+")]
        Name,
        #[token(";\n", priority = 1)]
        End,
    }
    let rules: Vec<_> = Token::inspect()
        .rules()
        .map(|rule| (rule.name(), rule.pattern(), rule.to_string()))
        .collect();
    assert_eq!(
        rules,
        [
            ("End", ";\n", r"`;\n`".into()),
            ("Name", "[a-z]+", "Name".into()),
            ("skip", " +", "skip".into())
        ]
    );
}
