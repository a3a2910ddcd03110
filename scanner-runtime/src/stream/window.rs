//! A stream's buffer together with the lexer that borrows it.
//!
//! Keeping the lexer alive between tokens is what lets a stream use the block driver at the speed
//! of a slice, and reading straight into the buffer saves a copy. Neither can be written in safe
//! Rust, so this file upholds two rules instead:
//!
//! - The lexer's source is a prefix of `bytes[..valid]`, or empty while the buffer changes.
//! - The lexer leaves this file only at the lifetime of a borrow of the whole window. Its token
//!   type, and so any callback, is generic over that lifetime and its extras cannot name it, so
//!   nothing that points into the buffer outlives the borrow.

#![allow(unsafe_code)]

use crate::base::location::Lines;
use crate::base::source::Sealed;
use crate::engine::Engine;
use crate::walk::input::Ending;
use crate::{Lexer, Scanner, Streamable};
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

/// Anchors look at the character before a token.
const LOOK_BEHIND: usize = 4;
/// Dropping less is not worth a call, and this much keeps a byte-order mark whole.
const LEAST_DROP: usize = 16;

pub type Item<'b, T> =
    Result<<T as Streamable>::Token<'b>, <<T as Streamable>::Token<'b> as Scanner<'b>>::Error>;

pub struct Window<T: Streamable> {
    /// Not really `'static`.
    lexer: Lexer<'static, T::Token<'static>>,
    bytes: Vec<u8>,
    /// How much of `bytes` is input; the rest is room to read into.
    filled: usize,
    /// How much of it the lexer may see. For text, this much is UTF-8.
    valid: usize,
}

impl<T: Streamable> Window<T> {
    pub fn new(extras: T::Context) -> Self {
        let mut lexer = Lexer::new(Self::nothing(), extras);
        lexer.engine.cursor.frame.ending = Ending::Unknown;
        Self { lexer, bytes: Vec::new(), filled: 0, valid: 0 }
    }

