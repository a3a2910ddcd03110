//! What callbacks return to drop a match or to refuse it.

use crate::{Lexer, Logos};

/// A callback's result that drops the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// A callback's result that keeps the match or drops it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Gives the token, with this in its field.
    Emit(T),
    /// Drops the match.
    Skip,
}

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
