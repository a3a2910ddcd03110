//! The driver scans with a derive's table and nothing else.

use scanner_driver::walk::input::Input;
use scanner_driver::walk::matcher::Memory;
use scanner_driver::{Match, Position, next};
use scanner_runtime::Scanner;

#[derive(Scanner, Clone, Copy)]
#[scanner(skip = r"\s+|#.*")]
enum Token {
    #[token("let")]
    Let,
    #[regex(r"\w+")]
    Name,
    #[regex("-+>|-")]
    Sign,
}

#[test]
fn it_gives_the_lexers_rules_and_spans() {
    type Grammar = <Token as Scanner<'static>>::__Grammar;
    let text = format!("\u{FEFF}let été ->?? # note\n{} letter", "-".repeat(100));
    let (input, mut position, mut memory) =
        (Input::whole(text.as_bytes()), Position::default(), Memory::default());
    for (item, span) in Token::lexer(&text).spanned() {
        let found = next::<Grammar>(input, &mut position, &mut memory);
        // Rules that only name a token are numbered as their variants are.
        let expected = item.map_or(Match::UNEXPECTED, |token| Match(token as u32));
        assert_eq!((found, position.span()), (expected, span));
    }
    assert_eq!(next::<Grammar>(input, &mut position, &mut memory), Match::END);
}
