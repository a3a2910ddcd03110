//! The matcher, which decides every case: anchors, errors, long ways back, and partial input.
//!
//! Without `alloc` it is one function, so that a program with one table has only the cases of that.

use super::failures::{Failures, STRIDE};
use super::input::{Ending, Input, NeedsInput};
use crate::character::BYTE_ORDER_MARK;
use crate::matched::Match;
use crate::table::{BadCharacters, DfaState, ScanId, Table};

/// What the matcher has learnt of one text. It only saves time, but linear time depends on it.
#[derive(Clone, Default)]
pub struct Memory {
    pub failures: Failures,
    /// Set when a partial input runs out within a token.
    pub progress: Option<Progress>,
    /// The matches so far depend on no text from here on, beyond [`LOOK_AHEAD`](super::LOOK_AHEAD).
    pub looked_until: usize,
    /// The transitions that have been made.
    pub transitions: usize,
}

impl Memory {
    /// Whether a quick walk from `at` could go over text that the matcher need not.
    #[inline]
    pub fn needs_matcher(&self, table: &Table, at: usize) -> bool {
        self.failures.are_near(table, at)
            || self.progress.is_some_and(|progress| at <= progress.start)
    }
}

/// How far the matcher has got with one token.
#[derive(Clone, Copy)]
pub struct Progress {
    /// Where the token starts. A caller that drops input before it must move this.
    pub start: usize,
    table: usize,
    scan: ScanId,
    /// The fault or fallback that the token has turned out to be, and its length so far.
    unmatched: Option<(Match, usize)>,
    /// The search from the token's start, or else from the end of the unmatched text.
    search: Option<Search>,
}

/// One walk of the DFA. Lengths count from where it set out.
#[derive(Clone, Copy)]
struct Search {
    state: DfaState,
    length: usize,
    /// The longest match so far, with its state and length.
    best: Option<(Match, DfaState, usize)>,
}

pub struct Matcher<'a> {
    table: &'a Table,
    input: Input<'a>,
    scan: ScanId,
    memory: &'a mut Memory,
}

impl<'a> Matcher<'a> {
    #[inline]
    pub fn new(table: &'a Table, input: Input<'a>, scan: ScanId, memory: &'a mut Memory) -> Self {
        Self { table, input, scan, memory }
    }

