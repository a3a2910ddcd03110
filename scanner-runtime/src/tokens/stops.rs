//! Which of the copied tokens the lexer must visit.

use crate::vector::CHUNK;
use core::mem;

/// The copied tokens at which the lexer must stop: those with actions, and the last.
#[derive(Clone, Copy)]
pub struct Stops {
    /// How many tokens come before the one that bit 0 of `mask` stands for.
    before: usize,
    mask: u64,
}

impl Stops {
    pub const NONE: Self = Self { before: 0, mask: 0 };

    /// For a chunk behind `before` other tokens, with `left` tokens from its start on.
    #[inline(always)]
    pub fn new(before: usize, actions: u64, left: usize) -> Self {
        let last = 1 << (left.min(CHUNK) - 1);
        Self { before, mask: actions & (last - 1) | last }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.mask == 0
    }

    /// Moves past the next stop, and tells how many tokens came before it.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<usize> {
        let count = (self.mask != 0).then_some(self.mask.trailing_zeros())?;
        self.mask = self.mask >> count >> 1;
        Some(mem::take(&mut self.before) + count as usize)
    }

    /// How many of the copied tokens are still to come.
    #[inline]
    pub fn tokens_left(self) -> usize {
        self.before + (u64::BITS - self.mask.leading_zeros()) as usize
    }
}
