//! The token driver's quick path: the tokens of the next 64 bytes, from one walk with no branches.
//!
//! It serves short inputs and tails, and needs no allocation. Like a block it records its states,
//! but it pops the tokens straight from the bit masks.

use super::record::{Record, at_least, mend};
use super::runs::skip_run;
use crate::base::state::ScanId;
use crate::table::cell::{Cell, Cells};
use crate::table::{RuleId, Table, Width};
use crate::vector::{Baseline, CHUNK};
use crate::walk::input::Input;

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
    #[inline]
    pub const fn new() -> Self {
        Self { firsts: 0, lasts: 0, base: 0, reach: LONGEST, record: Record([0; CHUNK]) }
    }

    /// The first tokens of a whole input. Finding them as the lexer is made saves a short input the
    /// calls that lead to [`fill`](Self::fill).
    #[inline(never)]
    pub fn first(table: &Table, bytes: &[u8]) -> Self {
        match table.width() {
            Width::U8 => Self::first_from::<u8>(table, bytes),
            Width::U16 => Self::first_from::<u16>(table, bytes),
            Width::U32 => Self::new(),
        }
    }

    #[inline(always)]
    fn first_from<C: Cell>(table: &Table, bytes: &[u8]) -> Self {
        let length = bytes.len().min(LONGEST.into());
        let mut states = [C::narrow(0); CHUNK];
        let (firsts, lasts) =
            scan_chunk(table, &bytes[..length], length == bytes.len(), ScanId(0), &mut states);
        let mut batch = Self { firsts, lasts, ..Self::new() };
        *batch.record.cells() = states;
        batch
    }

    /// The next token and its span within the batch, if its rule's ID is below `bound`.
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
        Some((RuleId(action.0), start, last + 1))
    }

    /// Where the token at the front starts, if there is one.
    #[inline]
    pub fn front(&self) -> Option<usize> {
        (self.lasts != 0).then(|| self.base + self.next_start())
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
        (self.firsts & (self.lasts ^ (self.lasts - 1)) | 1).ilog2() as usize
    }

    #[inline(never)]
    fn fill_from<C: Cell>(
        &mut self,
        table: &Table,
        input: Input,
        at: usize,
        scan: ScanId,
        steps: &mut u64,
    ) -> Walked {
        let (rest, record) = (&input.bytes[at..], self.record.cells::<C>());
        let length = rest.len().min(self.reach.min(LONGEST).into());
        self.reach = LONGEST.min(2 * self.reach + 1);
        let ends_here = length == rest.len() && !input.frame.is_partial();
        let (firsts, lasts) = scan_chunk(table, &rest[..length], ends_here, scan, record);
        if firsts > 1 {
            *steps += length as u64;
            (self.firsts, self.lasts, self.base) = (firsts, lasts, at);
            return Walked::Batch;
        }
        finish_token(table, record[length - 1], input, at, length, steps)
    }
}

/// Fills `record`, and returns the masks [`Batch::firsts`] and [`Batch::lasts`].
#[inline(always)]
fn scan_chunk<C: Cell>(
    table: &Table,
    bytes: &[u8],
    ends_here: bool,
    scan: ScanId,
    record: &mut [C; CHUNK],
) -> (u64, u64) {
    walk(&Cells::new(table), bytes, scan, record);
    let parts = table.parts();
    let from = |bound: u32| at_least(Baseline, record, bound as u16);
    let (firsts, skipped) =
        (from(parts.first_from), from(parts.skip_from) & !from(parts.skip_until));
    let firsts = firsts & ((1 << bytes.len()) - 1) | u64::from(ends_here) << bytes.len();
    (firsts, firsts >> 1 & !skipped)
}

/// Records the state after each byte. A walk waits for a load at every step, so the second half is
/// walked at the same time, from a guess. The halves overlap by enough to have met, as a rule.
#[inline(always)]
fn walk<C: Cell>(cells: &Cells<C>, bytes: &[u8], scan: ScanId, record: &mut [C]) {
    const OVERLAP: usize = 3;
    let record = &mut record[..bytes.len()];
    let length = bytes.len().min((bytes.len() + OVERLAP).div_ceil(4) * 2);
    let (second, start) = (bytes.len() - length, cells.state(scan.0.into()));
    let (mut state, mut guess, mut index) = (start, start, 0);
    while index < length {
        state = cells.next(state, bytes[index]);
        guess = cells.next(guess, bytes[second + index]);
        record[second + index] = C::narrow(guess.get());
        record[index] = C::narrow(state.get());
        index += 1;
    }
    if length < bytes.len() && record[length] != C::narrow(cells.next(state, bytes[length]).get()) {
        mend_halves(cells.table, bytes, length, record);
    }
}

#[inline(never)]
fn mend_halves<C: Cell>(table: &Table, bytes: &[u8], at: usize, record: &mut [C]) {
    mend(&Cells::new(table), bytes, at, record);
}

/// Walks on to the end of a token whose first `length` bytes have led to `state`.
#[inline(never)]
fn finish_token<C: Cell>(
    table: &Table,
    state: C,
    input: Input,
    start: usize,
    length: usize,
    steps: &mut u64,
) -> Walked {
    let (cells, bytes) = (Cells::<C>::new(table), input.bytes);
    let (mut state, mut at) = (cells.state(state.widen()), start + length);
    while at < bytes.len() {
        let next = cells.next(state, bytes[at]);
        if next.get() >= table.parts().first_from as usize {
            break;
        }
        at = if next.get() == state.get() { skip_run(&cells, state, bytes, at) } else { at + 1 };
        state = next;
    }
    *steps += (at - start) as u64;
    let is_certain = at < bytes.len() || !input.frame.is_partial();
    match table.short_action(state.get() as u16).rule() {
        Some(rule) if is_certain => Walked::Token(rule, at),
        _ => Walked::Unresolved,
    }
}
