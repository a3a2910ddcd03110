//! What the races for capture groups cut out of each token.

/// The year, the five parts of two digits, and any fraction of a second.
pub type Time = (u16, [u8; 5], Option<u32>);
/// The client, time, method, path and agent; the status; the size.
pub type Request<'s> = ([&'s str; 5], u16, u64);

pub trait Record {
    /// Depends on every part.
    fn digest(&self) -> u64;
}

impl Record for Time {
    #[inline(always)]
    fn digest(&self) -> u64 {
        let (year, parts, fraction) = *self;
        let first = u64::from(year) << 20 ^ fraction.map_or(0, |fraction| u64::from(fraction) + 1);
        parts.iter().fold(first, |sum, &part| sum.rotate_left(6) ^ u64::from(part))
    }
}

impl Record for Request<'_> {
    #[inline(always)]
    fn digest(&self) -> u64 {
        let (texts, status, size) = *self;
        let place = |text: &str| (text.as_ptr().addr() ^ text.len() << 16) as u64;
        texts
            .iter()
            .fold(size << 10 | u64::from(status), |sum, text| sum.rotate_left(9) ^ place(text))
    }
}

#[inline(always)]
pub fn sum_of(records: impl Iterator<Item: Record>) -> u64 {
    records.fold(0, |sum, record| sum.wrapping_mul(31).wrapping_add(record.digest()))
}
