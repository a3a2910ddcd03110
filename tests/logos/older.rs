//! What logos 0.13 to 0.15 accept and 0.16 refuses, and where their items are not those of 0.16.

#![allow(dead_code, reason = "`check` reads the fields through `Debug`")]

use crate::interface::check;
use crate::rustc::{Side, reports, run};
use logos::{Filter, FilterResult, Logos};

#[test]
fn an_unbounded_dot_needs_no_allow_greedy() {
    #[derive(Logos, Debug)]
    #[logos(skip r"//[^\n]*", skip "\n")]
    enum Token {
        #[regex("#.+")]
        Line,
        #[regex("(?s)!.*")]
        Rest,
    }
    check(Token::lexer("//é\n#a\n!\nb"), "Line@5..7 Rest@8..11");
}

#[test]
fn ascii_case_folds_nothing_else() {
    #[derive(Logos, Debug)]
    #[logos(skip " ", subpattern letter = "[k-m]")]
    enum Token {
        #[token("ask", ignore(ascii_case))]
        Ask,
        #[regex(r"é(?&letter)+|\+(?-u:[S-T])", ignore(ascii_case))]
        Accent,
        #[regex("-[^a]", ignore(ascii_case) priority = 9)]
        Negated,
        #[regex(r"\S+", priority = 0)]
        Other,
    }
    check(Token::lexer("ask AsK aſk as\u{212A}"), "Ask@0..3 Ask@4..7 Other@8..12 Other@13..18");
    check(Token::lexer("éKm ÉK é\u{212A}"), "Accent@0..4 Other@5..8 Other@9..14");
    check(Token::lexer("+s +ſ -a"), "Accent@0..2 Other@3..6 Negated@7..9");
}

#[test]
fn ascii_case_in_a_byte_string() {
    #[derive(Logos, Debug)]
    #[logos(subpattern ask = "ask")]
    enum Token {
        #[regex(b"(?&ask)|-[^a]", ignore(ascii_case))]
        #[token(b"k\xE9", ignore(ascii_case))]
        Known,
    }
    check(Token::lexer(b"ASk-\xFFK\xE9"), "Known@0..3 Known@3..5 Known@5..7");
    for unknown in ["aſk".as_bytes(), b"-A", b"k\xC9"] {
        assert!(Token::lexer(unknown).all(|item| item.is_err()));
    }
}

#[test]
fn no_token_is_empty() {
    #[derive(Logos, Debug)]
    #[logos(skip r"", skip " *")]
    enum Token<'a> {
        #[regex("[0-9]*")]
        Digits(&'a str),
        #[regex("(a?b?)*c?|", |lexer| lexer.span().len())]
        Letters(usize),
        #[regex("(xy)?")]
        #[token("")]
        Pair,
    }
    check(Token::lexer(""), "");
    check(
        Token::lexer("12 ?bacc"),
        r#"Digits("12")@0..2 !()@3..4 Letters(3)@4..7 Letters(1)@7..8"#,
    );
    check(Token::lexer("xyx"), "Pair@0..2 !()@2..3");
    let long = "12 ab xy?".repeat(5000);
    assert_eq!(Token::lexer(&long).flatten().count(), 15_000);

    #[derive(Logos, Debug)]
    #[logos(skip "")]
    enum Nothing {}
    check(Nothing::lexer("aé"), "!()@0..1 !()@1..3");
}

#[test]
fn source_names_text_or_bytes() {
    macro_rules! reads {
        ($source:ty, $input:expr) => {{
            #[derive(Logos, Debug)]
            #[logos(source = $source)]
            enum Token {
                #[regex(b"a*")]
                Run,
            }
            check(Token::lexer($input), "Run@0..2");
        }};
    }
    reads!(str, "aa");
    reads!((core::primitive::str), "aa");
    reads!([u8], b"aa");
}

