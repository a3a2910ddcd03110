//! Random texts that a rule wins. The model checks that it does.

use scanner_runtime::{Inspection, Scanner};
use std::collections::BTreeSet;

/// The distinct samples of the rule for `name`.
fn samples(scanner: Inspection, name: &str, seeds: u64) -> BTreeSet<String> {
    let rule = scanner.rules().find(|rule| rule.name() == name).unwrap();
    let texts = (0..seeds).filter_map(|seed| rule.sample(seed));
    texts.map(|text| String::from_utf8(text).unwrap()).collect()
}

#[track_caller]
fn assert_all(scanner: Inspection, name: &str, expected: &[&str]) {
    assert_eq!(samples(scanner, name, 500), expected.iter().map(|&text| text.into()).collect());
}

#[test]
fn every_branch_turns_up_unless_another_rule_wins_it() {
    #[derive(Scanner)]
    enum Token {
        #[token("ad")]
        Keyword,
        #[regex("(a|bb)(c|d)?|é{1,2}|\x01|x[12]")]
        Branches,
        #[token(any("<", "<=", "<>", "!="))]
        Words,
        #[token("ok", ignore(ascii_case))]
        Cases,
    }
    let branches = ["a", "ac", "bb", "bbc", "bbd", "é", "éé", "\x01", "x1", "x2"];
    assert_all(Token::inspect(), "Branches", &branches);
    assert_all(Token::inspect(), "Words", &["<", "<=", "<>", "!="]);
    assert_all(Token::inspect(), "Cases", &["ok", "oK", "Ok", "OK"]);
}

#[test]
fn most_are_short_and_ascii() {
    #[derive(Scanner)]
    enum Text {
        #[regex(r#""([^"\\]|\\.)*"|\w+"#)]
        Value,
    }
    #[derive(Scanner)]
    #[scanner(bytes)]
    enum Bytes {
        #[regex(r#""([^"\\]|\\.)*"|\w+"#)]
        Value,
    }
    for scanner in [Text::inspect(), Bytes::inspect()] {
        let all = samples(scanner, "Value", 500);
        let count = |test: fn(&&String) -> bool| all.iter().filter(test).count();
        assert!(count(|text| text.is_ascii() && text.len() <= 20) > 300);
        assert!(count(|text| !text.is_ascii()) > 20 && count(|text| text.len() > 8) > 20);
        assert_eq!(all, samples(scanner, "Value", 500));
    }
}

#[test]
fn a_rule_that_wins_one_text_in_billions_has_it() {
    #[derive(Scanner)]
    enum Token {
        #[regex("[^m].{5}|.[^i].{4}|..[^ř].{3}|...[^a]..|....[^g].|.....[^e]")]
        Others,
        #[regex(".{6}", allow(shadowed))]
        Rare,
    }
    assert_eq!(Vec::from_iter(samples(Token::inspect(), "Rare", 10)), ["miřage"]);
}

#[test]
fn only_a_rule_that_needs_context_has_none() {
    #[derive(Scanner)]
    enum Token {
        #[token("a", followed_by = "b")]
        Followed,
        #[regex(r"\Bc+")]
        InWord,
        #[token("d", followed_by = "x*")]
        MaybeFollowed,
        #[regex(r"^[e-]\b", not_followed_by = "x")]
        Anchored,
        #[regex("<[>i]{0,2}?>")]
        Lazy,
    }
    assert_all(Token::inspect(), "Followed", &[]);
    assert_all(Token::inspect(), "InWord", &[]);
    assert_all(Token::inspect(), "MaybeFollowed", &["d"]);
    assert_all(Token::inspect(), "Anchored", &["e"]);
    assert_all(Token::inspect(), "Lazy", &["<>", "<i>", "<ii>"]);
}

#[test]
fn a_sample_is_won_in_all_states_and_dialects_if_any_can_be() {
    #[derive(Scanner)]
    #[scanner(states(Inner), dialects(Old, New))]
    enum Token {
        #[token(any("a", "x"), dialect(New))]
        #[token(any("b", "y"), state(Inner))]
        Keyword,
        #[regex("[abc]", state(*))]
        Everywhere,
        #[regex("[xy]", state(*))]
        Somewhere,
    }
    assert_all(Token::inspect(), "Everywhere", &["c"]);
    assert_all(Token::inspect(), "Somewhere", &["x", "y"]);
}

#[test]
fn samples_keep_to_the_length_limit() {
    #[derive(Scanner)]
    #[scanner(max_token_len = 4)]
    enum Token {
        #[regex("a+bb")]
        Short,
    }
    assert_all(Token::inspect(), "Short", &["abb", "aabb"]);
}
