//! The careful matcher, which decides every case: anchors, errors, long ways back, and input that
//! stops short.
//!
//! Without `alloc` it is one function. A program with one table then has only the cases of that.

use super::failures::{Failures, STRIDE, Trail};
use super::input::{Input, NeedsInput};
use crate::base::character::BYTE_ORDER_MARK;
use crate::base::error::Fault;
use crate::base::frame::{ByteOrderMark, Ending};
use crate::base::scan_state::ScanId;
use crate::table::recovery::BadCharacters;
use crate::table::{DfaState, RuleId, Table};

pub struct Matcher<'a> {
    table: &'a Table,
    input: Input<'a>,
    start: usize,
    scan: ScanId,
    failures: &'a Failures,
    /// The transitions made.
    pub steps: usize,
    /// The text backed out of, if that was enough to remember.
    pub trail: Option<Trail>,
}

/// What lies at the start, and where it ends.
pub enum Verdict {
    Match(RuleId, usize),
    Error(Fault, usize),
    /// Text to skip, or a byte-order mark that no rule wants.
    Dropped(usize),
}

/// Where to pick up once a stream has more input. Lengths count from the token's start.
#[derive(Clone, Copy)]
pub enum Progress {
    Matching {
        state: DfaState,
        length: usize,
        best: Option<Best>,
    },
    Failing {
        fault: Fault,
        length: usize,
    },
    /// No rule matches before `length`. `search` is the state and length of the one from there.
    FallingBack {
        rule: RuleId,
        length: usize,
        search: Option<(DfaState, usize)>,
    },
}

#[derive(Clone, Copy)]
pub struct Best {
    rule: RuleId,
    state: DfaState,
    length: usize,
}

/// The error means that more input is needed, and holds any progress worth keeping.
pub type Decision = Result<Verdict, Option<Progress>>;

impl<'a> Matcher<'a> {
    pub fn new(
        table: &'a Table,
        input: Input<'a>,
        start: usize,
        scan: ScanId,
        failures: &'a Failures,
    ) -> Self {
        Self { table, input, start, scan, failures, steps: 0, trail: None }
    }

    /// There must be a byte at `start`.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    pub fn run(&mut self, progress: Option<Progress>) -> Decision {
        match progress {
            Some(Progress::Matching { state, length, best }) => self.extend(state, length, best),
            Some(Progress::Failing { fault, length }) => self.extend_error(fault, length),
            Some(Progress::FallingBack { rule, length, .. }) => {
                Ok(Verdict::Match(rule, self.start + length))
            }
            None => match self.first_step(self.start).map_err(|NeedsInput| None)? {
                (state, end) if self.table.is_stuck(state) => self.fail(Fault::Unexpected, end),
                (state, end) => self.extend(state, end - self.start, None),
            },
        }
    }

    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn first_step(&mut self, at: usize) -> Result<(DfaState, usize), NeedsInput> {
        let (column, end) = self.input.read(self.table, at).ok_or(NeedsInput)?;
        self.steps += 1;
        Ok((self.table.next(self.input.start(self.table, self.scan, at)?, column), end))
    }

    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn extend(&mut self, mut state: DfaState, length: usize, mut best: Option<Best>) -> Decision {
        let Self { table, input, start, .. } = *self;
        let (mut at, falls_back) = (start + length, table.recovery.fallback(self.scan).is_some());
        loop {
            let length = at - start;
            let suspend = |best| Some(Progress::Matching { state, length, best });
            if let Some(rule) =
                input.accepted(table, state, at).map_err(|NeedsInput| suspend(best))?
            {
                best = Some(Best { rule, state, length });
            }
            let Some((column, end)) = input.read(table, at) else {
                match input.frame.ending {
                    Ending::Withheld => return Err(suspend(best)),
                    Ending::Unknown if table.has_way_out(state) => return Err(suspend(best)),
                    _ => break,
                }
            };
            self.steps += 1;
            let next = table.next(state, column);
            // With nothing to back up to, the walk must go on to find where the error ends.
            if table.is_first(next)
                || (crosses_stride(at, end)
                    && (best.is_some() || falls_back)
                    && self.failures.contain(next, end))
            {
                break;
            }
            (state, at) = (next, end);
        }
        let Some(best) = best else { return self.fail(Fault::Unfinished, at) };
        let end = start + best.length;
        if cfg!(feature = "alloc") && at - end >= STRIDE {
            self.remember_failure(best.state, end, at);
        }
        let is_dropped = table.is_skip(best.state.0 as usize);
        Ok(if is_dropped { Verdict::Dropped(end) } else { Verdict::Match(best.rule, end) })
    }

    /// Walks again over the text that was backed out of.
    #[cold]
    fn remember_failure(&mut self, mut state: DfaState, mut at: usize, until: usize) {
        let trail = self.trail.insert(Trail::default());
        while let Some((column, end)) = self.input.read(self.table, at).filter(|_| at < until) {
            self.steps += 1;
            state = self.table.next(state, column);
            if crosses_stride(at, end) {
                trail.push(state, end);
            }
            at = end;
        }
    }

    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn fail(&mut self, fault: Fault, end: usize) -> Decision {
        let Input { bytes, frame } = self.input;
        let recovery = self.table.recovery;
        if self.start == 0 && frame.offset == 0 && recovery.mark == ByteOrderMark::Skipped {
            if frame.starts_with_mark(bytes, recovery.mark) {
                return Ok(Verdict::Dropped(BYTE_ORDER_MARK.len()));
            }
            if frame.ending == Ending::Unknown && BYTE_ORDER_MARK.starts_with(bytes) {
                return Err(None);
            }
        }
        if let Some(rule) = recovery.fallback(self.scan) {
            // The rule takes the first character, and its generated code asks for the rest.
            let (state, first_end) = self.first_step(self.start).map_err(|NeedsInput| None)?;
            if cfg!(feature = "alloc") && end - first_end >= STRIDE {
                self.remember_failure(state, first_end, end);
            }
            return Ok(Verdict::Match(rule, first_end));
        }
        match recovery.errors {
            BadCharacters::Joined => self.extend_error(fault, end - self.start),
            BadCharacters::Split => Ok(Verdict::Error(fault, end)),
        }
    }

    /// Adds every following character that cannot begin a token.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn extend_error(&mut self, fault: Fault, length: usize) -> Decision {
        let mut at = self.start + length;
        loop {
            match self.first_step(at) {
                Ok((state, end)) if self.table.is_stuck(state) => at = end,
                Err(NeedsInput) if self.input.frame.is_partial() => {
                    return Err(Some(Progress::Failing { fault, length: at - self.start }));
                }
                _ => return Ok(Verdict::Error(fault, at)),
            }
        }
    }
}

#[inline]
fn crosses_stride(from: usize, to: usize) -> bool {
    from / STRIDE != to / STRIDE
}
