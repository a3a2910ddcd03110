//! How long a block is.

pub const LANES: usize = 8;
/// Not a multiple of 512, so that the lanes fall in different sets of the processor's cache.
pub const LANE: usize = if usize::BITS > 16 { 1000 } else { 48 };
/// The last block of an input is shorter.
pub const BLOCK: usize = LANES * LANE;
