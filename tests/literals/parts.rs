//! The parts of a token: `group` and `error_at`.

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
