//! The lexer in the shapes that parsers take.

use super::scanner::{Lexer, Scanner};
use super::source::Span;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut};

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// Yields each item with its span.
    #[inline]
    pub fn spanned(self) -> Spanned<'s, T> {
        Spanned::new(self)
    }

    /// Yields `Ok((start, token, end))` or the error, as LALRPOP takes them.
    pub fn triples(self) -> Triples<'s, T> {
        Triples::new(self)
    }
}

/// Defines an iterator that reshapes each item and dereferences to its lexer.
macro_rules! adaptor {
    ($(#[$doc:meta])* $name:ident, $item:ty, $reshape:expr) => {
        $(#[$doc])*
        pub struct $name<'s, T: Scanner<'s>>(Lexer<'s, T>);

        impl<'s, T: Scanner<'s>> $name<'s, T> {
            pub(crate) fn new(lexer: Lexer<'s, T>) -> Self {
                Self(lexer)
            }
        }

        impl<'s, T: Scanner<'s>> Iterator for $name<'s, T> {
            type Item = $item;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next(&mut self) -> Option<$item> {
                let item = self.0.next()?;
                Some($reshape(item, self.0.span()))
            }
        }

        impl<'s, T: Scanner<'s>> FusedIterator for $name<'s, T> {}

        impl<'s, T: Scanner<'s>> Deref for $name<'s, T> {
            type Target = Lexer<'s, T>;

            fn deref(&self) -> &Lexer<'s, T> {
                &self.0
            }
        }

        impl<'s, T: Scanner<'s>> DerefMut for $name<'s, T> {
            fn deref_mut(&mut self) -> &mut Lexer<'s, T> {
                &mut self.0
            }
        }

        impl<'s, T: Scanner<'s, Extras: Clone>> Clone for $name<'s, T> {
            #[inline]
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<'s, T: Scanner<'s>> fmt::Debug for $name<'s, T> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.debug_tuple(stringify!($name)).field(&self.0).finish()
            }
        }
    };
}

adaptor! {
    /// The iterator of [`Lexer::spanned`]. It dereferences to the lexer.
    ///
    /// ```
    /// use scanner_runtime::Scanner;
    ///
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip = " +")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let items = Token::lexer("one two").spanned();
    /// assert!(items.eq([(Ok(Token::Word), 0..3), (Ok(Token::Word), 4..7)]));
    /// ```
    Spanned, (Result<T, T::Error>, Span), |item, span| (item, span)
}

adaptor! {
    /// The iterator of [`Lexer::triples`]. It dereferences to the lexer.
    ///
    /// ```
    /// use scanner_runtime::Scanner;
    ///
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip = " +")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// assert_eq!(Token::lexer("one").triples().next(), Some(Ok((0, Token::Word, 3))));
    /// ```
    Triples, Result<(usize, T, usize), T::Error>,
    |item, span: Span| Result::map(item, |token| (span.start, token, span.end))
}
