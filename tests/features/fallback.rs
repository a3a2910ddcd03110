//! `#[fallback]`: the text between tokens.

use crate::common;
use scanner_runtime::__private::count_steps;
use scanner_runtime::Scanner;

#[test]
fn a_fallback_takes_each_longest_run_that_no_rule_matches() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = "\n")]
    enum Token<'s> {
        #[token("{{")]
        Open,
        #[fallback]
        Text(#[allow(dead_code)] &'s str),
    }
    check!(Token, "a { b{{", [(r#"Text("a { b")"#, "a { b"), ("Open", "{{")]);
    check!(Token, "{{{é語", [("Open", "{{"), (r#"Text("{é語")"#, "{é語")]);
    check_once!(Token, "a{", [(r#"Text("a{")"#, "a{")]);
    check_once!(Token, "\u{FEFF}a", [(r#"Text("a")"#, "a")]);
    check_once!(Token, "", []);
}

#[derive(Scanner, Debug, Clone, Copy, PartialEq)]
#[scanner(skip = "\n", reject("!!", "no"))]
enum Mixed {
    #[regex("<[^>\n]*>")]
    Tag,
    #[token("ab")]
    Pair,
    #[regex(r"\bé\b")]
    Letter,
    #[regex("^#", followed_by = "a+b")]
    Heading,
    #[fallback]
    Text,
}

#[test]
fn a_token_is_found_inside_one_that_failed() {
    check!(Mixed, "<x ab", [("Text", "<x "), ("Pair", "ab")]);
    check!(Mixed, "a!!!", [("Text", "a"), ("!Rejected", "!!"), ("Text", "!")]);
    check!(Mixed, "éé é #ab", [("Text", "éé "), ("Letter", "é"), ("Text", " #"), ("Pair", "ab")]);
}

/// The same rules, with a last one that takes a character at a time.
#[derive(Scanner, Debug, Clone, Copy, PartialEq)]
#[scanner(skip = "\n", reject("!!", "no"))]
enum Piecemeal {
    #[regex("<[^>\n]*>")]
    Tag,
    #[token("ab")]
    Pair,
    #[regex(r"\bé\b")]
    Letter,
    #[regex("^#", followed_by = "a+b")]
    Heading,
    #[regex(".")]
    Text,
}

#[test]
fn runs_are_those_of_a_catch_all_rule_joined_up() {
    let mut rng = fastrand::Rng::with_seed(1);
    let long = "x".repeat(70);
    let pieces = ["a", "b", "ab", "<", "<", ">", "é", " ", "#", "!", "\n", "語", &long];
    for round in 0..300 {
        let count = if round < 3 { 4000 } else { rng.usize(..20) };
        let source = String::from_iter((0..count).map(|_| pieces[rng.usize(..pieces.len())]));
        let mut joined = common::scan::<Piecemeal>(&source, common::SETUPS[0]);
        joined.dedup_by(|next, run| {
            let goes_on = run.0 == "Text" && next.0 == "Text" && run.1.end == next.1.start;
            run.1.end = if goes_on { next.1.end } else { run.1.end };
            goes_on
        });
        let expected: Vec<_> =
            joined.iter().map(|(name, at)| (&**name, &source[at.clone()])).collect();
        check_once!(Mixed, &source, expected);
        for setup in common::SETUPS {
            assert_eq!(common::scan::<Mixed>(&source, setup), joined, "{setup:?}");
        }
    }
}

#[test]
fn a_fallback_obeys_its_states() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = "\n", states(Code, Quote, Rest), max_token_len = 5)]
    #[allow(dead_code)]
    enum Token {
        #[token("(", push = Code)]
        #[token("'", state(Code), push = Quote)]
        #[token("$", begin = Rest)]
        Open,
        #[token(")", state(Code), pop)]
        #[token("'", state(Quote), pop)]
        Close,
        #[fallback]
        Text,
        #[state(Quote, Rest)]
        #[fallback]
        Quoted(String),
    }
    let quoted = (r#"Quoted("c)")"#, "c)");
    let (open, close) = (|text| ("Open", text), |text| ("Close", text));
    let items =
        [("Text", "a'"), open("("), ("!NoMatch", "b"), open("'"), quoted, close("'"), close(")")];
    check!(Token, "a'(b'c)')", items);
    check!(Token, "abcdef", [("!TooLong", "abcdef")]);
    check_once!(Token, "$c)", [open("$"), quoted]);
}

#[test]
fn a_fallback_needs_no_rule_and_may_have_a_callback() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(keep_bom)]
    enum Token {
        #[fallback(|lexer| lexer.slice().len())]
        All(usize),
    }
    check_once!(Token, "\u{FEFF}é\n", [("All(6)", "\u{FEFF}é\n")]);
}

#[test]
fn a_fallback_takes_any_bytes() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(bytes)]
    enum Token<'s> {
        #[token(b"\xFF\xD8")]
        Marker,
        #[fallback]
        Data(&'s [u8]),
    }
    let tokens: Result<Vec<_>, _> = Token::lexer(b"\0\xFF\xFF\xD8\xC3").collect();
    assert_eq!(tokens, Ok(vec![Token::Data(b"\0\xFF"), Token::Marker, Token::Data(b"\xC3")]));
}

#[test]
fn a_stream_gives_the_run_once_a_rule_is_sure_to_match() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Token {
        #[regex("[0-9]+")]
        Number,
        #[fallback]
        Text,
    }
    let mut feeder = Token::feeder();
    feeder.feed(b"ab");
    assert!(feeder.next_token().is_none());
    feeder.feed(b"1");
    assert_eq!(
        feeder.next_token().map(|(item, place)| (item, place.span())),
        Some((Ok(Token::Text), 0..2))
    );
}

#[test]
fn a_streams_own_errors_end_the_run() {
    let items = |input: &[u8]| {
        let (mut stream, mut items) = (Mixed::stream(input).with_limit(40), Vec::new());
        while let Some((item, place)) = stream.next_token().unwrap() {
            items.push(format!("{} at {}", common::name(&item), place.span().start));
        }
        items
    };
    assert_eq!(items(b"x<a\xFF>y"), ["Text at 0", "!InvalidUtf8 at 3", "Text at 4"]);
    assert_eq!(items(&[b"ab", &[b'x'; 99][..]].concat()), ["Pair at 0", "!StreamLimit at 2"]);
}

#[test]
fn failed_searches_are_not_repeated() {
    const LENGTH: usize = 30_000;
    for piece in ["<", "<ab", "x", "<é"] {
        let source = piece.repeat(LENGTH / piece.len());
        for setup in common::SETUPS {
            let mut lexer = Mixed::lexer(&source).__with_setup(setup);
            let steps = count_steps(|| assert!(lexer.all(|item| item.is_ok())));
            assert!(steps < 100 * LENGTH as u64, "{piece}: {steps}");
        }
        let mut feeder = Mixed::feeder();
        let steps = count_steps(|| {
            for byte in source.bytes() {
                feeder.feed(&[byte]);
                while feeder.next_token().is_some() {}
            }
            feeder.finish();
            while feeder.next_token().is_some() {}
        });
        assert!(steps < 100 * LENGTH as u64, "{piece}, fed: {steps}");
    }
}
