//! The two kinds of source.

use core::ops::{Index, Range};

/// A range of byte offsets into the source.
///
/// ```
/// use scanner_runtime::{Scanner, Span};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let text = " one";
/// let span: Span = Token::lexer(text).spanned().next().unwrap().1;
/// assert_eq!(&text[span], "one");
/// ```
pub type Span = Range<usize>;

/// What a lexer reads: `str` or `[u8]`.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(bytes)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lexer = Token::lexer(b"one\xFF");
/// lexer.next();
/// assert_eq!(lexer.slice(), b"one");
/// ```
pub trait Source: Sealed + Index<Range<usize>, Output = Self> + 'static {}

impl Source for str {}
impl Source for [u8] {}

pub trait Sealed {
    const IS_TEXT: bool;

    fn raw_bytes(&self) -> &[u8];

    /// Whether a span may start or end at `offset`.
    fn is_boundary(&self, offset: usize) -> bool;

    fn to_text(&self) -> Option<&str>;

    /// The same as indexing.
    fn part(&self, range: Range<usize>) -> &Self;

    /// All from `start` on.
    fn rest(&self, start: usize) -> &Self;

    /// `bytes` as this kind of source; `decode` is called only if that is text.
    fn from_raw<'a>(bytes: &'a [u8], decode: impl FnOnce(&'a [u8]) -> &'a str) -> &'a Self;
}

impl Sealed for str {
    const IS_TEXT: bool = true;

    #[inline(always)]
    fn raw_bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline]
    fn to_text(&self) -> Option<&str> {
        Some(self)
    }

    /// Ruling out the rare cases first leaves the compiler four of indexing's seven tests.
    #[inline]
    fn part(&self, Range { start, end }: Range<usize>) -> &Self {
        #[cold]
        fn at_an_end(text: &str, range: Range<usize>) -> &str {
            &text[range]
        }
        let begins_character = |at: usize| self.as_bytes()[at] as i8 >= -0x40;
        if end < self.len() && start <= end && begins_character(start) && begins_character(end) {
            self.get(start..end).unwrap_or_default()
        } else {
            at_an_end(self, start..end)
        }
    }

    #[inline]
    fn rest(&self, start: usize) -> &Self {
        &self[start..]
    }

    fn from_raw<'a>(bytes: &'a [u8], decode: impl FnOnce(&'a [u8]) -> &'a str) -> &'a Self {
        decode(bytes)
    }
}

impl Sealed for [u8] {
    const IS_TEXT: bool = false;

    #[inline(always)]
    fn raw_bytes(&self) -> &[u8] {
        self
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn to_text(&self) -> Option<&str> {
        str::from_utf8(self).ok()
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    #[inline]
    fn rest(&self, start: usize) -> &Self {
        &self[start..]
    }

    fn from_raw<'a>(bytes: &'a [u8], _: impl FnOnce(&'a [u8]) -> &'a str) -> &'a Self {
        bytes
    }
}

/// The same as indexing, with fewer tests.
#[inline(always)]
pub fn part<S: Source + ?Sized>(source: &S, span: Span) -> &S {
    source.part(span)
}
