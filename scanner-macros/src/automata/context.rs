//! Zero-width assertions, as sets of contexts.
//!
//! The context of a position is the kind of character before it, the kind after it, and whether
//! the one after is in the rule's `not_followed_by` class: 6 x 6 x 2 cases. Every assertion is a
//! set of these, so `\b$` is an intersection and "unless an earlier branch matched" a difference.

use regex_syntax::hir::Look;

/// In the order of the runtime's `Kind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The start or the end of the input.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    UnicodeWord,
    Other,
}

use Kind::{AsciiWord, CarriageReturn, Edge, LineFeed, Other, UnicodeWord};

pub const KINDS: [Kind; 6] = [Edge, LineFeed, CarriageReturn, AsciiWord, UnicodeWord, Other];
/// Pairs of a kind before and a kind after.
pub const PAIRS: usize = 36;

/// Bit `36 * excluded + 6 * before + after`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Contexts(pub u128);

const ALL_PAIRS: u128 = (1 << PAIRS) - 1;
/// The contexts with `Edge` before.
const FIRST_ROW: u128 = 0x3F | 0x3F << PAIRS;
/// The contexts with `Edge` after.
const FIRST_COLUMN: u128 = 0o0101_0101_0101_0101_0101_0101;

impl Contexts {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(ALL_PAIRS | ALL_PAIRS << PAIRS);
    pub const NOT_EXCLUDED: Self = Self(ALL_PAIRS);
    pub const EXCLUDED: Self = Self(ALL_PAIRS << PAIRS);

    pub fn of_look(look: Look) -> Self {
        let mut pairs = 0;
        for before in KINDS {
            for after in KINDS {
                pairs |= u128::from(holds(look, before, after)) << pair(before, after);
            }
        }
        Self(pairs | pairs << PAIRS)
    }

    #[cfg(feature = "logos")]
    pub fn preceded_by(before: Kind) -> Self {
        Self(FIRST_ROW << (6 * before as usize))
    }

    pub fn followed_by(after: Kind) -> Self {
        Self(FIRST_COLUMN << after as usize)
    }

    /// The same assertion once the kind before is known: equal outcomes become equal sets.
    pub fn given_before(self, before: Kind) -> Self {
        let row = self.0 >> (6 * before as usize) & FIRST_ROW;
        Self(row * (FIRST_COLUMN & ALL_PAIRS))
    }

    /// The same assertion after a byte that may or may not end a Unicode word character.
    pub fn given_high_byte(self) -> Self {
        let word_row = FIRST_ROW << (6 * UnicodeWord as usize);
        Self(self.given_before(Other).0 & !word_row | self.0 & word_row)
    }

    /// The same assertion once it is known whether the next character is a Unicode word character.
    pub fn given_next(self, after: Kind) -> Self {
        let (from, to) = if after == UnicodeWord { (after, Other) } else { (Other, UnicodeWord) };
        let column = self.0 >> from as usize & FIRST_COLUMN;
        Self(self.without(Self::followed_by(to)).0 | column << to as usize)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

fn pair(before: Kind, after: Kind) -> usize {
    6 * before as usize + after as usize
}

fn holds(look: Look, before: Kind, after: Kind) -> bool {
    let inside_crlf = before == CarriageReturn && after == LineFeed;
    let ends_line = |kind| matches!(kind, Edge | LineFeed | CarriageReturn);
    let ascii = (before == AsciiWord, after == AsciiWord);
    let unicode = (ascii.0 || before == UnicodeWord, ascii.1 || after == UnicodeWord);
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF | Look::StartCRLF => ends_line(before) && !inside_crlf,
        Look::EndLF | Look::EndCRLF => ends_line(after) && !inside_crlf,
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordUnicode => unicode.0 != unicode.1,
        Look::WordUnicodeNegate => unicode.0 == unicode.1,
        Look::WordStartAscii => ascii == (false, true),
        Look::WordEndAscii => ascii == (true, false),
        Look::WordStartUnicode => unicode == (false, true),
        Look::WordEndUnicode => unicode == (true, false),
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordStartHalfUnicode => !unicode.0,
        Look::WordEndHalfUnicode => !unicode.1,
    }
}
