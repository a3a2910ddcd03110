//! For a character of several bytes, one byte that has the same column.
//!
//! With it in place of the lead byte, a walk over bytes treats a letter of any script as it does
//! an ASCII one.

use super::Table;
use crate::base::character::decode;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// Without `std` there may be no memory to spare, and each character is searched for anew.
const KEPT: usize = if cfg!(feature = "std") { 0x1_0000 } else { 0 };

/// A static beside a table, with the stand-in of each character met so far, or 0. It takes no room
/// in the binary, and memory only for the scripts that are scanned.
pub struct StandIns([AtomicU8; KEPT]);

impl StandIns {
    #[expect(clippy::new_without_default, reason = "it is only ever a static")]
    pub const fn new() -> Self {
        Self([const { AtomicU8::new(0) }; KEPT])
    }

    /// The stand-in for the lead byte that `text` starts with. If the table has too many classes to
    /// give this character one, that is the lead byte itself.
    #[inline(always)]
    pub(crate) fn get(&self, table: &Table, text: &[u8]) -> u8 {
        if let [lead @ ..0xF0, second, third, ..] = *text {
            let two = usize::from(lead & 0x1F) << 6 | usize::from(second & 0x3F);
            let three = two << 6 | usize::from(third & 0x3F);
            let code = core::hint::select_unpredictable(lead < 0xE0, two, three & 0xFFFF);
            if let Some(known @ 1..) = self.0.get(code).map(|kept| kept.load(Relaxed)) {
                return known;
            }
        }
        self.find(table, text)
    }

    #[cold]
    fn find(&self, table: &Table, text: &[u8]) -> u8 {
        let lead = text.first().copied().unwrap_or(0);
        let Some(character) = decode(text) else { return lead };
        let kept = self.0.get(character as usize);
        if let Some(known @ 1..) = kept.map(|kept| kept.load(Relaxed)) {
            return known;
        }
        let column = table.wide_column(character.into());
        let found = (0xC0..=0xFF).rfind(|&byte| table.byte_column(byte) == column).unwrap_or(lead);
        kept.inspect(|kept| kept.store(found, Relaxed));
        found
    }
}

impl core::fmt::Debug for StandIns {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("StandIns")
    }
}
