//! Some mistakes, such as a constant that overflows `usize`, show only once a grammar is compiled.

#![no_std]

use scanner_runtime::Scanner;

#[derive(Scanner, Clone, Copy, PartialEq)]
#[scanner(skip = " +", states(Text))]
pub enum Token {
    #[token("AT")]
    At,
    #[regex("[A-Zé]+")]
    Word,
    #[regex("[0-9]+")]
    Number,
    #[token("\"", push = Text)]
    Open,
    #[regex("[^\"]+", state(Text))]
    Characters,
    #[token("\"", state(Text), pop)]
    Close,
}

#[derive(Scanner)]
#[scanner(direct, skip = " +")]
pub enum Reply {
    #[token("OK")]
    Ok,
    #[regex("[0-9]+")]
    Number(u16),
}

pub fn last_line(text: &str) -> usize {
    let mut lexer = Token::lexer(text);
    while lexer.next().is_some() {}
    lexer.location().line
}

pub fn count_replies(text: &str) -> usize {
    Reply::lexer(text).peeking().count()
}

#[cfg(feature = "alloc")]
pub fn has_token(bytes: &[u8]) -> bool {
    let mut feeder = Token::feeder();
    feeder.feed(bytes);
    feeder.next_token().is_some()
}

#[cfg(feature = "alloc")]
pub fn count_after_edit(text: &str) -> usize {
    let mut tokens = scanner_runtime::Tokens::<Token>::new("");
    tokens.edit(text, 0..0, text.len());
    tokens.iter().count()
}
