//! What the quick walks decline: running the matcher, and the end of the input.

use super::dependencies::Dependency;
use super::event::{Event, Reached};
use super::position::{Engine, Phase};
use crate::base::frame::Ending;
use crate::base::stack::Top;
use crate::table::Table;
use crate::walk::failures::Failures;
use crate::walk::matcher::{Decision, Matcher, Progress, Verdict};
use core::ops::Range;

impl Engine {
    /// The quick walks cannot consult the failures, so they could go over doomed text again.
    #[inline(always)]
    pub(super) fn needs_matcher(&self) -> bool {
        self.shared.as_ref().is_some_and(|shared| shared.failures.are_near(self.end))
            || self.progress().is_some()
    }

    /// Gives the matcher a token that a quick walk has gone over in vain.
    #[inline(never)]
    pub(super) fn decline(&mut self, table: &Table, bytes: &[u8], walked: Range<usize>) -> Reached {
        crate::base::steps::add(walked.len());
        let event = self.match_carefully(table, bytes, walked.start);
        if cfg!(feature = "alloc") && self.needs_matcher() {
            self.require_attention();
        }
        Reached::new(event, self.end)
    }

    pub(super) fn match_carefully(&mut self, table: &Table, bytes: &[u8], mut at: usize) -> Event {
        loop {
            if at >= bytes.len() {
                return self.reach_end(bytes).event();
            }
            (self.start, self.end) = (at, at);
            match self.run_matcher(table, bytes, at, self.progress()) {
                Ok(Verdict::Match(rule, end)) => {
                    self.end = end;
                    return Event::of(rule);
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
            self.record_dependency(Dependency::Failure(trail.end()));
            self.shared_mut().failures.add(trail, at);
            self.require_attention();
        }
        if let Ok(Verdict::Match(_, end) | Verdict::Error(_, end) | Verdict::Dropped(end)) =
            decision
        {
            self.record_dependency(Dependency::Search(end));
        }
        crate::base::steps::add(steps);
        decision
    }

    /// Out of line, or the compiler asks at every token.
    #[cold]
    #[inline(never)]
    pub(super) fn is_frame_partial(&self) -> bool {
        self.frame().is_partial()
    }

    /// Whether the end of the bytes in hand is the end of the scan, with nothing to report.
    #[inline(always)]
    pub(super) fn ends_plainly(&self) -> bool {
        self.top == Top::EMPTY && self.shared.is_none()
    }

    /// On short inputs the end is a good part of the work.
    #[inline(always)]
    pub(super) fn reach_end(&mut self, bytes: &[u8]) -> Reached {
        (self.start, self.end) = (bytes.len(), bytes.len());
        if self.ends_plainly() {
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
            Ending::Nothing if self.chosen_frame().is_piece => {
                self.close();
                Event::NOTHING
            }
            Ending::Nothing if self.top == Top::EMPTY => self.close(),
            Ending::Nothing => {
                self.report_unclosed();
                Event::FAULT
            }
        };
        Reached::new(event, self.end)
    }

    /// No queued token follows on from the end, so the queue can stay as it is.
    #[inline(always)]
    fn close(&mut self) -> Event {
        (self.phase, self.walk_limit) = (Phase::Done, 0);
        Event::EOF
    }
}
