//! The whole derive on generated input. The top-level tests cover what its output does.

mod direct;
mod empty_cycles;
mod help;
mod large_grammars;
mod parsable;
mod shadowing;

use crate::automata::Unit;
use crate::automata::pattern::{Case, Source};
use crate::derive;
use fastrand::Rng;

/// The output for an enum with these options and variants, if Rust itself would accept the text.
fn expand(options: &str, variants: &str) -> Option<String> {
    let input =
        syn::parse_str(&format!("#[scanner({options})] enum Token<'a, T> {{ {variants} }}"))
            .ok()?;
    let output = derive(&input);
    Some(output.to_string())
}

fn errors(options: &str, variants: &str) -> Vec<String> {
    let output = expand(options, variants).unwrap();
    let messages = output.split("compile_error ! {").skip(1);
    messages.map(|message| message.split("\" }").next().unwrap().to_owned()).collect()
}

#[track_caller]
fn assert_refused(options: &str, pattern: &str, reason: &str) {
    let errors = errors(
        options,
        &format!(r#"#[regex("[x-z]+")] Fine, #[regex({pattern:?})] Large, #[token("!")] Bang"#),
    );
    assert!(
        errors.len() == 1 && errors[0].contains(reason) && !errors[0].contains("Fine"),
        "{errors:?}"
    );
}

fn soup(rng: &mut Rng, parts: &str, most: usize, between: &str) -> String {
    let parts: Vec<_> = parts.split_whitespace().collect();
    Vec::from_iter((0..rng.usize(..=most)).map(|_| parts[rng.usize(..parts.len())])).join(between)
}

#[test]
#[ignore = "slow: it derives thousands of random scanners"]
fn random_patterns_never_panic() {
    const PARTS: &str = r"a b é 語 . ( ) ( ) (?: (?i) (?-u) (?x) # (?&p) (?&q) (?& [ ] [^ - && | * + ? *? {2} {,3} {3,2} {
        ^ $ \b \B \A \z \ \w \d \xFF \x{D7FF} \u{10FFFF} \1 (?= (?<n> [a&&b] [\0-\x{D7FF}] \p{ \n";
    let mut accepted = 0;
    for seed in 0..2500 {
        let rng = &mut Rng::with_seed(seed);
        let literal = |rng: &mut Rng| match soup(rng, PARTS, 4, "") {
            text if rng.u8(..8) == 0 => format!("b\"{}\"", text.as_bytes().escape_ascii()),
            text => format!("{:?}", format!("{}{text}", ["a", ""][rng.usize(..2)])),
        };
        let options = format!(
            "{}subpattern(p = {})",
            ["", "bytes, "][rng.usize(..2)],
            if rng.bool() { literal(rng) } else { "\"x\"".into() }
        );
        let argument = ["followed_by", "not_followed_by"].get(rng.usize(..5));
        let argument =
            argument.map(|name| format!("{name} = {}", literal(rng))).unwrap_or_default();
        let kind = ["regex", "token"][usize::from(rng.u8(..5) == 0)];
        accepted += usize::from(
            errors(&options, &format!("#[{kind}({}, {argument})] A", literal(rng))).is_empty(),
        );
    }
    assert!((250..2250).contains(&accepted), "{accepted}");
}

#[test]
#[ignore = "slow: it derives thousands of random scanners"]
fn random_attributes_never_panic_and_always_leave_an_impl() {
    const PARTS: &str = r#", , , , = = skip reject states state subpattern extras error bytes crate priority max_token_len
        size_limit callback ignore begin push pop followed_by not_followed_by allow concat! stringify! type utf8 r#fn Self _ A Initial (A) (*) () (,)
        kind label #[doc="a"] #[a] group consume false unescape=json unescape=doubled('a') unfinished="a" reject("a",A) reject_eof state_enum derive split_errors keep_bom (A,derive(A)) ("a",state(A)) "(?<x>a)(b)?"
        dialects dialect sets include rename_all any "snake_case" (ascii_case) (A,B) (A="a") dialects(A,B), dialect(A), sets(A), kind=K,
        (case) ("a") ("a","b") (p="a") (=) "a" "" "(?&p)" b"\xFF" c"a" 'c' 0 -1 1.5 99999999999999999999 | |x| < > :: -> 'a * {}"#;
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let mut variants = String::new();
        for name in ["A", "B"] {
            for _ in 0..rng.usize(..3) {
                let start = [
                    "token(\"a\",",
                    "regex(\"b+\",",
                    "regex(",
                    "token(",
                    "state(",
                    "eof(",
                    "fallback(",
                    "scanner(",
                ][rng.usize(..8)];
                variants += &format!("#[{start} {})]", soup(rng, PARTS, 4, " "));
            }
            let fields =
                ["", "", "()", "(T)", "(&'a str)", "{ x: u8 }", "(u8, u8)"][rng.usize(..7)];
            variants += &format!("{name}{fields},");
        }
        let output = expand(&soup(rng, PARTS, 5, " "), &variants).unwrap();
        assert!(output.contains("fn __apply"), "seed {seed}");
    }
}

#[test]
fn the_output_is_the_same_each_time() {
    let variants =
        r#"#[regex(r"\w+\b", push = A)] Word, #[regex("a+", state(*), followed_by = r"\s*=")] Key"#;
    assert_eq!(errors("states(A)", variants), [""; 0]);
    assert_eq!(expand("states(A)", variants), expand("states(A)", variants));
}

#[test]
fn exponential_states_are_refused() {
    assert_refused("", "[ab]*a[ab]{30}", "`Large` makes the scanner too large");
}

#[test]
fn multiplied_repeats_are_refused() {
    assert_refused("", "((a{1000}){1000}){1000}", "`Large` makes the scanner too large");
    assert_refused("bytes", r"\w{100000}", "`Large` makes the scanner too large");
}

#[test]
fn groups_that_cost_too_much_are_refused_and_large_ones_are_not() {
    let errors_for = |pattern: &str, fields| {
        errors("", &format!("#[regex({pattern:?})] Large({})", "u8,".repeat(fields)))
    };
    assert_eq!(errors_for(&"([^,]*),".repeat(300), 300), [""; 0]);
    assert_eq!(errors_for(&"(.*),".repeat(40), 40), [""; 0]);
    assert_eq!(errors_for(r"(\w{1,255})(\w{1,255})", 2), [""; 0]);
    let errors = errors_for(&"(.*),".repeat(140), 140);
    assert!(errors.len() == 1 && errors[0].contains("16384 positions"), "{errors:?}");
}

#[test]
fn quadratic_work_is_refused() {
    assert_refused("", "(a?){9000}a{9000}", "`Large` makes the scanner too large");
}

#[test]
fn absurd_nesting_is_refused() {
    for (open, close) in [("(", ")"), ("[", "]"), ("", "+")] {
        assert_refused(
            "",
            &format!("{}a{}", open.repeat(20_000), close.repeat(20_000)),
            "250 levels",
        );
    }
}

#[test]
fn subpatterns_that_double_are_refused() {
    let doubling = (1..60).map(|n| format!(r#"p{n} = "(?&p{0})(?&p{0})""#, n - 1));
    assert_refused(
        &format!(r#"subpattern(p0 = "a", {})"#, Vec::from_iter(doubling).join(",")),
        "(?&p59)",
        "50000 bytes",
    );
}

#[test]
fn endless_case_folding_is_refused() {
    assert_refused("", &format!("(?i){}", r"\p{Any}[\s\S]".repeat(500)), "in any case");
    let cheap = format!(r#"#[regex(r"(?i:a)(?i){}")] A"#, r"[^a](?-i:\p{Any})".repeat(100));
    assert_eq!(errors("", &cheap), [""; 0]);
}

#[test]
fn classes_fold_as_regex_syntax_folds_them() {
    const ITEMS: &str = r"a K ſ ß ς а-я \x00-\x{2000} \x{100}-\x{1E921} \d \w \p{Lu} \p{Ll} \p{Lt} \P{Lu} \p{L}
        \p{Greek} \p{sc!=Latin} [:upper:] [:^lower:] [^s] [a-z--k] [\pL&&\p{Ll}] [ǅ~~ǆx] && -- ~~";
    let classes = (0..60).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        format!("[{}é{}]", ["", "^"][rng.usize(..2)], soup(rng, ITEMS, 3, ""))
    });
    let others =
        [r"\p{Lu}", r"\P{Ll}", r"[a](?-i)[b]((?i)[c])[d]", r"(?-u:[k])[k]", r"[\p{Any}&&a]"];
    for class in classes.chain(others.map(String::from)) {
        let ours = Source { text: class.clone(), unit: Unit::Char };
        let theirs =
            regex_syntax::ParserBuilder::new().case_insensitive(true).build().parse(&class);
        assert_eq!(ours.parse(Case::Insensitive, Unit::Char).ok(), theirs.ok(), "{class}");
    }
    assert_eq!(regex_syntax::parse(r"(?i)\p{CWCM}"), regex_syntax::parse(r"\p{CWCM}"));
}

#[test]
fn too_many_rules_or_states_are_one_error_and_little_code() {
    let states = Vec::from_iter((0..66_000).map(|n| format!("S{n}"))).join(",");
    let rules = String::from_iter((0..33_000).map(|n| format!(r#"#[token("k{n}")] K{n},"#)));
    for (options, variants, reason) in [
        (format!("states({states})"), r#"#[token("a", state(*))] A"#, "at most 65535 states"),
        (String::new(), &rules, "at most 32767 rules"),
    ] {
        let output = expand(&options, variants).unwrap();
        assert!(output.contains(reason) && output.len() < 10_000, "{}", output.len());
        assert_eq!(output.matches("compile_error").count(), 1);
    }
}

#[test]
fn rules_copied_into_thousands_of_states_are_refused() {
    let states = Vec::from_iter((0..3000).map(|n| format!("S{n}"))).join(",");
    let errors = errors(&format!("states({states})"), r#"#[regex("a{5000}", state(*))] A"#);
    assert!(errors.len() == 1 && errors[0].contains("steps to build"), "{errors:?}");
}

#[test]
fn the_size_limit_can_be_moved() {
    assert_refused("size_limit = 1000", "[ab]*a[ab]{9}", "size_limit = 1000");
    assert_eq!(errors("size_limit = 3000", r#"#[regex("[ab]*a[ab]{9}")] A"#), [""; 0]);
}

#[test]
fn a_thousand_keywords_in_any_case_beside_unicode_identifiers() {
    let rng = &mut Rng::with_seed(0);
    let mut words = std::collections::BTreeSet::new();
    while words.len() < 1000 {
        words.insert(String::from_iter((0..rng.usize(4..14)).map(|_| rng.lowercase())));
    }
    let keywords: String =
        words.iter().map(|word| format!("#[token({word:?}, ignore(case))] K{word},")).collect();
    let variants = keywords + r#"#[regex(r"\p{XID_Start}\p{XID_Continue}*")] Name"#;
    assert_eq!(errors("", &variants), [""; 0]);
    assert_eq!(errors("bytes", &variants), [""; 0]);
}

#[test]
fn a_rule_that_wins_anywhere_is_accepted() {
    for variants in [
        r#"#[regex("[a-z]+")] Word, #[token("if", state(*))] If"#,
        r#"#[regex("^[a-z]+", state(*))] Word, #[token("if")] If"#,
        r#"#[regex("[a-z]+$", state(*))] Word, #[token("if")] If"#,
        r#"#[regex("[a-z]+", state(*), not_followed_by = "[(]")] Word, #[token("if")] If"#,
        r#"#[regex("[a-z]+", state(*))] Word, #[token("if", followed_by = "[(]")] If"#,
        r#"#[regex("a.*?b", state(*))] Lazy, #[token("abb")] Longer"#,
    ] {
        assert_eq!(errors("states(A)", variants), [""; 0], "{variants}");
    }
}

#[test]
fn an_expression_in_a_type_is_passed_through() {
    const LENGTH: &str = "if A { 8 } else { 4 }";
    let input = format!(
        "#[scanner(extras = Pair<{{ {LENGTH} }}, 2>, error = [u8; {LENGTH}])]
        enum Token<const N: usize = {{ {LENGTH} }}> where [u8; {LENGTH}]: Sized, {{
            #[token(\"a\")] A(Option<[[u8; {LENGTH}]; match 1 {{ _ => 2 }}]>),
            #[token(\"b\")] B {{ value: Text<{{ {LENGTH} }}> }},
        }}"
    );
    let output = crate::unparsed::derive_with(input.parse().unwrap(), derive).to_string();
    assert!(output.contains(&format!("Text < {{ {LENGTH} }} >")), "{output}");
    assert!(!output.contains("compile_error") && !output.contains("unparsed"), "{output}");
}

#[test]
fn pop_with_push_is_told_to_begin() {
    for arguments in ["pop, push = A", "push = A, pop"] {
        let errors = errors("states(A)", &format!("#[token(\"a\", state(*), {arguments})] A"));
        assert!(errors.len() == 1 && errors[0].contains("write `begin`"), "{errors:?}");
    }
}
