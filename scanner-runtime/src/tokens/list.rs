//! The public type.

use super::edit::{Changed, Edit};
use super::iter::TokensIter;
use super::page::ItemRef;
use super::pages::{Pages, partition_point};
#[cfg(feature = "rayon")]
use super::parallel;
use super::storable::Storable;
use super::writer::{PageSize, PageWriter};
use crate::Span;
use crate::lexer::dialects::{DialectId, HasDialects};
use crate::lexer::source::Sealed;
use core::fmt;

/// All the items of a text, just as [`Lexer::spanned`](crate::Lexer::spanned) gives them. It does
/// not borrow the text. `T` is the token enum or, if that has fields, its enum of kinds.
///
/// Callbacks may run more than once for a token, and out of order. What one returns must depend
/// only on what it learns from its lexer, extras included. One that moves the lexer to before its
/// token, or to another text, causes a panic.
///
/// ```
/// use scanner_runtime::{Scanner, Tokens};
///
/// #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[regex("[0-9]+")]
///     Number,
/// }
///
/// let mut text = String::from("one two three");
/// let mut tokens = Tokens::<Token>::new(&text);
///
/// text.replace_range(4..7, "2 2");
/// let changed = tokens.edit(&text, 4..7, 3);
/// assert_eq!((changed.removed, changed.inserted), (1..2, 1..3));
/// assert_eq!((tokens.get(2), tokens.span(2)), (Some(Ok(Token::Number)), Some(6..7)));
/// ```
pub struct Tokens<T: Storable> {
    pages: Pages<T>,
}

impl<T: Storable> Tokens<T> {
    /// Scans all of `text`.
    pub fn new(text: &(impl AsRef<T::Text> + ?Sized)) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(text, Default::default())
    }

    /// Scans all of `text`, starting with these extras.
    ///
    /// A clone of the extras is kept wherever an edit may resume, and an edit scans on until they
    /// are equal to a kept one. So extras that count or collect can make it scan to the end.
    pub fn with_extras(text: &(impl AsRef<T::Text> + ?Sized), extras: T::Extras) -> Self {
        Self::scan(text.as_ref(), DialectId::DEFAULT, extras)
    }

    fn scan(text: &T::Text, dialect: DialectId, extras: T::Extras) -> Self {
        let mut writer = PageWriter::new(text, extras, PageSize::LARGE).in_dialect(dialect);
        writer.advance_to(usize::MAX);
        Self { pages: writer.take_pages().into_iter().collect() }
    }

    /// The same as [`new`](Self::new), on the threads of the current rayon pool if the text is long
    /// enough to gain by it. It needs the feature `rayon`.
    ///
    /// A thread may start within a string or a comment, so callbacks can be run on text that is no
    /// token. Their results there are dropped, and so are their panics if those unwind.
    #[cfg(feature = "rayon")]
    pub fn new_parallel(text: &(impl AsRef<T::Text> + ?Sized)) -> Self
    where
        T: Send,
        T::Text: Sync,
        T::Failure: Send,
        T::Extras: Default + Send,
    {
        Self::scan_in_parallel(text.as_ref(), DialectId::DEFAULT)
    }

    #[cfg(feature = "rayon")]
    fn scan_in_parallel(text: &T::Text, dialect: DialectId) -> Self
    where
        T: Storable<Text: Sync, Failure: Send, Extras: Default + Send> + Send,
    {
        match parallel::cuts(text).as_slice() {
            [] => Self::scan(text, dialect, Default::default()),
            cuts => Self { pages: parallel::scan(text, dialect, cuts, PageSize::LARGE) },
        }
    }

    /// For tests on short texts. `cuts` must be ascending character boundaries.
    #[cfg(feature = "rayon")]
    #[doc(hidden)]
    pub fn __with_cuts(text: &T::Text, cuts: &[usize]) -> Self
    where
        T: Storable<Text: Sync, Failure: Send, Extras: Default + Send> + Send,
    {
        Self { pages: parallel::scan(text, DialectId::DEFAULT, cuts, PageSize::SMALL) }
    }

    /// Catches up with an edit that replaced the bytes `range` by `length` others. `text` is the
    /// whole text after it.
    ///
    /// # Panics
    ///
    /// If `range` is not within the old text, if `text` is not as long as the edit makes that, or
    /// if the new bytes start or end inside a character. Nothing has changed then, nor after a
    /// callback's panic.
    #[track_caller]
    pub fn edit(&mut self, text: &T::Text, range: Span, length: usize) -> Changed
    where
        T::Failure: PartialEq,
    {
        let (old_length, new_length) = (self.pages.total().bytes, text.raw_bytes().len());
        assert!(
            range.start <= range.end && range.end <= old_length,
            "the edited range {range:?} is not within the old text of {old_length} bytes"
        );
        assert!(
            (old_length - range.len()).checked_add(length) == Some(new_length),
            "replacing {range:?} by {length} bytes does not turn a text of {old_length} bytes \
             into one of {new_length}"
        );
        let edit = Edit { start: range.start, old_end: range.end, new_end: range.start + length };
        assert!(
            text.is_boundary(edit.start) && text.is_boundary(edit.new_end),
            "the new bytes {:?} start or end inside a character",
            edit.start..edit.new_end
        );
        edit.apply(&mut self.pages, text)
    }

    /// The number of items, errors included.
    #[inline]
    pub fn len(&self) -> usize {
        self.pages.total().items
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Result<T, T::Failure>>
    where
        T::Failure: Clone,
    {
        Some(self.item_at(index)?.item())
    }

    /// The byte range of the item at `index`.
    #[inline]
    pub fn span(&self, index: usize) -> Option<Span> {
        Some(self.item_at(index)?.span())
    }

    /// The index of the item that holds the byte at `offset`. There is none in skipped text.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let index = self.index_from(offset);
        self.span(index)?.contains(&offset).then_some(index)
    }

    /// The index of the first item that ends after `offset`, or [`len`](Self::len) if none does.
    pub fn index_from(&self, offset: usize) -> usize {
        self.pages.find(offset, |extent| extent.bytes).map_or(self.len(), |(start, page)| {
            let is_before = |index| page.item_at(start.bytes, index).span().end <= offset;
            start.items + partition_point(page.len(), is_before)
        })
    }

    /// Each item with its span.
    #[inline]
    pub fn iter(&self) -> TokensIter<'_, T>
    where
        T::Failure: Clone,
    {
        TokensIter::new(&self.pages)
    }

    /// Each error with its span. It passes over the tokens hundreds at a time.
    pub fn errors(&self) -> impl DoubleEndedIterator<Item = (T::Failure, Span)>
    where
        T::Failure: Clone,
    {
        self.pages.iter().flat_map(|(start, page)| page.errors(start.bytes))
    }

    #[inline]
    fn item_at(&self, index: usize) -> Option<ItemRef<'_, T>> {
        let (start, page) = self.pages.find(index, |extent| extent.items)?;
        Some(page.item_at(start.bytes, index - start.items))
    }
}

