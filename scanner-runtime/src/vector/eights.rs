//! Packing by a table, for instruction sets that cannot pack by a mask: eight numbers for each byte
//! of the mask, of which the next eight overwrite those that were not wanted.

pub type Eight = [u16; 8];

/// For each byte, the positions of its set bits, and how many there are.
pub static POSITIONS: ([Eight; 256], [u8; 256]) = {
    let (mut positions, mut counts) = ([[0; 8]; 256], [0; 256]);
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            positions[byte][counts[byte] as usize] = bit as u16;
            counts[byte] += 1;
        }
        index += 1;
    }
    (positions, counts)
};

/// For each byte of `mask` in turn, appends as many numbers as it has bits set. `eight` makes them
/// from the byte's index and the positions of those bits within the byte. Returns how many.
#[inline(always)]
pub fn pack<const N: usize>(
    mask: u64,
    kept: &mut [u16; N],
    eight: impl Fn(usize, &Eight) -> Eight,
) -> usize {
    let (mut count, mut index) = (0, 0);
    while index < N / 8 {
        let byte = (mask >> (8 * index)) as u8 as usize;
        kept[count..count + 8].copy_from_slice(&eight(index, &POSITIONS.0[byte]));
        count += POSITIONS.1[byte] as usize;
        index += 1;
    }
    count
}

/// `N` numbers from `at` on.
#[inline(always)]
pub fn room<const N: usize>(numbers: &mut [u16], at: usize) -> &mut [u16; N] {
    numbers[at..].first_chunk_mut().expect("room for the numbers")
}
