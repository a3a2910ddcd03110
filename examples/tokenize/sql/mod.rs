//! SQL: one grammar, in two dialects.

mod grammar;

pub use grammar::{Sql, SqlDialect};

use crate::languages::Language;
use grammar::KindSet;
use std::fmt;

impl Language for Sql {
    type Layout = ();
}

/// A keyword's name starts with `Kw`, as in the other languages.
impl fmt::Debug for Sql {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        const KEYWORDS: KindSet = KindSet::RESERVED.union(KindSet::UNRESERVED);
        let prefix = if KEYWORDS.contains(self.kind()) { "Kw" } else { "" };
        write!(formatter, "{prefix}{:?}", self.kind())
    }
}
