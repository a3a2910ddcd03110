//! What a scan's items depend on besides their own text. `Tokens` asks so that it knows what an edit
//! can change, and a stream so that it knows whether an item is certain.
//!
//! The quick walks record nothing, since they look only a little past a match. So only the matcher,
//! a move backwards and what callbacks ask for are recorded.

#![cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "those who ask need `alloc`"))]

#[cfg(feature = "alloc")]
use super::relaxed::Relaxed;

#[derive(Clone, Copy)]
pub enum Dependency {
    /// The text up to an offset.
    Text(usize),
    /// Where the token lies, or text before it.
    Place,
    /// The same, but only as the span of a new error.
    ErrorSpan,
    /// Input that is not in hand.
    MissingInput,
}

impl Dependency {
    pub const REST: Self = Self::Text(usize::MAX);
}

/// Written through `&self`, and by clones too. A flag is set if it is not 0.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub struct Dependencies {
    pub text: Relaxed,
    pub place: Relaxed,
    pub error_span: Relaxed,
    pub missing_input: Relaxed,
}

#[cfg(not(feature = "alloc"))]
#[derive(Clone, Copy)]
pub enum Dependencies {}

impl Dependencies {
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn record(&self, _dependency: Dependency) {
        #[cfg(feature = "alloc")]
        match _dependency {
            Dependency::Text(end) => self.text.set(end.max(self.text.get())),
            Dependency::Place => self.place.set(1),
            Dependency::ErrorSpan => self.error_span.set(1),
            Dependency::MissingInput => self.missing_input.set(1),
        }
    }
}
