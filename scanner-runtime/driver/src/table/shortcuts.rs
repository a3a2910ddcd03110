//! Ways to find the commonest tokens of a scan state without stepping through the table.
//!
//! They are a constant, so the compiler turns the walk that reads them into code for one grammar.
//!
//! - A token of one byte is known from that byte, and from the next not being a *follower*.
//! - A *gap* is any run of a set of bytes that is skipped.
//! - A *comment* is an opener and then a run of a set of bytes, and is skipped too.
//! - A *word* is a byte and then a run of a set of bytes, such as a name, a number or the inside of
//!   a string. It leads to one looping state, unless it is one of a few *keywords*, which are found
//!   by a perfect hash. So its end does not wait for a load at each byte, nor its rule for a branch.

use super::numbers::{Action, RuleId};
use crate::vector::VECTOR_LEN;

#[derive(Clone, Copy, Debug)]
pub struct Shortcuts {
    /// An `Opening` for each byte.
    pub openings: &'static [u32; 256],
    /// For each byte, a set of bits:
    /// - 0 to 2: the byte may continue a token after that word, and 3: after the gap.
    /// - 4 to 6: it is in that word's run, and 12 to 14: it may follow a `\` there.
    /// - 7: always set. 8 to 11: it may continue that group of one-byte tokens.
    pub followers: &'static [u16; 256],
    pub has_gap: bool,
    /// Whether skipped text can go on past the gap's bytes, as at an escaped line break.
    pub gap_has_followers: bool,
    pub comment: Option<Comment>,
    pub words: &'static [Word],
    /// Whether most bytes are a token, so that a call to find one would be most of the time.
    pub is_bytewise: bool,
    /// The shortcuts of scan states 1 to 3. Only state 0 has this list.
    pub later: &'static [Shortcuts],
}

#[derive(Clone, Copy, Debug)]
pub struct Comment {
    /// One byte or two.
    pub opener: &'static [u8],
    /// `ByteRange`s.
    pub ranges: &'static [u8],
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// `ByteRange`s.
    pub ranges: &'static [u8],
    pub target: Target,
    pub keywords: Option<Keywords>,
    /// A byte, such as a quote, that finishes the token whatever comes after it, and the rule.
    pub closer: Option<(u8, RuleId)>,
    /// Whether the run takes most bytes, as in a string, and so may be long.
    pub is_text: bool,
    /// Whether a run of text also takes a `\` and an *escapable* byte.
    pub has_escapes: bool,
    /// For a run of digits: whether a `-` before it changes nothing, and where a `.` and more digits lead.
    pub is_signed: bool,
    pub fraction: Option<Target>,
}

