//! Counting lines and columns from a place where they are known.

use super::location::Location;
use crate::vector::{self, Baseline, CHUNK, InstructionSet, Job, Permutes, Vector};
use core::ops::Range;

/// A place among the bytes in hand whose location is known, to count from.
#[derive(Clone, Copy)]
pub(crate) struct KnownLocation {
    pub offset: usize,
    pub location: Location,
}

impl KnownLocation {
    /// The bytes before `text_start` take no column, and the first after them is at `first`.
    pub fn moved_to(self, offset: usize, bytes: &[u8], text_start: usize, first: Location) -> Self {
        let Self { offset: from, location: known } = self;
        let distance = Distance::of(bytes, text_start, from.min(offset)..from.max(offset));
        let location = match distance {
            _ if from <= offset => distance.after(known),
            Distance { breaks: 0, characters } => {
                Location { column: known.column.wrapping_sub(characters), ..known }
            }
            Distance { breaks, .. } => {
                let line_start = (0..offset).rfind(|&at| breaks_line(bytes, at));
                let Location { column, .. } =
                    Distance::of(bytes, text_start, line_start.unwrap_or(0)..offset).after(first);
                Location { line: known.line.wrapping_sub(breaks), column }
            }
        };
        Self { offset, location }
    }
}

/// The lines and columns that some text spans.
#[derive(Clone, Copy)]
struct Distance {
    breaks: usize,
    /// Those after the last break.
    characters: usize,
}

impl Distance {
    fn of(bytes: &[u8], first: usize, range: Range<usize>) -> Self {
        /// A stream measures a whole buffer at a time, which is worth the widest instructions.
        const FAR: usize = 1024;
        crate::steps::add(range.len() / CHUNK);
        let measure = Measure { bytes, range: range.start.max(first)..range.end.max(first) };
        if range.len() < FAR {
            measure.run(Baseline)
        } else {
            vector::run(InstructionSet::DEFAULT, measure)
        }
    }

    fn after(self, Location { line, column }: Location) -> Location {
        let column = if self.breaks > 0 { 1 } else { column };
        Location {
            line: line.wrapping_add(self.breaks),
            column: column.wrapping_add(self.characters),
        }
    }
}

struct Measure<'a> {
    bytes: &'a [u8],
    range: Range<usize>,
}

impl Job for Measure<'_> {
    type Output = Distance;

    #[inline(always)]
    fn run(self, vector: impl Vector) -> Distance {
        let Self { bytes, range: Range { start: mut at, end } } = self;
        let chunks = bytes[at..end].as_chunks::<CHUNK>().0;
        // The last chunk with a break, or the first, and the breaks in it.
        let (mut breaks, mut last) = (0, (0, 0_u64));
        for (index, chunk) in chunks.iter().enumerate() {
            at += CHUNK;
            let feeds = vector.equal(chunk, b'\n');
            let before_feeds = feeds >> 1 | u64::from(bytes.get(at) == Some(&b'\n')) << 63;
            let ends = feeds | vector.equal(chunk, b'\r') & !before_feeds;
            breaks += ends.count_ones() as usize;
            last = core::hint::select_unpredictable(ends != 0, (index, ends), last);
        }
        let (mut characters, mut counted) = (0, !u64::MAX.unbounded_shr(last.1.leading_zeros()));
        for chunk in &chunks[last.0..] {
            let starts = !vector.at_least(chunk, 0x80) | vector.at_least(chunk, 0xC0);
            characters += (starts & counted).count_ones() as usize;
            counted = u64::MAX;
        }
        for at in at..end {
            characters += usize::from(!matches!(bytes[at], 0x80..=0xBF));
            if breaks_line(bytes, at) {
                (breaks, characters) = (breaks + 1, 0);
            }
        }
        Distance { breaks, characters }
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(self, vector: P) -> Distance {
        self.run(vector)
    }
}

fn breaks_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}
