//! A stream's buffer, and the lexer that is lent it.

use super::buffer::Buffer;
use super::lending::Parked;
use crate::base::error::Fault;
use crate::base::frame::Ending;
use crate::base::source::Sealed;
use crate::engine::Engine;
use crate::engine::suspension::{Attempt, Conclusion};
use crate::{Error, Scanner, Streamable};
use alloc::collections::TryReserveError;
use core::ops::{ControlFlow, Range};

/// Anchors look at the character before a token.
const LOOK_BEHIND: usize = 4;
/// Dropping less is not worth a call, and this much keeps a byte-order mark whole.
const LEAST_DROP: usize = 16;

pub type Item<'b, T> =
    Result<<T as Streamable>::Token<'b>, <<T as Streamable>::Token<'b> as Scanner<'b>>::Error>;

pub struct Window<T: Streamable> {
    pub(super) lexer: Parked<T>,
    pub(super) buffer: Buffer<T::Input>,
    /// Kept here, so that it is concluded even if a callback panics.
    attempt: Option<Attempt>,
    /// How much input came before the buffer. The engine knows too, but through a pointer.
    dropped: u64,
}

/// What came of acting on an event.
pub(super) enum Verdict<I> {
    Item(I),
    Error(Error),
    Again,
    Refill,
}

impl<T: Streamable> Window<T> {
    pub fn new(extras: T::Context) -> Self {
        let mut lexer = Parked::new(extras);
        lexer.engine_mut().set_ending(Ending::Unknown);
        Self { lexer, buffer: Buffer::new(), attempt: None, dropped: 0 }
    }

    /// Notes how the engine stands, before a callback may run.
    #[inline(always)]
    pub(super) fn begin_attempt(&mut self) {
        self.attempt = Some(self.engine().attempt());
    }

    #[inline]
    pub(super) fn conclude(&mut self) -> Option<Conclusion> {
        self.attempt.take().map(|attempt| self.engine_mut().conclude(&attempt))
    }

    /// Concludes the attempt in which `Lexer::act_on` gave `step`.
    #[inline(always)]
    pub(super) fn judge<I>(&mut self, step: ControlFlow<Option<I>>) -> Verdict<I> {
        match (self.conclude(), step) {
            (Some(Conclusion::Undone), _) => Verdict::Refill,
            (Some(Conclusion::SawPartialInput), _) => {
                Verdict::Error(Fault::PartialInput.at(self.span()))
            }
            (_, ControlFlow::Break(item)) => item.map_or(Verdict::Refill, Verdict::Item),
            (_, ControlFlow::Continue(())) => Verdict::Again,
        }
    }

    /// The last item's place in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Range<u64> {
        self.dropped + self.engine().start() as u64..self.dropped + self.engine().end() as u64
    }

    #[inline]
    pub fn engine(&self) -> &Engine {
        self.lexer.engine()
    }

    #[inline]
    pub fn engine_mut(&mut self) -> &mut Engine {
        self.lexer.engine_mut()
    }

    pub fn extras(&self) -> &T::Context {
        self.lexer.extras()
    }

    pub fn extras_mut(&mut self) -> &mut T::Context {
        self.lexer.extras_mut()
    }

    /// What the lexer sees.
    #[inline(always)]
    pub fn visible(&self) -> &T::Input {
        self.buffer.visible()
    }

    /// What the lexer may see, and what follows that in the buffer.
    pub fn contents(&self) -> (&T::Input, &[u8]) {
        self.buffer.contents()
    }

    /// Lets the lexer see the first `length` bytes, with `ending` after them.
    pub fn show(&mut self, length: usize, ending: Ending) {
        self.buffer.show(length);
        self.engine_mut().set_ending(ending);
    }

    /// Makes at least `room` bytes free, dropping input that has been scanned.
    pub fn reserve(&mut self, room: usize) -> Result<(), TryReserveError> {
        self.drop_scanned();
        self.buffer.reserve(room)
    }

    /// Lets `write` put input in the free room and say how much.
    pub fn append<E>(
        &mut self,
        write: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        let room = self.buffer.room();
        let count = write(room)?.min(room.len());
        self.buffer.take_in(count);
        Ok(count)
    }

    /// Overwrites the `count` bytes after the valid ones with a harmless character, and returns
    /// where they are.
    pub fn replace_invalid(&mut self, count: usize) -> Range<usize> {
        const SUBSTITUTE: u8 = 0x1A;
        // The safe buffer may have to copy all that it holds.
        self.drop_scanned();
        let start = self.contents().0.raw_bytes().len();
        self.buffer.invalid_mut()[..count].fill(SUBSTITUTE);
        self.buffer.take_in(0);
        start..start + count
    }

    /// Moves the unscanned input to the front, if that frees at least as much as it copies.
    fn drop_scanned(&mut self) {
        let visible = self.buffer.visible();
        let keep = self.engine().start().min(visible.raw_bytes().len()).saturating_sub(LOOK_BEHIND);
        let count = (0..=keep).rfind(|&at| visible.is_boundary(at)).unwrap_or(0);
        if count < LEAST_DROP.max(self.buffer.movable() - count) || self.attempt.is_some() {
            return;
        }
        self.lexer.engine_mut().shift(<T::Token<'static>>::__table(), visible.raw_bytes(), count);
        self.buffer.drop_front(count);
        self.dropped += count as u64;
    }
}
