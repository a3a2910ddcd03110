//! The token driver's quick path: the tokens of the next 64 bytes, from one walk with no branches.
//!
//! It serves short inputs and tails, and needs no allocation. Like a block it records its states,
//! but it pops the tokens straight from the bit masks.

use super::cell::{Cell, Cells, Masked};
use super::record::{Record, at_least, mend};
use super::runs::skip_run;
use super::vector::{Baseline, CHUNK};
use crate::input::Input;
use crate::state::ScanId;
use crate::table::{RuleId, Table, Width};

/// One bit of a mask is kept for the end of the input.
const LONGEST: u8 = CHUNK as u8 - 1;
const SHORTEST: u8 = 7;

pub struct Batch {
    /// Bit `i` is set if a token starts at `base + i`, or the input ends there.
    firsts: u64,
    /// Bit `i` is set if a token that is still to be popped has its last byte at `base + i`.
    lasts: u64,
    base: usize,
    /// How many bytes to walk. It drops when tokens are thrown away unused.
    reach: u8,
    record: Record<CHUNK>,
}

pub enum Walked {
    /// Tokens are queued, or there was only text to drop.
    Batch,
    /// One token, too long for a batch, and its end.
    Token(RuleId, usize),
    Unresolved,
}

impl Batch {
    pub const fn new() -> Self {
        Self { firsts: 0, lasts: 0, base: 0, reach: LONGEST, record: Record([0; CHUNK]) }
    }

    /// The next token and its span, if its rule's ID is below `bound`.
    #[inline(always)]
    pub fn pop(&mut self, table: &Table, bound: u16) -> Option<(RuleId, usize, usize)> {
        if self.lasts == 0 {
            return None;
        }
        let last = self.lasts.trailing_zeros() as usize;
        let action = table.short_action(self.record.state(table, last));
        if action.0 >= bound {
            return None;
        }
        let start = self.next_start();
        self.lasts &= self.lasts - 1;
        Some((RuleId(action.0), start, self.base + last + 1))
    }

    /// Where the token at the front starts, if there is one.
    #[inline]
    pub fn front(&self) -> Option<usize> {
        (self.lasts != 0).then(|| self.next_start())
    }

    /// Once every token is popped: the end of any text to drop after them.
    #[inline]
    pub fn take_tail(&mut self) -> Option<usize> {
        Some(self.base + core::mem::take(&mut self.firsts).checked_ilog2()? as usize)
    }

    #[inline]
    pub fn interrupt(&mut self) {
        if self.lasts != 0 {
            self.shorten();
        }
        (self.firsts, self.lasts) = (0, 0);
    }

    /// Makes the next walk a short one, because few of its tokens may be wanted.
    #[inline]
    pub fn shorten(&mut self) {
        self.reach = SHORTEST;
    }

    /// Walks from `at`, which is before the end of the input.
    #[inline]
    pub fn fill(
        &mut self,
        table: &Table,
        input: Input,
        at: usize,
        scan: ScanId,
        steps: &mut u64,
    ) -> Walked {
        match table.width() {
            Width::U8 => self.fill_from::<u8>(table, input, at, scan, steps),
            Width::U16 => self.fill_from::<u16>(table, input, at, scan, steps),
            Width::U32 => Walked::Unresolved,
        }
    }

    #[inline(always)]
    fn next_start(&self) -> usize {
        self.base + (self.firsts & (self.lasts ^ (self.lasts - 1)) | 1).ilog2() as usize
    }

    #[inline]
    fn fill_from<C: Cell>(
        &mut self,
        table: &Table,
        input: Input,
        at: usize,
        scan: ScanId,
        steps: &mut u64,
    ) -> Walked {
        let (cells, record) = (Cells::<C>::new(table), self.record.cells::<C>());
        let rest = &input.bytes[at..];
        let length = rest.len().min(self.reach.min(LONGEST).into());
        self.reach = LONGEST.min(2 * self.reach + 1);
        walk(&cells, &rest[..length], scan, &mut record[..length]);

        let parts = table.parts();
        let from = |bound: u32| at_least(Baseline, record, bound as u16);
        let (firsts, skipped) =
            (from(parts.first_from), from(parts.skip_from) & !from(parts.skip_until));
        let ends_here = length == rest.len() && !input.frame.is_partial();
        let firsts = firsts & ((1 << length) - 1) | u64::from(ends_here) << length;
        if firsts > 1 {
            *steps += length as u64;
            (self.firsts, self.lasts, self.base) = (firsts, firsts >> 1 & !skipped, at);
            return Walked::Batch;
        }
        let state = cells.state(record[length - 1].widen());
        let (state, length) = finish_token(&cells, state, rest, length);
        *steps += length as u64;
        let is_certain = length < rest.len() || !input.frame.is_partial();
        match table.short_action(state.get() as u16).rule() {
            Some(rule) if is_certain => Walked::Token(rule, at + length),
            _ => Walked::Unresolved,
        }
    }
}

/// Records the state after each byte. A walk waits for a load at every step, so the second half is
/// walked at the same time, from a guess. The halves overlap by enough to have met, as a rule.
#[inline(always)]
fn walk<C: Cell>(cells: &Cells<C>, bytes: &[u8], scan: ScanId, record: &mut [C]) {
    const OVERLAP: usize = 6;
    let length = bytes.len().min((bytes.len() + OVERLAP).div_ceil(2));
    let (second, start) = (bytes.len() - length, cells.state(scan.0.into()));
    let (mut state, mut guess, mut index) = (start, start, 0);
    while index < length {
        state = cells.next(state, bytes[index]);
        guess = cells.next(guess, bytes[second + index]);
        record[second + index] = C::narrow(guess.get());
        record[index] = C::narrow(state.get());
        index += 1;
    }
    mend(cells, bytes, length, record);
}

/// Walks on to the end of the token, and returns its last state and its length.
#[inline(never)]
fn finish_token<C: Cell>(
    cells: &Cells<C>,
    mut state: Masked,
    bytes: &[u8],
    mut at: usize,
) -> (Masked, usize) {
    while at < bytes.len() {
        let next = cells.next(state, bytes[at]);
        if next.get() >= cells.table.parts().first_from as usize {
            break;
        }
        at = if next.get() == state.get() { skip_run(cells, state, bytes, at) } else { at + 1 };
        state = next;
    }
    (state, at)
}
