//! Scanning the sections of a text side by side.
//!
//! Each section is scanned on the guess that a token starts there, in the initial state and with
//! the default extras. Then one
//! true scan goes from the end of each section until it stands where a page of the next starts, in the
//! same states and extras, and takes that section's pages from there on. If it never does, it has scanned the
//! section itself, so wrong guesses add no more than one scan of the text.

use super::page::{LexerState, Page};
use super::pages::Pages;
use super::storable::Storable;
use super::writer::{PageSize, PageWriter};
use crate::Span;
use crate::lexer::dialects::DialectId;
use crate::lexer::source::Sealed;
use alloc::vec::Vec;
use core::iter;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

/// On half of this, waking the threads can cost more than they save.
const SHORTEST_TEXT: usize = 2 << 20;
const SHORTEST_SECTION: usize = 64 << 10;
/// Nor is a section less than this part of a thread's share. Each may search to the text's end, so
/// their number must be bounded.
const SHARE_PER_SECTION: usize = 64;
/// How far to look for the start of a line, which is a better guess than any other place.
const LONGEST_LINE: usize = 4096;
/// The scan before a section ends a token into it. A first page this short is met soon after that.
const FIRST_PAGE: usize = 256;

struct Guess<T: Storable> {
    start: usize,
    pages: Vec<Page<T>>,
    /// Where the last page ends, and how the scan stood there.
    exit: (usize, LexerState<T::Extras>),
}

/// Where the second and later sections start. There are none if one thread would be as quick.
pub fn cuts<S: Sealed + ?Sized>(text: &S) -> Vec<usize> {
    let length = text.raw_bytes().len();
    // Asking for the number of threads would start them.
    if length < SHORTEST_TEXT || rayon::current_num_threads() == 1 {
        return Vec::new();
    }
    // The sections shrink, so that the threads finish together.
    let threads = rayon::current_num_threads();
    let shortest = SHORTEST_SECTION.max(length / threads / SHARE_PER_SECTION);
    let next = |&at: &usize| {
        let end = at + shortest.max((length - at) / threads / 2);
        (end + shortest / 2 <= length).then(|| likely_start(text, end))
    };
    iter::successors(next(&0), next).collect()
}

pub fn scan<T>(text: &T::Text, dialect: DialectId, cuts: &[usize], size: PageSize) -> Pages<T>
where
    T: Storable<Text: Sync, Failure: Send, Extras: Default + Send> + Send,
{
    let bounds = [&[0], cuts, &[text.raw_bytes().len()]].concat();
    let mut guesses = Vec::from_iter(bounds.windows(2).map(|_| None));
    let sections = Mutex::new(bounds.windows(2).zip(&mut guesses));
    let next_section = || sections.lock().ok()?.next();
    let work = || {
        while let Some((section, slot)) = next_section() {
            *slot = guess(text, dialect, section[0]..section[1], size);
        }
    };
    // This thread works too, so that little is lost if the others are slow to wake.
    rayon::in_place_scope(|scope| {
        (1..rayon::current_num_threads().min(cuts.len() + 1)).for_each(|_| scope.spawn(|_| work()));
        work();
    });

    let (mut writer, mut all) = (
        PageWriter::new(text, T::Extras::default(), size).in_dialect(dialect),
        Pages::from_iter([]),
    );
    for Guess { mut start, pages, exit } in guesses.into_iter().flatten() {
        let first_true = pages.iter().position(|page| {
            start += page.length;
            writer.arrives_at(start - page.length, &page.first_state)
        });
        if let Some(first_true) = first_true {
            all.extend(writer.take_pages());
            all.extend(pages.into_iter().skip(first_true));
            writer.resume(exit.0, &exit.1);
        }
    }
    writer.advance_to(usize::MAX);
    all.extend(writer.take_pages());
    all
}

/// `None` if a callback panics, perhaps at text that it would never truly be given.
fn guess<T: Storable<Extras: Default>>(
    text: &T::Text,
    dialect: DialectId,
    Span { start, end }: Span,
    size: PageSize,
) -> Option<Guess<T>> {
    let scan = || {
        let mut writer = PageWriter::new(text, T::Extras::default(), size).in_dialect(dialect);
        let (_, initial) = writer.page_start();
        writer.resume(start, &initial);
        writer.advance_to(end.min(start + FIRST_PAGE));
        writer.finish_page_unless_blank();
        writer.advance_to(end);
        Guess { start, pages: writer.take_pages(), exit: writer.page_start() }
    };
    catch_unwind(AssertUnwindSafe(scan)).ok()
}

fn likely_start<S: Sealed + ?Sized>(text: &S, near: usize) -> usize {
    let mut line = text.raw_bytes()[near..].iter().take(LONGEST_LINE);
    match line.position(|&byte| byte == b'\n') {
        Some(length) => near + length + 1,
        None => (0..=near).rfind(|&at| text.is_boundary(at)).unwrap_or(0),
    }
}
