//! Capture groups as fields.

use crate::common;
use regex_automata::meta::Regex;
use scanner_runtime::{ErrorKind, Scanner};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = r"\s+")]
enum Token<'s> {
    #[regex(r"(?<hour>\d\d):(?<minute>\d\d)(:(?<second>\d\d))?")]
    Time { hour: u8, minute: u8, second: Option<u8> },
    #[regex(r"(\w+)=(\w+)")]
    Pair(&'s str, &'s str),
    #[regex(r"'([^']*)'", group = 1)]
    Quoted(&'s str),
    #[regex(r"<(?<name>\w+)>")]
    Tag { name: &'s str },
    #[regex(r"\[(?<other>\w+)\]")]
    Whole { text: &'s str },
    #[regex(r"#(?<digits>[0-9]+)", group = digits)]
    #[regex(r"\((?<digits>[0-9]+)\)", group = "digits")]
    Number(u8),
    #[regex(r"@(\w+)?", group = 1)]
    Mention(Option<&'s str>),
}

#[test]
fn named_fields_take_the_groups_of_their_names() {
    check!(
        Token,
        "09:30 23:59:07 <é>",
        [
            ("Time { hour: 9, minute: 30, second: None }", "09:30"),
            ("Time { hour: 23, minute: 59, second: Some(7) }", "23:59:07"),
            (r#"Tag { name: "é" }"#, "<é>"),
        ]
    );
}

#[test]
fn a_tuple_takes_the_groups_in_order() {
    check!(
        Token,
        "a=b größe=語1",
        [(r#"Pair("a", "b")"#, "a=b"), (r#"Pair("größe", "語1")"#, "größe=語1")]
    );
}

#[test]
fn a_lone_field_takes_the_match_unless_a_group_is_picked() {
    check!(
        Token,
        "[a] 'b c' '' #7 (8) @ @d",
        [
            (r#"Whole { text: "[a]" }"#, "[a]"),
            (r#"Quoted("b c")"#, "'b c'"),
            (r#"Quoted("")"#, "''"),
            ("Number(7)", "#7"),
            ("Number(8)", "(8)"),
            ("Mention(None)", "@"),
            (r#"Mention(Some("d"))"#, "@d"),
        ]
    );
}

#[test]
fn a_group_that_does_not_parse_is_an_error_over_the_token() {
    let invalid = |text| ("!InvalidValue", text);
    check!(Token, "#256 ٣٣:00 00:00:٣٣", [invalid("#256"), invalid("٣٣:00"), invalid("00:00:٣٣")]);
}

#[test]
fn fields_may_be_declared_in_any_order_and_have_any_name() {
    type Text<'s> = &'s str;
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s+")]
    enum Token<'s> {
        #[regex(r"(?<name>[a-z]+):(?<type>[a-z]+)(?<unused>!)?")]
        Typed { r#type: Text<'s>, name: String },
    }
    check!(Token, "n:int!", [(r#"Typed { type: "int", name: "n" }"#, "n:int!")]);
}

#[test]
fn a_subpattern_lends_its_named_groups_and_moves_no_number() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s+", subpattern(real = r"[0-9]+(\.[0-9]+)?", unit = "(?<unit>[a-z]+)"))]
    enum Token<'s> {
        #[regex("((?&real)),((?&real))")]
        Point(f64, f64),
        #[regex("(?&real)(?&unit)")]
        Measure { unit: &'s str },
    }
    check!(
        Token,
        "1.5,2 3.5km",
        [("Point(1.5, 2.0)", "1.5,2"), (r#"Measure { unit: "km" }"#, "3.5km")]
    );
}

#[test]
fn groups_lie_within_the_token_and_not_its_context() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s+")]
    enum Token<'s> {
        #[regex("([a-z]+)([0-9]*)", followed_by = "[0-9]+;")]
        Name(&'s str, &'s str),
        #[regex("[0-9]+;")]
        Rest,
        #[regex("<(.*?)>(.*?)!")]
        Lazy(&'s str, &'s str),
    }
    check!(
        Token,
        "ab123; <a>b>c!",
        [(r#"Name("ab", "12")"#, "ab12"), ("Rest", "3;"), (r#"Lazy("a", "b>c")"#, "<a>b>c!")]
    );
}

#[test]
fn anchors_in_groups_see_the_real_neighbours() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s+")]
    enum Token<'s> {
        #[regex(r"(?:(^-)|-)(?:(a\b)|a)")]
        Item(Option<&'s str>, Option<&'s str>),
        #[token("é")]
        Letter,
    }
    let (first, plain) = (r#"Item(Some("-"), Some("a"))"#, "Item(None, None)");
    check!(Token, "-a -aé", [(first, "-a"), (plain, "-a"), ("Letter", "é")]);
    check_once!(Token, "\u{FEFF}-a", [(first, "-a")]);
}

#[test]
fn a_callback_can_refuse_a_token_of_several_fields_and_fills_a_lone_one() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s+", states(Other))]
    enum Token<'s> {
        #[regex("([0-9]+)-([0-9]+)", |lexer| lexer.slice().len() < 6, push = Other)]
        Range(u32, u32),
        #[regex("<(?<text>[a-z]+)>", |lexer| lexer.slice(), state(Other), pop)]
        Tag { text: &'s str },
    }
    let tag = (r#"Tag { text: "<a>" }"#, "<a>");
    check!(
        Token,
        "1-2<a> 100-200<a>",
        [("Range(1, 2)", "1-2"), tag, ("!Rejected", "100-200"), tag]
    );
}

#[test]
fn bytes_are_borrowed_or_checked_as_text() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(bytes)]
    enum Token<'s> {
        #[regex(b"([^=;]+)=([^;#]*)(?:#([0-9]+))?;")]
        Pair(&'s str, &'s [u8], Option<u8>),
    }
    let items = Token::lexer(b"a=\xFF;b=#7;\xFF=c;").map(|item| item.map_err(|error| error.kind()));
    let expected = [
        Ok(Token::Pair("a", b"\xFF", None)),
        Ok(Token::Pair("b", b"", Some(7))),
        Err(ErrorKind::InvalidValue),
    ];
    assert_eq!(items.collect::<Vec<_>>(), expected);
}

#[derive(Scanner, Debug, PartialEq)]
enum Ambiguous<'s> {
    #[regex(r"(a|ab)(b*é?)((?:a*)*)(?:(é)|(b))*\n")]
    Line(&'s str, &'s str, &'s str, Option<&'s str>, Option<&'s str>),
}

#[test]
fn ambiguous_groups_agree_with_regex() {
    let regex = Regex::new(r"\A(a|ab)(b*é?)((?:a*)*)(?:(é)|(b))*\n\z").unwrap();
    let (mut rng, mut captures, mut matches) =
        (fastrand::Rng::with_seed(1), regex.create_captures(), 0);
    for _ in 0..2000 {
        let letters = String::from_iter((0..rng.u32(..7)).map(|_| ['a', 'b', 'é'][rng.usize(..3)]));
        let line = format!("a{letters}\n");
        regex.captures(&line, &mut captures);
        if captures.is_match() {
            let [a, b, c, d, e] =
                [1, 2, 3, 4, 5].map(|n| captures.get_group(n).map(|at| &line[at.range()]));
            let expected = Ambiguous::Line(a.unwrap(), b.unwrap(), c.unwrap(), d, e);
            assert_eq!(Ambiguous::lexer(&line).next(), Some(Ok(expected)));
            matches += 1;
        }
    }
    assert!(matches > 500);
}

/// A backtracking search would not finish this.
#[test]
fn a_long_ambiguous_token_is_parted() {
    let run = "a".repeat(300_000);
    let line = format!("a{run}bé\n");
    let expected = Ambiguous::Line("a", "", &run, Some("é"), Some("b"));
    assert!(Ambiguous::lexer(&line).next() == Some(Ok(expected)));
}

#[test]
fn an_option_field_is_none_in_a_rule_without_its_group() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s+")]
    enum Token<'s> {
        #[regex("(?<amount>[0-9]+)")]
        #[regex("(?<amount>[0-9]+)(?<unit>[a-z]+)")]
        Size { unit: Option<&'s str>, amount: u32 },
        #[regex("#([0-9]+)-([0-9]+)")]
        #[regex("#([0-9]+)")]
        Lines(u8, Option<u8>),
        #[regex("x(?<x>[0-9])")]
        #[regex("y(?<y>[0-9])")]
        #[token("origin")]
        Move { x: Option<u8>, y: Option<u8> },
        #[regex("@(?<name>[a-z]+)")]
        #[token("@")]
        Named { name: Option<&'s str> },
        #[regex("%([0-9])", group = 1)]
        #[regex("%(%)")]
        Picked(Option<u8>),
    }
    check!(
        Token,
        "1 2px #3 #4-5 x6 y7 origin @ @a %8 %%",
        [
            ("Size { unit: None, amount: 1 }", "1"),
            ("Size { unit: Some(\"px\"), amount: 2 }", "2px"),
            ("Lines(3, None)", "#3"),
            ("Lines(4, Some(5))", "#4-5"),
            ("Move { x: Some(6), y: None }", "x6"),
            ("Move { x: None, y: Some(7) }", "y7"),
            ("Move { x: None, y: None }", "origin"),
            ("Named { name: None }", "@"),
            ("Named { name: Some(\"a\") }", "@a"),
            ("Picked(Some(8))", "%8"),
            ("Picked(None)", "%%"),
        ]
    );
}

#[test]
fn an_option_of_a_type_parameter() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Token<N> {
        #[regex("a([0-9])?", group = 1)]
        #[token("b")]
        Count(Option<N>),
    }
    assert!(Token::lexer("a1ab").eq([Some(1_u8), None, None].map(Token::Count).map(Ok)));
}

#[test]
fn a_subpattern_with_named_groups_can_be_used_twice() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s+", subpattern(time = r"(?<hour>\d\d):(?P<minute>\d\d)"))]
    #[scanner(subpattern(period = "(?&time)-(?&time)", day = "d(?<day>[0-9])"))]
    enum Token<'s> {
        #[regex("(?&time)")]
        Time { hour: u8, minute: u8 },
        #[regex("(?&period)", not_followed_by = "x")]
        #[regex("!", followed_by = "(?&time)(?&time)")]
        Period,
        #[regex("((?&time))/((?&period))")]
        Both(&'s str, &'s str),
        #[regex("(?&day)(?&period)")]
        Shift { day: u8 },
        #[regex(r"(?&time)\+(?<hour>\d)")]
        Zone { hour: u8, minute: u8 },
    }
    check!(
        Token,
        "09:30 10:00-11:15 01:02/03:04-05:06 d310:00-11:15 09:30+2",
        [
            ("Time { hour: 9, minute: 30 }", "09:30"),
            ("Period", "10:00-11:15"),
            ("Both(\"01:02\", \"03:04-05:06\")", "01:02/03:04-05:06"),
            ("Shift { day: 3 }", "d310:00-11:15"),
            ("Zone { hour: 2, minute: 30 }", "09:30+2"),
        ]
    );
}
