//! Which rule matches, and what becomes of text that none does.

use crate::common;
use scanner_runtime::{ErrorKind, Scanner};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = r"\s+", skip = r"/\*([^*]|\*+[^*/])*\*+/")]
#[scanner(subpattern(digit = "[0-9]"), subpattern(number = "(?&digit)+"))]
#[scanner(reject(r"(?&number)(\.(?&number)){2,}", "too many points"))]
enum Token {
    #[token("if")]
    If,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Word,
    #[token("straße", ignore(case), priority = 1)]
    Street,
    #[regex(r"(?&number)(\.(?&number))?")]
    Number,
    #[regex(r#""[^"\n]*""#)]
    Text,
    #[regex("<{,2}>")]
    Arrow,
}

#[test]
fn a_keyword_is_found_at_every_place_in_an_input_shorter_than_a_vector() {
    macro_rules! keywords {
        ($($name:ident $text:literal)*) => {
            #[derive(Scanner, Debug, PartialEq)]
            #[scanner(skip = " +")]
            enum Prefix { $(#[token($text)] $name,)* #[regex("[a-z]+")] Name }

            fn expected(word: &str) -> Prefix {
                match word { $($text => Prefix::$name,)* _ => Prefix::Name }
            }
        };
    }
    keywords! {
        One "a" Three "abc" Four "abcd" Seven "abcdefg" Eight "abcdefgh" Nine "abcdefghi"
        Fifteen "abcdefghijklmno"
    }
    for length in 1..=16 {
        let prefix = &"abcdefghijklmnop"[..length];
        let misspelt = (0..length).map(|at| format!("{}z{}", &prefix[..at], &prefix[at + 1..]));
        for word in misspelt.chain([prefix.into()]) {
            for (before, after) in (0..=17 - length).flat_map(|before| [(before, 0), (before, 1)]) {
                let text = " ".repeat(before) + &word + &" ".repeat(after);
                let items = Vec::from_iter(Prefix::lexer(&text).spanned());
                assert_eq!(items, [(Ok(expected(&word)), before..before + length)], "{text:?}");
            }
        }
    }
}

#[test]
fn longest_then_earliest() {
    check!(Token, "if iffy i", [("If", "if"), ("Word", "iffy"), ("Word", "i")]);
}

#[test]
fn priority_breaks_ties_but_never_beats_length() {
    check!(
        Token,
        "STRAẞE ſtraße straßen",
        [("Street", "STRAẞE"), ("Street", "ſtraße"), ("Word", "straßen")]
    );
}

#[test]
fn classes_are_unicode() {
    check!(
        Token,
        "naïve×語\u{2003}𝒳",
        [("Word", "naïve"), ("!NoMatch", "×"), ("Word", "語"), ("Word", "𝒳")]
    );
}

#[test]
fn a_missing_minimum_is_zero() {
    check!(Token, "><<>", [("Arrow", ">"), ("Arrow", "<<>")]);
}

#[test]
fn a_rejected_match_is_one_error_with_its_message() {
    check!(Token, "1.355.3 1.5", [("!Rejected", "1.355.3"), ("Number", "1.5")]);
    assert_eq!(Token::lexer("1.2.3").next().unwrap().unwrap_err().to_string(), "too many points");
}

#[test]
fn an_error_takes_what_was_read_and_what_cannot_begin_a_token() {
    check!(
        Token,
        "@😀@a <<@1 \"b",
        [
            ("!NoMatch", "@😀@"),
            ("Word", "a"),
            ("!NoMatch", "<<@"),
            ("Number", "1"),
            ("!NoMatch", "\"b"),
        ]
    );
}

#[test]
fn only_a_leading_byte_order_mark_is_skipped() {
    check_once!(Token, "\u{FEFF}if \u{FEFF}", [("If", "if"), ("!NoMatch", "\u{FEFF}")]);
    check_once!(Token, "\u{FEFF}@", [("!NoMatch", "@")]);
    check_once!(Token, "\u{FEFF}", []);
    check_once!(Token, "", []);
}

#[test]
fn a_rule_can_take_the_byte_order_mark() {
    #[derive(Scanner, Debug)]
    enum Any {
        #[regex(".")]
        Character,
    }
    check_once!(
        Any,
        "\u{FEFF}\r\n",
        [("Character", "\u{FEFF}"), ("Character", "\r"), ("!NoMatch", "\n")]
    );
}

#[test]
fn crlf_mode_keeps_the_dot_off_carriage_returns() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = "[\r\n]")]
    enum Lines {
        #[regex("(?R).+")]
        Line,
    }
    check!(Lines, "a\rb\r\nc", [("Line", "a"), ("Line", "b"), ("Line", "c")]);
}

