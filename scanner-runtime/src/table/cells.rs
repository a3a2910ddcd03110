//! Transitions without bounds checks, for tables of `u8` and `u16` cells.
//!
//! Here and in the other hot loops, `while` stands where an iterator would, because that is several
//! calls in a debug build.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use super::format::Table;
use super::numbers::StateWord;
use crate::raw::{Words, trusted};

/// A state that is within the mask of the table it came from.
#[derive(Clone, Copy)]
pub struct Masked(usize);

impl Masked {
    #[inline(always)]
    pub fn get(self) -> usize {
        self.0
    }
}

/// A table whose cells are known to be `C`.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'t, C> {
    columns: Words<'t, u32>,
    cells: Words<'t, C>,
    mask: usize,
    pub table: &'t Table,
}

impl<'t, C: StateWord> Cells<'t, C> {
    #[inline(always)]
    pub fn new(table: &'t Table) -> Self {
        assert!(table.width() as u8 == C::WIDTH as u8);
        let parts = table.parts();
        let (columns, cells) = (Words::new(parts.columns), Words::new(parts.cells));
        Self { columns, cells, mask: table.mask() as usize, table }
    }

    #[inline(always)]
    pub fn state(&self, state: usize) -> Masked {
        Masked(state & self.mask)
    }

    /// `state` must come from the same table, as it does in every walk: none holds two.
    #[inline(always)]
    pub fn next(&self, state: Masked, byte: u8) -> Masked {
        // SAFETY: there are 256 columns. `Table::new` checked that any of them plus any masked state
        // is within the cells, and `new` that those are `C`.
        let cell = trusted!(unsafe {
            self.cells.get(u32::from_le(self.columns.get(0, byte as usize)) as usize, state.0)
        });
        Masked(cell.stored(self.mask))
    }
}
