//! What a scan finds.

use crate::table::{Action, GUARDED, RuleId};

/// A rule's match, a fault, or one of the constants. The text is in the [`Position`](crate::Position).
///
/// It is a number and not an enum so that one comparison tells a low rule ID from everything else.
/// The numbers below `0x1_0000` are the table's [`Action`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match(pub u32);

impl Match {
    /// A quick walk could not decide, and has not moved. The matcher must.
    pub const DECLINED: Self = Self(0x1_0000);
    /// Text to drop. Ask again.
    pub const SKIPPED: Self = Self(0x1_0001);
    pub const END: Self = Self(0x1_0002);
    /// The end of the input, once a fault there has been reported.
    pub const END_AFTER_FAULT: Self = Self(0x1_0003);
    /// The bytes of a partial input do not decide what comes next.
    pub const NEEDS_INPUT: Self = Self(0x1_0004);
    /// The scan is over.
    pub const NOTHING: Self = Self(0x1_0005);
    pub const UNEXPECTED: Self = Self::of_fault(Fault::Unexpected);
    pub const UNFINISHED: Self = Self::of_fault(Fault::Unfinished);

    const FIRST_FAULT: u32 = 0x1_0006;

    #[inline(always)]
    pub fn of_rule(rule: RuleId) -> Self {
        Self(rule.0 as u32)
    }

    #[inline(always)]
    pub fn of_action(action: Action) -> Self {
        Self(action.0 as u32)
    }

    #[inline(always)]
    pub const fn of_fault(fault: Fault) -> Self {
        Self(Self::FIRST_FAULT + fault as u32)
    }

    #[inline(always)]
    pub fn rule(self) -> Option<RuleId> {
        if self.0 < GUARDED as u32 { Some(RuleId(self.0 as u16)) } else { None }
    }

    #[inline]
    pub fn fault(self) -> Option<Fault> {
        Fault::ALL.get(self.0.checked_sub(Self::FIRST_FAULT)? as usize).copied()
    }

    /// Whether this is `DECLINED`, or an action that names no rule.
    #[inline(always)]
    pub fn is_undecided(self) -> bool {
        GUARDED as u32 <= self.0 && self.0 <= Self::DECLINED.0
    }
}

/// Why some text is no token, or why a move could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    /// No token begins with the character.
    Unexpected,
    /// The text begins a token, but no rule has matched.
    Unfinished,
    UnclosedState,
    StateOverflow,
    StrayPop,
    TooLong,
    InvalidBump,
    InvalidTruncate,
    InvalidRewind,
    /// The same text has been scanned over and over.
    Stalled,
}

impl Fault {
    /// In the order of declaration.
    const ALL: [Self; 10] = [
        Self::Unexpected,
        Self::Unfinished,
        Self::UnclosedState,
        Self::StateOverflow,
        Self::StrayPop,
        Self::TooLong,
        Self::InvalidBump,
        Self::InvalidTruncate,
        Self::InvalidRewind,
        Self::Stalled,
    ];
}
