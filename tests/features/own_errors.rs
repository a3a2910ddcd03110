//! `unfinished`, and `reject` and `reject_eof` with a value.

use scanner_runtime::{Error, ErrorKind, Scanner, Tokens};

const USUAL: &str = "unfinished or malformed token";

macro_rules! unfinished {
    ($module:ident $(, $form:ident)?) => {
        mod $module {
            use super::*;

            #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
            #[scanner($($form,)? states(Other), dialects(Old, New), skip = ("[ \n]+", state(*)), more = "@")]
            #[scanner(skip = (r"\{[^}]*\}", unfinished = "comment"))]
            enum Token {
                #[regex(r#""[^"\n]*""#, unfinished = "string")]
                #[regex("<[aé]+>", unfinished = "first")]
                #[regex("<[abé]+!", unfinished = "second", priority = 1)]
                #[regex("<[abcé]+;")]
                #[regex("'[a-z]*'", dialect(Old))]
                #[regex("'[a-z]*'", dialect(New), unfinished = "new")]
                #[regex(r#""[^"\n]*""#, state(Other), unfinished = "other")]
                Text,
                #[token("#", begin = Other)]
                Hash,
            }

            /// The message and text of each error, which a stream and `Tokens` must agree on.
            fn errors(source: &str, dialect: TokenDialect) -> Vec<(&'static str, &str)> {
                let lexer = Token::lexer(source).with_dialect(dialect);
                let errors = Vec::from_iter(lexer.filter_map(Result::err));
                assert!(errors.iter().all(|error| error.kind() == ErrorKind::NoMatch));

                let tokens = Tokens::<Token>::with_dialect(source, dialect);
                assert_eq!(Vec::from_iter(tokens.errors().map(|(error, _)| error)), errors);

                let (mut feeder, mut streamed) = (Token::feeder().with_dialect(dialect), Vec::new());
                for byte in source.bytes().map(Some).chain([None]) {
                    byte.map(|byte| feeder.feed(&[byte])).unwrap_or_else(|| feeder.finish());
                    while let Some((item, _)) = feeder.next_token() {
                        streamed.extend(item.err());
                    }
                }
                assert_eq!(streamed, errors);
                errors.iter().map(|error| (error.message(), &source[error.span()])).collect()
            }

            #[test]
            fn the_first_declared_rule_that_could_still_match_words_the_error() {
                for (source, message, text) in [
                    ("\"", "string", "\""),
                    ("\"aé\n\"\"", "string", "\"aé"),
                    ("@@\"a", "string", "@@\"a"),
                    ("\u{FEFF}{ a", "comment", "{ a"),
                    ("<aé?? ", "first", "<aé??"),
                    ("<aéb ", "second", "<aéb"),
                    ("<abc", USUAL, "<abc"),
                    ("'a", USUAL, "'a"),
                    ("#\"a", "other", "\"a"),
                    ("?", "unexpected character", "?"),
                ] {
                    assert_eq!(errors(source, TokenDialect::Old), [(message, text)]);
                }
                assert_eq!(errors("'a", TokenDialect::New), [("new", "'a")]);
            }

            #[test]
            fn long_inputs_have_the_same_messages() {
                let source = "<a> \"\" <ab \"a\n".repeat(10_000);
                let expected = [("second", "<ab"), ("string", "\"a")].repeat(10_000);
                assert!(errors(&source, TokenDialect::Old) == expected);
            }
        }
    };
}

unfinished!(as_a_table);
unfinished!(as_code, direct);

#[test]
fn a_rule_is_unfinished_until_its_context_holds() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = "[ \n]")]
    enum Token {
        #[regex("^#[a-z]+;", unfinished = "directive")]
        #[regex("#[0-9]+;", unfinished = "number")]
        #[token("a", followed_by = "b+c", unfinished = "context")]
        #[token("1", not_followed_by = "[x]", unfinished = "digit")]
        Any,
    }
    let messages = Token::lexer("# # abb 1x").map(|item| item.unwrap_err().message());
    assert_eq!(Vec::from_iter(messages), ["directive", "number", "context", "digit"]);
}

#[derive(Clone, Debug, PartialEq)]
enum Problem {
    Scan(ErrorKind),
    Tab,
    Code(u8),
    Open(String),
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::Scan(error.kind())
    }
}

impl From<u8> for Problem {
    fn from(code: u8) -> Self {
        Self::Code(code)
    }
}

#[test]
fn a_rejection_can_be_any_value_that_converts() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(error = Problem, states(Text, Line), max_token_len = 3)]
    #[scanner(reject = ("\t+", Problem::Tab), reject("!", 7_u8, begin = Line), reject = ("%", "a message"))]
    #[scanner(reject = ("a", Problem::Code(1 + 1), state(Line), consume = false, begin = Initial))]
    #[scanner(skip = ("[0-9]", |lexer| Err::<(), _>(Problem::Open(lexer.slice().into()))))]
    #[scanner(reject_eof = (Problem::Open("text".into()), state(Text)), reject_eof("line", state(Line)))]
    enum Token {
        #[token("a")]
        #[token("'", push = Text)]
        Any,
    }
    let source = "\t!a%\t\t\t\t1'";
    let expected = [
        (Err(Problem::Tab), 0..1),
        (Err(Problem::Code(7)), 1..2),
        (Err(Problem::Code(2)), 2..2),
        (Ok(Token::Any), 2..3),
        (Err(Problem::Scan(ErrorKind::Rejected)), 3..4),
        (Err(Problem::Scan(ErrorKind::TooLong)), 4..8),
        (Err(Problem::Open("1".into())), 8..9),
        (Ok(Token::Any), 9..10),
        (Err(Problem::Open("text".into())), 10..10),
    ];
    assert_eq!(Vec::from_iter(Token::lexer(source).spanned()), expected);
    assert_eq!(Vec::from_iter(&Tokens::<Token>::new(source)), expected);
    assert_eq!(Token::lexer("!").last(), Some(Err(Problem::Scan(ErrorKind::Rejected))));
}

#[test]
fn a_constant_can_be_the_message_of_the_default_error() {
    const MESSAGE: &str = "not here";

    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(reject = ("b+", MESSAGE), reject_eof = (MESSAGE, state(Initial)))]
    enum Token {
        #[token("a")]
        Letter,
    }
    let errors = Vec::from_iter(Token::lexer("abb").filter_map(Result::err));
    let described = errors.iter().map(|error| (error.kind(), error.message(), error.span()));
    assert!(described.eq([1..3, 3..3].map(|span| (ErrorKind::Rejected, MESSAGE, span))));
    let mut tokens = Tokens::<Token>::new("bb");
    tokens.edit("abb", 0..0, 1);
    assert!(tokens.errors().map(|(error, _)| error).eq(errors));
}
