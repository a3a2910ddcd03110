//! Stand-ins for the parts that need `alloc`: no block is ever queued and no failure remembered.

use crate::base::state::ScanId;
use crate::engine::cursor::Driver;
use crate::table::{RuleId, State, Table};

pub struct Blocks;

#[derive(Clone)]
pub struct Failures;

impl Blocks {
    pub const fn new() -> Self {
        Self
    }

    pub fn fresh(&self, _: usize) -> Self {
        Self
    }

    #[inline(always)]
    pub fn pop(&mut self, _: &Table, _: u16) -> Option<(RuleId, usize, usize)> {
        None
    }

    pub fn base(&self) -> usize {
        0
    }

    pub fn is_relevant(&self, _: usize) -> bool {
        false
    }

    pub fn resume(
        &mut self,
        _: &Table,
        _: &[u8],
        at: usize,
        _: ScanId,
        _: &mut u64,
    ) -> Result<usize, usize> {
        Err(at)
    }

    pub fn skip_to(&mut self, _: &Table, _: &[u8], _: usize, _: ScanId) -> bool {
        false
    }

    pub fn covers(&self, _: usize) -> bool {
        false
    }

    #[inline]
    pub fn interrupt(&mut self) {}

    #[inline]
    pub fn restart(&mut self, _: usize) {}

    pub fn set_driver(&mut self, _: Driver) {}
}

impl Failures {
    pub const NONE: Self = Self;
    pub const STRIDE: usize = usize::MAX / 2;

    pub fn reach(&self, _: usize) -> bool {
        false
    }

    pub fn contain(&self, _: State, _: usize) -> bool {
        false
    }

    pub fn insert(&mut self, _: State, _: usize) {}

    pub fn drop_before(&mut self, _: usize) {}
}
