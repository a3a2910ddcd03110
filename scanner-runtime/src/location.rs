//! Lines and columns, counted only when asked for.

use crate::input::{BYTE_ORDER_MARK, Input};
use core::cell::Cell;
use core::fmt;
use core::ops::Range;

/// A place in the source, counted from 1. It displays as `line:column`.
///
/// A line ends at `\n`, `\r\n` or `\r`. A leading byte-order mark takes no column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The line.
    pub line: usize,
    /// The column, in characters. In bytes, each but a UTF-8 continuation byte counts as one.
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// Remembers the last answer, so that each question costs only the distance from it.
#[derive(Clone)]
pub(crate) struct Lines {
    /// The column of the first byte in hand.
    first_column: usize,
    last: Cell<(usize, Location)>,
}

impl Lines {
    #[inline]
    pub const fn starting_at(location: Location) -> Self {
        Self { first_column: location.column, last: Cell::new((0, location)) }
    }

    pub fn locate(&self, input: Input, offset: usize) -> Location {
        let (from, Location { line, column }) = self.last.get();
        let between = from.min(offset)..from.max(offset);
        let breaks = count_breaks(input.bytes, between.clone());
        let line =
            if from <= offset { line.wrapping_add(breaks) } else { line.wrapping_sub(breaks) };
        let column = match breaks {
            0 if from <= offset => column.wrapping_add(count_characters(input, between)),
            0 => column.wrapping_sub(count_characters(input, between)),
            _ => match (0..offset).rfind(|&at| breaks_line(input.bytes, at)) {
                Some(end) => 1 + count_characters(input, end + 1..offset),
                None => self.first_column.wrapping_add(count_characters(input, 0..offset)),
            },
        };
        let location = Location { line, column };
        self.last.set((offset, location));
        location
    }
}

fn breaks_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}

/// Sums that fit a byte, over this many, are what the compiler turns into vector code.
const RUN: usize = 192;

fn count_breaks(bytes: &[u8], range: Range<usize>) -> usize {
    let Some(last) = range.clone().last() else { return 0 };
    let runs = bytes[range.start..last].chunks(RUN).zip(bytes[range.start + 1..].chunks(RUN));
    let count = |(run, following): (&[u8], &[u8])| {
        let breaks = |(&byte, &next)| u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'));
        usize::from(run.iter().zip(following).map(breaks).sum::<u8>())
    };
    runs.map(count).sum::<usize>() + usize::from(breaks_line(bytes, last))
}

fn count_characters(input: Input, range: Range<usize>) -> usize {
    let first = if input.starts_with_mark() { BYTE_ORDER_MARK.len() } else { 0 };
    let runs = input.bytes[range.start.max(first)..range.end.max(first)].chunks(RUN);
    let count = |run: &[u8]| run.iter().map(|&byte| u8::from(byte as i8 >= -0x40)).sum::<u8>();
    runs.map(|run| usize::from(count(run))).sum()
}
