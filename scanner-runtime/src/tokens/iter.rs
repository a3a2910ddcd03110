//! Going through the items in order.

use super::page::Page;
use super::pages::Pages;
use super::storable::Storable;
use crate::Span;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// The iterator of [`Tokens::iter`](crate::Tokens::iter). Cloning it and skipping items take no time to speak of.
///
/// ```
/// use scanner_runtime::{Scanner, Tokens};
///
/// #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let tokens = Tokens::<Token>::new("one two");
/// assert_eq!(tokens.iter().next_back(), Some((Ok(Token::Word), 4..7)));
/// ```
pub struct TokensIter<'t, T: Storable> {
    pages: &'t Pages<T>,
    indices: Range<usize>,
    /// The page of the last item, its offset, and the index of its first item.
    page: Option<(&'t Page<T>, usize, usize)>,
}

impl<'t, T: Storable<Failure: Clone>> TokensIter<'t, T> {
    #[inline]
    pub(super) fn new(pages: &'t Pages<T>) -> Self {
        Self { pages, indices: 0..pages.total().items, page: None }
    }

    #[inline]
    fn get(&mut self, index: usize) -> Option<(Result<T, T::Failure>, Span)> {
        let (page, start, first) = match self.page {
            Some(found @ (page, _, first)) if index.wrapping_sub(first) < page.len() => found,
            _ => *self.page.insert(Self::find(self.pages, index)?),
        };
        let item = page.item_at(start, index - first);
        Some((item.item(), item.span()))
    }

    #[cold]
    fn find(pages: &'t Pages<T>, index: usize) -> Option<(&'t Page<T>, usize, usize)> {
        let (start, page) = pages.find(index, |extent| extent.items)?;
        Some((page, start.bytes, start.items))
    }
}

impl<T: Storable<Failure: Clone>> Iterator for TokensIter<'_, T> {
    type Item = (Result<T, T::Failure>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().and_then(|index| self.get(index))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.indices.nth(n).and_then(|index| self.get(index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T: Storable<Failure: Clone>> DoubleEndedIterator for TokensIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.nth_back(0)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        self.indices.nth_back(n).and_then(|index| self.get(index))
    }
}

impl<T: Storable<Failure: Clone>> ExactSizeIterator for TokensIter<'_, T> {}

impl<T: Storable<Failure: Clone>> FusedIterator for TokensIter<'_, T> {}

impl<T: Storable> Clone for TokensIter<'_, T> {
    fn clone(&self) -> Self {
        Self { indices: self.indices.clone(), ..*self }
    }
}

impl<T: Storable> fmt::Debug for TokensIter<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("TokensIter").field(&self.indices).finish()
    }
}
