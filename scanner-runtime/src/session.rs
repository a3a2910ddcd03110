//! Everything about a scan that does not depend on the token type, so that it is compiled once.

use crate::Error;
use crate::driver::{Cursor, Found};
use crate::error::Fault;
use crate::input::{Ending, Frame, Input};
use crate::location::{Lines, Location};
use crate::state::{ScanId, Stack};
use crate::table::{RuleId, Table};
use core::cell::Cell;
use core::ops::Range;

#[derive(Clone)]
pub(crate) struct Session {
    pub cursor: Cursor,
    pub stack: Stack,
    pub frame: Frame,
    pub lines: Lines,
    pub phase: Phase,
    /// Reported in place of the current item, or outside a callback as the next one.
    pub fault: Cell<Option<Fault>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    Scanning,
    /// A stream needs more input before the item under way can be decided.
    Waiting,
    /// The input has ended, and any open state has been reported.
    Closing,
    Done,
}

#[derive(Clone, Copy)]
pub(crate) enum Event {
    Match(RuleId),
    Fault(Fault),
    Eof,
    Nothing,
}

impl Session {
    #[inline]
    pub fn new() -> Self {
        Self {
            cursor: Cursor::new(),
            stack: Stack::default(),
            frame: Frame::WHOLE,
            lines: Lines::starting_at(Location { line: 1, column: 1 }),
            phase: Phase::Scanning,
            fault: Cell::new(None),
        }
    }

    /// The next event when the cursor has none ready.
    #[inline(never)]
    pub fn advance(&mut self, table: &Table, bytes: &[u8]) -> Event {
        match self.phase {
            Phase::Scanning => {}
            Phase::Waiting | Phase::Done => return Event::Nothing,
            Phase::Closing => return self.close(),
        }
        if let Some(fault) = self.fault.take() {
            self.cursor.start = self.cursor.end;
            return Event::Fault(fault);
        }
        match self.cursor.advance(table, Input { bytes, frame: self.frame }) {
            Found::Match(rule) => Event::Match(rule),
            Found::Error(fault) => Event::Fault(fault),
            Found::Nothing if self.frame.ending != Ending::Nothing => {
                self.phase = Phase::Waiting;
                Event::Nothing
            }
            Found::Nothing if self.stack.is_empty() => self.close(),
            Found::Nothing => {
                self.phase = Phase::Closing;
                Event::Fault(Fault::UnclosedState)
            }
        }
    }

    fn close(&mut self) -> Event {
        self.phase = Phase::Done;
        Event::Eof
    }

    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.frame.offset + self.cursor.start as u64..self.frame.offset + self.cursor.end as u64
    }

    #[cold]
    pub fn error(&self, fault: Fault) -> Error {
        fault.at(self.span())
    }

    pub fn location(&self, bytes: &[u8], offset: usize) -> Location {
        self.lines.locate(Input { bytes, frame: self.frame }, offset)
    }

    /// Keeps the first of several faults, which is the cause of the others.
    #[cold]
    pub fn fail(&mut self, fault: Fault) {
        self.fault.set(self.fault.get().or(Some(fault)));
        self.cursor.interrupt();
    }

    /// Called on handing out input beyond the token, of which a stream may hold only part.
    #[inline]
    pub fn expose_rest(&self) {
        if self.frame.is_partial() {
            self.fault.set(Some(Fault::PartialInput));
        }
    }

    /// Asks a stream for more input, and tells whether there may be any.
    #[inline]
    pub fn wait_for_input(&mut self) -> bool {
        let is_partial = self.frame.is_partial();
        if is_partial {
            self.phase = Phase::Waiting;
            self.cursor.interrupt();
        }
        is_partial
    }

    #[inline]
    pub fn begin(&mut self, state: ScanId) {
        if self.phase != Phase::Waiting {
            self.cursor.enter(state);
        }
    }

    #[inline]
    pub fn push(&mut self, state: ScanId) {
        if self.phase != Phase::Waiting {
            match self.stack.push(self.cursor.scan()) {
                Ok(()) => self.cursor.enter(state),
                Err(fault) => self.fail(fault),
            }
        }
    }

    #[inline]
    pub fn pop(&mut self) {
        if self.phase != Phase::Waiting {
            match self.stack.pop() {
                Ok(state) => self.cursor.enter(state),
                Err(fault) => self.fail(fault),
            }
        }
    }
}
