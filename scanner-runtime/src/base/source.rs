//! The two kinds of source.

use core::ops::{Index, Range};

/// What a lexer reads: `str` or `[u8]`.
pub trait Source: Sealed + Index<Range<usize>, Output = Self> + 'static {}

impl Source for str {}
impl Source for [u8] {}

pub trait Sealed {
    const IS_TEXT: bool;

    fn raw_bytes(&self) -> &[u8];

    /// Whether a span may start or end at `offset`.
    fn is_boundary(&self, offset: usize) -> bool;

    fn to_text(&self) -> Option<&str>;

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

    fn from_raw<'a>(bytes: &'a [u8], _: impl FnOnce(&'a [u8]) -> &'a str) -> &'a Self {
        bytes
    }
}
