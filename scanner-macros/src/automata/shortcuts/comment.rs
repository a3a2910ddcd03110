//! Finds a table's line comment: skipped text that has an opener and then goes on over a set of bytes.

use super::{Finder, ranges};

/// A line comment stops at a line feed, and perhaps at one or two other bytes.
const MOST_RANGES: usize = 3;

pub struct Comment {
    pub opener: Vec<u8>,
    pub ranges: Vec<u8>,
}

/// The first whose opener has one byte or two, and begins with a byte that `is_free`.
pub fn find(finder: &Finder, is_free: impl Fn(u8) -> bool) -> Option<Comment> {
    let class = |byte: u8| finder.classes[usize::from(byte)];
    (b'!'..=b'~').filter(|&byte| is_free(byte)).find_map(|byte| {
        let first = finder.first(class(byte))?;
        let longer = (b'!'..=b'~')
            .filter_map(|second| Some((vec![byte, second], finder.step(first, class(second))?)));
        let mut openers = [(vec![byte], first)].into_iter().chain(longer);
        openers.find_map(|(opener, state)| Some(Comment { opener, ranges: run(finder, state)? }))
    })
}

/// The bytes that go on from `state`, if it and all that they lead to skip the text and act alike.
fn run(finder: &Finder, state: usize) -> Option<Vec<u8>> {
    let inside =
        finder.step(state, finder.classes[usize::from(b' ')]).filter(|_| finder.skips(state))?;
    let goes_on = |class| finder.step(state, class).is_some();
    let is_alike = |class| {
        let next = finder.step(state, class);
        next == finder.step(inside, class) && next.is_none_or(|next| next == inside)
    };
    let is_run = finder.skips(inside)
        && (0..finder.class_count()).all(is_alike)
        && finder.high_classes.iter().all(|class| goes_on(class.0));
    let is_member =
        |byte| finder.classes.get(usize::from(byte)).is_none_or(|&class| goes_on(class));
    let ranges = is_run.then(|| ranges::best(is_member, usize::MAX))?;
    (ranges.len() <= MOST_RANGES).then(|| ranges::encode(&ranges, ranges.len()))
}
