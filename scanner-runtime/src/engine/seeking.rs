//! Finding the next event, by whichever walk suits.
//!
//! The token walk runs while it has fuel, which is all that the quick path tests. Whatever else
//! needs doing, from reporting a fault to scanning a block, gets its turn by leaving it none.

use super::gear::Fuel;
use super::pace::{self, Blocks, Pace};
use super::watch::Sight;
use super::{Engine, Event, Phase, Reached};
use crate::base::error::Fault;
use crate::base::frame::Ending;
use crate::base::scan_state::ScanId;
use crate::base::stack::Top;
use crate::table::shortcuts::Shortcuts;
use crate::table::{RuleId, Table};
use crate::walk::failures::Failures;
use crate::walk::matcher::{Decision, Matcher, Progress, Verdict};
use crate::walk::token::{self, Begun, Quick, Walked};

/// Lets tests and benchmarks pin a walk, and for blocks an instruction set.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Driver {
    /// What users get.
    #[default]
    Adaptive,
    Matcher,
    Token,
    Portable,
    Sse2,
    Avx2,
    Avx512,
}

/// What to do next. An offset is where to do it, which may be past text to drop.
#[cfg_attr(
    not(feature = "alloc"),
    expect(dead_code, reason = "without blocks it is always `Walk`")
)]
pub enum Plan {
    Pop,
    WalkOneToken(usize),
    Walk(usize),
    Match(usize),
}

impl Engine {
    /// Whether [`step`](Self::step) may be followed at once by another walk. Optimised, that call is
    /// a jump. In any case each round uses fuel, so there are few.
    #[inline(always)]
    pub fn walks_on(&self, reached: Reached) -> bool {
        !cfg!(debug_assertions) && reached.event() == Event::AGAIN && self.gear.has_fuel()
    }

    /// Moves to the next token if it is one byte and its rule's ID is below `bound`. That is not
    /// worth a block, so it uses no fuel.
    #[inline(always)]
    pub fn take_single_byte(
        &mut self,
        table: &Table,
        shortcuts: &Shortcuts,
        bytes: &[u8],
        bound: u16,
    ) -> Option<RuleId> {
        if !self.gear.has_fuel() || !self.is_initial(table) {
            return None;
        }
        let rule = token::single_byte(shortcuts, bytes, self.end).filter(|rule| rule.0 < bound)?;
        (self.start, self.end) = (self.end, self.end + 1);
        Some(rule)
    }

