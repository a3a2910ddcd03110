//! All the items of a text, kept compactly and brought up to date as it is edited.
//!
//! They lie in [pages](page), each of which records how the scan stood at its start. A scan that
//! comes to stand there in the same way would give the same items from then on, so it can take the
//! pages instead. That serves both an [edit] and the joining of pieces that threads have scanned.

mod compact;
mod edit;
mod iter;
mod page;
mod pages;
#[cfg(feature = "rayon")]
mod parallel;
mod writer;

pub use compact::Compact;
pub use iter::TokensIter;

use crate::Span;
use crate::base::source::Sealed;
use core::fmt;
use core::ops::Range;
use edit::Edit;
use page::Entry;
use pages::{Pages, partition_point};
use writer::{PageSize, PageWriter};

/// All the items of a text, just as [`Lexer::spanned`](crate::Lexer::spanned) gives them. It does
/// not borrow the text.
///
/// Callbacks may run more than once for a token, and out of order. What one returns must depend
/// only on what it learns from its lexer. One that moves the lexer to before its token, or to
/// another text, causes a panic.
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
pub struct Tokens<T: Compact> {
    pages: Pages<T>,
}

/// The items that an [edit](Tokens::edit) replaced, by index. Both ranges start at the same one.
///
/// The items before them are as they were, and those after them have only moved with their text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Changed {
    /// Those that went, as they were numbered before.
    pub removed: Range<usize>,
    /// Those that came.
    pub inserted: Range<usize>,
}

impl<T: Compact> Tokens<T> {
    /// Scans all of `text`.
    pub fn new(text: &(impl AsRef<T::Text> + ?Sized)) -> Self {
        let mut writer = PageWriter::new(text.as_ref(), PageSize::LARGE);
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
    {
        match parallel::cuts(text.as_ref()).as_slice() {
            [] => Self::new(text),
            cuts => Self { pages: parallel::scan(text.as_ref(), cuts, PageSize::LARGE) },
        }
    }

    /// For tests on short texts. `cuts` must be ascending character boundaries.
    #[cfg(feature = "rayon")]
    #[doc(hidden)]
    pub fn __with_cuts(text: &T::Text, cuts: &[usize]) -> Self
    where
        T: Compact<Text: Sync, Failure: Send> + Send,
    {
        Self { pages: parallel::scan(text, cuts, PageSize::SMALL) }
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
        Some(self.entry(index)?.item())
    }

    /// The byte range of the item at `index`.
    #[inline]
    pub fn span(&self, index: usize) -> Option<Span> {
        Some(self.entry(index)?.span())
    }

    /// The index of the item that holds the byte at `offset`. There is none in skipped text.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let index = self.index_from(offset);
        self.span(index)?.contains(&offset).then_some(index)
    }

    /// The index of the first item that ends after `offset`, or [`len`](Self::len) if none does.
    pub fn index_from(&self, offset: usize) -> usize {
        self.pages.find(offset, |extent| extent.bytes).map_or(self.len(), |(start, page)| {
            let is_before = |index| page.entry(start.bytes, index).span().end <= offset;
            start.items + partition_point(page.len(), is_before)
        })
    }

    /// Each item with its span.
    #[inline]
    pub fn iter(&self) -> TokensIter<'_, T>
    where
        T::Failure: Clone,
    {
        self.into_iter()
    }

    #[inline]
    fn entry(&self, index: usize) -> Option<Entry<'_, T>> {
        let (start, page) = self.pages.find(index, |extent| extent.items)?;
        Some(page.entry(start.bytes, index - start.items))
    }
}

impl<T: Compact<Failure: Clone>> Clone for Tokens<T> {
    fn clone(&self) -> Self {
        let pages = (0..self.pages.count()).filter_map(|number| self.pages.get(number));
        Self { pages: pages.map(|(_, page)| page.clone()).collect() }
    }
}

impl<T: Compact<Failure: Clone + fmt::Debug> + fmt::Debug> fmt::Debug for Tokens<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self).finish()
    }
}
