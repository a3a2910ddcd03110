//! Every instruction set that this processor has, against the portable one and a naive loop.

extern crate std;

use super::portable::Portable;
use super::{CHUNK, HALF_CHUNK, InstructionSet, Job, Permutes, Vector, run};
use core::array::from_fn;
use std::vec::Vec;

struct Check;

impl Job for Check {
    type Output = ();

    fn run(self, vector: impl Vector) {
        check_comparisons(vector);
        check_flatten(vector);
        let mut bytes = 0x8877_66F5;
        assert_eq!((vector.shift_in(0xABCD, &mut bytes), bytes), (0xABF5, 0x88_7766));
    }

    fn run_with_permutes<P: Permutes>(self, vector: P) {
        self.run(vector);
        check_packing(vector);
        check_outside(vector);
    }
}

#[test]
fn every_instruction_set_agrees_with_naive_loops() {
    use InstructionSet::*;
    for instructions in [Portable, Sse2, Avx2, Avx512] {
        run(instructions, Check);
    }
}

/// Every byte once in each 256, in no order.
fn scrambled(index: usize) -> u8 {
    (index * 167 + 13) as u8
}

/// Each run of set bits, each run of clear ones, and each byte in each place among mixed ones.
fn masks() -> impl Iterator<Item = u64> {
    let runs =
        (0..64).flat_map(|at| (at..64).map(move |last| u64::MAX << at & u64::MAX >> (63 - last)));
    let mixed = (0..256).map(|at| u64::from_le_bytes(from_fn(|index| scrambled(at + 31 * index))));
    runs.flat_map(|run| [run, !run]).chain(mixed)
}

fn set_bits(mask: u64) -> impl Iterator<Item = usize> {
    (0..64).filter(move |bit| mask >> bit & 1 == 1)
}

fn mask_where<T: Copy>(items: &[T], test: impl Fn(T) -> bool) -> u64 {
    items.iter().rfold(0, |mask, &item| mask << 1 | u64::from(test(item)))
}

fn check_comparisons(vector: impl Vector) {
    let bytes: [u8; 255 + CHUNK] = from_fn(scrambled);
    for chunk in bytes.windows(CHUNK).filter_map(<[u8]>::first_chunk) {
        for bound in 0..=u8::MAX {
            let expected = mask_where(chunk, |byte| byte >= bound);
            let found = [vector.at_least(chunk, bound), Portable.at_least(chunk, bound)];
            assert_eq!(found, [expected; 2], "{chunk:?} >= {bound}");
        }
        for wanted in 0..=u8::MAX {
            let expected = mask_where(chunk, |byte| byte == wanted);
            let found = [vector.equal(chunk, wanted), Portable.equal(chunk, wanted)];
            assert_eq!(found, [expected; 2], "{chunk:?} == {wanted}");
        }
    }
}

fn check_flatten(vector: impl Vector) {
    for (mask, base) in masks().zip([0, 1, 250, 8704].into_iter().cycle()) {
        let expected = Vec::from_iter(set_bits(mask).map(|bit| base + bit as u16));
        let mut offsets = [u16::MAX; CHUNK];
        let count = vector.flatten(mask, base, &mut offsets);
        assert_eq!(offsets[..count], expected, "{mask:b}");
    }
}

fn check_packing(vector: impl Permutes) {
    for (offset, mask) in masks().enumerate() {
        let bytes: [u8; CHUNK] = from_fn(|index| scrambled(offset + index));
        let expected = Vec::from_iter(set_bits(mask).map(|bit| u16::from(bytes[bit])));
        let mut kept = [u16::MAX; CHUNK];
        vector.compress(mask, &bytes, &mut kept);
        assert_eq!(kept[..expected.len()], expected, "{mask:b}");

        let numbers =
            from_fn(|index| u16::from_le_bytes([bytes[index], bytes[HALF_CHUNK + index]]));
        let expected = Vec::from_iter(set_bits(mask as u32 as u64).map(|bit| numbers[bit]));
        let mut kept = [u16::MAX; HALF_CHUNK];
        vector.retain(mask as u32, &numbers, &mut kept);
        assert_eq!(kept[..expected.len()], expected, "{mask:b}");
    }
}

fn check_outside(vector: impl Permutes) {
    const EDGES: [u16; 11] = [0, 1, 2, 255, 256, 257, 0x7FFF, 0x8000, 0x8001, 0xFFFE, 0xFFFF];
    for offset in 0..EDGES.len() {
        let numbers = from_fn(|index| EDGES[(offset + 3 * index) % EDGES.len()]);
        for (index, start) in EDGES.into_iter().enumerate() {
            for range in EDGES[index..].iter().map(|&end| start..end) {
                let expected = mask_where(&numbers, |number| !range.contains(&number));
                assert_eq!(
                    vector.outside(&numbers, &range),
                    expected as u32,
                    "{numbers:?} {range:?}"
                );
            }
        }
    }
}

#[test]
fn a_long_run_is_passed_to_its_end() {
    let encode = |(first, count): (u8, u8)| {
        let parts = [128_u8.wrapping_sub(first).wrapping_sub(count), 127_u8.wrapping_sub(count)];
        core::array::from_fn(|index| parts[index / 16])
    };
    let sets = [
        [(b'\n' + 1, 255), (0, 0), (0, 0), (0, 0)],
        [(b'a', 26), (0x80, 128), (0, 0), (0, 0)],
        [(b']', 163), (b' ', 2), (b'#', 57), (0, 0)],
        [(b'a', 26), (b'A', 26), (b'_', 1), (b'0', 10)],
    ];
    use InstructionSet::*;
    for (widest, set) in
        [Portable, Sse2, Avx2, Avx512].into_iter().flat_map(|it| sets.map(|set| (it, set)))
    {
        for (byte, at) in (0..=u8::MAX).zip((0..3 * CHUNK).cycle().step_by(7)) {
            let mut bytes = [b'a'; 3 * CHUNK + 5];
            bytes[at] = byte;
            let is_within = set.iter().any(|&(first, count)| byte.wrapping_sub(first) < count);
            // A pair, which for one `at` spans two chunks.
            let escape = (at + 3 * CHUNK - 9) % (3 * CHUNK);
            (bytes[escape], bytes[escape + 1]) = (b'\n', b'\n');
            let expected = if is_within { (3 * CHUNK).max(escape + 2) } else { at };
            let (ranges, comes_back) = (&set.map(encode), |pair| pair == *b"\n\n");
            let passed =
                super::run(widest, super::long_runs::LongRun { ranges, comes_back, bytes: &bytes });
            assert_eq!(passed, expected, "{byte} at {at} in {set:?} with {widest:?}");
        }
    }
}
