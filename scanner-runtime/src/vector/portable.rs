//! The instruction set that every processor has.

use super::integers;
use super::interface::Vector;
use super::sizes::CHUNK;

#[derive(Clone, Copy)]
pub struct Portable;

impl Vector for Portable {
    #[inline(always)]
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64 {
        integers::at_least(bytes, bound)
    }
}
