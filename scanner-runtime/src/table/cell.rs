//! Transitions without bounds checks, for tables of `u8` and `u16` cells.
//!
//! Here and in the other hot loops, `while` and plain dereferences stand where iterators and
//! `read_unaligned` would, because each of those is several calls in a debug build.

#![allow(unsafe_code)]

use crate::table::{Table, Width};

pub trait Cell: Copy + Eq {
    const WIDTH: Width;

    fn narrow(state: usize) -> Self;

    fn widen(self) -> usize;

    /// The state in a cell of a table, under the table's mask.
    fn stored(self, mask: usize) -> usize;
}

impl Cell for u8 {
    const WIDTH: Width = Width::U8;

    #[inline(always)]
    fn narrow(state: usize) -> Self {
        state as u8
    }

    #[inline(always)]
    fn widen(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn stored(self, _: usize) -> usize {
        self as usize
    }
}

impl Cell for u16 {
    const WIDTH: Width = Width::U16;

    #[inline(always)]
    fn narrow(state: usize) -> Self {
        state as u16
    }

    #[inline(always)]
    fn widen(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn stored(self, mask: usize) -> usize {
        u16::from_le(self) as usize & mask
    }
}

#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Unaligned<T>(pub T);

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
pub struct Cells<'t, C> {
    columns: &'t [Unaligned<u32>; 256],
    cells: *const Unaligned<C>,
    mask: usize,
    pub table: &'t Table,
}

impl<'t, C: Cell> Cells<'t, C> {
    #[inline(always)]
    pub fn new(table: &'t Table) -> Self {
        assert!(table.width() as u8 == C::WIDTH as u8);
        let parts = table.parts();
        // SAFETY: both types are 1,024 plain bytes with no alignment.
        let columns = unsafe { &*parts.columns.as_ptr().cast() };
        Self { columns, cells: parts.cells.as_ptr().cast(), mask: table.mask() as usize, table }
    }

    #[inline(always)]
    pub fn state(&self, state: usize) -> Masked {
        Masked(state & self.mask)
    }

    /// `state` must come from the same table, as it does in every driver: none holds two.
    #[inline(always)]
    pub fn next(&self, state: Masked, byte: u8) -> Masked {
        let column = self.cells.wrapping_add(u32::from_le(self.columns[byte as usize].0) as usize);
        // SAFETY: `Table::new` checked that any column plus any masked state is within the cells,
        // and `new` that they are `C`.
        let cell = unsafe { (*column.wrapping_add(state.0)).0 };
        Masked(cell.stored(self.mask))
    }
}