/// The state that a word leads to, and above it that state's `Action`.
#[derive(Clone, Copy, Debug)]
pub struct Target(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct Keywords {
    /// Any longer word is in the looping state. Only those shorter than a `VECTOR_LEN` have entries.
    pub longest_prefix: usize,
    /// Set in each byte of a key: 0x20 if case does not matter, or 0.
    pub fold: u8,
    pub seed: u64,
    /// For each bucket a `u16`, which moves its keys to free entries. A power of two of them.
    pub shifts: &'static [u8],
    /// A key padded with zeros to a `VECTOR_LEN`, and a `Target`. Twice as many as there are buckets.
    pub entries: &'static [u8],
}

/// What a token's first byte begins. For a one-byte token it is the rule from bit 16 on, and below that
/// its group's bit in `followers`. A word, a gap or anything else is a constant with bit 7 set.
#[derive(Clone, Copy)]
pub struct Opening(pub u32);

impl Opening {
    pub const GAP: Self = Self(u32::MAX);
    /// Counting down.
    const WORD: u32 = u32::MAX - 1;
    pub const OTHER: Self = Self(u32::MAX - 7);

    #[inline(always)]
    pub fn rule(self) -> Option<RuleId> {
        if self.0 as i32 >= 0 { Some(RuleId((self.0 >> 16) as u16)) } else { None }
    }

    /// The rule, if nothing can continue the byte.
    #[inline(always)]
    pub fn whole_token(self) -> Option<RuleId> {
        if self.0 as u16 == 0 { Some(RuleId((self.0 >> 16) as u16)) } else { None }
    }

    /// The word's index, or a number that is none.
    #[inline(always)]
    pub fn word(self) -> u32 {
        Self::WORD.wrapping_sub(self.0)
    }
}

impl Shortcuts {
    pub const NONE: Self = Self {
        openings: &[Opening::OTHER.0; 256],
        followers: &[1 << 7; 256],
        has_gap: false,
        gap_has_followers: false,
        comment: None,
        words: &[],
        is_bytewise: false,
        later: &[],
    };

    #[inline(always)]
    pub fn opening(&self, byte: u8) -> Opening {
        Opening(self.openings[byte as usize])
    }

    /// The rule of the token that ends after `opening`'s byte, if `next` comes next.
    #[inline(always)]
    pub fn single_byte(&self, opening: Opening, next: u8) -> Option<RuleId> {
        let goes_on = opening.0 & self.followers[next as usize] as u32 != 0;
        if goes_on { None } else { Some(RuleId((opening.0 >> 16) as u16)) }
    }

    #[inline(always)]
    pub fn has_keywords(&self) -> bool {
        self.words.iter().any(|word| word.keywords.is_some())
    }

    /// The index of the word that may have a `-` before it.
    #[inline(always)]
    pub fn signed_word(&self) -> Option<u32> {
        match self.words {
            [Word { is_signed: true, .. }, ..] => Some(0),
            [_, Word { is_signed: true, .. }, ..] => Some(1),
            [_, _, Word { is_signed: true, .. }, ..] => Some(2),
            _ => None,
        }
    }

    /// The comment, if it starts at `at`, whose `opening` this is.
    #[inline(always)]
    pub fn comment_at(&self, opening: Opening, bytes: &[u8], at: usize) -> Option<Comment> {
        let Comment { opener, .. } = self.comment?;
        let opens = opening.0 == self.opening(opener[0]).0 && bytes.get(at..)?.starts_with(opener);
        if opens { self.comment } else { None }
    }

    #[inline(always)]
    pub fn may_be_sign(&self, opening: Opening) -> bool {
        self.signed_word().is_some() && opening.0 == self.opening(b'-').0
    }

    #[inline(always)]
    pub fn may_open_word(&self, opening: Opening) -> bool {
        (opening.word() as usize) < self.words.len() || self.may_be_sign(opening)
    }

    #[inline(always)]
    pub fn may_follow_gap(&self, byte: u8) -> bool {
        self.gap_has_followers && self.followers[byte as usize] & 1 << 3 != 0
    }

    #[inline(always)]
    pub fn may_follow_word(&self, index: usize, byte: u8) -> bool {
        self.followers[byte as usize] >> index & 1 == 1
    }

    #[inline(always)]
    pub fn is_in_word(&self, index: usize, byte: u8) -> bool {
        self.followers[byte as usize] >> (4 + index) & 1 == 1
    }

    #[inline(always)]
    pub fn is_escapable(&self, index: usize, byte: u8) -> bool {
        self.followers[byte as usize] >> (12 + index) & 1 == 1
    }
}

impl Target {
    #[inline(always)]
    pub fn state(self) -> u16 {
        self.0 as u16
    }

    #[inline(always)]
    pub fn action(self) -> Action {
        Action((self.0 >> 16) as u16)
    }
}

impl Keywords {
    /// The target of the word that is the low `length` bytes of `text`. It takes no branch.
    #[inline(always)]
    pub fn find(&self, text: u128, length: usize, otherwise: Target) -> Target {
        /// The mask of any length is a window onto this.
        const MASKS: &[u8] = [[0xFF; VECTOR_LEN], [0; VECTOR_LEN]].as_flattened();
        let half = |bytes: &[u8], at: usize| {
            bytes[at..].first_chunk().map_or(0, |&half| u64::from_le_bytes(half))
        };
        let fold = u64::from_le_bytes([self.fold; 8]);
        let key =
            |at: usize| ((text >> (8 * at)) as u64 | fold) & half(MASKS, VECTOR_LEN - length + at);
        // A longer word differs from a short keyword within the first half, where that has a zero.
        let is_short = self.longest_prefix < 8;
        let (low, high) = (key(0), if is_short { 0 } else { key(8) });

        let hash = low.wrapping_add(high.rotate_left(5)).wrapping_mul(self.seed);
        let (shifts, entries) =
            (self.shifts.as_chunks().0, self.entries.as_chunks::<{ VECTOR_LEN + 4 }>().0);
        let bits = shifts.len().trailing_zeros();
        let shift = u16::from_le_bytes(shifts[(hash >> (64 - bits)) as usize]);
        let entry =
            &entries[((hash >> (63 - 2 * bits)) as usize ^ shift as usize) & (entries.len() - 1)];

        let difference = (half(entry, 0) ^ low) | if is_short { 0 } else { half(entry, 8) ^ high };
        let [.., a, b, c, d] = *entry;
        core::hint::select_unpredictable(
            difference == 0,
            Target(u32::from_le_bytes([a, b, c, d])),
            otherwise,
        )
    }
}