    /// The next event from `at`, while there is fuel, or a token for [`step`](Self::step) to finish.
    #[inline(always)]
    pub fn walk(
        &mut self,
        table: &Table,
        shortcuts: &Shortcuts,
        bytes: &[u8],
        at: usize,
    ) -> Result<Reached, Begun> {
        if at >= bytes.len() {
            return Ok(self.reach_end(bytes));
        }
        self.gear.spend(token::work_per_token(shortcuts));
        if token::IS_LEAN {
            return Err(Begun::at(at));
        }
        // Spelt out, so that each scan state has its own constants.
        match (self.scan.0, shortcuts.later) {
            _ if self.is_initial(table) => self.take_shortcuts(table, shortcuts, bytes, at),
            (1, [later, ..]) => self.take_shortcuts(table, later, bytes, at),
            (2, [_, later, ..]) => self.take_shortcuts(table, later, bytes, at),
            (3, [_, _, later, ..]) => self.take_shortcuts(table, later, bytes, at),
            _ => Err(Begun::at(at)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_shortcuts(
        &mut self,
        table: &Table,
        shortcuts: &Shortcuts,
        bytes: &[u8],
        at: usize,
    ) -> Result<Reached, Begun> {
        match token::take_shortcuts(shortcuts, bytes, at, || self.shared.is_none()) {
            Quick::Match { rule, start, end } => {
                self.start = start;
                Ok(Reached::new(Event(rule.0), end))
            }
            Quick::Unfinished(begun) => Err(begun),
            Quick::GapToEnd if self.shared.is_none() => Ok(self.reach_end(bytes)),
            Quick::GapToEnd => Ok(self.reach_carefully(table, bytes, at)),
        }
    }

    #[inline(always)]
    pub fn step(&mut self, table: &Table, bytes: &[u8], begun: Begun) -> Reached {
        let (scan, mut work) = (if self.is_initial(table) { ScanId(0) } else { self.scan }, 0);
        let (event, end) = match token::step(table, bytes, begun, scan, &mut work, || {
            cfg!(feature = "alloc") && self.shared.is_some() && self.is_frame_partial()
        }) {
            Walked::Match(rule, end) => (Event(rule.0), end),
            Walked::Dropped(end) => (Event::AGAIN, end),
            Walked::Declined => return self.reach_carefully(table, bytes, begun.start),
        };
        self.start = begun.start;
        self.gear.spend(work);
        Reached::new(event, end)
    }

    #[inline(never)]
    fn reach_carefully(&mut self, table: &Table, bytes: &[u8], at: usize) -> Reached {
        let event = self.match_carefully(table, bytes, at);
        self.reached(event)
    }

    pub fn set_driver(&mut self, driver: Driver) {
        self.with_pace(|pace| pace.set_driver(driver));
        self.gear.stall();
    }

    /// A measure of the work done, for tests of linear time. It is complete once a driver is pinned.
    pub fn steps(&self) -> u64 {
        let counted = self.local.get().map_or(0, |local| local.pace.steps());
        counted.max(self.in_whole(self.range()).end)
    }

    /// The next event when there is no fuel.
    #[inline(always)]
    pub fn plan(&mut self, table: &Table, bytes: &[u8]) -> Event {
        self.plan_with(pace::blocks_for(table), table, bytes)
    }

    #[inline(never)]
    fn plan_with(&mut self, blocks: Blocks, table: &Table, bytes: &[u8]) -> Event {
        if let Some(event) = self.pending() {
            return event;
        }
        if self.needs_matcher() {
            return self.match_carefully(table, bytes, self.end);
        }

        let (at, scan, mileage) = (self.end, self.scan, self.gear.mileage(self.end));
        self.gear.stall();
        let is_paced =
            self.local.get().is_some() || Pace::is_worth_making(blocks, bytes.len() - at, mileage);
        let plan = match is_paced {
            true => self.with_pace(|pace| pace.plan(blocks, table, bytes, at, scan, mileage)),
            false => Plan::Walk(at),
        };
        let (at, fuel) = match plan {
            Plan::Pop => (at, Fuel::STALLED),
            Plan::WalkOneToken(at) => (at, Fuel::ONE_TOKEN),
            Plan::Walk(at) => (at, Fuel::full_at(at)),
            Plan::Match(at) => return self.match_carefully(table, bytes, at),
        };
        self.gear.refuel(fuel);
        (self.start, self.end) = (at, at);
        Event::AGAIN
    }

    /// What comes before any more scanning.
    #[inline(always)]
    pub(super) fn pending(&mut self) -> Option<Event> {
        match self.phase {
            Phase::Scanning => {}
            Phase::Starved | Phase::Done => return Some(Event::NOTHING),
            Phase::Closing => {
                self.close();
                return Some(Event::EOF_AFTER_ERROR);
            }
        }
        self.fault?;
        self.start = self.end;
        Some(Event::FAULT)
    }

    /// The other walks cannot consult the failures, so they could go over doomed text again.
    #[inline(always)]
    pub(super) fn needs_matcher(&self) -> bool {
        self.shared.as_ref().is_some_and(|shared| shared.failures.are_near(self.end))
            || self.progress().is_some()
    }

    #[inline(never)]
    pub(super) fn match_carefully(&mut self, table: &Table, bytes: &[u8], mut at: usize) -> Event {
        self.interrupt();
        loop {
            if at >= bytes.len() {
                return self.reach_end(bytes).event();
            }
            (self.start, self.end) = (at, at);
            match self.run_matcher(table, bytes, at, self.progress()) {
                Ok(Verdict::Match(rule, end)) => {
                    self.end = end;
                    return Event(rule.0);
                }
                Ok(Verdict::Error(fault, end)) => {
                    (self.end, self.fault) = (end, Some(fault));
                    return Event::FAULT;
                }
                Ok(Verdict::Dropped(end)) => at = end,
                Err(progress) => return self.suspend(progress),
            }
        }
    }

    /// Decides what lies at `at`, and keeps what that shows of failing searches.
    #[inline(always)]
    pub(super) fn run_matcher(
        &mut self,
        table: &Table,
        bytes: &[u8],
        at: usize,
        progress: Option<Progress>,
    ) -> Decision {
        let none = Failures::default();
        let failures = self.shared.as_ref().map_or(&none, |shared| &shared.failures);
        let mut matcher = Matcher::new(table, self.input(bytes), at, self.scan, failures);
        let decision = matcher.run(progress);
        let Matcher { steps, trail, .. } = matcher;
        if let Some(trail) = trail {
            self.note(Sight::Failure(trail.end()));
            self.shared_mut().failures.add(trail, at);
            self.gear.stall();
        }
        if let Ok(Verdict::Match(_, end) | Verdict::Error(_, end) | Verdict::Dropped(end)) =
            decision
        {
            self.note_search(end);
        }
        if let Some(local) = self.local.get_mut() {
            local.pace.count(steps);
        }
        decision
    }

    #[inline(always)]
    fn is_initial(&self, table: &Table) -> bool {
        table.parts().returns.len() <= 1 || self.scan.0 == 0
    }

    /// Out of line, or the compiler asks at every token.
    #[cold]
    #[inline(never)]
    fn is_frame_partial(&self) -> bool {
        self.frame().is_partial()
    }

    /// On short inputs the end is a good part of the work.
    #[inline(always)]
    pub(super) fn reach_end(&mut self, bytes: &[u8]) -> Reached {
        (self.start, self.end) = (bytes.len(), bytes.len());
        if self.top == Top::EMPTY && self.shared.is_none() {
            Reached::new(self.close(), bytes.len())
        } else {
            self.end_carefully()
        }
    }

    #[inline(never)]
    fn end_carefully(&mut self) -> Reached {
        let event = match self.frame().ending {
            Ending::Unknown | Ending::Withheld => self.suspend(None),
            // To a callback the input ends here. The stream reports it once that has returned.
            Ending::Invalid => Event::NOTHING,
            Ending::Nothing if self.top == Top::EMPTY => self.close(),
            Ending::Nothing => {
                self.fail(Fault::UnclosedState);
                self.phase = Phase::Closing;
                Event::FAULT
            }
        };
        self.reached(event)
    }

    #[inline]
    pub(super) fn close(&mut self) -> Event {
        self.phase = Phase::Done;
        self.gear.stall();
        Event::EOF
    }
}
