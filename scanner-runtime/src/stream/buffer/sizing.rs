//! How a stream's memory follows the length of its tokens.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

/// Grows `bytes` to at least `length`, or shrinks it if it is far longer.
pub fn fit(bytes: &mut Vec<u8>, length: usize) -> Result<(), TryReserveError> {
    if length > bytes.len() {
        bytes.try_reserve(length - bytes.len())?;
        bytes.resize(length, 0);
    } else if is_oversized(bytes.len(), length) {
        bytes.truncate(length);
        bytes.shrink_to_fit();
    }
    Ok(())
}

pub fn is_oversized(size: usize, needed: usize) -> bool {
    size > needed.saturating_mul(4).max(1 << if usize::BITS > 16 { 20 } else { 10 })
}
