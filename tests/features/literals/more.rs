//! `more` rules.

use crate::common;
use scanner_runtime::__private::count_steps;
use scanner_runtime::{ErrorKind, Lexer, Scanner, Tokens};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = "[ \n]+", states(Comment, Inner, Quoted), extras = usize)]
#[scanner(more = (r"/\*", push = Comment))]
#[scanner(more = (r"/\*", state(Comment, Inner), push = Inner), more = (r"\*/", state(Inner), pop))]
#[scanner(more = ("[^*/]+|[*/]", state(Comment, Inner)))]
#[scanner(more = ("\"", begin = Quoted), more = ("[a-z]+", state(Quoted), |lexer| lexer.extras += 1))]
#[scanner(reject("\n", "line break", state(Quoted), begin = Initial))]
#[scanner(more = "@")]
enum Token<'s> {
    #[token("*/", state(Comment), pop)]
    Comment,
    #[token("\"", state(Quoted), begin = Initial)]
    Str(&'s str),
    #[token(";", state(Quoted), begin = Initial, consume = false)]
    Cut,
    #[regex("[a-z]+")]
    Word(&'s str),
    #[regex("#([0-9]+)", group = 1)]
    Number(u8),
    #[regex("[A-Z]+", followed_by = "[0-9]+", |lexer| lexer.slice().len())]
    Length(usize),
    #[regex("[0-9]+|;")]
    Other,
    #[token("!", next_is_word)]
    Bang(bool),
}

fn next_is_word<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> bool {
    matches!(lexer.next(), Some(Ok(Token::Word("@w"))))
}

#[test]
fn the_text_starts_the_next_token() {
    check!(Token, "/* a /* é */ * */ b", [("Comment", "/* a /* é */ * */"), ("Word(\"b\")", "b")]);
    check!(Token, "\"ab\"", [(r#"Str("\"ab\"")"#, "\"ab\"")]);
    check!(Token, "@@a", [("Word(\"@@a\")", "@@a")]);
    check!(Token, "!@w", [("Bang(true)", "!@w")]);
}

#[test]
fn groups_and_context_belong_to_the_last_match() {
    check!(Token, "@#7 @#777", [("Number(7)", "@#7"), ("!InvalidValue", "@#777")]);
    check!(Token, "@AB12", [("Length(3)", "@AB"), ("Other", "12")]);
    check!(Token, "\"ab;", [("Cut", "\"ab"), ("Other", ";")]);
}

#[test]
fn skipped_text_drops_it() {
    check!(Token, "@ a @ @b", [("Word(\"a\")", "a"), ("Word(\"@b\")", "@b")]);
    check_once!(Token, "@ ", []);
}

#[test]
fn errors_cover_it() {
    check!(Token, "@?", [("!NoMatch", "@?")]);
    check!(Token, "\"ab\n", [("!Rejected", "\"ab\n")]);
    check_once!(Token, "1 /* /* */", [("Other", "1"), ("!UnclosedState", "/* /* */")]);
    check_once!(Token, "\"ab", [("!UnclosedState", "\"ab")]);
}

#[test]
fn a_stream_runs_each_rule_once_and_keeps_the_text() {
    let source = format!("{}/*{}*/\"ab\"", "1 ".repeat(50), "/* * */".repeat(20_000));
    let (mut feeder, mut texts) = (Token::feeder(), String::new());
    let steps = count_steps(|| {
        for byte in source.bytes() {
            feeder.feed(&[byte]);
            while let Some((_, place)) = feeder.next_token() {
                texts += place.slice();
            }
        }
    });
    assert!(texts == format!("{}{}", "1".repeat(50), &source[100..]));
    assert_eq!(*feeder.extras(), 1);
    assert!(steps < 10 * source.len() as u64);
}

#[test]
fn a_streams_limit_counts_it() {
    let source = format!("1 {}a", "@".repeat(100));
    let mut stream = Token::stream(source.as_bytes()).with_limit(50);
    assert_eq!(stream.next_token().unwrap().unwrap().0, Ok(Token::Other));
    let error = stream.next_token().unwrap().unwrap().0.unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::StreamLimit, 2));
}

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(bytes, more = b"\\xFF", skip = " ", max_token_len = 4)]
enum Short {
    #[token("a")]
    A,
}

#[test]
fn bytes_lengths_and_tokens() {
    let source = b"\xFF\xFF\xFFa \xFF\xFF\xFF\xFFa \xFF";
    let items: Vec<_> = Short::lexer(source).spanned().collect();
    let names: Vec<_> =
        items.iter().map(|(item, span)| (common::name(item), span.clone())).collect();
    let expected = [("A", 0..4), ("!TooLong", 5..10), ("!UnclosedState", 11..12)];
    assert_eq!(names, expected.map(|(name, span)| (name.to_owned(), span)));
    assert_eq!(Vec::from_iter(&Tokens::<Short>::new(source)), items);
}
