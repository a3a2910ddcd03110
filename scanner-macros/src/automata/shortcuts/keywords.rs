//! A perfect hash of the words that do not lead where the others do.
//!
//! A key's hash picks a bucket and an entry. Each bucket, the fullest first, gets a shift that moves
//! all of its keys to free entries. The runtime's `shortcuts.rs` does the look-up.

/// The length of a key. A keyword must be shorter to have an entry.
const KEY: usize = 16;
const SEEDS: u64 = 40;

pub struct Keywords {
    pub longest_prefix: usize,
    pub fold: u8,
    pub seed: u64,
    pub shifts: Vec<u8>,
    pub entries: Vec<u8>,
}

/// `words` are distinct and already folded, each with its target. `None` if no seed parts them.
pub fn hash(words: &[(Vec<u8>, u32)], longest_prefix: usize, fold: u8) -> Option<Keywords> {
    let keys: Vec<_> = (words.iter().filter(|(text, _)| text.len() < KEY))
        .map(|(text, target)| {
            (text.iter().rfold(0, |key, &byte| key << 8 | u128::from(byte)), *target)
        })
        .collect();
    let entry_count = (keys.len() * 5 / 4).next_power_of_two().max(4);
    (1..=SEEDS).find_map(|round| {
        let seed = round.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
        let (shifts, slots) = place(&keys, seed, entry_count)?;
        let mut entries = Vec::new();
        for slot in slots {
            let (key, target) = slot.map_or((0, 0), |index| keys[index]);
            entries.extend_from_slice(&key.to_le_bytes());
            entries.extend_from_slice(&target.to_le_bytes());
        }
        let shifts = shifts.into_iter().flat_map(u16::to_le_bytes).collect();
        Some(Keywords { longest_prefix, fold, seed, shifts, entries })
    })
}

/// Each bucket's shift, and the index of the key in each entry.
fn place(
    keys: &[(u128, u32)],
    seed: u64,
    entry_count: usize,
) -> Option<(Vec<u16>, Vec<Option<usize>>)> {
    let bits = entry_count.ilog2() - 1;
    let mut buckets = vec![Vec::new(); entry_count / 2];
    for (index, &(key, _)) in keys.iter().enumerate() {
        let (low, high) = (key as u64, (key >> 64) as u64);
        let hash = low.wrapping_add(high.rotate_left(5)).wrapping_mul(seed);
        let (bucket, home) =
            ((hash >> (64 - bits)) as usize, (hash >> (63 - 2 * bits)) as usize % entry_count);
        if buckets[bucket].iter().any(|&(_, other)| other == home) {
            return None;
        }
        buckets[bucket].push((index, home));
    }
    let mut order = Vec::from_iter(0..buckets.len());
    order.sort_by_key(|&bucket| usize::MAX - buckets[bucket].len());
    let (mut shifts, mut slots) = (vec![0; buckets.len()], vec![None; entry_count]);
    for bucket in order {
        let is_free =
            |&shift: &usize| buckets[bucket].iter().all(|&(_, home)| slots[home ^ shift].is_none());
        let shift = (0..entry_count).find(is_free)?;
        shifts[bucket] = shift as u16;
        buckets[bucket].iter().for_each(|&(index, home)| slots[home ^ shift] = Some(index));
    }
    Some((shifts, slots))
}
