//! Without `alloc` there are no blocks, and the token walk always has the scan.

use super::Driver;
use super::gear::Mileage;
use super::seeking::Plan;
use crate::base::scan_state::ScanId;
use crate::table::Table;

#[derive(Clone, Copy)]
pub struct Blocks;

#[inline(always)]
pub fn blocks_for(_: &Table) -> Blocks {
    Blocks
}

#[derive(Default)]
pub struct Pace {}

impl Pace {
    pub fn is_worth_making(_: Blocks, _: usize, _: Option<Mileage>) -> bool {
        false
    }

    pub fn plan(
        &mut self,
        _: Blocks,
        _: &Table,
        _: &[u8],
        at: usize,
        _: ScanId,
        _: Option<Mileage>,
    ) -> Plan {
        Plan::Walk(at)
    }

    pub fn steps(&self) -> u64 {
        0
    }

    pub fn cursor(&self) -> Option<usize> {
        None
    }

    pub fn set_cursor(&mut self, _: usize) {}

    pub fn interrupt(&mut self) {}

    pub fn skip_to(&mut self, _: &Table, _: &[u8], _: usize, _: ScanId) {}

    pub fn start_over(&mut self) {}

    pub fn set_driver(&mut self, _: Driver) {}

    pub fn count(&mut self, _: usize) {}
}