#[test]
#[rustfmt::skip]
fn a_byte_string_implies_bytes_if_logos_0_16_refuses_the_enum() {
    macro_rules! reads {
        ($input:expr, $($variant:tt)*) => {{
            #[derive(Logos, Debug)]
            enum Token<'a> { #[token(b"a")] Letter, Unused(&'a ()), $($variant)* }
            check(Token::lexer($input), "Letter@0..1");
        }};
    }
    reads!(b"a", #[token(b"\xFF")] Invalid);
    reads!(b"a", #[regex("b*")] Empty);
    reads!(b"a", #[token("b", ignore(ascii_case))] Folded);
    reads!(b"a", #[token("b")] Lent(&'a [u8]));
    reads!("a", #[regex("#.*", allow_greedy = true)] Line);
    reads!("a", #[token(b"\xC3\xA9")] Valid);
}

#[test]
fn a_subpattern_has_any_identifier_for_a_name() {
    #[derive(Logos, Debug)]
    #[logos(subpattern größe = "[0-9]+")]
    enum Token {
        #[regex("(?&größe)x")]
        Size,
    }
    check(Token::lexer("12x"), "Size@0..3");
}

#[test]
fn a_closure_need_not_say_that_it_gives_no_value() {
    #[derive(Logos, Debug)]
    #[logos(error = u8)]
    enum Token {
        #[token("a", |_| Err(1_u8))]
        #[token("b", |_| Filter::Skip)]
        #[token("c", |_| FilterResult::Error(2_u8))]
        #[token("d", |_| Filter::Emit(Token::Other))]
        Never,
        Other,
    }
    check(Token::lexer("abcd"), "!1@0..1 !2@2..3 Other@3..4");
}

#[test]
fn a_closure_that_gives_a_token_need_not_name_its_error() {
    #[derive(Logos, Debug)]
    #[logos(error = u16)]
    enum Token {
        #[token("a", |_| Ok(Token::Other))]
        #[token("b", |_| FilterResult::Emit(Token::Other))]
        #[token("c", |_| FilterResult::Skip)]
        #[token("d", |lexer| lexer.slice().parse::<u8>().map(|_| Token::Other).map_err(|_| 3_u8))]
        #[token("e", |_| Ok(Err(4_u8).map(|()| Token::Other)?))]
        Never,
        Other,
    }
    check(Token::lexer("abcde"), "Other@0..1 Other@1..2 !3@3..4 !4@4..5");
}

#[test]
#[cfg(not(feature = "forbid_unsafe"))]
fn a_source_has_the_older_ways_to_read() {
    use logos::Source;

    // SAFETY: both offsets are inside the text.
    let read = unsafe { ("abc".read_byte_unchecked(0), "abc".read_unchecked::<&[u8; 2]>(1)) };
    assert_eq!(read, (b'a', b"bc"));
}

/// The manual says what the older versions make of such rules.
#[test]
fn the_items_are_those_of_logos_0_16() {
    #[derive(Logos, Debug)]
    enum Token {
        #[token("xyz")]
        Word,
        #[token("y")]
        #[token("a")]
        Letter,
        #[regex("a*b")]
        Run,
        #[regex("[0-9][0-9][0-9]")]
        Three,
        #[regex("00[0-9]*")]
        Zeros,
    }
    check(Token::lexer("xy?"), "!()@0..2 !()@2..3");
    check(Token::lexer("aa"), "Letter@0..1 Letter@1..2");
    check(Token::lexer("007"), "Three@0..3");
    check(Token::lexer("x"), "!()@0..1");

    #[derive(Logos, Debug)]
    enum Counted {
        #[regex("[a-z]*a")]
        EndsInA,
        #[token("é", ignore(case))]
        Bytes,
        #[regex("è", ignore(ascii_case))]
        Characters,
        #[regex("[éè]", priority = 3)]
        Class,
    }
    check(Counted::lexer("baéè"), "EndsInA@0..2 Bytes@2..4 Class@4..6");
}

/// An enum, and a part of each warning that it gets.
const WARNED: &[(&str, &[&str])] = &[
    (
        r#"enum T { #[token("x")] X, #[token("y")] Y, #[regex("[a-z]+")] Name }"#,
        &["this rule for `Name` ties with one for `X`: both have priority 2\n\
           note: both match \"x\"\nnote: this rule loses, as in logos 0.13"],
    ),
    (r#"enum T { #[regex("[a]")] A, #[regex("a|b")] B }"#, &["for `A` ties"]),
    (r#"enum T { #[token("if", ignore(case))] A, #[regex("i[a-z]")] B }"#, &["for `A` ties"]),
    (r#"enum T { #[token("if", ignore(ascii_case))] A, #[regex("i[a-z]")] B }"#, &["for `B` ties"]),
    (r#"enum T { #[regex("(?i:é1)")] A, #[regex("é1")] B }"#, &["for `A` ties"]),
    (r#"enum T { #[regex("[0-9]{3}")] A, #[regex("00[0-9]*")] B }"#, &[]),
    (
        r#"#[logos(compare_with = "0.13")] enum T { #[regex("[0-9]{3}")] A, #[regex("00[0-9]*")] B }"#,
        &["this rule for `B` loses \"000\" to one for `A`, which it beats in logos 0.13\n\
           note: their priorities are 4 and 6, and in logos 0.13 4 and 3\n\
           help: to keep that order, give this rule `priority = 4` and the other `priority = 3`"],
    ),
    (
        r#"#[logos(compare_with = "0.13")] enum T { #[regex("..")] A, #[token("ab", priority = 3)] B }"#,
        &["for `B` loses \"ab\""],
    ),
    // The order changes, but no text matches both.
    (r#"#[logos(compare_with = "0.13")] enum T { #[regex("[1-9]{3}")] A, #[regex("00")] B }"#, &[]),
    (r#"#[logos(compare_with = "0.13")] enum T { #[regex("[a-z]+")] A, #[token("if")] B }"#, &[]),
    (r#"#[logos(source = [u8])] enum T { #[regex("<[^>]*>")] A }"#, &["for `A` stops at bytes"]),
    (r##"#[logos(skip "#.*")] enum T { #[token(b"a")] A }"##, &["for `skip` stops at bytes"]),
    (r#"#[logos(source = [u8])] enum T { #[regex(r"<(\\.|(?-u:[^>]))*.\w+")] A }"#, &[]),
    (r#"#[logos(source = [u8], utf8 = false)] enum T { #[regex("<[^>]*>")] A }"#, &[]),
];

#[test]
fn rules_that_meant_something_else_get_warnings() {
    let items = Vec::from_iter(WARNED.iter().map(|(item, _)| format!("#[derive(Logos)] {item}")));
    let mut reports = reports(Side::Ours, &items);
    for (index, (item, expected)) in WARNED.iter().enumerate() {
        let found = reports.remove(&index).unwrap_or_default();
        assert_eq!((found.errors.len(), found.warnings.len()), (0, expected.len()), "{item}");
        for (warning, expected) in found.warnings.iter().zip(*expected) {
            assert!(warning.contains(expected), "{item}: {warning}");
        }
    }
}

#[test]
fn a_tie_goes_as_in_logos_0_13() {
    let program = r#"use logos::Logos;
        #[derive(Logos, Debug)]
        enum T { #[regex(".")] Any, #[token("x")] X, #[regex("[0-9]+", priority = 2)] Number }
        fn main() { print!("{:?}", Vec::from_iter(T::lexer("xy1").flatten())) }"#;
    assert_eq!(run(Side::Ours, program), "[X, Any, Number]");
}

#[test]
fn a_string_pattern_stops_at_invalid_utf8_and_implies_bytes_beside_a_byte_string() {
    let program = r##"use logos::Logos;
        #[derive(Logos, Debug)]
        enum T { #[regex("#.*")] Text, #[regex("%(?-u:.)*")] Bytes, #[token(b"a")] A }
        #[derive(Logos, Debug)]
        enum U { #[regex("#.*")] Text, #[token(b"a")] A }
        fn main() {
            print!("{:?} ", Vec::from_iter(T::lexer(b"#-\xFF%-\xFF").spanned()));
            print!("{:?}", Vec::from_iter(U::lexer(b"a#")));
        }"##;
    let expected = "[(Ok(Text), 0..2), (Err(()), 2..3), (Ok(Bytes), 3..6)] [Ok(A), Ok(Text)]";
    assert_eq!(run(Side::Ours, program), expected);
}

#[test]
fn a_program_for_logos_0_12_gets_one_error() {
    let item = r#"#[derive(Logos, PartialEq)]
        enum T<'a> { #[regex("[a-z]+")] Name(&'a str), #[error] #[regex(" ", logos::skip)] Error }
        fn first(text: &str) -> Option<T<'_>> { T::lexer(text).next() }
        fn is_valid(text: &str) -> bool { T::lexer(text).all(|token| token != T::Error) }
        fn name(text: &str) -> &str { match T::lexer(text).next() { Some(T::Name(n)) => n, _ => "" } }"#;
    let errors = &reports(Side::Ours, &[item.replace('\n', " ")])[&0].errors;
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert!(errors[0].contains("logos 0.12") && errors[0].contains("match `Ok(token)`"));
}
