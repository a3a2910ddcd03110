//! A line and a column.

use core::fmt;

/// A place in the source, counted from 1. It displays as `line:column`.
///
/// A line ends at `\n`, `\r\n` or `\r`. A leading byte-order mark takes no column, unless the
/// scanner has `keep_bom`.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = r"\s+")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lexer = Token::lexer("one\n  two");
/// lexer.nth(1);
/// assert_eq!(lexer.location().to_string(), "2:3");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The line.
    pub line: usize,
    /// The column, in characters. In bytes, each but a UTF-8 continuation byte counts as one.
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}
