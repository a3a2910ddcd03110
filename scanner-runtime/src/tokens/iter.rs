//! Going through the items in order.

use super::page::Page;
use super::{Compact, Tokens};
use crate::Span;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// The iterator of [`Tokens::iter`]. Cloning it and skipping items take no time to speak of.
#[derive(Clone)]
pub struct TokensIter<'t, T: Compact> {
    tokens: &'t Tokens<T>,
    indices: Range<usize>,
    /// The page of the last item, its offset, and the index of its first item.
    page: Option<(&'t Page<T>, usize, usize)>,
}

impl<'t, T: Compact<Failure: Clone>> TokensIter<'t, T> {
    #[inline]
    fn get(&mut self, index: usize) -> Option<(Result<T, T::Failure>, Span)> {
        let (page, start, first) = match self.page {
            Some(found @ (page, _, first)) if index.wrapping_sub(first) < page.len() => found,
            _ => *self.page.insert(Self::find(self.tokens, index)?),
        };
        let entry = page.entry(start, index - first);
        Some((entry.item(), entry.span()))
    }

    #[cold]
    fn find(tokens: &'t Tokens<T>, index: usize) -> Option<(&'t Page<T>, usize, usize)> {
        let (start, page) = tokens.pages.find(index, |extent| extent.items)?;
        Some((page, start.bytes, start.items))
    }
}

impl<'t, T: Compact<Failure: Clone>> IntoIterator for &'t Tokens<T> {
    type Item = (Result<T, T::Failure>, Span);
    type IntoIter = TokensIter<'t, T>;

    fn into_iter(self) -> TokensIter<'t, T> {
        TokensIter { tokens: self, indices: 0..self.len(), page: None }
    }
}

impl<T: Compact<Failure: Clone>> Iterator for TokensIter<'_, T> {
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

impl<T: Compact<Failure: Clone>> DoubleEndedIterator for TokensIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.nth_back(0)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        self.indices.nth_back(n).and_then(|index| self.get(index))
    }
}

impl<T: Compact<Failure: Clone>> ExactSizeIterator for TokensIter<'_, T> {}

impl<T: Compact<Failure: Clone>> FusedIterator for TokensIter<'_, T> {}

impl<T: Compact> fmt::Debug for TokensIter<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("TokensIter").field(&self.indices).finish()
    }
}
