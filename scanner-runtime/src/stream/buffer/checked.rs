//! The safe twin of `unchecked.rs`. Input is read into one place and its valid part copied to another.
//!
//! A callback's token may borrow the input, so the borrow must be made for the whole call before
//! anyone knows whether the callback will give a token. If it skips, or wants more input, the borrow
//! checker cannot take the borrow back. So what is lent is a share of the input, in a list that grows
//! through `&self`, and the buffer goes on with a copy.

use super::sizing::{fit, is_oversized};
use crate::engine::Engine;
use crate::engine::pointers::Counted;
use crate::lexer::running::Running;
use crate::lexer::scanner::{Lexer, Streamable};
use crate::lexer::source::Source;
use alloc::boxed::Box;
use alloc::collections::TryReserveError;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::marker::PhantomData;

pub struct Buffer<S: ?Sized> {
    valid: Counted<Valid>,
    shown: usize,
    /// What follows the valid input is from `taken` to `filled`, and the rest is room.
    incoming: Vec<u8>,
    taken: usize,
    filled: usize,
    source: PhantomData<fn(&S)>,
}

/// One of the two is used, by the kind of source.
#[derive(Clone, Default)]
struct Valid {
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
        Self { valid, shown: 0, incoming, taken: 0, filled: 0, source }
    }

    #[inline(always)]
    pub fn visible(&self) -> &S {
        self.visible_in(&self.valid)
    }

    /// The same, from another holder of the valid input.
    #[inline(always)]
    fn visible_in<'v>(&self, valid: &'v Valid) -> &'v S {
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
        // A short text stays small, since many copies of it may be lent.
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

    pub fn split_off(&mut self, length: usize) -> Vec<u8> {
        let (valid, invalid) = self.contents();
        let rest = [&valid.raw_bytes()[length..], invalid].concat();
        let Valid { text, bytes } = Counted::make_mut(&mut self.valid);
        text.truncate(length);
        bytes.truncate(length);
        (self.shown, self.taken, self.filled) = (length, 0, 0);
        rest
    }
}

/// The bytes of old copies that one token's callback may leave by running again after each read.
const FOR_RETRIES: usize = FOR_SKIPS / 4;
/// Those that callbacks which skip may leave, before the call has to end without an item.
const FOR_SKIPS: usize = 1 << if usize::BITS > 16 { 26 } else { 14 };

/// Each version of the input that was lent during the last call.
#[derive(Default)]
pub struct Loans {
    lent: OnceCell<Counted<Valid>>,
    later: OnceCell<Box<Loans>>,
}

impl Loans {
    /// Lets the buffer change without a copy.
    #[inline(always)]
    pub fn release(&mut self) {
        if self.lent.get().is_some() {
            *self = Self::default();
        }
    }
}

/// One at a time, since the stack could not hold a long chain.
impl Drop for Loans {
    fn drop(&mut self) {
        let mut later = self.later.take();
        while let Some(mut loans) = later {
            later = loans.later.take();
        }
    }
}

pub struct Lender<'b> {
    last: &'b Loans,
    /// Where the token starts that the last version was first lent for.
    token: u64,
    /// The bytes of old versions that were lent for that token, and for earlier ones.
    for_retries: usize,
    for_skips: usize,
}

impl<'b> Lender<'b> {
    #[inline(always)]
    pub fn new(loans: &'b mut Loans) -> Self {
        loans.release();
        Self { last: loans, token: 0, for_retries: 0, for_skips: 0 }
    }

    #[inline]
    pub fn lend<S: Source + ?Sized>(&mut self, buffer: &Buffer<S>, token: u64) -> &'b S {
        let is_old = |lent: &&Counted<Valid>| !Counted::ptr_eq(lent, &buffer.valid);
        if let Some(old) = self.last.lent.get().filter(is_old) {
            self.for_retries += old.capacity() + size_of::<(Loans, [usize; 2], Valid)>();
            if token != self.token {
                self.for_skips += core::mem::take(&mut self.for_retries);
            }
            self.last = self.last.later.get_or_init(Box::default);
        }
        buffer.visible_in(self.last.lent.get_or_init(|| {
            self.token = token;
            buffer.valid.clone()
        }))
    }

    pub fn allows_prompt_retries(&self) -> bool {
        self.for_retries <= FOR_RETRIES
    }

    pub fn is_overdrawn(&self) -> bool {
        self.for_skips > FOR_SKIPS
    }
}

/// The parts of a stream's lexer, which move into a new one for each action.
pub struct Parked<T: Streamable> {
    engine: Engine,
    running: Running,
    extras: Option<T::Context>,
}

const AT_HOME: &str = "the extras are away only while an action runs";

impl<T: Streamable> Parked<T> {
    pub fn new(extras: T::Context) -> Self {
        Self { engine: Engine::new(), running: Running::NONE, extras: Some(extras) }
    }

    #[inline(always)]
    pub fn parts(&self) -> (&Engine, &T::Context) {
        (&self.engine, self.extras.as_ref().expect(AT_HOME))
    }

    #[inline(always)]
    pub fn parts_mut(&mut self) -> (&mut Engine, &mut T::Context) {
        (&mut self.engine, self.extras.as_mut().expect(AT_HOME))
    }

    #[inline(always)]
    pub fn run<'b, R>(
        &mut self,
        source: &'b T::Input,
        action: impl FnOnce(&mut Lexer<'b, T::Token<'b>>) -> R,
    ) -> R {
        /// Gives the parts back, even if `action` panics.
        struct InUse<'p, 'b, T: Streamable>(&'p mut Parked<T>, Option<Lexer<'b, T::Token<'b>>>);

        impl<T: Streamable> Drop for InUse<'_, '_, T> {
            #[inline(always)]
            fn drop(&mut self) {
                if let Some(Lexer { engine, running, extras, .. }) = self.1.take() {
                    *self.0 = Parked { engine, running, extras: Some(extras) };
                }
            }
        }

        let mut lexer = Lexer::new(source, self.extras.take().expect(AT_HOME));
        lexer.running = self.running;
        core::mem::swap(&mut lexer.engine, &mut self.engine);
        action(InUse(self, None).1.insert(lexer))
    }
}
