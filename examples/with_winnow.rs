//! Feeds `Tokens` to winnow without copying them, to read a list of settings.
//!
//! `cargo run --example with_winnow -- 'width = 80; tabs = 4, 8;'`

use scanner_runtime::{Scanner, Tokens};
use std::fmt;
use std::iter::Enumerate;
use std::ops::Range;
use std::process::ExitCode;
use winnow::combinator::{cut_err, eof, repeat_till, separated, seq};
use winnow::error::{ContextError, Needed, StrContext};
use winnow::prelude::*;
use winnow::stream::{Offset, Stream, StreamIsPartial};
use winnow::token::any;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip = r"\s+")]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
}

type Setting<'t> = (&'t str, Vec<u32>);

fn setting<'t>(input: &mut Cursor<'t>) -> ModalResult<Setting<'t>> {
    const NUMBER: &str = "a number below 2^32";
    let number = expect(Token::Number, NUMBER).parse_to::<u32>().context(StrContext::Label(NUMBER));
    let mut numbers = separated(1.., cut_err(number), expect(Token::Comma, "`,`"));
    seq!(
        expect(Token::Name, "a name"),
        _: expect(Token::Equals, "`=`"),
        numbers,
        _: expect(Token::Semicolon, "`,` or `;`"),
    )
    .parse_next(input)
}

/// The text of the next token, if it is `wanted`.
fn expect<'t>(
    wanted: Token,
    name: &'static str,
) -> impl ModalParser<Cursor<'t>, &'t str, ContextError> {
    any.verify_map(move |(token, text)| (token == Some(wanted)).then_some(text))
        .context(StrContext::Label(name))
}

fn parse<'t>(text: &'t str, tokens: &'t Tokens<Token>) -> Result<Vec<Setting<'t>>, String> {
    let input = Cursor { text, tokens, indices: 0..tokens.len() };
    let result = repeat_till(0.., setting, eof).map(|(settings, _)| settings).parse(input);
    result.map_err(|error| {
        let offset = tokens.span(error.offset()).map_or(text.len(), |span| span.start);
        match error.inner().context().next() {
            Some(StrContext::Label(wanted)) => format!("byte {offset}: expected {wanted}"),
            _ => format!("byte {offset}: not a setting"),
        }
    })
}

/// Some tokens in a row. It is winnow's input, its slice and its checkpoint.
#[derive(Clone)]
struct Cursor<'t> {
    text: &'t str,
    tokens: &'t Tokens<Token>,
    indices: Range<usize>,
}

impl<'t> Iterator for Cursor<'t> {
    /// `None` for an error, and the text.
    type Item = (Option<Token>, &'t str);

    fn next(&mut self) -> Option<Self::Item> {
        let index = self.indices.next()?;
        Some((self.tokens.get(index)?.ok(), &self.text[self.tokens.span(index)?]))
    }
}

impl Stream for Cursor<'_> {
    type Token = <Self as Iterator>::Item;
    type Slice = Self;
    type IterOffsets = Enumerate<Self>;
    type Checkpoint = Self;

    fn iter_offsets(&self) -> Enumerate<Self> {
        self.clone().enumerate()
    }

    fn eof_offset(&self) -> usize {
        self.indices.len()
    }

    fn next_token(&mut self) -> Option<Self::Token> {
        self.next()
    }

    fn peek_token(&self) -> Option<Self::Token> {
        self.clone().next()
    }

    fn offset_for<P: Fn(Self::Token) -> bool>(&self, predicate: P) -> Option<usize> {
        self.clone().position(predicate)
    }

    fn offset_at(&self, count: usize) -> Result<usize, Needed> {
        let missing = count.saturating_sub(self.indices.len());
        if missing == 0 { Ok(count) } else { Err(Needed::new(missing)) }
    }

    fn next_slice(&mut self, count: usize) -> Self {
        let slice = self.peek_slice(count);
        self.indices.start += count;
        slice
    }

    fn peek_slice(&self, count: usize) -> Self {
        Self { indices: self.indices.start..self.indices.start + count, ..*self }
    }

    fn checkpoint(&self) -> Self {
        self.clone()
    }

    fn reset(&mut self, checkpoint: &Self) {
        self.clone_from(checkpoint);
    }

    fn trace(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

impl Offset for Cursor<'_> {
    fn offset_from(&self, start: &Self) -> usize {
        self.indices.start - start.indices.start
    }
}

impl StreamIsPartial for Cursor<'_> {
    type PartialState = ();

    fn complete(&mut self) {}

    fn restore_partial(&mut self, (): ()) {}

    fn is_partial_supported() -> bool {
        false
    }
}

impl fmt::Debug for Cursor<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "tokens {:?}", self.indices)
    }
}

fn show(text: &str) -> Result<String, String> {
    Ok(format!("{:?}", parse(text, &Tokens::new(text))?))
}

fn main() -> ExitCode {
    let text = std::env::args_os().nth(1).and_then(|argument| argument.into_string().ok());
    let result = text.ok_or("give some settings, in UTF-8".into()).and_then(|text| show(&text));
    let result = result.map(|shown| println!("{shown}")).map_err(|problem| eprintln!("{problem}"));
    if result.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    use super::show;

    #[test]
    fn settings_are_read() {
        assert_eq!(show("a = 1; bc = 2, 3;").unwrap(), r#"[("a", [1]), ("bc", [2, 3])]"#);
        assert_eq!(show("").unwrap(), "[]");
    }

    #[test]
    fn mistakes_are_placed() {
        assert_eq!(show("a = 1; b @").unwrap_err(), "byte 9: expected `=`");
        assert_eq!(show("a = 1").unwrap_err(), "byte 5: expected `,` or `;`");
        assert_eq!(show("a = 1, ;").unwrap_err(), "byte 7: expected a number below 2^32");
        assert_eq!(show("a = 9876543210;").unwrap_err(), "byte 4: expected a number below 2^32");
    }
}
