//! What a [`Lexer`](crate::Lexer) reads.

#![cfg_attr(
    not(feature = "forbid_unsafe"),
    allow(unsafe_code, reason = "logos's interface has unsafe methods")
)]

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// Text or bytes. The derive scans `str` and `[u8]` only.
#[allow(clippy::len_without_is_empty, reason = "logos's trait has none")]
pub trait Source {
    /// A part of the source.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    fn len(&self) -> usize;

    /// The byte or the array of bytes at `offset`, if it lies within the source.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// The byte or the array of bytes at `offset`. logos 0.13 has this.
    ///
    /// # Safety
    ///
    /// [`read`](Self::read) must give `Some` for that offset.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn read_unchecked<'a, C: Chunk<'a>>(&'a self, offset: usize) -> C {
        self.read(offset).expect("the chunk lies within the source")
    }

    /// The byte at `offset`. logos 0.14 and 0.15 have this.
    ///
    /// # Safety
    ///
    /// `offset` must be less than the length.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn read_byte_unchecked(&self, offset: usize) -> u8 {
        self.read(offset).expect("the byte lies within the source")
    }

    /// The byte at `offset`. logos 0.14 and 0.15 have this.
    ///
    /// # Panics
    ///
    /// Unless `offset` is less than the length.
    #[cfg(feature = "forbid_unsafe")]
    #[inline]
    fn read_byte(&self, offset: usize) -> u8 {
        self.read(offset).expect("the byte lies within the source")
    }

    /// The part at `range`, if both ends are boundaries and in order.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// The part at `range`.
    ///
    /// # Safety
    ///
    /// [`slice`](Self::slice) must give `Some` for that range.
    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_>;

    /// Whether a span may start or end at `index`.
    fn is_boundary(&self, index: usize) -> bool;

    /// `index`, or the end of the character that it is inside.
    fn find_boundary(&self, index: usize) -> usize {
        index
    }

    #[doc(hidden)]
    #[inline]
    fn __part(&self, span: Range<usize>) -> Self::Slice<'_> {
        self.slice(span).expect("a span lies between boundaries of the source")
    }

    #[doc(hidden)]
    #[inline]
    fn __rest(&self, start: usize) -> Self::Slice<'_> {
        self.__part(start..self.len())
    }
}

/// What [`Source::read`] can give: `u8` or `&[u8; N]`.
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// How many bytes it covers.
    const SIZE: usize;

    /// The chunk at `pointer`.
    ///
    /// # Safety
    ///
    /// `SIZE` bytes there must be readable, and stay unchanged, for `'source`.
    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn from_ptr(pointer: *const u8) -> Self;

    /// The chunk that `bytes` start with, if there are enough.
    #[cfg(feature = "forbid_unsafe")]
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;
}

/// The methods that `str` and `[u8]` have in common.
macro_rules! slice_methods {
    () => {
        type Slice<'a> = &'a Self;

        #[inline]
        fn len(&self) -> usize {
            self.len()
        }

        #[inline]
        fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
            first_chunk(AsRef::<[u8]>::as_ref(self).get(offset..)?)
        }

        #[inline]
        fn slice(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }

        #[cfg(not(feature = "forbid_unsafe"))]
        #[inline]
        unsafe fn slice_unchecked(&self, range: Range<usize>) -> &Self {
            &self[range]
        }

        #[inline(always)]
        fn __part(&self, span: Range<usize>) -> &Self {
            scanner_runtime::__private::part(self, span)
        }

        #[inline]
        fn __rest(&self, start: usize) -> &Self {
            &self[start..]
        }
    };
}

impl Source for str {
    slice_methods!();

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }

    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..=self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(index)
    }
}

impl Source for [u8] {
    slice_methods!();

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        T::Target::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        T::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        // SAFETY: the caller's promise is about the same source.
        unsafe { T::Target::slice_unchecked(self, range) }
    }

    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }

    fn find_boundary(&self, index: usize) -> usize {
        T::Target::find_boundary(self, index)
    }
}

impl<'source> Chunk<'source> for u8 {
    const SIZE: usize = 1;

    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn from_ptr(pointer: *const u8) -> Self {
        // SAFETY: the caller promises one byte.
        unsafe { pointer.read() }
    }

    #[cfg(feature = "forbid_unsafe")]
    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn from_ptr(pointer: *const u8) -> Self {
        // SAFETY: the caller promises `N` bytes for `'source`, and they need no alignment.
        unsafe { &*pointer.cast() }
    }

    #[cfg(feature = "forbid_unsafe")]
    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}

#[cfg(not(feature = "forbid_unsafe"))]
#[inline]
fn first_chunk<'a, C: Chunk<'a>>(bytes: &'a [u8]) -> Option<C> {
    // SAFETY: there are `SIZE` bytes, borrowed for `'a`.
    (bytes.len() >= C::SIZE).then(|| unsafe { C::from_ptr(bytes.as_ptr()) })
}

#[cfg(feature = "forbid_unsafe")]
#[inline]
fn first_chunk<'a, C: Chunk<'a>>(bytes: &'a [u8]) -> Option<C> {
    C::from_slice(bytes)
}
