//! A stream's input and its place in it: how much the lexer sees, and what lies beyond that.

use super::buffer::{Buffer, Parked};
use crate::engine::dependencies::Dependencies;
use crate::engine::locating::locate;
use crate::engine::pointers::Counted;
use crate::engine::{Engine, Frame};
use crate::lexer::error::{Error, ErrorKind, Problem};
use crate::lexer::scanner::{Scanner, Streamable};
use crate::lexer::source::Sealed;
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::ops::Range;
use scanner_driver::Phase;
use scanner_driver::walk::LOOK_BEHIND;
use scanner_driver::walk::input::Ending;

/// Dropping less is not worth a call, and this much keeps a byte-order mark whole.
const LEAST_DROP: usize = 16;

/// A callback that waits for input runs again after each read, until its runs have gone over this many
/// bytes, and this many times its token. Then the token must grow in step, which keeps the time linear.
const FREE_REPEATS: u64 = 1 << 20;
const REPEATS_PER_BYTE: u64 = 8;

/// The errors that only streams have.
impl Problem {
    pub const OTHER_TEXT: Self =
        Self(ErrorKind::InvalidOffset, "a callback moved a stream's lexer to another text");
    pub const PARTIAL_INPUT: Self = Self(
        ErrorKind::PartialInput,
        "a callback read beyond its token in a stream; it must use `look_ahead`",
    );
    const INVALID_UTF8: Self = Self(ErrorKind::InvalidUtf8, "invalid UTF-8");
    const UTF16: Self =
        Self(ErrorKind::Utf16, "input has a UTF-16 byte-order mark; convert it to UTF-8");
    const OVER_LIMIT: Self =
        Self(ErrorKind::StreamLimit, "token is longer than the stream's limit");
}

pub struct Window<T: Streamable> {
    pub lexer: Parked<T>,
    pub buffer: Buffer<T::Input>,
    /// The engine has these three too, but a callback may replace the engine.
    pub frame: Frame,
    pub ending: Ending,
    pub dependencies: Counted<Dependencies>,
    pub limit: usize,
    pub flow: Flow,
    /// How many bytes the action that is waiting for input has gone over, in all its runs.
    pub repeated: u64,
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
            frame: Frame::default(),
            ending: Ending::Unknown,
            dependencies: Counted::default(),
            limit,
            flow: Flow::Open,
            repeated: 0,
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
        self.lexer.parts_mut().0.set_ending(self.ending);
    }

    /// The last item's place in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Range<u64> {
        let offset = self.frame.offset;
        offset + self.engine().position.start as u64..offset + self.engine().position.end as u64
    }

    /// How many bytes the lexer sees after its position.
    pub fn pending(&self) -> usize {
        self.buffer.visible().raw_bytes().len() - self.engine().position.end
    }

    /// How many bytes must be pending before the action that is waiting runs again.
    pub fn least_for_retry(&self) -> usize {
        (self.repeated.saturating_sub(FREE_REPEATS) / REPEATS_PER_BYTE) as usize
    }

    #[inline(always)]
    pub fn is_within_limit(&self) -> bool {
        self.engine().position.span().len() <= self.limit
    }

    /// Ends the stream over the token that starts at `start`.
    #[cold]
    pub fn halt_at_limit(&mut self, start: usize) -> Error {
        self.halt(Problem::OVER_LIMIT, start..self.first_past_limit(start))
    }

    /// The first boundary beyond the limit, for a token that starts at `start` and passes that.
    fn first_past_limit(&self, start: usize) -> usize {
        let valid = self.buffer.contents().0;
        let length = valid.raw_bytes().len();
        (start + self.limit + 1..length).find(|&end| valid.is_boundary(end)).unwrap_or(length)
    }

    /// Where the next item starts, with the text that `more` rules hold.
    fn next_start(&self) -> usize {
        let position = &self.engine().position;
        if position.phase == Phase::Holding { position.start } else { position.end }
    }

    /// Called when the lexer has no item.
    #[inline(never)]
    pub fn refill(&mut self) -> Refill {
        let at = self.next_start();
        let (pending, ending) = (self.buffer.visible().raw_bytes().len() - at, self.ending);
        if self.engine().position.phase == Phase::Done {
            return Refill::End;
        } else if ending == Ending::Barrier {
            return self.pass_invalid();
        } else if pending > self.limit {
            return Refill::Error(self.halt_at_limit(at));
        }

        let (valid, rest) = self.buffer.contents();
        let length = valid.raw_bytes().len();
        let view = if length - at > self.limit {
            (self.first_past_limit(at), Ending::Withheld)
        } else if self.invalid_length().is_some() {
            (length, Ending::Barrier)
        } else if rest.is_empty() && self.flow == Flow::Finished {
            (length, Ending::Final)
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

    /// Called when what the waiting action would give may have changed, with no more input.
    pub fn retry_at_once(&mut self) {
        (self.repeated, self.engine_mut().needs_input) = (0, false);
    }

    /// Removes all that follows the lexer's position.
    pub fn take_unscanned(&mut self) -> Vec<u8> {
        let rest = self.buffer.split_off(self.engine().position.end);
        self.engine_mut().drop_caches();
        self.retry_at_once();
        self.show(self.engine().position.end, Ending::Unknown);
        rest
    }

    /// Lets the lexer see the first `length` bytes, with `ending` after them.
    fn show(&mut self, length: usize, ending: Ending) {
        self.buffer.show(length);
        self.ending = ending;
        self.engine_mut().set_ending(ending);
        self.engine_mut().interrupt();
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
            self.show(mark.end, Ending::Final);
            return Refill::Error(self.halt(Problem::UTF16, mark));
        }
        let invalid = self.replace_invalid(self.invalid_length().unwrap_or(1));
        self.show(invalid.end, Ending::Unknown);
        self.move_to(self.next_start().min(invalid.start)..invalid.end, Phase::Scanning);
        Refill::Error(Problem::INVALID_UTF8.at(self.span()))
    }

    fn halt(&mut self, problem: Problem, span: Range<usize>) -> Error {
        self.flow = Flow::Halted;
        self.move_to(span, Phase::Done);
        problem.at(self.span())
    }

    fn move_to(&mut self, span: Range<usize>, phase: Phase) {
        let mut position = self.engine().position.at(span);
        (position.phase, position.fault) = (phase, None);
        self.engine_mut().restore(position);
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
        let keep = self.engine().position.start.saturating_sub(LOOK_BEHIND);
        let count = (0..=keep).rfind(|&at| visible.is_boundary(at)).unwrap_or(0);
        if count < LEAST_DROP.max(self.buffer.movable() - count) {
            return;
        }
        self.frame.location =
            locate(self.engine(), <T::Token<'static>>::__table(), visible.raw_bytes(), count);
        self.frame.offset += count as u64;
        self.buffer.drop_front(count);
        self.lexer.parts_mut().0.follow_text(count, self.frame);
    }

    fn is_at_start(&self) -> bool {
        self.frame.offset == 0 && self.buffer.contents().0.raw_bytes().is_empty()
    }
}
