//! What the engine answers when it is asked for more.

/// What comes next: a rule's ID, or one of the constants. As a number, it takes one comparison to
/// tell a plain rule from all else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event(pub u16);

impl Event {
    /// The lowest that is no rule. `Engine::take_error` has the error.
    pub const FAULT: Self = Self(0x8000);
    /// Only skipped text was passed, so the engine must be asked again.
    pub const SKIPPED: Self = Self(0x8001);
    pub const EOF: Self = Self(0x8002);
    /// The scan has ended, or needs more input.
    pub const NOTHING: Self = Self(0x8003);
    /// The end of the input, once its error has been reported.
    pub const EOF_AFTER_ERROR: Self = Self(0x8004);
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

impl Reached {
    #[inline(always)]
    pub(super) fn new(event: Event, end: usize) -> Self {
        Self((end as TwoWords) << usize::BITS | event.0 as TwoWords)
    }

    #[inline(always)]
    pub fn event(self) -> Event {
        Event(self.0 as u16)
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.0 >> usize::BITS) as usize
    }
}