    /// The lexer's next item. Whenever it has none, `refill` makes room for another try or gives
    /// the result.
    #[inline(always)]
    pub fn next<'b, E>(
        &'b mut self,
        refill: impl FnMut(&mut Self) -> ControlFlow<Result<Option<crate::Error>, E>>,
    ) -> Result<Option<(Item<'b, T>, &'b Self)>, E> {
        // SAFETY: `self` is borrowed for `'b`, and is changed further only if no token came out.
        let item = match unsafe { self.lexer() }.next_plain() {
            Some(token) => Some(Ok(token)),
            // SAFETY: the same.
            None => unsafe { self.next_in_full(refill) }?,
        };
        Ok(item.map(|item| (item, &*self)))
    }

    /// # Safety
    ///
    /// As for [`lexer`](Self::lexer).
    #[inline(never)]
    unsafe fn next_in_full<'b, E>(
        &mut self,
        mut refill: impl FnMut(&mut Self) -> ControlFlow<Result<Option<crate::Error>, E>>,
    ) -> Result<Option<Item<'b, T>>, E> {
        loop {
            // SAFETY: `refill` runs only if no item came out, and the caller answers for the rest.
            if let Some(item) = unsafe { self.lexer() }.next_in_full() {
                return Ok(Some(item));
            }
            if let ControlFlow::Break(result) = refill(self) {
                return result.map(|error| error.map(|error| Err(error.into())));
            }
        }
    }

    /// # Safety
    ///
    /// If an item comes out of the lexer, the window must not change or be dropped during `'b`.
    #[inline(always)]
    unsafe fn lexer<'b>(&mut self) -> &mut Lexer<'b, T::Token<'b>> {
        // SAFETY: the two types differ only in lifetimes, which the caller answers for.
        unsafe { &mut *(&raw mut self.lexer).cast() }
    }

    #[inline]
    pub fn engine(&self) -> &Engine {
        &self.lexer.engine
    }

    #[inline]
    pub fn engine_mut(&mut self) -> &mut Engine {
        &mut self.lexer.engine
    }

    pub fn extras(&self) -> &T::Context {
        &self.lexer.extras
    }

    pub fn extras_mut(&mut self) -> &mut T::Context {
        &mut self.lexer.extras
    }

    /// What the lexer can see.
    #[inline]
    pub fn visible(&self) -> &T::Input {
        self.lexer.source
    }

    /// What the lexer may see, and what follows that in the buffer.
    pub fn contents(&self) -> (&T::Input, &[u8]) {
        let (valid, rest) = self.bytes[..self.filled].split_at(self.valid);
        // SAFETY: for text, `validate` has checked `bytes[..valid]`, and it is cut only between
        // characters.
        (T::Input::from_raw(valid, |valid| unsafe { str::from_utf8_unchecked(valid) }), rest)
    }

    /// Lets the lexer see the first `length` bytes.
    pub fn show(&mut self, length: usize) {
        let source: *const T::Input = &self.contents().0[0..length];
        // SAFETY: the buffer is on the heap, and `edit` takes the source away before changing it.
        self.lexer.source = unsafe { &*source };
    }

    /// Makes at least `room` bytes free, dropping input that has been scanned.
    pub fn reserve(&mut self, room: usize) -> Result<(), TryReserveError> {
        self.drop_scanned();
        self.edit(|window| {
            let needed = window.filled.saturating_add(room);
            if needed > window.bytes.len() {
                window.bytes.try_reserve(needed - window.bytes.len())?;
                window.bytes.resize(needed, 0);
            } else if window.bytes.len() > needed.saturating_mul(4).max(1 << 20) {
                window.bytes.truncate(needed);
                window.bytes.shrink_to_fit();
            }
            Ok(())
        })
    }

    /// Lets `write` put input in the free room and say how much.
    pub fn append<E>(
        &mut self,
        write: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        self.edit(|window| {
            let room = &mut window.bytes[window.filled..];
            let count = write(room)?.min(room.len());
            window.filled += count;
            window.validate();
            Ok(count)
        })
    }

    /// Overwrites the `count` bytes after the valid ones with a harmless character, and returns
    /// where they are.
    pub fn replace_invalid(&mut self, count: usize) -> Range<usize> {
        const SUBSTITUTE: u8 = 0x1A;
        self.edit(|window| {
            let replaced = window.valid..window.valid + count;
            window.bytes[replaced.clone()].fill(SUBSTITUTE);
            window.validate();
            replaced
        })
    }

    fn validate(&mut self) {
        let new = &self.bytes[self.valid..self.filled];
        let checked = if T::Input::IS_TEXT { str::from_utf8(new).err() } else { None };
        self.valid += checked.map_or(new.len(), |error| error.valid_up_to());
    }

    /// Moves the unscanned input to the front, if that frees at least as much as it copies.
    fn drop_scanned(&mut self) {
        let (source, engine) = (self.contents().0, self.engine());
        let keep = engine.cursor.start().saturating_sub(LOOK_BEHIND);
        let count = (0..=keep).rfind(|&at| source.is_boundary(at)).unwrap_or(0);
        if count < LEAST_DROP.max(self.filled - count) {
            return;
        }
        let visible = self.visible().raw_bytes();
        let (lines, length) = (Lines::starting_at(engine.location(visible, count)), visible.len());
        self.lexer.source = Self::nothing();
        self.bytes.copy_within(count..self.filled, 0);
        self.filled -= count;
        self.valid -= count;
        self.show(length - count);
        let engine = self.engine_mut();
        engine.lines = lines;
        engine.cursor.shift(count);
    }

    /// Runs `change` while the lexer holds nothing of the buffer.
    fn edit<R>(&mut self, change: impl FnOnce(&mut Self) -> R) -> R {
        let length = self.visible().raw_bytes().len();
        self.lexer.source = Self::nothing();
        let result = change(self);
        self.show(length);
        result
    }

    fn nothing() -> &'static T::Input {
        T::Input::from_raw(&[], |_| "")
    }
}
