//! What the engine answers when it is asked for more.

use crate::table::{GUARDED, RuleId};

/// What comes next: a rule's ID, or one of the constants. As a number, it takes one comparison to
/// tell a plain rule from all else.
///
/// Between the rules and the constants lie the table's actions that name no rule. A queued token
/// comes with one if it is unresolved, and must then be walked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event(pub u32);

impl Event {
    /// Only skipped text was passed, so the engine must be asked again.
    pub const SKIPPED: Self = Self(0x1_0000);
    /// `Engine::take_error` has the error.
    pub const FAULT: Self = Self(0x1_0001);
    pub const EOF: Self = Self(0x1_0002);
    /// The scan has ended, or needs more input.
    pub const NOTHING: Self = Self(0x1_0003);
    /// The end of the input, once its error has been reported.
    pub const EOF_AFTER_ERROR: Self = Self(0x1_0004);

    #[inline(always)]
    pub(crate) fn of(rule: RuleId) -> Self {
        Self(rule.0 as u32)
    }

    #[inline(always)]
    pub fn rule(self) -> Option<RuleId> {
        if self.0 < GUARDED as u32 { Some(RuleId(self.0 as u16)) } else { None }
    }

    /// Whether it is `SKIPPED` or an unresolved token, and so nothing to act on.
    #[inline(always)]
    pub(crate) fn asks_to_go_on(self) -> bool {
        GUARDED as u32 <= self.0 && self.0 <= Self::SKIPPED.0
    }
}

/// An event whose end has yet to be stored. The next token waits for the
/// end, and gets it several cycles sooner if the function that stores it is the one that loads it.
#[must_use]
#[derive(Clone, Copy)]
pub struct Reached(TwoWords);

/// The compiler makes no tail call to a function that returns a pair.
#[cfg(target_pointer_width = "64")]
type TwoWords = u128;
#[cfg(not(target_pointer_width = "64"))]
type TwoWords = u64;

const HALF: u32 = TwoWords::BITS / 2;

impl Reached {
    #[inline(always)]
    pub(super) fn new(event: Event, end: usize) -> Self {
        Self((end as TwoWords) << HALF | event.0 as TwoWords)
    }

    #[inline(always)]
    pub fn event(self) -> Event {
        Event(self.0 as u32)
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.0 >> HALF) as usize
    }
}
