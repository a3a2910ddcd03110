//! Remembers what [`Table::stand_in`] has given, since that searches.

#[cfg(feature = "std")]
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use scanner_driver::table::Table;

/// The stand-in of each character met so far, or 0. It takes no room in the binary, and memory only
/// for the scripts that are scanned.
pub struct StandIns(#[cfg(feature = "std")] [AtomicU8; 0x1_0000]);

impl StandIns {
    #[expect(clippy::new_without_default, reason = "it is only ever a static")]
    pub const fn new() -> Self {
        Self(
            #[cfg(feature = "std")]
            [const { AtomicU8::new(0) }; 0x1_0000],
        )
    }

    /// The stand-in for the lead byte that `text` starts with.
    #[inline(always)]
    pub(crate) fn get(&self, table: &Table, text: &[u8]) -> u8 {
        #[cfg(feature = "std")]
        if let [lead @ ..0xF0, second, ref rest @ ..] = *text {
            let two = usize::from(lead & 0x1F) << 6 | usize::from(second & 0x3F);
            let code = match rest {
                [third, ..] if lead >= 0xE0 => (two << 6 | usize::from(third & 0x3F)) & 0xFFFF,
                _ => two,
            };
            if let known @ 1.. = self.0[code].load(Relaxed) {
                return known;
            }
        }
        self.find(table, text)
    }

    #[cold]
    fn find(&self, table: &Table, text: &[u8]) -> u8 {
        let stand_in = table.stand_in(text);
        #[cfg(feature = "std")]
        if let Some(kept) =
            scanner_driver::character::decode(text).and_then(|it| self.0.get(it as usize))
        {
            kept.store(stand_in, Relaxed);
        }
        stand_in
    }
}
