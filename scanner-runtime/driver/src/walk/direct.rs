//! What the code of a direct scanner reads from.
//!
//! That code takes its bytes for the whole input. It never looks further than [`REACH`] past
//! where it stops, so in a partial input its answer stands if that much is left.

use super::input::Ending;
use super::runs::skip_ranges;
use super::token;
use crate::character::decode;
use crate::hint::unlikely;
use crate::matched::Match;
use crate::table::Shortcuts;
use crate::vector::{ByteRange, IS_ACCELERATED, VECTOR_LEN};

/// The longest way back, and a character.
pub const REACH: usize = 8;
/// Testing a vector against more ranges is no quicker than looking each byte up.
const MOST_RANGES: usize = 8;
/// A byte is tested against so many by arithmetic, which takes no table in the binary.
const FEW_RANGES: usize = 2;

/// The bytes on which a DFA state stays put, ready for each way of testing them.
#[derive(Debug)]
pub struct Run {
    range_count: usize,
    /// The first and the last range, each as its first byte and how many more it has.
    outer: [(u8, u8); FEW_RANGES],
    vectors: [[[u8; VECTOR_LEN]; 2]; MOST_RANGES],
    members: [bool; 256],
}

impl Run {
    /// `class` has bytes and ranges such as `0-9`, in ascending order. The compiler interprets this,
    /// where each step is slow and each call slower.
    pub const fn of(mut class: &[u8]) -> Self {
        // A run that goes past ASCII has fewer bytes outside it than in it, so those are marked.
        let is_broad = matches!(class, [.., 0xFF]);
        let mut run = Self {
            range_count: 0,
            outer: [(0, 0); FEW_RANGES],
            vectors: [[[0; VECTOR_LEN]; 2]; MOST_RANGES],
            members: [is_broad; 256],
        };
        let mut passed = 0;
        while let &[first, b'-', last, ref rest @ ..] | &[first @ last, ref rest @ ..] = class {
            let (index, more) = (run.range_count, last - first);
            run.outer = [if index == 0 { (first, more) } else { run.outer[0] }, (first, more)];
            if index < MOST_RANGES {
                // The bias takes the last byte to 127, the highest when signed.
                let (bias, bound) = (127 - last as i16, 126 - more as i16);
                run.vectors[index] = [[bias as u8; VECTOR_LEN], [bound as u8; VECTOR_LEN]];
            }
            let (from, to) = (first as usize, last as usize + 1);
            let (mut byte, end) = if is_broad { (passed, from) } else { (from, to) };
            while byte < end {
                run.members[byte] = !is_broad;
                byte += 1;
            }
            (class, passed, run.range_count) = (rest, to, index + 1);
        }
        run
    }

    /// A bound cannot take in all 256 bytes.
    #[inline(always)]
    fn vectors(&self) -> Option<&[ByteRange]> {
        let vectors = self.vectors.get(..self.range_count).filter(|_| self.outer[0].1 < 0xFF)?;
        Some(vectors.as_flattened().as_flattened().as_chunks().0)
    }

    #[inline(always)]
    fn contains(&self, byte: u8) -> bool {
        if self.range_count > FEW_RANGES {
            return self.members[byte as usize];
        }
        let [(first, more), (other_first, other_more)] = self.outer;
        (byte.wrapping_sub(first) <= more) | (byte.wrapping_sub(other_first) <= other_more)
    }
}

/// A place in the input, and the start of the token that it is in. In a debug build its methods are
/// compiled with this crate, since they would be much of the time for each grammar.
#[derive(Debug)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    pub(crate) start: usize,
    /// Past the end after a `take` that found nothing.
    pub(crate) at: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, start: at, at }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(&mut self) {
        self.start = self.at;
    }

    /// Moves on by one even at the end, so that `give_back` is the same there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self) -> Option<u8> {
        let at = self.at;
        self.at = at + 1;
        if at < self.bytes.len() { Some(self.bytes[at]) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn give_back(&mut self, count: usize) {
        self.at -= count;
    }

    /// Takes as much of `text` as comes next, and tells whether that was all of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_all(&mut self, text: &[u8]) -> bool {
        let rest = self.bytes.get(self.at..).unwrap_or_default();
        if rest.starts_with(text) {
            self.at += text.len();
            return true;
        }
        unlikely();
        self.at += rest.iter().zip(text).take_while(|(one, other)| one == other).count();
        false
    }

    /// The character whose first byte was just taken.
    #[inline]
    pub fn character(&self) -> char {
        self.bytes.get(self.at - 1..).and_then(decode).unwrap_or_default()
    }

    /// Takes the rest of that character.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish_character(&mut self) {
        while let Some(0x80..0xC0) = self.bytes.get(self.at) {
            self.at += 1;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, run: &Run) {
        if IS_ACCELERATED && let Some(vectors) = run.vectors() {
            // Many runs are empty, and a vector's answer is slow to come.
            if !self.is_at(run) {
                return;
            }
            self.at = skip_ranges(vectors, |byte| run.contains(byte), self.bytes, self.at + 1);
            return;
        }
        while self.is_at(run) {
            self.at += 1;
        }
    }

    /// The same before a token, where most runs are one byte or none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_gap(&mut self, run: &Run) {
        if IS_ACCELERATED {
            if !self.is_at(run) {
                return;
            }
            self.at += 1;
        }
        self.skip(run);
    }

    #[inline(always)]
    fn is_at(&self, run: &Run) -> bool {
        self.at < self.bytes.len() && run.contains(self.bytes[self.at])
    }

    /// Finishes the token whose first byte was just taken, and opens that word of the shortcuts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keyword_or_word(&mut self, shortcuts: &Shortcuts, index: usize) -> Match {
        let taken = token::word(shortcuts, index, self.bytes, self.start..self.at, Ending::Final);
        let found;
        (found, self.at) = taken.unwrap_or((Match::DECLINED, self.at));
        found
    }
}
