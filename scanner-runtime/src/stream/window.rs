//! A stream's input and its place in it: how much the lexer sees, and what lies beyond that.

use super::buffer::{Buffer, Parked};
use crate::base::error::{Error, Fault};
use crate::base::frame::{Ending, Frame};
use crate::base::pointers::Counted;
use crate::base::source::Sealed;
use crate::engine::dependencies::{Dependencies, LOOK_BEHIND};
use crate::engine::{Engine, Phase};
use crate::lexer::scanner::{Scanner, Streamable};
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::ops::Range;

/// Dropping less is not worth a call, and this much keeps a byte-order mark whole.
const LEAST_DROP: usize = 16;

pub struct Window<T: Streamable> {
    pub lexer: Parked<T>,
    pub buffer: Buffer<T::Input>,
    /// The engine has a copy of this and a share of the next, but a callback may replace the engine.
    pub frame: Frame,
    pub dependencies: Counted<Dependencies>,
    pub limit: usize,
    pub flow: Flow,
    /// The text of `more` rules that the next item starts with, among the bytes in hand.
    pub held: Option<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    Open,
    Finished,
    /// An error has left no safe place to resume.
    Halted,
}

/// What came of trying to show the lexer more.
pub enum Refill {
    Retry,
    NeedsInput,
    Error(Error),
    End,
}

impl<T: Streamable> Window<T> {
    pub fn new(extras: T::Context, limit: usize) -> Self {
        let mut window = Self {
            lexer: Parked::new(extras),
            buffer: Buffer::new(),
            frame: Frame { ending: Ending::Unknown, ..Frame::WHOLE },
            dependencies: Counted::default(),
            limit,
            flow: Flow::Open,
            held: None,
        };
        window.attach_engine();
        window
    }

    #[inline(always)]
    pub fn engine(&self) -> &Engine {
        self.lexer.parts().0
    }

    #[inline(always)]
    pub fn engine_mut(&mut self) -> &mut Engine {
        self.lexer.parts_mut().0
    }

    /// Makes a new engine this window's.
    pub fn attach_engine(&mut self) {
        self.lexer.parts_mut().0.set_dependencies(self.dependencies.clone());
        self.lexer.parts_mut().0.set_frame(self.frame);
    }

