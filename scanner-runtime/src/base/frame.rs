//! Where the bytes in hand lie within the whole input. Only a stream has more than it holds.

use super::character::BYTE_ORDER_MARK;
use super::location::Location;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Of the first byte in hand, as is the location.
    pub offset: u64,
    pub location: Location,
    pub ending: Ending,
    /// Whether another lexer goes on after the end, which therefore gives no item.
    pub is_piece: bool,
}

/// What follows the bytes in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "some arise only in streams"))]
pub enum Ending {
    Nothing,
    /// Invalid UTF-8, which no token can cross.
    Invalid,
    /// Whatever has yet to arrive.
    Unknown,
    /// Input held back, so that a token which gets this far can be measured against the limit.
    Withheld,
}

/// What a byte-order mark at the start of the input is taken for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrderMark {
    Skipped,
    Kept,
}

impl Frame {
    pub const WHOLE: Self = Self {
        offset: 0,
        location: Location { line: 1, column: 1 },
        ending: Ending::Nothing,
        is_piece: false,
    };

    #[inline]
    pub fn is_partial(self) -> bool {
        matches!(self.ending, Ending::Unknown | Ending::Withheld)
    }

    /// Whether the bytes in hand start with a mark that is not ordinary text.
    pub fn starts_with_mark(self, in_hand: &[u8], mark: ByteOrderMark) -> bool {
        mark == ByteOrderMark::Skipped && self.offset == 0 && in_hand.starts_with(BYTE_ORDER_MARK)
    }
}
