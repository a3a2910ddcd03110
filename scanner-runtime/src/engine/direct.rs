//! Finding the next event with a direct scanner's code.
//!
//! That code uses no fuel, and its answers stand while there is any. In a stream that has more to
//! come the engine is only *watchful*, and an answer must end well within the bytes in hand. Whatever
//! stalls the engine, such as a fault or a failed search, is dealt with by [`Engine::settle`].

use super::gear::Fuel;
use super::{Engine, Event, Phase, Reached};
use crate::base::character::BYTE_ORDER_MARK;
use crate::base::error::Fault;
use crate::base::frame::Ending;
use crate::base::scan_state::ScanId;
use crate::base::stack::Top;
use crate::table::recovery::BadCharacters;
use crate::table::{Table, Unit};
use crate::walk::direct::{Cursor, Found, REACH};
use crate::walk::token::{self, Begun, Walked};

const END: Event = Event(Found::END.0);
const UNEXPECTED: Event = Event(Found::UNEXPECTED.0);
const UNFINISHED: Event = Event(Found::UNFINISHED.0);
const TABLE: Event = Event(Found::TABLE.0);

/// Runs the code from the engine's end. As a pointer, it leaves its callers to be compiled once.
type Code = fn(&mut Engine, &[u8]) -> Event;

/// What deals with the errors, and with the end of a stream's buffer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Backing {
    /// The code itself, which leaves the table and the matcher out of the binary.
    None,
    Matcher,
    /// The matcher, and the table for the tokens that the code leaves to it.
    Table,
}

impl Engine {
    /// Whether the code's next answer needs no check.
    #[inline(always)]
    pub fn is_clear(&self) -> bool {
        self.gear.is_clear()
    }

    /// Moves to the next token if it is one of the `single_bytes` of the scan state, and its rule's
    /// ID is below `bound`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn single_byte(
        &mut self,
        table: &Table,
        bytes: &[u8],
        single_bytes: &[[u8; 256]],
        bound: u16,
    ) -> Option<Reached> {
        let (at, scan) = (self.end, if table.parts().returns.len() > 1 { self.scan.0 } else { 0 });
        let rule = single_bytes.get(scan as usize)?[*bytes.get(at)? as usize];
        if rule as u16 >= bound {
            return None;
        }
        self.start = at;
        Some(Reached::new(Event(rule as u16), at + 1))
    }

    /// In a stream, moves to the token that `run` finds, if that is well within the bytes in hand.
    #[inline(always)]
    pub fn run_watchfully(
        &mut self,
        bytes: &[u8],
        run: impl Fn(&mut Self) -> Event,
    ) -> Option<Event> {
        let (start, end) = (self.start, self.end);
        if !self.gear.is_watchful() {
            return None;
        }
        let event = run(self);
        if event.0 < Event::FAULT.0 && self.end + REACH < bytes.len() {
            return Some(event);
        }
        (self.start, self.end) = (start, end);
        None
    }

    /// Moves to what `code` finds from `at` on: a rule, or an event for [`settle`](Self::settle).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn follow_code(
        &mut self,
        bytes: &[u8],
        at: usize,
        code: fn(&mut Cursor, ScanId) -> Found,
    ) -> Reached {
        let mut cursor = Cursor::new(bytes, at);
        let Found(found) = code(&mut cursor, self.scan);
        self.start = cursor.start;
        Reached::new(Event(found), cursor.at)
    }

    /// Ends a scan that is clear and has no bytes left, if there is nothing else to do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ends_plainly(&mut self) -> bool {
        let ends = self.top == Top::EMPTY;
        if ends {
            (self.start, self.phase) = (self.end, Phase::Done);
            self.gear.stop();
        }
        ends
    }

    /// Turns the code's `event`, or `AGAIN`, into one to act on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle(
        &mut self,
        table: &Table,
        bytes: &[u8],
        backing: Backing,
        mut event: Event,
        run: Code,
    ) -> Event {
        let (from, is_partial) = (self.end, cfg!(feature = "alloc") && self.frame().is_partial());
        let is_uncertain = |engine: &Self| is_partial && engine.end + REACH >= bytes.len();
        if event == Event::AGAIN {
            if let Some(event) = self.pending() {
                return event;
            }
            if backing != Backing::None && self.needs_matcher() {
                return self.decline(table, bytes, from);
            }
            let is_whole = self.frame().ending == Ending::Nothing;
            self.gear.refuel(if is_whole { Fuel::full_at(0) } else { Fuel::WATCHFUL });
            event = run(self, bytes);
        }
        if backing == Backing::None && matches!(event, UNEXPECTED | UNFINISHED) {
            event = self.measure_error(table, bytes, event, run);
        }
        match event {
            _ if is_uncertain(self) && backing == Backing::None => {
                (self.start, self.end, self.fault) = (from, from, None);
                self.suspend(None)
            }
            _ if is_uncertain(self) => self.decline(table, bytes, from),
            END => self.reach_end(bytes).event(),
            TABLE if backing == Backing::Table => self.hand_to_table(table, bytes, is_partial),
            TABLE | UNEXPECTED | UNFINISHED if backing != Backing::None => {
                self.decline(table, bytes, self.start)
            }
            event => event,
        }
    }

    /// Moves the end forward. A direct scanner has no block to keep.
    #[inline(always)]
    pub fn extend_plainly(&mut self, end: usize) {
        self.end = end;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hand_to_table(&mut self, table: &Table, bytes: &[u8], is_partial: bool) -> Event {
        let (begun, mut work) = (Begun::at(self.start), 0);
        let event;
        (event, self.end) =
            match token::step(table, bytes, begun, self.scan, &mut work, || is_partial) {
                Walked::Match(rule, end) => (Event(rule.0), end),
                Walked::Dropped(end) => (Event::AGAIN, end),
                Walked::Declined => return self.decline(table, bytes, self.start),
            };
        event
    }

    /// The next token looks out for failures, lest the code go over the same text again.
    #[inline(always)]
    fn decline(&mut self, table: &Table, bytes: &[u8], at: usize) -> Event {
        self.gear.stall();
        self.match_carefully(table, bytes, at)
    }

    /// Does as the matcher would with text that no rule matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn measure_error(&mut self, table: &Table, bytes: &[u8], event: Event, run: Code) -> Event {
        let start = self.start;
        if start == 0 && self.frame().starts_with_mark(bytes, table.recovery.mark) {
            self.end = BYTE_ORDER_MARK.len();
            return Event::AGAIN;
        }
        let mut end = self.end;
        loop {
            while table.parts().unit == Unit::Char && matches!(bytes.get(end), Some(0x80..0xC0)) {
                end += 1;
            }
            self.end = end;
            let is_joined = table.recovery.errors == BadCharacters::Joined;
            if !is_joined || run(self, bytes) != UNEXPECTED || self.start != end {
                break;
            }
            end += 1;
        }
        let fault = if event == UNEXPECTED { Fault::Unexpected } else { Fault::Unfinished };
        (self.start, self.end, self.fault) = (start, end, Some(fault));
        Event::FAULT
    }
}
