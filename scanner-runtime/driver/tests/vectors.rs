//! The search for a run's end, against the portable one and a naive loop.

use scanner_driver::vector::{ByteRange, IS_ACCELERATED, VECTOR_LEN, count_within, portable};
use std::array::from_fn;

#[test]
fn the_driver_has_vectors_if_the_target_does() {
    let has_vectors = cfg!(any(
        target_feature = "simd128",
        all(target_feature = "sse2", not(feature = "forbid_unsafe")),
        all(target_arch = "aarch64", target_endian = "little", not(feature = "forbid_unsafe")),
    ));
    assert_eq!(IS_ACCELERATED, has_vectors);
}

/// From the first byte and how many there are.
fn encode(&(low, count): &(u8, u8)) -> ByteRange {
    let (bias, bound) = (128_u8.wrapping_sub(low).wrapping_sub(count), 127_u8.wrapping_sub(count));
    from_fn(|index| if index < VECTOR_LEN { bias } else { bound })
}

#[test]
fn a_run_ends_at_the_first_byte_outside_its_ranges() {
    let check = |sixteen: &[u8; VECTOR_LEN],
                 from: usize,
                 ranges: &[(u8, u8)],
                 encoded: &[ByteRange]| {
        let is_within = |byte: &&u8| ranges.iter().any(|&(low, n)| byte.wrapping_sub(low) < n);
        let expected = sixteen[from..].iter().take_while(is_within).count();
        let found =
            [count_within(sixteen, from, encoded), portable::count_within(sixteen, from, encoded)];
        assert_eq!(found, [expected; 2], "{sixteen:?} from {from} in {ranges:?}");
    };
    let sets: [&[(u8, u8)]; 5] = [
        &[(b'a', 26), (b'_', 1), (b'0', 10), (b'A', 26)],
        &[(b'#', 255), (0, 0)],
        &[(0xF0, 40), (0x70, 32)],
        &[(0x80, 128), (0, 1)],
        &[],
    ];
    for ranges in sets {
        let encoded = Vec::from_iter(ranges.iter().map(encode));
        for (byte, at) in (0..=u8::MAX).flat_map(|byte| (0..VECTOR_LEN).map(move |at| (byte, at))) {
            let mut sixteen = [ranges.first().map_or(0, |range| range.0); VECTOR_LEN];
            sixteen[at] = byte;
            (0..=VECTOR_LEN).for_each(|from| check(&sixteen, from, ranges, &encoded));
        }
    }
    // Both edges of every range.
    for (low, count) in (0..=u8::MAX).flat_map(|low| (0..=u8::MAX).map(move |count| (low, count))) {
        let encoded = [encode(&(low, count))];
        for first in [low.wrapping_sub(1), low, low.wrapping_add(count).wrapping_sub(3)] {
            check(&from_fn(|index| first.wrapping_add(index as u8)), 0, &[(low, count)], &encoded);
        }
    }
}
