//! Transitions without bounds checks, for tables of `u8` and `u16` cells.
//!
//! Here and in the other hot loops, `while` stands where an iterator would, because that is several
//! calls in a debug build.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use super::format::Table;
use super::numbers::{StateCell, Width};
use crate::raw::Integers;
use crate::trusted;

/// A table whose cells are known to be `C`.
#[derive(Clone, Copy)]
pub struct Cells<'t, C> {
    columns: Integers<'t, u32>,
    cells: Integers<'t, C>,
    mask: usize,
    pub table: &'t Table,
}

impl<'t, C: StateCell> Cells<'t, C> {
    #[inline(always)]
    pub fn new(table: &'t Table) -> Self {
        assert!(table.width() as usize == size_of::<C>());
        let parts = table.parts();
        let (columns, cells) = (Integers::new(parts.columns), Integers::new(parts.cells));
        Self { columns, cells, mask: table.mask() as usize, table }
    }

    /// The DFA state after `state` and `byte`.
    #[inline(always)]
    pub fn next(&self, state: usize, byte: u8) -> usize {
        // For `u8` cells the mask is a constant, which costs nothing on a state that came from a cell.
        let state = state & if size_of::<C>() == Width::U8 as usize { 0xFF } else { self.mask };
        // SAFETY: there are 256 columns. `Table::new` checked that any of them plus any masked state
        // is within the cells, and `new` that those are `C`.
        let cell = trusted!(unsafe {
            self.cells.get(u32::from_le(self.columns.get(0, byte as usize)) as usize, state)
        });
        cell.stored()
    }
}