impl<T: Storable<Token<'static>: HasDialects<Dialect = D>>, D> Tokens<T> {
    /// Scans all of `text` in `dialect`, as edits then do too.
    pub fn with_dialect(text: &(impl AsRef<T::Text> + ?Sized), dialect: D) -> Self
    where
        T::Extras: Default,
    {
        Self::with_dialect_and_extras(text, dialect, Default::default())
    }

    /// As [`with_extras`](Self::with_extras), in `dialect`.
    pub fn with_dialect_and_extras(
        text: &(impl AsRef<T::Text> + ?Sized),
        dialect: D,
        extras: T::Extras,
    ) -> Self {
        Self::scan(text.as_ref(), <T::Token<'static>>::__dialect_id(dialect), extras)
    }

    /// As [`new_parallel`](Self::new_parallel), in `dialect`.
    #[cfg(feature = "rayon")]
    pub fn parallel_with_dialect(text: &(impl AsRef<T::Text> + ?Sized), dialect: D) -> Self
    where
        T: Storable<Text: Sync, Failure: Send, Extras: Default + Send> + Send,
    {
        Self::scan_in_parallel(text.as_ref(), <T::Token<'static>>::__dialect_id(dialect))
    }
}

impl<'t, T: Storable<Failure: Clone>> IntoIterator for &'t Tokens<T> {
    type Item = (Result<T, T::Failure>, Span);
    type IntoIter = TokensIter<'t, T>;

    fn into_iter(self) -> TokensIter<'t, T> {
        self.iter()
    }
}

impl<T: Storable<Failure: Clone>> Clone for Tokens<T> {
    fn clone(&self) -> Self {
        Self { pages: self.pages.iter().map(|(_, page)| page.clone()).collect() }
    }
}

impl<T: Storable<Failure: Clone + fmt::Debug> + fmt::Debug> fmt::Debug for Tokens<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self).finish()
    }
}
