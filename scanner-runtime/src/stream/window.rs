//! A stream's buffer, and the lexer that is lent it.
//!
//! Keeping the lexer between tokens is what lets a stream use blocks at the speed of a slice, and
//! reading straight into the buffer saves a copy. Neither can be written in safe Rust, so this file
//! upholds two rules instead:
//!
//! - The lexer's source is empty except during a [`Loan`], so no reference into the buffer exists
//!   while the window is changed, moved or dropped.
//! - A loan is made only at the lifetime of a borrow of the whole window. The token type, and so
//!   any callback, is generic over that lifetime and the extras cannot name it, so nothing that
//!   points into the buffer outlives the borrow.

#![allow(unsafe_code)]

use crate::base::error::Fault;
use crate::base::frame::Ending;
use crate::base::source::Sealed;
use crate::base::unlikely;
use crate::engine::suspension::{Attempt, Conclusion};
use crate::engine::{Engine, Event};
use crate::table::RuleId;
use crate::{Error, Lexer, Scanner, Streamable};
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
    lexer: Lexer<'static, T::Token<'static>>,
    /// Kept here, so that it is concluded even if a callback panics.
    attempt: Option<Attempt>,
    bytes: Vec<u8>,
    /// How much input came before `bytes`. The engine knows too, but through a pointer.
    dropped: u64,
    /// How much of `bytes` is input; the rest is room to read into.
    filled: usize,
    /// How much of it the lexer may see. For text, this much is UTF-8.
    valid: usize,
    /// How much of that the lexer does see. It ends between characters.
    shown: usize,
}

/// The lexer, with the buffer as its source until this is dropped.
struct Loan<'w, 'b, T: Streamable>(&'w mut Lexer<'b, T::Token<'b>>);

impl<T: Streamable> Drop for Loan<'_, '_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.source = Window::<T>::nothing();
    }
}

impl<T: Streamable> Window<T> {
    pub fn new(extras: T::Context) -> Self {
        let mut lexer = Lexer::new(Self::nothing(), extras);
        lexer.engine.set_ending(Ending::Unknown);
        Self { lexer, attempt: None, bytes: Vec::new(), dropped: 0, filled: 0, valid: 0, shown: 0 }
    }

