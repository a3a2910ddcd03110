//! Stopping a scan and taking it up again, as streams and `Tokens` do.
//!
//! A walk or a callback that needs bytes which have not arrived [requests](Engine::request_input)
//! them. The stream then drops whatever the action gives, and puts the engine back to the
//! [`ResumePoint`] before the item. However callbacks nest, peek or rewind, there is thus one
//! place to start again from.

#![cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "most of it serves streams"))]

use super::dependencies::{Dependencies, Dependency};
use super::event::Event;
use super::memory::Suspended;
use super::position::{Engine, Phase};
use crate::base::error::Fault;
use crate::base::frame::Frame;
use crate::base::pointers::Counted;
use crate::base::scan_state::ScanId;
use crate::base::stack::States;
use crate::walk::matcher::Progress;

/// With an offset, all that decides the items from there on.
#[derive(Clone, PartialEq, Eq)]
pub struct ResumePoint {
    pub(crate) states: States,
    pub(crate) phase: Phase,
    pub(crate) fault: Option<Fault>,
}

impl Engine {
    #[inline]
    pub(crate) fn resume_point(&self) -> ResumePoint {
        ResumePoint { states: self.states(), phase: self.phase, fault: self.fault }
    }

    pub(crate) fn resume(&mut self, at: usize, point: &ResumePoint) {
        self.set_states(&point.states);
        self.jump(at..at, point.phase);
        self.fault = point.fault;
        self.require_attention();
    }

    pub(crate) fn set_dependencies(&mut self, dependencies: Counted<Dependencies>) {
        self.shared_mut().dependencies = Some(dependencies);
    }

    /// Tells the engine where the bytes in hand lie, and what follows them.
    pub(crate) fn set_frame(&mut self, frame: Frame) {
        self.shared_mut().frame = frame;
        self.require_attention();
    }

    /// Follows a stream's buffer as it drops its first `count` bytes, and perhaps some unscanned
    /// ones. All that was known by offset is forgotten.
    #[cfg(feature = "alloc")]
    pub(crate) fn follow_text(&mut self, count: usize) {
        if let Some(local) = self.local.get_mut() {
            local.lines.take();
            local.blocks.follow_text();
        }
        let shared = self.shared_mut();
        (shared.known_location, shared.failures) = Default::default();
        (self.start, self.end) = (self.start - count, self.end - count);
        self.require_attention();
    }

    /// Forgets how far the matcher and any search have got with the next token.
    pub(crate) fn drop_progress(&mut self) {
        #[cfg(feature = "alloc")]
        self.local_mut().searches.clear();
        self.local_mut().suspended = None;
    }

    /// Asks a stream for more input, and tells whether there may be any.
    #[inline]
    pub(crate) fn request_input(&mut self) -> bool {
        let is_partial = self.frame().is_partial();
        if is_partial {
            self.phase = Phase::NeedsInput;
            self.require_attention();
        }
        is_partial
    }

    /// Goes on after a request that left nothing to undo.
    #[inline]
    pub(crate) fn withdraw_request(&mut self) {
        if self.phase == Phase::NeedsInput {
            self.phase = Phase::Scanning;
        }
    }

    /// Called on handing out all that follows the token.
    #[inline(always)]
    pub(crate) fn depend_on_rest(&self) {
        #[cold]
        fn record(engine: &Engine) {
            engine.record_dependency(Dependency::REST);
            if engine.frame().is_partial() {
                engine.record_dependency(Dependency::MissingInput);
            }
        }
        if self.shared.is_some() {
            record(self);
        }
    }

    /// Called on handing out all that comes before the token.
    #[inline]
    pub(crate) fn depend_on_past(&self) {
        if self.shared.is_some() && self.depend_on_offset() > 0 {
            self.record_dependency(Dependency::MissingInput);
        }
    }

    /// How much input came before the bytes in hand, for a caller that hands out a place.
    #[cold]
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    pub(crate) fn depend_on_offset(&self) -> u64 {
        self.record_dependency(Dependency::Place);
        self.frame().offset
    }

    /// Gives up on the token at the end, which the bytes in hand do not decide.
    pub(super) fn suspend(&mut self, progress: Option<Progress>) -> Event {
        let token = self.next_token();
        self.local_mut().suspended = progress.map(|progress| Suspended { token, progress });
        self.request_input();
        Event::NOTHING
    }

    /// How far the matcher has already got with the token at the end.
    pub(super) fn progress(&self) -> Option<Progress> {
        let suspended = self.local.get().filter(|_| cfg!(feature = "alloc"))?.suspended.as_ref()?;
        (suspended.token == self.next_token()).then_some(suspended.progress)
    }

    fn next_token(&self) -> (u64, ScanId) {
        (self.in_whole(self.range()).end, self.scan)
    }
}
