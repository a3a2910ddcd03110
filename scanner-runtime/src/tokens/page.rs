//! Up to a few thousand items in a row, with what it takes to scan them again.
//!
//! Offsets count from the page's start, so they fit 16 bits and a page can move as it is.

use super::Compact;
use crate::engine::suspension::ResumePoint;
use crate::{Error, Span};
use alloc::boxed::Box;
use core::mem::discriminant;

pub struct Page<T: Compact> {
    /// How the scan stood at the page's start.
    pub entry: ResumePoint,
    /// In bytes, with the skipped text before each item.
    pub length: usize,
    /// The items depend on no text from this offset on.
    pub reach: usize,
    /// Whether they depend on where the page lies, or on the text before it.
    pub is_pinned: bool,
    /// `None` for those in `oddities`.
    pub tokens: Box<[Option<T>]>,
    /// The start and the end of each token.
    pub offsets: Box<[[u16; 2]]>,
    pub oddities: Box<[Oddity<T>]>,
}

/// An error, or a token that ends too far into its page.
pub struct Oddity<T: Compact> {
    pub index: usize,
    pub span: Span,
    pub item: Item<T>,
}

pub enum Item<T: Compact> {
    Token(T),
    /// Kept unconverted, since the converted error's span could not be moved.
    Raised(Error),
    Made(T::Failure),
}

/// An item where it lies.
pub struct Entry<'t, T: Compact> {
    page: &'t Page<T>,
    start: usize,
    index: usize,
}

impl<T: Compact> Page<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// The item at `index`, for a page that starts at the offset `start`.
    #[inline]
    pub fn entry(&self, start: usize, index: usize) -> Entry<'_, T> {
        Entry { page: self, start, index }
    }
}

impl<'t, T: Compact> Entry<'t, T> {
    #[inline]
    pub fn span(&self) -> Span {
        let Self { page, start, index } = *self;
        let span = match page.tokens[index] {
            Some(_) => page.offsets[index][0].into()..page.offsets[index][1].into(),
            None => self.oddity().span.clone(),
        };
        start + span.start..start + span.end
    }

    #[inline]
    pub fn item(&self) -> Result<T, T::Failure>
    where
        T::Failure: Clone,
    {
        match self.token() {
            Ok(token) | Err(&Item::Token(token)) => Ok(token),
            Err(Item::Raised(error)) => Err(moved(error, 0, self.start).into()),
            Err(Item::Made(error)) => Err(error.clone()),
        }
    }

    /// Whether the two are the same item, wherever each lies.
    #[inline]
    pub fn is_like(&self, other: &Self) -> bool
    where
        T::Failure: PartialEq,
    {
        match (self.token(), other.token()) {
            (Ok(ours) | Err(&Item::Token(ours)), Ok(theirs) | Err(&Item::Token(theirs))) => {
                discriminant(&ours) == discriminant(&theirs)
            }
            (Err(Item::Raised(ours)), Err(Item::Raised(theirs))) => {
                moved(ours, self.oddity().span.start, other.oddity().span.start) == *theirs
            }
            (Err(Item::Made(ours)), Err(Item::Made(theirs))) => ours == theirs,
            _ => false,
        }
    }

    #[inline]
    fn token(&self) -> Result<T, &'t Item<T>> {
        self.page.tokens[self.index].ok_or_else(|| &self.oddity().item)
    }

    #[inline]
    fn oddity(&self) -> &'t Oddity<T> {
        let oddities = &self.page.oddities;
        &oddities[oddities.partition_point(|oddity| oddity.index < self.index)]
    }
}

/// `error`, with its span moved as far as it is from `from` to `to`.
pub fn moved(error: &Error, from: usize, to: usize) -> Error {
    let (span, by) = (error.span_u64(), (to as u64).wrapping_sub(from as u64));
    let span = span.start.wrapping_add(by)..span.end.wrapping_add(by);
    Error::new(error.kind(), span, error.message())
}

impl<T: Compact<Failure: Clone>> Clone for Page<T> {
    fn clone(&self) -> Self {
        let oddities = self.oddities.iter().map(|Oddity { index, span, item }| {
            let item = match item {
                Item::Token(token) => Item::Token(*token),
                Item::Raised(error) => Item::Raised(error.clone()),
                Item::Made(error) => Item::Made(error.clone()),
            };
            Oddity { index: *index, span: span.clone(), item }
        });
        Self {
            entry: self.entry.clone(),
            tokens: self.tokens.clone(),
            offsets: self.offsets.clone(),
            oddities: oddities.collect(),
            ..*self
        }
    }
}
