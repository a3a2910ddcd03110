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
        self.count_to(input, offset)
    }

    /// The same with the widest vector instructions there are, for a whole buffer at a time.
    #[cfg(feature = "alloc")]
    pub fn locate_far(&self, input: Input, offset: usize) -> Location {
        use crate::driver::vector;
        vector::with_best_instructions(
            #[inline(always)]
            || self.count_to(input, offset),
        )
    }

    #[inline(always)]
    fn count_to(&self, input: Input, offset: usize) -> Location {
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

/// A sum over this many bytes fits a byte, which lets the compiler use vector instructions.
const RUN: usize = 128;

#[inline(always)]
fn count_breaks(bytes: &[u8], range: Range<usize>) -> usize {
    let (mut at, mut count) = (range.start, 0);
    while let Some(run) = bytes[at..range.end].first_chunk::<{ RUN + 1 }>() {
        let mut sum = 0_u8;
        for index in 0..RUN {
            let (byte, next) = (run[index], run[index + 1]);
            sum += u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'));
        }
        (at, count) = (at + RUN, count + usize::from(sum));
    }
    count + (at..range.end).filter(|&at| breaks_line(bytes, at)).count()
}

#[inline(always)]
fn count_characters(input: Input, range: Range<usize>) -> usize {
    let first = if input.starts_with_mark() { BYTE_ORDER_MARK.len() } else { 0 };
    let (runs, rest) = input.bytes[range.start.max(first)..range.end.max(first)].as_chunks::<RUN>();
    let starts_character = |byte: u8| byte as i8 >= -0x40;
    let mut count = rest.iter().filter(|&&byte| starts_character(byte)).count();
    for run in runs {
        let mut sum = 0_u8;
        for &byte in run {
            sum += u8::from(starts_character(byte));
        }
        count += usize::from(sum);
    }
    count
}