    /// The last item's place in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Range<u64> {
        let offset = self.frame.offset;
        offset + self.engine().start() as u64..offset + self.engine().end() as u64
    }

    /// How many bytes the lexer sees after its position.
    pub fn pending(&self) -> usize {
        self.buffer.visible().raw_bytes().len() - self.engine().end()
    }

    /// Called when the lexer has no item.
    #[inline(never)]
    pub fn refill(&mut self) -> Refill {
        let end = self.engine().end();
        self.held.take_if(|held| held.end != end);
        let at = self.held.as_ref().map_or(end, |held| held.start);
        let (pending, ending) = (self.pending() + (end - at), self.frame.ending);
        if self.engine().phase() == Phase::Done {
            return Refill::End;
        } else if ending == Ending::Invalid {
            return self.pass_invalid();
        } else if pending > self.limit {
            return self.halt(Fault::StreamLimit, at..at + pending);
        }

        let (valid, rest) = self.buffer.contents();
        let length = valid.raw_bytes().len();
        let view = if length - at > self.limit {
            let past_limit = (at + self.limit + 1..length).find(|&end| valid.is_boundary(end));
            (past_limit.unwrap_or(length), Ending::Withheld)
        } else if self.invalid_length().is_some() {
            (length, Ending::Invalid)
        } else if rest.is_empty() && self.flow == Flow::Finished {
            (length, Ending::Nothing)
        } else {
            (length, Ending::Unknown)
        };
        self.show(view.0, view.1);
        if view == (at + pending, ending) { Refill::NeedsInput } else { Refill::Retry }
    }

    /// Makes at least `room` bytes free, and lets `write` put input there and say how much.
    pub fn append<E: From<TryReserveError>>(
        &mut self,
        room: usize,
        write: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        self.drop_scanned();
        self.buffer.reserve(room)?;
        let room = self.buffer.room();
        let count = write(room)?.min(room.len());
        self.buffer.take_in(count);
        Ok(count)
    }

    /// Removes all that follows the lexer's position.
    pub fn take_unscanned(&mut self) -> Vec<u8> {
        let rest = self.buffer.split_off(self.engine().end());
        self.engine_mut().follow_text(0);
        self.engine_mut().drop_progress();
        self.show(self.engine().end(), Ending::Unknown);
        rest
    }

    /// Lets the lexer see the first `length` bytes, with `ending` after them.
    fn show(&mut self, length: usize, ending: Ending) {
        self.buffer.show(length);
        self.frame.ending = ending;
        self.lexer.parts_mut().0.set_frame(self.frame);
    }

    /// The length of the invalid sequence after the valid input, once that is certain.
    fn invalid_length(&self) -> Option<usize> {
        let rest = self.buffer.contents().1;
        let at_end = (self.flow == Flow::Finished).then_some(rest.len());
        if self.is_at_start() && matches!(rest, [0xFE | 0xFF]) {
            return at_end;
        }
        str::from_utf8(&rest[..rest.len().min(4)]).err()?.error_len().or(at_end)
    }

    fn pass_invalid(&mut self) -> Refill {
        let rest = self.buffer.contents().1;
        if self.is_at_start() && matches!(rest, [0xFE, 0xFF, ..] | [0xFF, 0xFE, ..]) {
            let mark = self.replace_invalid(2);
            self.show(mark.end, Ending::Nothing);
            return self.halt(Fault::Utf16, mark);
        }
        let invalid = self.replace_invalid(self.invalid_length().unwrap_or(1));
        self.show(invalid.end, Ending::Unknown);
        let start = self.held.take().map_or(invalid.start, |held| held.start);
        self.engine_mut().jump(start..invalid.end, Phase::Scanning);
        Refill::Error(Fault::InvalidUtf8.at(self.span()))
    }

    fn halt(&mut self, fault: Fault, span: Range<usize>) -> Refill {
        self.flow = Flow::Halted;
        self.engine_mut().jump(span, Phase::Done);
        Refill::Error(fault.at(self.span()))
    }

    /// Overwrites the `count` bytes after the valid ones with a harmless character, and returns
    /// where they are.
    fn replace_invalid(&mut self, count: usize) -> Range<usize> {
        const SUBSTITUTE: u8 = 0x1A;
        // The safe buffer may have to copy all that it holds.
        self.drop_scanned();
        let start = self.buffer.contents().0.raw_bytes().len();
        self.buffer.invalid_mut()[..count].fill(SUBSTITUTE);
        self.buffer.take_in(0);
        start..start + count
    }

    /// Moves the unscanned input to the front, if that frees at least as much as it copies.
    fn drop_scanned(&mut self) {
        let visible = self.buffer.visible();
        let held_from = self.held.as_ref().map_or(usize::MAX, |held| held.start);
        let keep = self.engine().start().min(held_from).saturating_sub(LOOK_BEHIND);
        let count = (0..=keep).rfind(|&at| visible.is_boundary(at)).unwrap_or(0);
        if count < LEAST_DROP.max(self.buffer.movable() - count) {
            return;
        }
        self.frame.location =
            self.engine().location(<T::Token<'static>>::__table(), visible.raw_bytes(), count);
        self.frame.offset += count as u64;
        self.buffer.drop_front(count);
        self.held = self.held.take().map(|held| held.start - count..held.end - count);
        self.engine_mut().follow_text(count);
        self.lexer.parts_mut().0.set_frame(self.frame);
    }

    fn is_at_start(&self) -> bool {
        self.frame.offset == 0 && self.buffer.contents().0.raw_bytes().is_empty()
    }
}
