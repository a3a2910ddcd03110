//! The option `dialects`. The model covers its meetings with the other features.

use scanner_runtime::{Error, Lexer, ScanStates, Scanner, Tokens};
use {Token::*, TokenDialect::*};

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(dialects(Postgres, MySql, Sqlite), states(Inner), skip = (r"\s+", state(*)))]
#[scanner(reject_eof = ("open", state(Inner), dialect(Sqlite)))]
enum Token {
    #[token("#", state(*), dialect(Postgres))]
    Xor,
    #[regex("#.*", state(*), dialect(MySql))]
    Comment,
    #[regex("[a-z]+", state(*))]
    Name,
    #[token("(", state(*), push = Inner)]
    Open,
    #[token(")", state(Inner), pop)]
    #[eof(state(Inner), dialect(MySql), pop)]
    Close,
    #[fallback(dialect(Sqlite))]
    Stray,
}

fn tokens<'s>(lexer: Lexer<'s, Token>) -> Vec<Token> {
    lexer.collect::<Result<_, Error>>().unwrap()
}

fn in_mysql(text: &str) -> Lexer<'_, Token> {
    Token::lexer(text).with_dialect(MySql)
}

#[test]
fn a_rule_is_absent_from_other_dialects() {
    assert_eq!(tokens(Token::lexer("a #b")), [Name, Xor, Name]);
    assert_eq!(tokens(in_mysql("a #b")), [Name, Comment]);
    assert_eq!(tokens(Token::lexer("a #b").with_dialect(Sqlite)), [Name, Stray, Name]);
}

#[test]
fn each_dialect_meets_the_end_in_its_own_way() {
    let last = |dialect| Token::lexer("(").with_dialect(dialect).last().unwrap();
    assert_eq!(last(MySql), Ok(Close));
    assert_eq!(last(Sqlite).unwrap_err().to_string(), "open");
    assert_eq!(last(Postgres).unwrap_err().kind(), scanner_runtime::ErrorKind::UnclosedState);
}

#[test]
fn a_change_of_dialect_keeps_all_the_pushed_states() {
    let text = format!("{}{}#a", "(".repeat(100), ")".repeat(100));
    let mut lexer = Token::lexer(&text);
    lexer.nth(99);
    let mut lexer = lexer.with_dialect(MySql);
    assert_eq!((lexer.state(), lexer.state_depth()), (TokenState::Inner, 100));
    assert!(lexer.by_ref().take(100).all(|item| item == Ok(Close)));
    assert_eq!((lexer.state(), lexer.dialect()), (TokenState::Initial, MySql));
    assert_eq!(tokens(lexer), [Comment]);
}

#[test]
fn a_change_of_dialect_drops_what_was_scanned_ahead() {
    let text = "( a #b c\n) ".repeat(20_000);
    let mut lexer = Token::lexer(&text);
    lexer.nth(6 * 10_000 - 1);
    assert_eq!(tokens(lexer.with_dialect(MySql)), [Open, Name, Comment, Close].repeat(10_000));
}

#[test]
fn resuming_takes_whichever_dialect_was_chosen() {
    assert_eq!(tokens(Token::lexer("#a").resume(in_mysql("").states())), [Comment]);
    assert_eq!(tokens(in_mysql("#a").resume(ScanStates::default())), [Comment]);
}

#[test]
fn a_morph_keeps_the_dialect() {
    #[derive(Scanner)]
    #[scanner(dialects(MySql, Oracle, Postgres))]
    enum Other {
        #[token]
        A,
    }

    #[derive(Scanner)]
    enum Plain {
        #[token]
        A,
    }

    let into_other = |dialect| Token::lexer("").with_dialect(dialect).morph::<Other>().dialect();
    let expected = [OtherDialect::Postgres, OtherDialect::MySql, OtherDialect::MySql];
    assert_eq!([Postgres, MySql, Sqlite].map(into_other), expected);
    assert_eq!(tokens(in_mysql("#a").morph::<Other>().morph()), [Comment]);
    assert_eq!(tokens(in_mysql("#a").morph::<Plain>().morph::<Plain>().morph()), [Comment]);
}

#[test]
fn a_stream_has_a_dialect() {
    let mut stream = Token::stream(&b"#a"[..]).with_dialect(MySql);
    assert_eq!(stream.dialect(), MySql);
    assert_eq!(stream.next_token().unwrap().unwrap().0, Ok(Comment));
}

#[test]
fn tokens_keep_the_dialect_from_an_empty_text_and_on_threads() {
    let mut stored = Tokens::<Token>::with_dialect("", MySql);
    stored.edit("#a", 0..0, 2);
    assert!(stored.iter().eq([(Ok(Comment), 0..2)]));

    let text = format!("(abcdefgh #{}\n)", "comment ".repeat(20)).repeat(15_000);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let stored = pool.install(|| Tokens::<Token>::parallel_with_dialect(&text, MySql));
    assert!(stored.iter().eq(in_mysql(&text).spanned()));
}

#[test]
fn without_dialects_a_function_of_that_name_still_gives_a_callback() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Versioned {
        #[token("v", dialect(7))]
        Version(u8),
    }

    fn dialect(number: u8) -> impl Fn(&mut Lexer<Versioned>) -> u8 {
        move |_| number
    }
    assert_eq!(Versioned::lexer("v").next(), Some(Ok(Versioned::Version(7))));
}
