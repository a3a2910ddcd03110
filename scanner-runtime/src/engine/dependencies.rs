//! What a scan's items depend on besides their own text. `Tokens` asks so that it knows what an edit
//! can change, and a stream so that it knows whether an item is certain.
//!
//! The quick walks record nothing, since they never look more than [`LOOK_AHEAD`] past a match. So
//! only the matcher, a move backwards and what callbacks ask for are recorded.

#![cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "those who ask need `alloc`"))]

#[cfg(feature = "alloc")]
use crate::base::relaxed::Relaxed;

/// Past a match, or past what has been recorded: a short way back, and the characters around that.
pub const LOOK_AHEAD: usize = 64;
/// Before a match: one character, or a byte-order mark.
pub const LOOK_BEHIND: usize = 4;

#[derive(Clone, Copy)]
pub enum Dependency {
    /// The text up to an offset.
    Text(usize),
    /// The same, by a search that failed. Later ones may stop early on the strength of it.
    Failure(usize),
    /// The text up to the end of a search, which may have stopped at an earlier one's failure.
    Search(usize),
    /// Where the token lies, or text before it.
    Place,
    /// The same, but only as the span of a new error.
    ErrorSpan,
    /// Input that a stream does not hold.
    MissingInput,
}

impl Dependency {
    pub const REST: Self = Self::Text(usize::MAX);
}

/// Written through `&self`, and by clones too.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub struct Dependencies {
    text: Relaxed,
    failure: Relaxed,
    place: Relaxed,
    error_span: Relaxed,
    missing_input: Relaxed,
}

#[cfg(feature = "alloc")]
impl Dependencies {
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn record(&self, dependency: Dependency) {
        let raise = |reach: &Relaxed, to: usize| reach.set(to.max(reach.get()));
        match dependency {
            Dependency::Text(end) => raise(&self.text, end),
            Dependency::Failure(end) => raise(&self.failure, end),
            Dependency::Search(end) => raise(&self.text, end.max(self.failure.get())),
            Dependency::Place => self.place.set(1),
            Dependency::ErrorSpan => self.error_span.set(1),
            Dependency::MissingInput => self.missing_input.set(1),
        }
    }

    /// How far the text has been seen since the last call.
    pub fn take_reach(&self) -> usize {
        take(&self.text)
    }

    pub fn take_place(&self) -> bool {
        take(&self.place) != 0
    }

    #[inline]
    pub fn has_error_span(&self) -> bool {
        self.error_span.get() != 0
    }

    #[inline]
    pub fn take_error_span(&self) -> bool {
        take(&self.error_span) != 0
    }

    #[inline]
    pub fn take_missing_input(&self) -> bool {
        take(&self.missing_input) != 0
    }
}

#[cfg(feature = "alloc")]
#[inline]
fn take(number: &Relaxed) -> usize {
    let value = number.get();
    number.set(0);
    value
}

#[cfg(not(feature = "alloc"))]
#[derive(Clone, Copy)]
pub enum Dependencies {}

#[cfg(not(feature = "alloc"))]
impl Dependencies {
    pub fn record(&self, _: Dependency) {}
}
