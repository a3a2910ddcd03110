//! A map for the compiler's inner loops. Cargo builds a macro unoptimised, where the standard hash
//! takes hundreds of instructions for a number.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<Multiplier>>;

#[derive(Default)]
pub struct Multiplier(u64);

impl Hasher for Multiplier {
    fn write_u64(&mut self, number: u64) {
        // With the high half folded in, each bit of a key reaches each bit of its hash.
        let product = ((self.0 ^ number) as u128 + 1) * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write_u32(&mut self, number: u32) {
        self.write_u64(number as u64);
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for word in words {
            self.write_u64(u64::from_le_bytes(*word));
        }
        for &byte in rest {
            self.write_u64(byte as u64);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
