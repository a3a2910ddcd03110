//! Transitions without bounds checks, for each width of cell.

use crate::table::{Table, Width};
use core::marker::PhantomData;

pub trait Cell: Copy + Eq + Into<u32> {
    const WIDTH: Width;

    fn narrow(state: u32) -> Self;

    /// The state in a cell as stored, under a table's mask.
    fn state(self, mask: u32) -> u32;
}

macro_rules! cells {
    ($($type:ty, $width:ident, |$cell:ident, $mask:pat_param| $state:expr;)*) => {$(
        impl Cell for $type {
            const WIDTH: Width = Width::$width;

            #[inline(always)]
            fn narrow(state: u32) -> Self {
                state as $type
            }

            #[inline(always)]
            fn state(self, $mask: u32) -> u32 {
                let $cell = self;
                $state
            }
        }
    )*};
}

cells! {
    u8, U8, |cell, _| cell as u32;
    u16, U16, |cell, mask| u16::from_le(cell) as u32 & mask;
    u32, U32, |cell, mask| u32::from_le(cell) & mask;
}

/// A state that is within the mask of the table it came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Masked(u32);

impl Masked {
    #[inline(always)]
    pub fn get(self) -> u32 {
        self.0
    }
}

/// A table whose cells are known to be `C`.
#[derive(Clone, Copy)]
pub struct Cells<'t, C> {
    columns: *const u32,
    cells: *const C,
    mask: u32,
    table: PhantomData<&'t Table>,
}

impl<'t, C: Cell> Cells<'t, C> {
    #[inline(always)]
    pub fn new(table: &'t Table) -> Self {
        assert!(table.width() as u8 == C::WIDTH as u8);
        let parts = table.parts();
        Self {
            columns: parts.columns.as_ptr().cast(),
            cells: parts.cells.as_ptr().cast(),
            mask: table.mask(),
            table: PhantomData,
        }
    }

    #[inline(always)]
    pub fn state(self, state: u32) -> Masked {
        Masked(state & self.mask)
    }

    /// `state` must come from this same `Cells`, as it does in every driver: none holds two.
    #[inline(always)]
    pub fn next(self, state: Masked, byte: u8) -> Masked {
        // SAFETY: `columns` holds 256 numbers. `Table::new` checked that each, plus any masked
        // state, is below the number of cells, and `new` checked that the cells are `C`.
        let cell = unsafe {
            let column = u32::from_le(self.columns.add(byte as usize).read_unaligned());
            self.cells.add(column.wrapping_add(state.0) as usize).read_unaligned()
        };
        Masked(cell.state(self.mask))
    }
}
