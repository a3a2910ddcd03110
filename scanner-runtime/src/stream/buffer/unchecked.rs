//! The input that a stream holds. It is read straight into place, and checked as UTF-8 once.

#![allow(unsafe_code)]

use super::sizing::fit;
use crate::engine::Engine;
use crate::lexer::scanner::{Lexer, Streamable};
use crate::lexer::source::{Sealed, Source};
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::marker::PhantomData;

pub struct Buffer<S: ?Sized> {
    bytes: Vec<u8>,
    /// How much of `bytes` is input; the rest is room to read into.
    filled: usize,
    /// How much of it the lexer may see. For text, this much is UTF-8.
    valid: usize,
    /// How much of that the lexer does see. It ends between characters.
    shown: usize,
    source: PhantomData<fn(&S)>,
}

impl<S: Source + ?Sized> Buffer<S> {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), filled: 0, valid: 0, shown: 0, source: PhantomData }
    }

    #[inline(always)]
    pub fn visible(&self) -> &S {
        // SAFETY: `shown` is at most `valid`, and between characters.
        unsafe { self.prefix(self.shown) }
    }

    /// The valid input, and what follows it.
    pub fn contents(&self) -> (&S, &[u8]) {
        // SAFETY: `take_in` leaves `valid` between characters.
        (unsafe { self.prefix(self.valid) }, &self.bytes[self.valid..self.filled])
    }

    /// What follows the valid input.
    pub fn invalid_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[self.valid..self.filled]
    }

    pub fn show(&mut self, length: usize) {
        assert!(self.contents().0.is_boundary(length));
        self.shown = length;
    }

    pub fn reserve(&mut self, room: usize) -> Result<(), TryReserveError> {
        fit(&mut self.bytes, self.filled.saturating_add(room))
    }

    pub fn room(&mut self) -> &mut [u8] {
        &mut self.bytes[self.filled..]
    }

    /// Counts the first `count` bytes of the room as input, and finds how much is valid now.
    pub fn take_in(&mut self, count: usize) {
        let new = &self.bytes[self.valid..self.filled.saturating_add(count)];
        let checked = if S::IS_TEXT { str::from_utf8(new).err() } else { None };
        self.filled = self.valid + new.len();
        self.valid += checked.map_or(new.len(), |error| error.valid_up_to());
    }

    /// How many bytes `drop_front` either drops or moves.
    pub fn movable(&self) -> usize {
        self.filled
    }

    pub fn drop_front(&mut self, count: usize) {
        assert!(self.visible().is_boundary(count));
        self.bytes.copy_within(count..self.filled, 0);
        self.filled -= count;
        self.valid -= count;
        self.shown -= count;
    }

    /// Removes all after the first `length` bytes, which the lexer has seen.
    pub fn split_off(&mut self, length: usize) -> Vec<u8> {
        assert!(self.visible().is_boundary(length));
        let rest = self.bytes[length..self.filled].to_vec();
        (self.filled, self.valid, self.shown) = (length, length, length);
        rest
    }

    /// # Safety
    ///
    /// `length` must be at most `valid`, and for text between characters.
    #[inline(always)]
    unsafe fn prefix(&self, length: usize) -> &S {
        // SAFETY: `valid` is within the buffer. For text, `take_in` has checked that much, and
        // the front is dropped only between characters.
        unsafe {
            S::from_raw(self.bytes.get_unchecked(..length), |bytes| str::from_utf8_unchecked(bytes))
        }
    }
}

/// What a [`Lender`] keeps between calls, which here is nothing.
#[derive(Default)]
pub struct Loans {}

impl Loans {
    #[inline(always)]
    pub fn release(&mut self) {}
}

/// Lends the buffer to callbacks, during one call of a stream whose item borrows for `'b`.
pub struct Lender<'b>(PhantomData<&'b Loans>);

impl<'b> Lender<'b> {
    #[inline(always)]
    pub fn new(_: &'b mut Loans) -> Self {
        Self(PhantomData)
    }

    /// The visible input, for the token at an offset in the whole input.
    ///
    /// # Safety
    ///
    /// The result must not be used once `buffer` has been changed or dropped.
    #[inline(always)]
    pub unsafe fn lend<S: Source + ?Sized>(&mut self, buffer: &Buffer<S>, _token: u64) -> &'b S {
        // SAFETY: the caller answers for the lifetime.
        unsafe { &*core::ptr::from_ref(buffer.visible()) }
    }

    /// Whether a callback that wants more input may run again after each read.
    pub fn allows_prompt_retries(&self) -> bool {
        true
    }

    /// Whether so much is kept for callbacks that the call must end before it reads again.
    pub fn is_overdrawn(&self) -> bool {
        false
    }
}

/// A stream's lexer between actions, when its source is empty.
pub struct Parked<T: Streamable>(Lexer<'static, T::Token<'static>>);

impl<T: Streamable> Parked<T> {
    pub fn new(extras: T::Context) -> Self {
        Self(Lexer::new(T::Input::from_raw(&[], |_| ""), extras))
    }

    #[inline(always)]
    pub fn parts(&self) -> (&Engine, &T::Context) {
        (&self.0.engine, &self.0.extras)
    }

    #[inline(always)]
    pub fn parts_mut(&mut self) -> (&mut Engine, &mut T::Context) {
        (&mut self.0.engine, &mut self.0.extras)
    }

    /// Runs `action` on the lexer, over `source`. Moving the lexer would halve a callback's speed.
    #[inline(always)]
    pub fn run<'b, R>(
        &mut self,
        source: &'b T::Input,
        action: impl FnOnce(&mut Lexer<'b, T::Token<'b>>) -> R,
    ) -> R {
        struct InUse<'p, 'b, T: Streamable>(&'p mut Lexer<'b, T::Token<'b>>);

        impl<T: Streamable> Drop for InUse<'_, '_, T> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.source = T::Input::from_raw(&[], |_| "");
            }
        }

        // SAFETY: the two are `repr(C)`, with the same fields but for the source's lifetime, and the
        // source is emptied again even if `action` panics.
        let in_use = InUse::<T>(unsafe { &mut *(&raw mut self.0).cast() });
        in_use.0.source = source;
        action(in_use.0)
    }
}
