//! Finds a string in the input, in linear time.

use crate::vector::{Baseline, CHUNK, Vector};

/// Where `needle` first starts in `text`.
pub fn find(text: &[u8], needle: &[u8]) -> Option<usize> {
    let (Some(&first), Some(&last)) = (needle.first(), needle.last()) else { return Some(0) };
    let (reach, mut at, mut compared) = (needle.len() - 1, 0, 0_usize);
    let chunk = |at: usize| text.get(at..)?.first_chunk::<CHUNK>();
    while let (Some(firsts), Some(lasts)) = (chunk(at), chunk(at + reach)) {
        let mut candidates = Baseline.equal(firsts, first);
        if candidates != 0 {
            candidates &= Baseline.equal(lasts, last);
        }
        while candidates != 0 {
            let start = at + candidates.trailing_zeros() as usize;
            if text[start..].starts_with(needle) {
                return Some(start);
            }
            // Text that resembles a long needle everywhere would make this quadratic.
            compared = compared.saturating_add(needle.len());
            if compared / 16 > start + needle.len() {
                return find_by_hash(text, start, needle);
            }
            candidates &= candidates - 1;
        }
        at += CHUNK;
    }
    find_by_hash(text, at, needle)
}

/// The search of Rabin and Karp, from `from` on.
fn find_by_hash(text: &[u8], from: usize, needle: &[u8]) -> Option<usize> {
    const PRIME: u64 = (1 << 31) - 1;
    const BASE: u64 = 48_271;
    let append = |hash: u64, byte: &u8| (hash * BASE + u64::from(*byte)) % PRIME;
    let mut hash = text[from..].get(..needle.len())?.iter().fold(0, append);
    let wanted = needle.iter().fold(0, append);
    let first_weight = needle[1..].iter().fold(1, |weight, _| weight * BASE % PRIME);
    let mut at = from;
    while hash != wanted || !text[at..].starts_with(needle) {
        let without_first = hash + (PRIME - first_weight) * u64::from(text[at]);
        hash = append(without_first, text.get(at + needle.len())?);
        at += 1;
    }
    Some(at)
}
