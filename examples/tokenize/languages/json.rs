//! JSON, as RFC 8259 has it.

use super::Language;
use scanner_runtime::Scanner;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip = r"[ \t\r\n]+")]
// Each of these makes one error of a mistake whose pieces would be errors, or even tokens.
#[scanner(reject(r#""([^"\\\r\n]|\\.)*""#, "bad escape or control character in string"))]
#[scanner(reject(r"'([^'\\\r\n]|\\.)*'", "single quotes around string"))]
#[scanner(reject(r"//[^\r\n]*", "JSON has no comments:"))]
#[scanner(reject(r"/\*(?s:.)*?\*/", "JSON has no comments:"))]
#[scanner(subpattern(plain = r#"[^\s\p{Cc}\uFEFF{}\[\]:,"/*]"#, stray = r"/?(?&plain)|\*"))]
#[scanner(reject(r"(?&stray)*\w(?&stray)*", "not a JSON value:"))]
#[scanner(reject(r"(?&stray)+", "unexpected character"))]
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
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, unfinished = "unterminated string")] Str,
}

impl Language for Json {
    type Layout = ();
}
