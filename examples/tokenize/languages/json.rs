//! JSON, as RFC 8259 has it.

use super::Language;
use scanner_runtime::Scanner;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip = r"[ \t\r\n]+")]
#[rustfmt::skip]
pub enum Json {
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token("[")] LBracket,
    #[token("]")] RBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("true")] KwTrue,
    #[token("false")] KwFalse,
    #[token("null")] KwNull,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] Str,
}

impl Language for Json {
    type Layout = ();
}
