//! The parts of a token: `group` and `error_at`.

use crate::common;
use regex_automata::meta::Regex;
use scanner_runtime::{Error, ErrorKind, Lexer, Scanner, Tokens};

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip = " +")]
enum Quoted {
    #[regex("'[^']*'", no_escapes)]
    Str,
}

fn no_escapes(lexer: &mut Lexer<Quoted>) -> Result<(), Error> {
    lexer.slice().find('\\').map_or(Ok(()), |at| Err(lexer.error_at(at..at + 2, "bad escape")))
}

#[test]
fn an_error_covers_a_part() {
    let source = format!(r"{}'a\q' '\é'", " ".repeat(100));
    let describe = |item: Result<_, Error>| item.map_err(|error| (error.kind(), error.span()));
    let expected =
        [Err((ErrorKind::Rejected, 102..104)), Err((ErrorKind::InvalidOffset, 106..111))];
    assert_eq!(Vec::from_iter(Quoted::lexer(&source).map(describe)), expected);

    let (mut feeder, mut streamed) = (Quoted::feeder(), Vec::new());
    for byte in source.bytes() {
        feeder.feed(&[byte]);
        streamed.extend(feeder.next_token().map(|(item, _)| describe(item)));
    }
    assert_eq!(streamed, expected);
    let tokens = Tokens::<Quoted>::new(&source);
    assert_eq!(Vec::from_iter(tokens.iter().map(|(item, _)| describe(item))), expected);
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = ("[ \n]+", state(*)), states(Body), more = "@", subpattern(unit = "(p)(?<unit>[tx])"))]
enum Token<'s> {
    #[regex("<<(-)?(?<tag>[A-Z]+)", heredoc)]
    Heredoc(&'s str),
    #[regex("(<)(<+)[A-Z]*", state(Body), |lexer| lexer.group(2))]
    Arrows(&'s str),
    #[token(";", state(Body), pop)]
    End,
    #[regex("(?&unit)([0-9]+)", |lexer| Some((lexer.group("unit")?, lexer.group(1)?)))]
    Size((&'s str, &'s str)),
    #[regex("=([a-c]+)", followed_by = "(c+)!", |lexer| lexer.group(1))]
    Before(&'s str),
    #[regex("c+!", |lexer| lexer.group(1).or(lexer.group("tag")).is_none())]
    After,
}

/// It moves the lexer in every way before it asks.
fn heredoc<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    lexer.push_state(TokenState::Body);
    lexer.next()?.ok()?;
    lexer.bump(1);
    lexer.group(1).or(lexer.group("tag"))
}

#[test]
fn a_callback_gets_the_groups_of_its_own_match() {
    check!(Token, "<<AB <<<.;", [("Heredoc(\"AB\")", "<<AB <<<."), ("End", ";")]);
    check!(Token, "@<<-A <<.;", [("Heredoc(\"-\")", "@<<-A <<."), ("End", ";")]);
    check!(Token, "@@px12", [("Size((\"x\", \"12\"))", "@@px12")]);
    check!(Token, "=accc!", [("Before(\"acc\")", "=acc"), ("After", "c!")]);
    let mut lexer = Token::lexer("px1");
    lexer.next();
    assert_eq!((lexer.group(0), lexer.group(1)), (Some("px1"), None));
}

macro_rules! agrees_with_regex {
    ($($pattern:literal),*) => {$({
        #[derive(Scanner)]
        #[scanner(bytes)]
        enum One<'s> {
            #[regex($pattern, |lexer| [1, 2, 3].map(|number| lexer.group(number)))]
            Groups([Option<&'s [u8]>; 3]),
        }
        let regex = Regex::new(concat!("^(?:", $pattern, ")$")).unwrap();
        let (mut random, mut captures, mut count) = (fastrand::Rng::with_seed(2), regex.create_captures(), 0);
        for _ in 0..2_000 {
            let text = String::from_iter((0..random.usize(1..7)).map(|_| ['a', 'b', 'é', '😀', '-'][random.usize(..5)]));
            regex.captures(&text, &mut captures);
            let mut lexer = One::lexer(text.as_bytes());
            if let Some(Ok(One::Groups(groups))) = lexer.next() && lexer.span() == (0..text.len()) {
                let expected = [1, 2, 3].map(|number| Some(&text.as_bytes()[captures.get_group(number)?]));
                assert_eq!(groups, expected, "{} on {text}", $pattern);
                count += 1;
            }
        }
        assert!(count > 10, "{}", $pattern);
    })*};
}

#[test]
fn groups_fall_where_the_regex_crate_puts_them() {
    agrees_with_regex!(
        "(a|ab)(b*)(.*)",
        "(?:(a)|(b)|([^ab]))+",
        "(.{1,3})(.{2})?(a*)",
        "a(.*)b",
        "(a*)*(.+?)(-|b)",
        r"(.+)(?-u:\b)(.+)",
        r"(\w{0,30})(\W)",
        "((a|)+)(.)"
    );
}