    /// The match, skipped text or fault at `start`, where there must be a byte, and its end.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    pub fn run(&mut self, start: usize) -> Result<(Match, usize), NeedsInput> {
        let (table, scan) = (self.table.address(), self.scan);
        let is_here =
            |kept: &mut Progress| (kept.start, kept.table, kept.scan) == (start, table, scan);
        let mut progress = (self.memory.progress.take_if(is_here)).unwrap_or(Progress {
            start,
            table,
            scan,
            unmatched: None,
            search: None,
        });
        let decision = self.decide(&mut progress);
        if decision.is_err() {
            self.memory.progress = Some(progress);
        }
        decision
    }

    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn decide(&mut self, progress: &mut Progress) -> Result<(Match, usize), NeedsInput> {
        let (table, input, start) = (self.table, self.input, progress.start);
        let fallback = table.recovery().fallback(self.scan).map(Match::of_rule);
        let (found, length) = match &mut progress.unmatched {
            Some(unmatched) => unmatched,
            unmatched => {
                let (found, end) = self.search(start, &mut progress.search)?;
                if !is_unmatched(found) {
                    return Ok((found, end));
                }
                if start == 0 && input.starts_with_mark(table) {
                    return Ok((Match::SKIPPED, BYTE_ORDER_MARK.len()));
                }
                let may_become_mark =
                    input.ending == Ending::Unknown && BYTE_ORDER_MARK.starts_with(input.bytes);
                if start == 0 && may_become_mark && input.may_start_with_mark(table) {
                    return Err(NeedsInput);
                }
                unmatched.insert(match fallback {
                    Some(rule) => (rule, self.first_step(start)?.1 - start),
                    None => (found, end - start),
                })
            }
        };
        if fallback.is_some() {
            self.extend_fallback(start, length, &mut progress.search)?;
        } else if table.recovery().errors == BadCharacters::Joined {
            self.extend_error(start, length)?;
        }
        Ok((*found, start + *length))
    }

    /// The longest match at `start`, or else a fault over the text that was read. If the input runs
    /// out, `suspended` has the search, to go on with.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn search(
        &mut self,
        start: usize,
        suspended: &mut Option<Search>,
    ) -> Result<(Match, usize), NeedsInput> {
        let Self { table, input, .. } = *self;
        let Search { mut state, length, mut best } = match suspended.take() {
            Some(search) => search,
            None => match self.first_step(start)? {
                (state, end) if table.is_stuck(state) => return Ok((Match::UNEXPECTED, end)),
                (state, end) => Search { state, length: end - start, best: None },
            },
        };
        let (mut at, falls_back) = (start + length, table.recovery().fallback(self.scan).is_some());
        let looked_until = loop {
            let accepted = input.accepted(table, state, at);
            if let Ok(Some(rule)) = accepted {
                let is_skipped = table.is_skip(state.0 as usize);
                best = Some((
                    if is_skipped { Match::SKIPPED } else { Match::of_rule(rule) },
                    state,
                    at - start,
                ));
            }
            let Some((column, end)) = input.read(table, at).filter(|_| accepted.is_ok()) else {
                let may_go_on = match input.ending {
                    Ending::Unknown => accepted.is_err() || table.has_way_out(state),
                    ending => ending.is_partial(),
                };
                if may_go_on {
                    *suspended = Some(Search { state, length: at - start, best });
                    return Err(NeedsInput);
                }
                break at;
            };
            self.memory.transitions += 1;
            let next = table.next(state, column);
            if table.is_first(next) {
                break at;
            }
            // With nothing to back up to, the search must go on to find where the error ends.
            if crosses_stride(at, end)
                && (best.is_some() || falls_back)
                && let Some(looked_until) = self.memory.failures.find(table, next, end)
            {
                break looked_until;
            }
            (state, at) = (next, end);
        };
        self.memory.looked_until = self.memory.looked_until.max(looked_until);
        #[cfg(feature = "alloc")]
        if (best.is_some() || falls_back)
            && at - start - best.map_or(0, |(.., length)| length) >= STRIDE
        {
            let from = match best {
                Some((_, state, length)) => (state, start + length),
                None => self.first_step(start)?,
            };
            self.remember_failure(start, from, at, looked_until);
        }
        Ok(best.map_or((Match::UNFINISHED, at), |(found, _, length)| (found, start + length)))
    }

    #[inline(always)]
    fn first_step(&mut self, at: usize) -> Result<(DfaState, usize), NeedsInput> {
        let (column, end) = self.input.read(self.table, at).ok_or(NeedsInput)?;
        self.memory.transitions += 1;
        Ok((self.table.next(self.input.start(self.table, self.scan, at)?, column), end))
    }

    /// Walks again over the text that a search from `start` has backed out of, up to `until`.
    #[cfg(feature = "alloc")]
    #[cold]
    fn remember_failure(
        &mut self,
        start: usize,
        (mut state, mut at): (DfaState, usize),
        until: usize,
        looked_until: usize,
    ) {
        let mut trail = super::failures::Trail::new(self.table, looked_until);
        while let Some((column, end)) = self.input.read(self.table, at).filter(|_| at < until) {
            self.memory.transitions += 1;
            state = self.table.next(state, column);
            if crosses_stride(at, end) {
                trail.push(state, end);
            }
            at = end;
        }
        self.memory.failures.add(trail, start);
    }

    /// Adds to an error every following character that cannot begin a token.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn extend_error(&mut self, start: usize, length: &mut usize) -> Result<(), NeedsInput> {
        loop {
            match self.first_step(start + *length) {
                Ok((state, end)) if self.table.is_stuck(state) => *length = end - start,
                Err(NeedsInput) if self.input.ending.is_partial() => return Err(NeedsInput),
                _ => return Ok(()),
            }
        }
    }

    /// Extends a fallback to the next place where a rule matches. The searches that fail on the way
    /// are remembered like those that back up, so the time stays linear.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn extend_fallback(
        &mut self,
        start: usize,
        length: &mut usize,
        search: &mut Option<Search>,
    ) -> Result<(), NeedsInput> {
        let Self { table, input, scan, .. } = *self;
        // This passes the ASCII that begins no token, which is most of a typical run.
        let begins_nothing = |&&byte: &&u8| {
            let state = table.next(DfaState::restart(scan), table.byte_column(byte));
            byte.is_ascii() && table.parts().starts.is_empty() && table.is_stuck(state)
        };
        loop {
            let passed = input.bytes[start + *length..].iter().take_while(begins_nothing).count();
            (*length, self.memory.transitions) =
                (*length + passed, self.memory.transitions + passed);
            let Some((_, end)) = input.read(table, start + *length) else {
                return if input.ending.is_partial() { Err(NeedsInput) } else { Ok(()) };
            };
            match self.search(start + *length, search) {
                Ok((found, _)) if is_unmatched(found) => *length = end - start,
                Err(NeedsInput) if search.is_none_or(|search| search.best.is_none()) => {
                    return Err(NeedsInput);
                }
                _ => return Ok(()),
            }
        }
    }
}

#[inline]
fn is_unmatched(found: Match) -> bool {
    found == Match::UNEXPECTED || found == Match::UNFINISHED
}

#[inline]
fn crosses_stride(from: usize, to: usize) -> bool {
    from / STRIDE != to / STRIDE
}
