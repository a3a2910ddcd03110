//! SQL: one grammar, in two dialects.

mod grammar;

pub use grammar::{Sql, SqlDialect};

use super::Language;
use grammar::KindSet;
use scanner_runtime::{Lexer, Stream, Tokens};
use std::fmt;

impl Language for Sql {
    type Layout = ();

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

/// A keyword's name starts with `Kw`, as in the other languages.
impl fmt::Debug for Sql {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        const KEYWORDS: KindSet = KindSet::RESERVED.union(KindSet::UNRESERVED);
        let prefix = if KEYWORDS.contains(self.kind()) { "Kw" } else { "" };
        write!(formatter, "{prefix}{:?}", self.kind())
    }
}
