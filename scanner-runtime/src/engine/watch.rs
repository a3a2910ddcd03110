//! What a scan's items depend on besides their own text, for a caller that means to reuse them.
//!
//! The quick walks report nothing, since they never look more than [`LOOK_AHEAD`] past a match. So
//! only the matcher, a move backwards and what callbacks ask for are noted.

#![cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only `Tokens` watches"))]

use super::{Engine, Phase, States};
use crate::base::error::Fault;
#[cfg(feature = "alloc")]
use crate::base::pointers::Counted;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Past a match, or past what has been noted: a short way back, and the characters around that.
pub const LOOK_AHEAD: usize = 64;
/// Before a match: one character, or a byte-order mark.
pub const LOOK_BEHIND: usize = 4;

#[derive(Clone, Copy)]
pub enum Sight {
    /// The text up to an offset.
    Text(usize),
    /// The same, by a search that failed. Later ones may stop early on the strength of it.
    Failure(usize),
    /// Where the token lies, or text before it.
    Place,
    /// The same, but only as the span of a new error.
    ErrorSpan,
}

impl Sight {
    pub const REST: Self = Self::Text(usize::MAX);
}

/// Written through `&self`, and by clones too.
#[derive(Default)]
pub struct Watch {
    text: AtomicUsize,
    failure: AtomicUsize,
    place: AtomicBool,
    error_span: AtomicBool,
}

/// With an offset, all that decides the items from there on.
#[derive(Clone, PartialEq, Eq)]
pub struct Bookmark {
    states: States,
    phase: Phase,
    fault: Option<Fault>,
}

impl Watch {
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn note(&self, sight: Sight) {
        let raise = |mark: &AtomicUsize, to: usize| mark.store(to.max(mark.load(Relaxed)), Relaxed);
        match sight {
            Sight::Text(end) => raise(&self.text, end),
            Sight::Failure(end) => raise(&self.failure, end),
            Sight::Place => self.place.store(true, Relaxed),
            Sight::ErrorSpan => self.error_span.store(true, Relaxed),
        }
    }

    /// How far the text has been seen since the last call.
    pub fn take_reach(&self) -> usize {
        let reach = self.text.load(Relaxed);
        self.text.store(0, Relaxed);
        reach
    }

    pub fn take_place(&self) -> bool {
        take(&self.place)
    }

    #[inline]
    pub fn take_error_span(&self) -> bool {
        take(&self.error_span)
    }
}

/// Not every target can swap.
#[inline]
fn take(flag: &AtomicBool) -> bool {
    let was_set = flag.load(Relaxed);
    flag.store(false, Relaxed);
    was_set
}

impl Engine {
    #[cfg(feature = "alloc")]
    pub fn set_watch(&mut self, watch: Counted<Watch>) {
        self.shared_mut().watch = Some(watch);
    }

    #[inline(always)]
    pub fn watch(&self) -> Option<&Watch> {
        #[cfg(feature = "alloc")]
        return self.shared.as_ref()?.watch.as_deref();
        #[cfg(not(feature = "alloc"))]
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&self, sight: Sight) {
        if let Some(watch) = self.watch() {
            watch.note(sight);
        }
    }

    /// Notes a run of the matcher whose verdict goes up to `end`.
    #[inline]
    pub(super) fn note_search(&self, end: usize) {
        if let Some(watch) = self.watch() {
            watch.note(Sight::Text(end.max(watch.failure.load(Relaxed))));
        }
    }

    #[inline]
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { states: self.states(), phase: self.phase, fault: self.fault }
    }

    pub fn resume(&mut self, at: usize, bookmark: &Bookmark) {
        self.set_states(&bookmark.states);
        self.jump(at..at, bookmark.phase);
        self.fault = bookmark.fault;
        self.gear.stall();
    }
}
