//! Callbacks that assign to `*lexer`.

use scanner_runtime::{ErrorKind, Lexer, Scanner};

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip = " +", extras = Option<(&'s str, usize)>)]
enum Token {
    #[regex(r"\w+")]
    Word,
    #[token("?", |lexer| { take_by_clone(lexer); false })]
    #[token("!", |lexer| { take_by_morph(lexer); false })]
    Refused,
    #[token("#", |lexer| if lexer.extras.replace(("", 0)).is_none() { take_by_clone(lexer); lexer.rescan() })]
    Again,
    #[token("@", include)]
    Include,
    #[token(";", resume)]
    Resume,
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(extras = Option<(&'s str, usize)>)]
enum Digit {
    #[regex("[0-9]")]
    One,
}

fn take_by_clone(lexer: &mut Lexer<Token>) {
    let mut ahead = lexer.clone();
    ahead.next();
    *lexer = ahead;
}

fn take_by_morph(lexer: &mut Lexer<Token>) {
    let mut digits = lexer.clone().morph::<Digit>();
    digits.nth(1);
    *lexer = digits.morph();
}

fn include<'s>(lexer: &mut Lexer<'s, Token>) {
    *lexer = Token::lexer_with_extras("x;", Some((lexer.source(), lexer.span().end)));
}

fn resume<'s>(lexer: &mut Lexer<'s, Token>) {
    let (outer, offset) = lexer.extras.unwrap();
    *lexer = Token::lexer(outer);
    lexer.bump(offset);
}

#[test]
fn a_lexer_over_the_same_text_keeps_the_start_of_the_token() {
    for text in [" ?ab", " !12"] {
        let mut lexer = Token::lexer(text);
        assert_eq!((lexer.next().unwrap().unwrap_err().span(), lexer.span()), (1..4, 1..4));
    }
    let spans = Vec::from_iter(Token::lexer("#abc").spanned().map(|(_, span)| span));
    assert_eq!(spans, [0..0, 0..1, 1..4]);
}

#[test]
fn a_lexer_over_another_text_gives_the_item_its_own_span() {
    use Token::{Include, Resume, Word};
    let mut lexer = Token::lexer("été @ b");
    let items =
        Vec::from_iter(std::iter::from_fn(|| Some((lexer.next()?.unwrap(), lexer.slice()))));
    assert_eq!(items, [(Word, "été"), (Include, ""), (Word, "x"), (Resume, "été @"), (Word, "b")]);
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = " ")]
enum Streamed {
    #[regex("[a-z]+")]
    Word,
    #[token("@", |lexer| *lexer = Streamed::lexer("other"))]
    Include,
    #[token("[", list::<Table>)]
    #[token("{", list::<Code>)]
    List,
}

#[derive(Scanner)]
enum Table {
    #[regex("[0-9]+")]
    Number,
}

#[derive(Scanner)]
#[scanner(direct)]
enum Code {
    #[regex("[0-9]+")]
    Number,
}

fn list<'s, T: Scanner<'s, Source = str, Extras = ()>>(lexer: &mut Lexer<'s, Streamed>) {
    let mut inner = lexer.clone().morph::<T>();
    inner.next();
    *lexer = inner.morph();
}

/// What a feeder gives before it is finished.
fn fed(text: &str) -> Vec<Result<Streamed, ErrorKind>> {
    let mut feeder = Streamed::feeder();
    feeder.feed(text.as_bytes());
    std::iter::from_fn(|| Some(feeder.next_token()?.0.map_err(|error| error.kind()))).collect()
}

#[test]
fn a_stream_refuses_another_text_and_goes_on() {
    let expected = [Ok(Streamed::Word), Err(ErrorKind::InvalidOffset), Ok(Streamed::Word)];
    assert_eq!(fed("a @ b "), expected);
}

#[test]
fn a_clone_in_a_stream_is_an_error_in_either_form() {
    for text in ["[12 a ", "{12 a "] {
        assert_eq!(fed(text), [Err(ErrorKind::PartialInput), Ok(Streamed::Word)], "{text}");
    }
}

#[test]
fn peeking_at_an_include_changes_nothing() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = " +")]
    enum Token {
        #[regex("[a-z]+")]
        Word,
        #[token("@", |lexer| *lexer = Token::lexer("x y"))]
        Include,
    }
    let mut tokens = Token::lexer("hello @").peeking();
    tokens.next();
    tokens.peek();
    assert_eq!(tokens.slice(), "hello");
    assert!(tokens.into_lexer().eq([Token::Include, Token::Word, Token::Word].map(Ok)));
}
