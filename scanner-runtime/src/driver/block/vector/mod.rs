//! The two operations that pass 2 needs from a processor. A new instruction set is one more file
//! that implements [`Vector`], and a line in [`fill_queue`].

mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use super::queue::Queue;
use crate::driver::Driver;
use crate::driver::cell::Cell;
use crate::table::Table;

/// The states that one mask covers.
pub const CHUNK: usize = 64;

/// Holding a value proves that the processor has its instructions.
pub trait Vector: Copy {
    /// Bit `i` is set if `states[i] >= bound`.
    fn at_least(self, states: &[u8; CHUNK], bound: u8) -> u64;

    /// Writes `base + i` for each set bit `i`, in order. It may write anything after them.
    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) {
        portable::flatten(mask, base, offsets);
    }
}

/// Runs [`Queue::fill`] with the best instructions that the processor has, up to `driver`.
pub fn fill_queue<C: Cell>(
    driver: Driver,
    table: &Table,
    record: &[C],
    queue: &mut Queue,
) -> usize {
    match driver {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Driver::Sse2 | Driver::Avx2 | Driver::Avx512 => {
            x86::fill_queue(driver, table, record, queue)
        }
        _ => queue.fill(portable::Portable, table, record),
    }
}
