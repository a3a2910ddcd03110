//! What callbacks return to drop a match or to refuse it.

use crate::lexer::{Lexer, Logos};
use scanner_runtime::Skip;

/// A callback's result that keeps the match, drops it, or makes it an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// Gives the token, with this in its field.
    Emit(T),
    /// Drops the match.
    Skip,
    /// Gives this error.
    Error(E),
}

/// A callback that drops the match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}
