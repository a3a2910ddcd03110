//! What both copies of a lexer hand their items to. A change here rebuilds them all.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::ops::Range;

pub trait Sink {
    fn token<T: Debug>(&mut self, token: &T, span: Range<usize>);

    fn error(&mut self);

    #[inline(always)]
    fn item<T: Debug, E>(&mut self, item: &Result<T, E>, span: Range<usize>) {
        match item {
            Ok(token) => self.token(token, span),
            Err(_) => self.error(),
        }
    }
}

/// Folds each token's variant and span.
#[derive(Default)]
pub struct Checksum(pub u64);

impl Sink for Checksum {
    #[inline(always)]
    fn token<T: Debug>(&mut self, token: &T, span: Range<usize>) {
        std::mem::discriminant(token).hash(self);
        self.0 = self.0.rotate_left(5) ^ (span.start as u64 * 8 + span.end as u64);
    }

    #[inline(always)]
    fn error(&mut self) {}
}

/// A discriminant gives up its number only to a hasher.
impl Hasher for Checksum {
    fn finish(&self) -> u64 {
        self.0
    }

    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        let mut number = [0; 8];
        number[..bytes.len()].copy_from_slice(bytes);
        self.0 ^= u64::from_le_bytes(number);
    }
}

/// Each token as `Debug` writes it, with its span, or `None` for an error.
pub type Items = Vec<Option<(String, Range<usize>)>>;

impl Sink for Items {
    fn token<T: Debug>(&mut self, token: &T, span: Range<usize>) {
        self.push(Some((format!("{token:?}"), span)));
    }

    fn error(&mut self) {
        self.push(None);
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub checksum: fn(&str) -> Checksum,
    pub items: fn(&str) -> Items,
}

/// Defines `ENTRY` for `fn $scan(&str, &mut impl Sink)`.
#[macro_export]
macro_rules! entry {
    ($scan:ident) => {
        #[inline(never)]
        fn scan_into<S: $crate::Sink + Default>(text: &str) -> S {
            let mut sink = S::default();
            $scan(text, &mut sink);
            sink
        }
        pub static ENTRY: $crate::Entry = $crate::Entry { checksum: scan_into, items: scan_into };
    };
}

/// Stands in for miette's.
#[derive(Debug, Clone, Copy)]
pub struct SourceSpan {
    offset: usize,
    length: usize,
}

#[allow(clippy::len_without_is_empty, reason = "no lexer asks")]
impl SourceSpan {
    #[inline]
    pub fn new(offset: usize, length: usize) -> Self {
        Self { offset, length }
    }

    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.length
    }
}
