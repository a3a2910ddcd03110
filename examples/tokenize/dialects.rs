//! How each language starts a scan in the chosen dialect. Only SQL has any.

use crate::languages::{
    Language, c::C, javascript::JavaScript, json::Json, python::Python, rust::Rust,
};
use crate::sql::{Sql, SqlDialect};
use scanner_runtime::{Lexer, Stream, Tokens};

pub trait InDialect: Language {
    fn lexer_in(lexer: Lexer<Self>, _: SqlDialect) -> Lexer<Self> {
        lexer
    }

    fn stream_in<R>(stream: Stream<Self, R>, _: SqlDialect) -> Stream<Self, R> {
        stream
    }

    fn tokens(source: &str, _: SqlDialect) -> Tokens<Self> {
        Tokens::new(source)
    }

    fn tokens_in_parallel(source: &str, _: SqlDialect) -> Tokens<Self> {
        Tokens::new_parallel(source)
    }
}

impl InDialect for C {}
impl InDialect for JavaScript {}
impl InDialect for Json {}
impl InDialect for Python {}
impl InDialect for Rust {}

impl InDialect for Sql {
    fn lexer_in(lexer: Lexer<Self>, dialect: SqlDialect) -> Lexer<Self> {
        lexer.with_dialect(dialect)
    }

    fn stream_in<R>(stream: Stream<Self, R>, dialect: SqlDialect) -> Stream<Self, R> {
        stream.with_dialect(dialect)
    }

    fn tokens(source: &str, dialect: SqlDialect) -> Tokens<Self> {
        Tokens::with_dialect(source, dialect)
    }

    fn tokens_in_parallel(source: &str, dialect: SqlDialect) -> Tokens<Self> {
        Tokens::parallel_with_dialect(source, dialect)
    }
}
