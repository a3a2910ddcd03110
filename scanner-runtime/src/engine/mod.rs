//! Everything about a scan that does not depend on the token type, so that it is compiled once.

pub mod cursor;

use crate::Error;
use crate::base::error::Fault;
use crate::base::location::{Lines, Location};
use crate::base::state::{ScanId, Stack};
use crate::engine::cursor::{Cursor, Found};
use crate::glue::action::Change;
use crate::table::{RuleId, Table};
use crate::walk::input::Ending;
use core::cell::Cell;
use core::ops::Range;

#[derive(Clone)]
pub(crate) struct Engine {
    pub cursor: Cursor,
    pub stack: Stack,
    pub lines: Lines,
    pub phase: Phase,
    /// Reported in place of the current item, or outside a callback as the next one.
    pub fault: Option<Fault>,
    /// Whether the callback under way has been handed input of which a stream holds only part.
    pub saw_partial_input: Cell<bool>,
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

impl Engine {
    #[inline(always)]
    pub fn new(table: &Table, bytes: &[u8]) -> Self {
        Self {
            cursor: Cursor::new(table, bytes),
            stack: Stack::EMPTY,
            lines: Lines::starting_at(Location { line: 1, column: 1 }),
            phase: Phase::Scanning,
            fault: None,
            saw_partial_input: Cell::new(false),
        }
    }

    /// Ends the scan if the last item reached the end and nothing is left to report. On short inputs
    /// the end is a good part of the work.
    #[inline(always)]
    pub fn close_early(&mut self, bytes: &[u8]) -> bool {
        let is_over = self.cursor.end() == bytes.len()
            && self.cursor.frame.ending == Ending::Nothing
            && self.phase == Phase::Scanning
            && self.fault.is_none()
            && self.stack.is_empty();
        if is_over {
            self.cursor.move_start(self.cursor.end());
            self.close();
        }
        is_over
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
            self.cursor.move_start(self.cursor.end());
            return Event::Fault(fault);
        }
        match self.cursor.advance(table, bytes) {
            Found::Match(rule) => Event::Match(rule),
            Found::Error(fault) => Event::Fault(fault),
            Found::Nothing if self.cursor.frame.ending != Ending::Nothing => {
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

    #[inline]
    fn close(&mut self) -> Event {
        self.phase = Phase::Done;
        Event::Eof
    }

    #[inline]
    pub fn span(&self) -> Range<u64> {
        let (offset, Range { start, end }) = (self.cursor.frame.offset, self.cursor.range());
        offset + start as u64..offset + end as u64
    }

    #[inline(always)]
    pub fn error(&self, fault: Fault) -> Error {
        fault.at(self.span())
    }

    pub fn location(&self, bytes: &[u8], offset: usize) -> Location {
        self.lines.locate(self.cursor.input(bytes), offset)
    }

    /// Keeps the first of several faults, which is the cause of the others.
    #[cold]
    pub fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
        self.cursor.interrupt();
    }

    /// Called on handing out input beyond the token, of which a stream may hold only part.
    #[inline]
    pub fn expose_rest(&self) {
        if self.cursor.frame.is_partial() {
            self.saw_partial_input.set(true);
        }
    }

    /// Asks a stream for more input, and tells whether there may be any.
    #[inline]
    pub fn wait_for_input(&mut self) -> bool {
        let is_partial = self.cursor.frame.is_partial();
        if is_partial {
            self.phase = Phase::Waiting;
            self.cursor.interrupt();
        }
        is_partial
    }

    /// Changes the scan state. `expected` maps the old state to the one the queues assumed.
    #[inline(always)]
    pub fn change(&mut self, change: Change, expected: impl FnOnce(ScanId) -> Option<ScanId>) {
        let current = self.cursor.scan();
        let next = match change {
            Change::Stay => return,
            Change::Begin(state) => Ok(state),
            Change::Push(state) => self.stack.push(current).map(|()| state),
            Change::Pop => self.stack.pop(),
        };
        match next {
            Ok(next) if Some(next) == expected(current) => self.cursor.enter_expected(next),
            Ok(next) => self.cursor.enter(next),
            Err(fault) => self.fail(fault),
        }
    }

    /// A change that a callback or a parser asks for.
    #[inline]
    pub fn request(&mut self, change: Change) {
        if self.phase != Phase::Waiting {
            self.change(change, Some);
        }
    }
}