    /// The lexer's next item. Whenever it has none, `refill` makes room for another try or gives
    /// the result.
    #[inline(always)]
    pub fn next<'b, E>(
        &'b mut self,
        refill: impl FnMut(&mut Self) -> ControlFlow<Result<Option<Error>, E>>,
    ) -> Result<Option<(Item<'b, T>, &'b Self)>, E> {
        let plain_rules = <T::Token<'b>>::PLAIN_RULES;
        let event = match self.lexer.engine.pop_or_walk(<T::Token<'b>>::__table(), plain_rules) {
            Some(event) if const { !<T::Token<'b>>::FORM.is_direct() } => event,
            // SAFETY: no item comes out of this.
            _ => unsafe { self.lend() }.0.walk(),
        };
        let rule = RuleId(event.0);
        // SAFETY: `self` is borrowed for `'b`, and is changed further only if no item came out.
        let item = unsafe {
            if event.0 >= plain_rules {
                unlikely();
                self.next_after(event, refill)?
            } else if const { size_of::<T::Token<'b>>() < size_of::<&T::Input>() } {
                // The token has no room for text, so it needs no loan.
                Some(Ok(<T::Token<'b>>::__plain(rule, self.lexer())))
            } else {
                Some(Ok(<T::Token<'b>>::__plain(rule, self.lend().0)))
            }
        };
        Ok(item.map(|item| (item, &*self)))
    }

    /// # Safety
    ///
    /// As for [`lend`](Self::lend).
    #[inline(never)]
    unsafe fn next_after<'b, E>(
        &mut self,
        mut event: Event,
        mut refill: impl FnMut(&mut Self) -> ControlFlow<Result<Option<Error>, E>>,
    ) -> Result<Option<Item<'b, T>>, E> {
        if let Some(Conclusion::Undone) = self.conclude() {
            event = Event::NOTHING;
        }
        loop {
            if event == Event::AGAIN {
                // SAFETY: no item comes out of this.
                event = unsafe { self.lend() }.0.next_event();
            }
            self.attempt = Some(self.engine().attempt());
            // SAFETY: `refill` runs only once any item has been dropped, and the caller answers for
            // the rest.
            let step = unsafe { self.lend() }.0.act_on(event);
            let needs_refill = match (self.conclude(), step) {
                (Some(Conclusion::Undone), _) => true,
                (Some(Conclusion::SawPartialInput), _) => {
                    // SAFETY: the caller answers for it.
                    return Ok(Some(unsafe {
                        self.error_item(Fault::PartialInput.at(self.span()))
                    }));
                }
                (_, ControlFlow::Break(Some(item))) => return Ok(Some(item)),
                (_, step) => step.is_break(),
            };
            if needs_refill && let ControlFlow::Break(result) = refill(self) {
                // SAFETY: the caller answers for it.
                return result.map(|error| error.map(|error| unsafe { self.error_item(error) }));
            }
            event = Event::AGAIN;
        }
    }

    /// # Safety
    ///
    /// As for [`lend`](Self::lend).
    #[inline]
    unsafe fn error_item<'b>(&mut self, error: Error) -> Item<'b, T> {
        if !<T::Token<'b>>::MAKES_ERRORS {
            return Err(error.into());
        }
        self.attempt = Some(self.engine().attempt());
        // SAFETY: the caller answers for it.
        let error = unsafe { self.lend() }.0.convert_at_once(error);
        self.conclude();
        Err(error)
    }

    #[inline]
    fn conclude(&mut self) -> Option<Conclusion> {
        self.attempt.take().map(|attempt| self.engine_mut().conclude(&attempt))
    }

    /// # Safety
    ///
    /// If an item comes out of the lexer, the buffer must not change or be dropped during `'b`.
    #[inline(always)]
    unsafe fn lend<'b>(&mut self) -> Loan<'_, 'b, T> {
        let source: *const T::Input = self.visible();
        // SAFETY: the caller answers for the lifetime.
        let (lexer, source) = unsafe { (self.lexer(), &*source) };
        lexer.source = source;
        Loan(lexer)
    }

    /// # Safety
    ///
    /// As for [`lend`](Self::lend).
    #[inline(always)]
    unsafe fn lexer<'b>(&mut self) -> &mut Lexer<'b, T::Token<'b>> {
        // SAFETY: the two are `repr(C)`, with the same fields but for the source's lifetime.
        unsafe { &mut *(&raw mut self.lexer).cast() }
    }

    /// The last item's place in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Range<u64> {
        self.dropped + self.engine().start() as u64..self.dropped + self.engine().end() as u64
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

    /// What the lexer sees.
    #[inline(always)]
    pub fn visible(&self) -> &T::Input {
        // SAFETY: `shown` is at most `valid`, and between characters.
        unsafe { self.prefix(self.shown) }
    }

    /// What the lexer may see, and what follows that in the buffer.
    pub fn contents(&self) -> (&T::Input, &[u8]) {
        // SAFETY: `validate` leaves `valid` between characters.
        (unsafe { self.prefix(self.valid) }, &self.bytes[self.valid..self.filled])
    }

    /// # Safety
    ///
    /// `length` must be at most `valid`, and for text between characters.
    #[inline(always)]
    unsafe fn prefix(&self, length: usize) -> &T::Input {
        // SAFETY: `valid` is within the buffer. For text, `validate` has checked that much, and
        // the front is dropped only between characters.
        unsafe {
            T::Input::from_raw(self.bytes.get_unchecked(..length), |bytes| {
                str::from_utf8_unchecked(bytes)
            })
        }
    }

    /// Lets the lexer see the first `length` bytes, with `ending` after them.
    pub fn show(&mut self, length: usize, ending: Ending) {
        assert!(self.contents().0.is_boundary(length));
        self.shown = length;
        self.engine_mut().set_ending(ending);
    }

    /// Makes at least `room` bytes free, dropping input that has been scanned.
    pub fn reserve(&mut self, room: usize) -> Result<(), TryReserveError> {
        self.drop_scanned();
        let needed = self.filled.saturating_add(room);
        if needed > self.bytes.len() {
            self.bytes.try_reserve(needed - self.bytes.len())?;
            self.bytes.resize(needed, 0);
        } else if self.bytes.len() > needed.saturating_mul(4).max(1 << 20) {
            self.bytes.truncate(needed);
            self.bytes.shrink_to_fit();
        }
        Ok(())
    }

    /// Lets `write` put input in the free room and say how much.
    pub fn append<E>(
        &mut self,
        write: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        let room = &mut self.bytes[self.filled..];
        let count = write(room)?.min(room.len());
        self.filled += count;
        self.validate();
        Ok(count)
    }

    /// Overwrites the `count` bytes after the valid ones with a harmless character, and returns
    /// where they are.
    pub fn replace_invalid(&mut self, count: usize) -> Range<usize> {
        const SUBSTITUTE: u8 = 0x1A;
        let replaced = self.valid..self.valid + count;
        self.bytes[replaced.clone()].fill(SUBSTITUTE);
        self.validate();
        replaced
    }

    fn validate(&mut self) {
        let new = &self.bytes[self.valid..self.filled];
        let checked = if T::Input::IS_TEXT { str::from_utf8(new).err() } else { None };
        self.valid += checked.map_or(new.len(), |error| error.valid_up_to());
    }

    /// Moves the unscanned input to the front, if that frees at least as much as it copies.
    fn drop_scanned(&mut self) {
        let keep = self.engine().start().min(self.shown).saturating_sub(LOOK_BEHIND);
        let count = (0..=keep).rfind(|&at| self.visible().is_boundary(at)).unwrap_or(0);
        if count < LEAST_DROP.max(self.filled - count) || self.attempt.is_some() {
            return;
        }
        self.lexer.engine.shift(<T::Token<'static>>::__table(), &self.bytes[..self.shown], count);
        self.bytes.copy_within(count..self.filled, 0);
        self.dropped += count as u64;
        self.filled -= count;
        self.valid -= count;
        self.shown -= count;
    }

    #[inline(always)]
    fn nothing() -> &'static T::Input {
        T::Input::from_raw(&[], |_| "")
    }
}
