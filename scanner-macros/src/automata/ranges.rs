//! Sets of bytes as the few ranges that the runtime tests with vectors.

/// A first byte and how many follow on from it, wrapping after 0xFF.
#[derive(Clone, Copy)]
pub struct ByteRange {
    first: u8,
    count: u8,
}

impl ByteRange {
    pub fn contains(self, byte: u8) -> bool {
        byte.wrapping_sub(self.first) < self.count
    }

    /// Text is mostly printable ASCII, spaces above all.
    fn usefulness(self) -> usize {
        let printable = (b' '..=b'~').filter(|&byte| self.contains(byte)).count();
        printable + 3 * usize::from(self.contains(b' ')) + usize::from(self.contains(b'\n'))
    }
}

/// The `most` ranges that best cover the bytes for which `is_member` holds, and no others.
pub fn best(is_member: impl Fn(u8) -> bool, most: usize) -> Vec<ByteRange> {
    let Some(outsider) = (0..=u8::MAX).find(|&byte| !is_member(byte)) else {
        return vec![ByteRange { first: 0, count: 0x80 }, ByteRange { first: 0x80, count: 0x80 }];
    };
    let mut ranges: Vec<ByteRange> = Vec::new();
    for byte in (1..=u8::MAX).map(|step| outsider.wrapping_add(step)).filter(|&b| is_member(b)) {
        match ranges.last_mut() {
            Some(last) if last.first.wrapping_add(last.count) == byte => last.count += 1,
            _ => ranges.push(ByteRange { first: byte, count: 1 }),
        }
    }
    if ranges.len() > most {
        ranges.sort_by_cached_key(|range| std::cmp::Reverse(range.usefulness()));
        ranges.truncate(most);
    }
    ranges
}

/// As the runtime's `ByteRange`s, with empty ones to make up `count`.
pub fn encode(ranges: &[ByteRange], count: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    for index in 0..count {
        let ByteRange { first, count } =
            *ranges.get(index).unwrap_or(&ByteRange { first: 0, count: 0 });
        // The bias takes the last byte of the range to 127, the highest when signed.
        bytes.extend_from_slice(&[128_u8.wrapping_sub(first).wrapping_sub(count); 16]);
        bytes.extend_from_slice(&[127_u8.wrapping_sub(count); 16]);
    }
    bytes
}

/// Whether `byte` is within some of the `encoded` ranges.
pub fn holds(encoded: &[u8], byte: u8) -> bool {
    encoded.chunks(32).any(|range| byte.wrapping_add(range[0]) as i8 > range[16] as i8)
}
