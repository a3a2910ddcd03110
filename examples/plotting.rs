//! The plotting language of Gujar, DeDourek and McIntyre (1979), whose user chooses three of its
//! characters at run time.
//!
//! `cargo run --example plotting -- 'X-AXIS -1.5E3; TITLE &' ';&%'`

use scanner_runtime::{Filter, Lexer, Scanner};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(extras = Characters, max_token_len = 40, skip = r"[ \t,]+")]
#[scanner(subpattern(part = "[A-Za-z][A-Za-z0-9]*", exponent = "E[+-]?[0-9]+"))]
#[scanner(subpattern(pointed = r"[+-]?([0-9]+\.[0-9]*|\.[0-9]+)(?&exponent)?"))]
// A longer match than either number, so `1.355.3` is one error.
#[scanner(reject(r"(?&pointed)(\.[0-9]*(?&exponent)?)+", "a number has at most one point"))]
// The table is fixed, so it matches any other character and a callback looks that up.
#[scanner(skip(r"[^\w\s'+.-]", chosen_character))]
enum Token<'s> {
    #[regex("(?&part)(-(?&part))*")]
    Word(&'s str),
    #[regex("[+-]?[0-9]+")]
    Integer(i64),
    #[regex("(?&pointed)|[+-]?[0-9]+(?&exponent)", |lexer| lexer.slice().parse().ok().filter(|real: &f64| real.is_finite()))]
    Real(f64),
    /// Before a digit or a point, `-` is a minus.
    #[token("-", not_followed_by = "[0-9.]")]
    Hyphen,
    /// Two quotes in a row stand for one.
    #[regex(r"'([^'\r\n]|'')*'", |lexer| lexer.slice()[1..lexer.slice().len() - 1].replace("''", "'"))]
    Text(String),
    #[regex(r"\r\n?|\n", line_end)]
    EndOfCommand,
}

struct Characters {
    end_of_command: char,
    continuation: char,
    comment: char,
    is_continued: bool,
}

impl Characters {
    fn new(chosen: &str) -> Result<Self, &'static str> {
        let is_free = |c: &char| c.is_ascii_punctuation() && !"'+-.,_".contains(*c);
        match chosen.chars().collect::<Vec<_>>()[..] {
            [a, b, c] if [a, b, c].iter().all(is_free) && a != b && b != c && a != c => {
                Ok(Self { end_of_command: a, continuation: b, comment: c, is_continued: false })
            }
            _ => Err("choose three different punctuation marks that tokens do not use"),
        }
    }
}

fn chosen_character<'s>(
    lexer: &mut Lexer<'s, Token<'s>>,
) -> Result<Filter<Token<'s>>, &'static str> {
    let Characters { end_of_command, continuation, comment, .. } = lexer.extras;
    let text = lexer.slice();
    if text.starts_with(end_of_command) {
        return Ok(Filter::Emit(Token::EndOfCommand));
    }
    if !text.starts_with([continuation, comment]) {
        return Err("unexpected character");
    }
    // After either, the rest of the line is ignored.
    let length = lexer.look_ahead(|rest| rest.find(['\r', '\n']));
    lexer.bump(length.unwrap_or_else(|| lexer.remainder().len()));
    lexer.extras.is_continued = text.starts_with(continuation);
    Ok(Filter::Skip)
}

fn line_end<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Filter<()> {
    if std::mem::take(&mut lexer.extras.is_continued) { Filter::Skip } else { Filter::Emit(()) }
}

fn main() -> Result<(), &'static str> {
    let arguments: Result<Vec<_>, _> =
        std::env::args_os().skip(1).map(|it| it.into_string()).collect();
    let mut arguments = arguments.map_err(|_| "an argument is not UTF-8")?.into_iter();
    let source =
        arguments.next().unwrap_or("X-AXIS -1.5E3 & to be\n 20; TITLE 'It''s' 1.355.3".into());
    let characters = Characters::new(arguments.next().as_deref().unwrap_or(";&%"))?;
    for (item, span) in Token::lexer_with_extras(&source, characters).spanned() {
        println!("{span:?}\t{:?}", item.map_err(|error| error.message()));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::Token::*;
    use super::*;
    use scanner_runtime::{ErrorKind, Span};

    fn scan<'s>(source: &'s str, chosen: &str) -> Vec<Result<Token<'s>, (ErrorKind, Span)>> {
        let lexer = Token::lexer_with_extras(source, Characters::new(chosen).unwrap());
        lexer.map(|item| item.map_err(|error| (error.kind(), error.span()))).collect()
    }

    #[test]
    fn minus_or_hyphen() {
        let expected =
            [Word("X-AXIS"), Word("X"), Integer(-5), Hyphen, Word("Y"), Real(-0.5), Real(2e3)];
        assert_eq!(scan("X-AXIS X-5 -Y -.5 +2E3", ";&%"), expected.map(Ok));
    }

    #[test]
    fn two_points_are_one_error() {
        assert_eq!(
            scan("1.355.3 'a''b'", ";&%"),
            [Err((ErrorKind::Rejected, 0..7)), Ok(Text("a'b".into()))]
        );
    }

    #[test]
    fn a_token_has_a_longest_length_and_a_comment_has_none() {
        let source = format!("{0} % {0}", "A".repeat(41));
        assert_eq!(scan(&source, ";&%"), [Err((ErrorKind::TooLong, 0..41))]);
    }

    #[test]
    fn the_user_chooses_the_characters() {
        let expected = || [Word("A"), EndOfCommand, Word("B"), Word("C"), EndOfCommand].map(Ok);
        assert_eq!(scan("A; B & more\r\nC % note\n", ";&%"), expected());
        assert_eq!(scan("A$ B \\ more\nC ; note\n", "$\\;"), expected());
        assert_eq!(scan("&", "$\\;"), [Err((ErrorKind::Rejected, 0..1))]);
        assert!(Characters::new(";;%").is_err() && Characters::new("-&%").is_err());
    }
}