#[test]
fn a_subpattern_keeps_its_flags_and_comments_to_itself() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = "\n", subpattern(pair = "(?xi) a b # two letters", hash = "#|x"))]
    enum Pairs {
        #[regex(r"(?&pair) c(?&hash)+(\(?&)?")]
        Pair,
    }
    check!(Pairs, "Ab c#x(&", [("Pair", "Ab c#x(&")]);
}

#[test]
fn a_length_limit_fails_the_whole_token_and_spares_skipped_text() {
    #[derive(Scanner, Debug)]
    #[scanner(max_token_len = 3, skip = r"\s+")]
    enum Short {
        #[regex("[a-z]+")]
        Word,
        #[token("#", |lexer| lexer.bump(3))]
        Grown,
    }
    check!(
        Short,
        "abc     abcd #123",
        [("Word", "abc"), ("!TooLong", "abcd"), ("!TooLong", "#123")]
    );
}

#[test]
fn a_ten_megabyte_string() {
    let source = format!("a \"{}\" b", "xé".repeat(3_400_000));
    let end = source.len();
    let items: Vec<_> = Token::lexer(&source).spanned().collect();
    assert_eq!(
        items,
        [(Ok(Token::Word), 0..1), (Ok(Token::Text), 2..end - 2), (Ok(Token::Word), end - 1..end)]
    );
}

#[test]
fn a_million_comments_in_a_row() {
    let source = "/**/".repeat(1_000_000) + "if";
    for setup in [common::SETUPS[0], common::SETUPS[4]] {
        assert_eq!(common::scan::<Token>(&source, setup), [("If".into(), 4_000_000..4_000_002)]);
    }
}

#[test]
fn tokens_longer_than_a_block_among_short_ones() {
    let source = [1, 63, 64, 1000, 4500, 9000, 20_000]
        .map(|length| format!("{} if ", "é".repeat(length)))
        .concat();
    let expected = common::scan::<Token>(&source, common::SETUPS[0]);
    assert_eq!(
        Vec::from_iter(expected.iter().map(|(_, span)| span.len())),
        [2, 2, 126, 2, 128, 2, 2000, 2, 9000, 2, 18_000, 2, 40_000, 2]
    );
    for setup in common::SETUPS {
        assert_eq!(common::scan::<Token>(&source, setup), expected);
    }
}

#[test]
fn bytes_match_raw_bytes_and_unicode() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(bytes, skip = b"\0+")]
    enum Binary<'s> {
        #[token(b"\xCA\xFE")]
        Magic,
        #[regex(b"\x80[\x81-\xFF]*")]
        Blob(&'s [u8]),
        #[regex(r"[0-9]+")]
        Number(u8),
        #[regex(r"\pL+\b")]
        Word(&'s str),
    }
    let items: Vec<_> = Binary::lexer(b"\xCA\xFE\0\x80\xFF42\0caf\xC3\xA9\xFF\x01")
        .map(|item| item.map_err(|e| (e.kind(), e.span())))
        .collect();
    let tokens =
        [Binary::Magic, Binary::Blob(b"\x80\xFF"), Binary::Number(42), Binary::Word("café")];
    assert_eq!(
        items,
        Vec::from_iter(tokens.map(Ok).into_iter().chain([Err((ErrorKind::NoMatch, 13..15))]))
    );
}

#[test]
fn a_byte_string_folds_only_ascii_letters() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = "[ \n]")]
    enum Token {
        #[token(b"k\xC3\xA9", ignore(case))]
        Key,
        #[regex(r"\w+")]
        Word,
    }
    check!(Token, "Ké KÉ \u{212A}é", [("Key", "Ké"), ("Word", "KÉ"), ("Word", "\u{212A}é")]);
}
