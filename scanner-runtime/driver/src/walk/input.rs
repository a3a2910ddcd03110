//! The bytes being scanned, and what the table needs to know about the characters among them.

use crate::character::{BYTE_ORDER_MARK, decode};
use crate::table::{
    ByteOrderMark, Column, DfaState, KIND_PAIRS, RuleId, ScanId, Table, Unit, ranges_contain,
};

/// The answer depends on input that has not been given.
#[derive(Clone, Copy, Debug)]
pub struct NeedsInput;

#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub bytes: &'a [u8],
    /// Whether the bytes are the first of the input, and so may start with a byte-order mark.
    pub is_first: bool,
    pub ending: Ending,
}

/// What follows the bytes of an [`Input`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The end of the input.
    Final,
    /// The same to anchors. But another scan goes on from here, so the end is not reported.
    Piece,
    /// Bytes that are no text, which no token can cross.
    Barrier,
    /// Whatever has yet to arrive.
    Unknown,
    /// Input that is held back. No match may reach it, so that the caller can limit their length.
    Withheld,
}

impl Ending {
    /// Whether a token could go on after the bytes.
    #[inline(always)]
    pub fn is_partial(self) -> bool {
        self as u8 >= Self::Unknown as u8
    }
}

/// What anchors tell apart, in the order of the macro's `Kind`.
#[derive(Clone, Copy)]
enum Kind {
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    UnicodeWord,
    Other,
}

impl<'a> Input<'a> {
    #[inline(always)]
    pub fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, is_first: true, ending: Ending::Final }
    }

    /// Whether the bytes start with a byte-order mark that is not ordinary text.
    #[inline]
    pub fn starts_with_mark(self, table: &Table) -> bool {
        self.may_start_with_mark(table) && self.bytes.starts_with(BYTE_ORDER_MARK)
    }

    #[inline]
    pub(crate) fn may_start_with_mark(self, table: &Table) -> bool {
        self.is_first && table.recovery().mark == ByteOrderMark::Skipped
    }

    /// The column of the character or byte at `at`, and where that ends.
    #[inline(always)]
    pub fn read(self, table: &Table, at: usize) -> Option<(Column, usize)> {
        let byte = *self.bytes.get(at)?;
        if byte < 0x80 || table.parts().unit == Unit::Byte {
            return Some((table.byte_column(byte), at + 1));
        }
        let (column, length) = read_wide(table, &self.bytes[at..]);
        Some((column, at + length))
    }

    /// The state whose row begins a token at `at`.
    #[inline(always)]
    pub fn start(self, table: &Table, scan: ScanId, at: usize) -> Result<DfaState, NeedsInput> {
        if table.parts().starts.is_empty() {
            return Ok(DfaState::restart(scan));
        }
        Ok(table.start(scan, self.neighbours_in_token(table, at, at)?))
    }

    /// The pair of kinds at `at`, for a token that starts at `start`.
    #[inline]
    pub fn neighbours_in_token(
        self,
        table: &Table,
        start: usize,
        at: usize,
    ) -> Result<usize, NeedsInput> {
        let follows_mark =
            (start, at) == (BYTE_ORDER_MARK.len(), start) && self.starts_with_mark(table);
        let before = if follows_mark { Kind::Edge } else { self.kind_before(table, at) };
        Ok(6 * before as usize + self.kind_after(table, at)? as usize)
    }

    /// The state whose row begins trailing context at `at`.
    pub fn trailing_start(self, table: &Table, at: usize) -> Result<DfaState, NeedsInput> {
        let is_anchored = !table.parts().starts.is_empty();
        Ok(table.start(ScanId(0), if is_anchored { self.neighbours(table, at)? } else { 0 }))
    }

    /// The rule that matches if a token ends in `state` at `at`.
    #[inline(always)]
    pub fn accepted(
        self,
        table: &Table,
        state: DfaState,
        at: usize,
    ) -> Result<Option<RuleId>, NeedsInput> {
        let action = table.action(state);
        if let Some(rule) = action.rule() {
            return Ok(Some(rule));
        }
        if table.parts().guards.is_empty() {
            return Ok(None);
        }
        for guard in table.guards(action) {
            let class =
                guard.excluded.and_then(|index| table.parts().excluded.get(usize::from(index)));
            let is_excluded =
                class.map_or(Ok(false), |&(unit, ranges)| self.next_is_in(unit, ranges, at))?;
            let bit = KIND_PAIRS * usize::from(is_excluded) + self.neighbours(table, at)?;
            if guard.neighbours >> bit & 1 == 1 {
                return Ok(Some(guard.rule));
            }
        }
        Ok(None)
    }

    /// The pair of kinds on each side of `at`.
    fn neighbours(self, table: &Table, at: usize) -> Result<usize, NeedsInput> {
        Ok(6 * self.kind_before(table, at) as usize + self.kind_after(table, at)? as usize)
    }

    fn kind_before(self, table: &Table, at: usize) -> Kind {
        match self.bytes[..at].last() {
            None => Kind::Edge,
            Some(&byte @ 0..=0x7F) => ascii_kind(byte),
            Some(_) => {
                let mut tails = (2..=at.min(4)).map(|length| &self.bytes[at - length..at]);
                let whole = |tail: &[u8]| decode(tail).filter(|c| c.len_utf8() == tail.len());
                wide_kind(table, tails.find_map(whole))
            }
        }
    }

    fn kind_after(self, table: &Table, at: usize) -> Result<Kind, NeedsInput> {
        match self.bytes.get(at) {
            Some(&byte @ 0..=0x7F) => Ok(ascii_kind(byte)),
            Some(_) if table.parts().word.is_empty() => Ok(Kind::Other),
            None if matches!(self.ending, Ending::Final | Ending::Piece) => Ok(Kind::Edge),
            _ => Ok(wide_kind(table, self.character(at)?)),
        }
    }

    fn next_is_in(self, unit: Unit, ranges: &[u8], at: usize) -> Result<bool, NeedsInput> {
        let next = match (unit, self.bytes.get(at)) {
            (Unit::Byte, Some(&byte)) => Some(byte.into()),
            _ => self.character(at)?.map(u32::from),
        };
        Ok(next.is_some_and(|next| ranges_contain(ranges, next)))
    }

    /// The character at `at`, unless the input ends or is not UTF-8 there.
    fn character(self, at: usize) -> Result<Option<char>, NeedsInput> {
        let rest = &self.bytes[at..];
        let is_cut_short =
            || rest.len() < 4 && !str::from_utf8(rest).is_err_and(|e| e.error_len().is_some());
        match decode(rest) {
            None if self.ending.is_partial() && is_cut_short() => Err(NeedsInput),
            character => Ok(character),
        }
    }
}

/// The column and length of the character that `text` starts with, or of a byte that begins none.
#[inline(never)]
fn read_wide(table: &Table, text: &[u8]) -> (Column, usize) {
    match decode(text) {
        Some(character) => (table.wide_column(character.into()), character.len_utf8()),
        None => (table.byte_column(text[0]), 1),
    }
}

fn ascii_kind(byte: u8) -> Kind {
    match byte {
        b'\n' => Kind::LineFeed,
        b'\r' => Kind::CarriageReturn,
        b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z' => Kind::AsciiWord,
        _ => Kind::Other,
    }
}

fn wide_kind(table: &Table, character: Option<char>) -> Kind {
    match character {
        Some(character) if ranges_contain(table.parts().word, character.into()) => {
            Kind::UnicodeWord
        }
        _ => Kind::Other,
    }
}
