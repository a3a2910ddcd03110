//! The methods of `Peeking` that take kinds, and the error of `expect`.

use super::kinds::{HasKind, Kinds, TokenKind};
use super::peeking::Peeking;
use crate::lexer::error::Error;
use crate::lexer::source::Span;
use core::fmt::{self, Debug, Display};

impl<'s, T: HasKind<'s>> Peeking<'s, T> {
    /// Whether the next item is a token of this kind, or of one in this set.
    #[inline]
    pub fn at(&mut self, kinds: impl Kinds<T::Kind>) -> bool {
        let is_next = self.is_next(kinds);
        if !is_next {
            self.tried.here = self.tried.here | kinds.to_set();
        }
        is_next
    }

    /// Takes the next item if it is a token of one of these kinds.
    #[inline]
    pub fn eat(&mut self, kinds: impl Kinds<T::Kind>) -> Option<T> {
        if self.at(kinds) { self.take_first()?.ok() } else { None }
    }

    /// Takes the next item if it is a token of one of these kinds, and otherwise takes nothing.
    ///
    /// # Errors
    ///
    /// The error lists every kind that [`at`](Self::at), [`eat`](Self::eat) or `expect` has tried
    /// in vain at this place. If the next item is an error of the lexer's, it holds that.
    #[inline]
    pub fn expect(
        &mut self,
        kinds: impl Kinds<T::Kind>,
    ) -> Result<T, ExpectError<T::Kind, T::Error>>
    where
        T::Error: Clone,
    {
        self.eat(kinds).ok_or_else(|| self.expect_error())
    }

    /// Drops items, errors too, until the next is a token of one of these kinds. It also stops at
    /// the end of the input, and leaves an `#[eof]` token there.
    pub fn skip_until(&mut self, kinds: impl Kinds<T::Kind>) {
        while self.peek().is_some() && !self.is_next(kinds) && !self.is_at_eof_token() {
            self.take_first();
        }
    }

    #[inline]
    fn is_next(&mut self, kinds: impl Kinds<T::Kind>) -> bool {
        matches!(self.peek(), Some(Ok(token)) if kinds.includes(token.kind()))
    }

    #[cold]
    fn expect_error(&mut self) -> ExpectError<T::Kind, T::Error>
    where
        T::Error: Clone,
    {
        let found = self.peek().map(|item| item.as_ref().map(T::kind).map_err(Clone::clone));
        // What was found may have been tried in another scan state, or at an end that has been taken.
        let is_found = |kind: &T::Kind| match &found {
            Some(found) => found.as_ref().is_ok_and(|found| found == kind),
            None => kind.__is_end(),
        };
        let expected = self.tried.here.into_iter().filter(|kind| !is_found(kind));
        let expected =
            expected.fold(Default::default(), |set: T::__KindSet, kind| set | kind.to_set());
        ExpectError { span: self.peek_span(), expected, found }
    }
}

/// The error of [`Peeking::expect`], for the kinds `K` and the lexer's error type `E`.
///
/// It displays as "expected `)` or `,`, found a name", or as the lexer's error if it holds one.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// let error = Token::lexer("one").peeking().expect(Kind::Comma).unwrap_err();
/// assert_eq!((error.found(), error.span()), (Some(Kind::Word), 0..3));
/// assert_eq!(error.to_string(), "expected `,`, found word");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExpectError<K: TokenKind, E = Error> {
    span: Span,
    expected: K::Set,
    found: Option<Result<K, E>>,
}

impl<K: TokenKind, E> ExpectError<K, E> {
    /// The span of what was found, which is empty at the end of the input.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// Every kind that was tried in vain at this place.
    pub fn expected(&self) -> K::Set {
        self.expected
    }

    /// The kind of the token that was found, unless there was an error or no more items.
    pub fn found(&self) -> Option<K> {
        self.found.as_ref()?.as_ref().ok().copied()
    }

    /// The lexer's own error, if that is what was found.
    pub fn lexer_error(&self) -> Option<&E> {
        self.found.as_ref()?.as_ref().err()
    }
}

impl<K: TokenKind, E: Display> Display for ExpectError<K, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = match &self.found {
            Some(Err(error)) => return error.fmt(formatter),
            Some(Ok(kind)) => kind.label(),
            None => "end of input",
        };
        if self.found.is_none() && self.expected == K::Set::default() {
            return write!(formatter, "unexpected {found}");
        }
        write!(formatter, "expected {}, found {found}", self.expected)
    }
}

impl<K: TokenKind, E: Debug + Display> core::error::Error for ExpectError<K, E> {}

/// The message, for a parser that fails with a `String`.
#[cfg(feature = "alloc")]
impl<K: TokenKind, E: Display> From<ExpectError<K, E>> for alloc::string::String {
    fn from(error: ExpectError<K, E>) -> Self {
        alloc::string::ToString::to_string(&error)
    }
}
