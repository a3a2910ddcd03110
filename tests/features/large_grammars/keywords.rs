//! A bare `#[token]`, `any`, `ignore` and `include`.

use crate::common;
use scanner_runtime::{Lexer, Scanner};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(kind = Kind, skip = r"\s+", skip = "(?&comment)", rename_all = "snake_case")]
#[scanner(include = "tests/features/large_grammars/shared.patterns", ignore(ascii_case))]
enum Token<'s> {
    #[token]
    CurrentDate,
    #[token(|lexer| lexer.slice().len())]
    Ask(usize),
    #[token(ignore(case))]
    Sky,
    #[token("café")]
    Cafe,
    #[token(any("<>", "!=", b"ne", concat!("^", "=")))]
    NotEqual(&'s str),
    #[token(any("a", "abc"), followed_by = "x!", length)]
    Before(usize),
    #[regex("(?-i)X'[A-F](?i)g'")]
    Hex,
    #[regex("@[^k ]")]
    NotK,
    #[regex("(?&name)")]
    Name,
    #[regex(r"[^\s\w]|\w+")]
    Other,
}

fn length<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> usize {
    lexer.slice().len()
}

#[test]
fn a_token_without_text_takes_the_name_of_its_variant() {
    let expected = [("CurrentDate", "Current_DATE"), ("Name", "currentdate"), ("Ask(3)", "ASK")];
    check!(Token, "Current_DATE currentdate ASK # note", expected);
}

#[test]
fn each_style_is_that_of_serde() {
    macro_rules! text {
        ($($style:literal)?) => {{
            #[derive(Scanner)]
            #[scanner(kind = Kind, $(rename_all = $style)?)]
            enum Token {
                #[token]
                NotUTF8Yet,
            }
            Kind::NotUTF8Yet.text().unwrap()
        }};
    }
    assert_eq!([text!(), text!("PascalCase")], ["NotUTF8Yet"; 2]);
    assert_eq!([text!("lowercase"), text!("UPPERCASE")], ["notutf8yet", "NOTUTF8YET"]);
    assert_eq!([text!("camelCase"), text!("snake_case")], ["notUTF8Yet", "not_u_t_f8_yet"]);
    assert_eq!(text!("SCREAMING_SNAKE_CASE"), "NOT_U_T_F8_YET");
    assert_eq!(text!("kebab-case"), "not-u-t-f8-yet");
    assert_eq!(text!("SCREAMING-KEBAB-CASE"), "NOT-U-T-F8-YET");
}

#[test]
fn only_ascii_letters_fold_unless_the_rule_says_otherwise() {
    check!(Token, "aſk ſ\u{212A}y", [("Other", "aſk"), ("Sky", "ſ\u{212A}y")]);
    check!(Token, "CAFé CAFÉ", [("Cafe", "CAFé"), ("Other", "CAFÉ")]);
    check!(Token, "@\u{212A} @K", [("NotK", "@\u{212A}"), ("Other", "@"), ("Name", "K")]);
}

#[test]
fn a_regex_opts_out() {
    check!(Token, "X'AG'", [("Hex", "X'AG'")]);
    check!(Token, "X'ag'", [("Name", "X"), ("Other", "'"), ("Name", "ag"), ("Other", "'")]);
}

#[test]
fn the_words_of_any_share_one_action() {
    check!(Token, "<> NE", [("NotEqual(\"<>\")", "<>"), ("NotEqual(\"NE\")", "NE")]);
    check!(Token, "^=", [("NotEqual(\"^=\")", "^=")]);
    check!(Token, "abcX!", [("Before(3)", "abc"), ("Name", "X"), ("Other", "!")]);
    let rule = Token::inspect().rules().find(|rule| rule.name() == "Before").unwrap();
    assert_eq!((rule.pattern(), rule.is_literal()), ("a|abc", false));
}

#[test]
fn a_kind_is_found_by_its_exact_text() {
    for &kind in Kind::ALL {
        assert!(kind.text().is_none_or(|text| Kind::from_text(text) == Some(kind)));
    }
    assert_eq!(Kind::from_text("current_date"), Some(Kind::CurrentDate));
    assert_eq!(["ASK", "<>", "", "zz", "caf"].map(Kind::from_text), [None; 5]);
}

#[test]
fn a_second_enum_shares_the_file() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(include = "tests/features/large_grammars/shared.patterns", ignore(case), skip = "\n")]
    enum Word {
        #[regex("(?&name)")]
        Name,
    }
    check!(Word, "Aſ_1", [("Name", "Aſ_1")]);
}

#[test]
fn a_kind_may_have_a_from_text_of_its_own() {
    #[derive(Scanner)]
    #[scanner(kind = OwnKind)]
    enum Own {
        #[token("a")]
        A,
    }
    impl OwnKind {
        fn from_text(text: &str) -> usize {
            text.len()
        }
    }
    #[derive(Scanner)]
    #[scanner(kind = PlainKind)]
    enum Plain {
        #[token("a")]
        A,
    }
    assert_eq!((OwnKind::from_text("ab"), PlainKind::from_text("a")), (2, Some(PlainKind::A)));
}
