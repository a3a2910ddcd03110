//! The running example of Gujar, DeDourek and McIntyre (1979).
//!
//! `cargo run --example classic -- 'DO 1A // 12 END'`

use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = r"\s+", skip = r"/\*(?s:.)*?\*/")]
// Without this, an open comment would back up and be scanned as `/`, `*` and so on.
#[scanner(reject(r"/\*([^*]|\*+[^*/])*\**\z", "unterminated comment"))]
enum Token<'s> {
    // Reserved words come before identifiers, because the earlier rule wins a tie.
    #[token("DO")]
    Do,
    #[token("END")]
    End,
    /// Letters and digits with at least one letter, so `1A` is one.
    #[regex("[0-9]*[A-Za-z][A-Za-z0-9]*")]
    Identifier(&'s str),
    #[regex("[0-9]+")]
    Number(u64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    DoubleSlash,
    /// No rule produces this: [`tokens`] makes one of each error.
    Error(&'s str),
    #[eof]
    EndOfFile,
}

fn tokens(source: &str) -> Vec<Token<'_>> {
    let items = Token::lexer(source).spanned();
    items.map(|(item, span)| item.unwrap_or(Token::Error(&source[span]))).collect()
}

fn main() -> Result<(), &'static str> {
    let argument = std::env::args_os().nth(1).unwrap_or("DO 1A // 12 /* twice */ ? END".into());
    let source = argument.to_str().ok_or("the argument is not UTF-8")?;
    println!("{:#?}", tokens(source));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{Token::*, tokens};

    #[test]
    fn one_letter_makes_an_identifier() {
        let expected = [Identifier("1A"), Number(12), Identifier("DO1"), Do, End, EndOfFile];
        assert_eq!(tokens("1A 12 DO1 DO END"), expected);
    }

    #[test]
    fn slashes_and_comments() {
        assert_eq!(tokens("///**/*/ /*/ */+-"), [DoubleSlash, Star, Slash, Plus, Minus, EndOfFile]);
    }

    #[test]
    fn errors_are_tokens() {
        assert_eq!(
            tokens("A??B /* C"),
            [Identifier("A"), Error("??"), Identifier("B"), Error("/* C"), EndOfFile]
        );
    }
}
