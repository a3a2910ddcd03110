//! For a character of several bytes, one byte that has the same column.
//!
//! With it in place of the lead byte, a walk over bytes treats a letter of any script as it does
//! an ASCII one.

#[cfg(feature = "std")]
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// A static beside a table, with the stand-in of each character met so far, or 0. It takes no room
/// in the binary, and memory only for the scripts that are scanned. Without `std` there may be no
/// memory to spare, so it holds nothing.
pub struct StandIns(#[cfg(feature = "std")] [AtomicU8; 0x1_0000]);

impl StandIns {
    #[expect(clippy::new_without_default, reason = "it is only ever a static")]
    pub const fn new() -> Self {
        Self(
            #[cfg(feature = "std")]
            [const { AtomicU8::new(0) }; 0x1_0000],
        )
    }

    /// The stand-in for the lead byte that `text` starts with, if it is known.
    #[inline(always)]
    pub(crate) fn get(&self, _text: &[u8]) -> Option<u8> {
        #[cfg(feature = "std")]
        if let [lead @ ..0xF0, second, ref rest @ ..] = *_text {
            let two = usize::from(lead & 0x1F) << 6 | usize::from(second & 0x3F);
            let code = match rest {
                [third, ..] if lead >= 0xE0 => (two << 6 | usize::from(third & 0x3F)) & 0xFFFF,
                _ => two,
            };
            return Some(self.0[code].load(Relaxed)).filter(|&known| known != 0);
        }
        None
    }

    pub(crate) fn insert(&self, _character: char, _stand_in: u8) {
        #[cfg(feature = "std")]
        self.0.get(_character as usize).inspect(|kept| kept.store(_stand_in, Relaxed));
    }
}

impl core::fmt::Debug for StandIns {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("StandIns")
    }
}
