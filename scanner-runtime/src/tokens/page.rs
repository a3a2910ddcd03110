//! Up to a few thousand items in a row, with what it takes to scan them again.
//!
//! Offsets count from the page's start, so they fit 16 bits and a page can move as it is.

use super::storable::Storable;
use crate::{Error, Span};
use alloc::boxed::Box;
use core::mem::discriminant;
use scanner_driver::Position;

pub struct Page<T: Storable> {
    /// How the scan stood at the page's start.
    pub first_state: LexerState<T::Extras>,
    /// In bytes, with the skipped text before each item.
    pub length: usize,
    /// The items depend on no text from this offset on.
    pub reach: usize,
    /// Whether they depend on where the page lies, or on the text before it.
    pub depends_on_place: bool,
    /// `None` for those in `large_items`.
    pub tokens: Box<[Option<T>]>,
    /// The start and the end of each token.
    pub offsets: Box<[[u16; 2]]>,
    pub large_items: Box<[LargeItem<T>]>,
}

/// With an offset, all that decides the items from there on.
#[derive(Clone)]
pub struct LexerState<X> {
    /// With the span `0..0`.
    pub position: Position,
    pub extras: X,
}

/// An error, or a token that ends too far into its page.
pub struct LargeItem<T: Storable> {
    pub index: usize,
    pub span: Span,
    pub item: Item<T>,
}

pub enum Item<T: Storable> {
    Token(T),
    /// Kept unconverted, since the converted error's span could not be moved.
    Unconverted(Error),
    Failure(T::Failure),
}

/// An item where it lies.
pub struct ItemRef<'t, T: Storable> {
    page: &'t Page<T>,
    start: usize,
    index: usize,
}

impl<T: Storable> Page<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// The item at `index`, for a page that starts at the offset `start`.
    #[inline]
    pub fn item_at(&self, start: usize, index: usize) -> ItemRef<'_, T> {
        ItemRef { page: self, start, index }
    }

    pub fn errors(&self, start: usize) -> impl DoubleEndedIterator<Item = (T::Failure, Span)>
    where
        T::Failure: Clone,
    {
        let items = self.large_items.iter().map(move |large| self.item_at(start, large.index));
        items.filter_map(|item| Some((item.item().err()?, item.span())))
    }

    /// This search is out of line, so that reading a token is short enough to be inlined.
    #[cold]
    fn large_item(&self, index: usize) -> &LargeItem<T> {
        &self.large_items[self.large_items.partition_point(|large_item| large_item.index < index)]
    }
}

impl<T: Storable<Failure: Clone>> Item<T> {
    /// For a page that starts at the offset `start`.
    #[cold]
    fn to_result(&self, start: usize) -> Result<T, T::Failure> {
        match self {
            Self::Token(token) => Ok(*token),
            Self::Unconverted(error) => Err(moved(error, 0, start).into()),
            Self::Failure(error) => Err(error.clone()),
        }
    }
}

impl<'t, T: Storable> ItemRef<'t, T> {
    #[inline]
    pub fn span(&self) -> Span {
        let Self { page, start, index } = *self;
        let span = match page.tokens[index] {
            Some(_) => page.offsets[index][0].into()..page.offsets[index][1].into(),
            None => self.large_item().span.clone(),
        };
        start + span.start..start + span.end
    }

    #[inline]
    pub fn item(&self) -> Result<T, T::Failure>
    where
        T::Failure: Clone,
    {
        match self.page.tokens[self.index] {
            Some(token) => Ok(token),
            None => self.large_item().item.to_result(self.start),
        }
    }

    /// Whether the two are the same item, wherever each lies.
    #[inline]
    pub fn is_same_item(&self, other: &Self) -> bool
    where
        T::Failure: PartialEq,
    {
        match (self.token(), other.token()) {
            (Ok(ours) | Err(&Item::Token(ours)), Ok(theirs) | Err(&Item::Token(theirs))) => {
                discriminant(&ours) == discriminant(&theirs)
            }
            (Err(Item::Unconverted(ours)), Err(Item::Unconverted(theirs))) => {
                moved(ours, self.large_item().span.start, other.large_item().span.start) == *theirs
            }
            (Err(Item::Failure(ours)), Err(Item::Failure(theirs))) => ours == theirs,
            _ => false,
        }
    }

    #[inline]
    fn token(&self) -> Result<T, &'t Item<T>> {
        self.page.tokens[self.index].ok_or_else(|| &self.large_item().item)
    }

    #[inline(always)]
    fn large_item(&self) -> &'t LargeItem<T> {
        self.page.large_item(self.index)
    }
}

/// `error`, with its span moved as far as it is from `from` to `to`.
pub fn moved(error: &Error, from: usize, to: usize) -> Error {
    let (span, by) = (error.span_u64(), (to as u64).wrapping_sub(from as u64));
    let span = span.start.wrapping_add(by)..span.end.wrapping_add(by);
    Error::new(error.kind(), span, error.message())
}

impl<T: Storable<Failure: Clone>> Clone for Page<T> {
    fn clone(&self) -> Self {
        let large_items = self.large_items.iter().map(|LargeItem { index, span, item }| {
            let item = match item {
                Item::Token(token) => Item::Token(*token),
                Item::Unconverted(error) => Item::Unconverted(error.clone()),
                Item::Failure(error) => Item::Failure(error.clone()),
            };
            LargeItem { index: *index, span: span.clone(), item }
        });
        Self {
            first_state: self.first_state.clone(),
            tokens: self.tokens.clone(),
            offsets: self.offsets.clone(),
            large_items: large_items.collect(),
            ..*self
        }
    }
}
