//! The lexer in the shapes that parsers take.

use super::scanner::{Lexer, Scanner};
use crate::base::location::Location;
use crate::base::source::{Sealed, Span};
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

    /// Adds one item of look-ahead.
    pub fn peeking(self) -> Peeking<'s, T> {
        Peeking::new(self)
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

            #[inline]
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
    Spanned, (Result<T, T::Error>, Span), |item, span| (item, span)
}

adaptor! {
    /// The iterator of [`Lexer::triples`]. It dereferences to the lexer.
    Triples, Result<(usize, T, usize), T::Error>,
    |item, span: Span| Result::map(item, |token| (span.start, token, span.end))
}

/// The iterator of [`Lexer::peeking`]. Peeking runs the next token's callback and state change.
pub struct Peeking<'s, T: Scanner<'s>> {
    lexer: Lexer<'s, T>,
    ahead: Option<Ahead<Result<T, T::Error>>>,
}

#[derive(Clone)]
struct Ahead<Item> {
    item: Option<Item>,
    /// Where in the source the item before it lies.
    current: Span,
}

impl<'s, T: Scanner<'s>> Peeking<'s, T> {
    pub(crate) fn new(lexer: Lexer<'s, T>) -> Self {
        Self { lexer, ahead: None }
    }

    /// The item that `next` will return.
    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        let current = self.current();
        let ahead = self.ahead.get_or_insert_with(|| Ahead { item: self.lexer.next(), current });
        ahead.item.as_ref()
    }

    /// The span of the item that `next` will return, or an empty one at the end of the input.
    pub fn peek_span(&mut self) -> Span {
        self.peek();
        self.lexer.span()
    }

    /// The span of the item that `next` last returned.
    pub fn span(&self) -> Span {
        self.lexer.in_whole(self.current())
    }

    /// The text of the item that `next` last returned.
    pub fn slice(&self) -> &'s T::Source {
        &self.lexer.source[self.current()]
    }

    /// Where the item that `next` last returned starts.
    pub fn location(&self) -> Location {
        self.lexer.engine.location(
            T::__table(),
            self.lexer.source.raw_bytes(),
            self.current().start,
        )
    }

    /// The lexer's extras.
    pub fn extras(&self) -> &T::Extras {
        &self.lexer.extras
    }

    /// The lexer's extras, to change.
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        &mut self.lexer.extras
    }

    #[inline]
    fn current(&self) -> Span {
        self.ahead.as_ref().map_or(self.lexer.engine.range(), |ahead| ahead.current.clone())
    }
}

impl<'s, T: Scanner<'s>> Iterator for Peeking<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.ahead.take().map_or_else(|| self.lexer.next(), |ahead| ahead.item)
    }
}

impl<'s, T: Scanner<'s>> FusedIterator for Peeking<'s, T> {}

impl<'s, T: Scanner<'s, Extras: Clone, Error: Clone> + Clone> Clone for Peeking<'s, T> {
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.clone(), ahead: self.ahead.clone() }
    }
}

impl<'s, T: Scanner<'s>> fmt::Debug for Peeking<'s, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Peeking").field("span", &self.span()).finish_non_exhaustive()
    }
}
