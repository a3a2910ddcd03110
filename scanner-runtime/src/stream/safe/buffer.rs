//! The safe twin of `buffer.rs`. Input is read into one place and its valid part copied to another,
//! which is copied again if it must change while a [shelf](super::shelf) keeps it.

use super::sizing::{fit, is_oversized};
use crate::Source;
use crate::base::pointers::Counted;
use alloc::collections::TryReserveError;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

pub struct Buffer<S: ?Sized> {
    pub(super) valid: Counted<Valid>,
    shown: usize,
    /// What follows the valid input is from `taken` to `filled`, and the rest is room.
    incoming: Vec<u8>,
    taken: usize,
    filled: usize,
    pub(super) is_overdrawn: bool,
    source: PhantomData<fn(&S)>,
}

/// One of the two is used, by the kind of source.
#[derive(Clone, Default)]
pub struct Valid {
    text: String,
    bytes: Vec<u8>,
}

impl Valid {
    #[inline(always)]
    pub fn all<S: Source + ?Sized>(&self) -> &S {
        S::from_raw(&self.bytes, |_| &self.text)
    }

    pub fn capacity(&self) -> usize {
        self.text.capacity() + self.bytes.capacity()
    }
}

impl<S: Source + ?Sized> Buffer<S> {
    pub fn new() -> Self {
        let (valid, incoming, source) = (Counted::default(), Vec::new(), PhantomData);
        Self { valid, shown: 0, incoming, taken: 0, filled: 0, is_overdrawn: false, source }
    }

    #[inline(always)]
    pub fn visible(&self) -> &S {
        self.visible_in(&self.valid)
    }

    /// The same, from another holder of the valid input.
    #[inline(always)]
    pub fn visible_in<'v>(&self, valid: &'v Valid) -> &'v S {
        &valid.all::<S>()[0..self.shown]
    }

    pub fn contents(&self) -> (&S, &[u8]) {
        (self.valid.all(), &self.incoming[self.taken..self.filled])
    }

    pub fn invalid_mut(&mut self) -> &mut [u8] {
        &mut self.incoming[self.taken..self.filled]
    }

    pub fn show(&mut self, length: usize) {
        self.shown = length;
    }

    pub fn reserve(&mut self, room: usize) -> Result<(), TryReserveError> {
        if self.taken >= self.filled - self.taken {
            self.incoming.copy_within(self.taken..self.filled, 0);
            (self.taken, self.filled) = (0, self.filled - self.taken);
        }
        // A short text stays small, since a shelf may come to keep many.
        let length = self.movable();
        let growth = room.min(length);
        if let Some(valid) = Counted::get_mut(&mut self.valid) {
            if is_oversized(valid.capacity(), length + growth) {
                *valid = valid.clone();
            }
            if S::IS_TEXT {
                valid.text.try_reserve(growth)
            } else {
                valid.bytes.try_reserve(growth)
            }?;
        }
        fit(&mut self.incoming, self.filled.saturating_add(room))
    }

    pub fn room(&mut self) -> &mut [u8] {
        &mut self.incoming[self.filled..]
    }

    pub fn take_in(&mut self, count: usize) {
        self.filled += count;
        let new = &self.incoming[self.taken..self.filled];
        if S::IS_TEXT {
            let valid_part = |_| new.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let text = str::from_utf8(new).unwrap_or_else(valid_part);
            if !text.is_empty() {
                Counted::make_mut(&mut self.valid).text.push_str(text);
            }
            self.taken += text.len();
        } else if !new.is_empty() {
            Counted::make_mut(&mut self.valid).bytes.extend_from_slice(new);
            self.taken = self.filled;
        }
    }

    pub fn movable(&self) -> usize {
        self.contents().0.raw_bytes().len()
    }

    pub fn drop_front(&mut self, count: usize) {
        let Valid { text, bytes } = Counted::make_mut(&mut self.valid);
        if S::IS_TEXT {
            text.drain(..count);
        } else {
            bytes.drain(..count);
        }
        self.shown -= count;
    }

    #[cfg(feature = "std")]
    pub fn is_overdrawn(&self) -> bool {
        self.is_overdrawn
    }
}
