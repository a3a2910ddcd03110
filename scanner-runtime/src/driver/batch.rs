//! The token driver's quick path: the tokens of the next 64 bytes, from one walk with no branches.
//!
//! It serves short inputs and tails, and needs no allocation. The walk records its states and
//! shifts one bit a byte into two masks, from which `pop` reads the tokens.

use super::cell::{Cell, Cells};
use crate::input::Input;
use crate::state::ScanId;
use crate::table::{RuleId, Table, Width};
use core::mem::MaybeUninit;

/// One bit of a mask is kept for the end of the input.
const LONGEST: usize = 63;
const SHORTEST: usize = 7;

pub struct Batch {
    /// Bit `i` is set if a token starts at `base + i`, or the input ends there.
    firsts: u64,
    /// Bit `i` is set if a token that is still to be popped has its last byte at `base + i`.
    lasts: u64,
    base: usize,
    /// Where the lexer will be once every token is popped, and where the last of `firsts` is.
    /// They are equal if there is nothing to step over.
    skip: (usize, usize),
    /// How many bytes to walk. It drops when tokens are thrown away unused.
    reach: usize,
    /// Set wherever `lasts` has a bit.
    states: [MaybeUninit<u16>; 64],
}

/// The result of a walk that queued nothing.
pub struct Lone {
    pub start: usize,
    /// Without a rule the token is unresolved, or the input has ended.
    pub token: Option<(RuleId, usize)>,
}

impl Batch {
    #[inline]
    pub fn new() -> Self {
        let states = [MaybeUninit::uninit(); 64];
        Self { firsts: 0, lasts: 0, base: 0, skip: (0, 0), reach: LONGEST, states }
    }

    /// The next token and its span, if its rule's ID is below `bound`.
    #[inline(always)]
    pub fn pop(&mut self, table: &Table, bound: u16) -> Option<(RuleId, usize, usize)> {
        if self.lasts == 0 {
            return None;
        }
        let last = self.lasts.trailing_zeros() as usize;
        // SAFETY: `fill` wrote a state for every bit of `lasts`.
        let action = table.short_action(unsafe { self.states[last].assume_init() });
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

    /// `at`, or the end of dropped text that the last walk saw there.
    #[inline]
    pub fn past_skipped(&self, at: usize) -> usize {
        if at == self.skip.0 { self.skip.1 } else { at }
    }

    #[inline]
    pub fn interrupt(&mut self) {
        if self.lasts != 0 {
            (self.lasts, self.reach) = (0, SHORTEST);
        }
        self.skip = (0, 0);
    }

    /// Makes the next walk a short one, because few of its tokens may be wanted.
    #[inline]
    pub fn shorten(&mut self) {
        self.reach = SHORTEST;
    }

    /// Walks from `at`, which is before the end. Returns `None` if it queued or skipped anything.
    #[inline]
    pub fn fill(
        &mut self,
        table: &Table,
        input: Input,
        at: usize,
        scan: ScanId,
        steps: &mut u64,
    ) -> Option<Lone> {
        match table.width() {
            Width::U8 => self.fill_from::<u8>(table, input, at, scan, steps),
            Width::U16 => self.fill_from::<u16>(table, input, at, scan, steps),
            Width::U32 => Some(Lone { start: at, token: None }),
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
    ) -> Option<Lone> {
        let (cells, parts) = (Cells::<C>::new(table), table.parts());
        let (first_from, skip_from) = (parts.first_from as usize, parts.skip_from as usize);
        let skip_count = parts.skip_until.wrapping_sub(parts.skip_from) as usize;
        let rest = &input.bytes[at..];
        let length = rest.len().min(self.reach).min(LONGEST);
        self.reach = LONGEST.min(2 * self.reach + 1);

        let mut state = cells.state(scan.0.into());
        let (mut inner, mut skipped, mut index) = (0_u64, 0_u64, 0);
        while index < length {
            state = cells.next(state, rest[index]);
            self.states[index] = MaybeUninit::new(state.get() as u16);
            inner = inner << 1 | (state.get() < first_from) as u64;
            skipped = skipped << 1 | (state.get().wrapping_sub(skip_from) < skip_count) as u64;
            index += 1;
        }
        *steps += length as u64;
        let in_order = |mask: u64| mask.reverse_bits() >> (64 - length);
        let ends_here = length == rest.len() && !input.frame.is_partial();
        let firsts = in_order(!inner) | u64::from(ends_here) << length;
        if firsts > 1 {
            (self.firsts, self.lasts, self.base) = (firsts, firsts >> 1 & !in_order(skipped), at);
            let popped = 64 - self.lasts.leading_zeros() as usize;
            self.skip = (at + popped, at + firsts.ilog2() as usize);
            return None;
        }

        // One long token.
        while index < rest.len() {
            let next = cells.next(state, rest[index]);
            if next.get() >= first_from {
                break;
            }
            index = if next.get() == state.get() {
                cells.skip_run(state, rest, index)
            } else {
                index + 1
            };
            state = next;
        }
        *steps += (index - length) as u64;
        let is_certain = index < rest.len() || !input.frame.is_partial();
        let rule = table.short_action(state.get() as u16).rule().filter(|_| is_certain);
        Some(Lone { start: at, token: rule.map(|rule| (rule, at + index)) })
    }
}
