//! What happens when a stream's input runs out. Only this file enters or leaves that phase.
//!
//! A walk or a callback that needs bytes which have not arrived *starves* the engine. From then on
//! nothing it is asked to do counts, until the stream [concludes](Engine::conclude) its attempt at an
//! item, which undoes all of that attempt. However callbacks nest, peek or rewind, there is thus
//! one place to start again from.

#![cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "most of it serves streams"))]

use super::watch::Sight;
use super::{Engine, Event, Phase, States};
use crate::base::frame::Ending;
use crate::base::scan_state::ScanId;
use crate::walk::matcher::Progress;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// How the engine stood before a match was acted on.
pub struct Attempt {
    start: usize,
    states: States,
}

pub enum Conclusion {
    Stands,
    /// The callback was handed input of which the stream holds only part.
    SawPartialInput,
    /// The engine is as it was before, and needs more input.
    Undone,
}

/// How far the matcher had got with the token at an offset in the whole input. It is a fact about
/// the text, so it needs no undoing.
#[derive(Clone, Copy)]
pub struct Suspended {
    token: (u64, ScanId),
    progress: Progress,
}

/// Set through `&self`, and by clones too.
#[derive(Default)]
pub struct Exposure(AtomicBool);

impl Clone for Exposure {
    fn clone(&self) -> Self {
        Self(AtomicBool::new(self.0.load(Relaxed)))
    }
}

impl Engine {
    pub fn set_ending(&mut self, ending: Ending) {
        // A direct scanner's fuel is its leave to take the bytes in hand for all there are.
        if !self.frame().is_partial() {
            self.gear.stall();
        }
        self.shared_mut().frame.ending = ending;
    }

    #[inline]
    pub fn attempt(&self) -> Attempt {
        Attempt { start: self.start, states: self.states() }
    }

    #[inline]
    pub fn conclude(&mut self, attempt: &Attempt) -> Conclusion {
        let exposure = self.shared.as_ref().map(|shared| &shared.exposure.0);
        let was_exposed = exposure.is_some_and(|exposure| exposure.load(Relaxed));
        if was_exposed {
            self.shared_mut().exposure = Exposure::default();
        }
        if self.phase == Phase::Starved {
            self.set_states(&attempt.states);
            self.jump(attempt.start..attempt.start, Phase::Scanning);
            Conclusion::Undone
        } else if was_exposed {
            Conclusion::SawPartialInput
        } else {
            Conclusion::Stands
        }
    }

    /// Goes on after an item that cannot be made again, even if its callback wanted more input.
    pub fn refuse_to_wait(&mut self, item: Range<usize>, phase: Phase) {
        if self.phase == Phase::Starved {
            self.jump(item, phase);
        }
    }

    /// Asks a stream for more input, and tells whether there may be any.
    #[inline]
    pub fn starve(&mut self) -> bool {
        let is_partial = self.frame().is_partial();
        if is_partial {
            self.phase = Phase::Starved;
            self.gear.stall();
            self.interrupt();
        }
        is_partial
    }

    /// Called on handing out all that follows the token.
    #[inline]
    pub fn expose_rest(&self) {
        self.note(Sight::REST);
        if let Some(shared) = self.shared.as_ref().filter(|shared| shared.frame.is_partial()) {
            shared.exposure.0.store(true, Relaxed);
        }
    }

    /// Called on handing out all that comes before it.
    #[inline]
    pub fn expose_past(&self) {
        self.note(Sight::Place);
        if let Some(shared) = self.shared.as_ref().filter(|shared| shared.frame.offset > 0) {
            shared.exposure.0.store(true, Relaxed);
        }
    }

    /// Gives up on the token at the end, which the bytes in hand do not decide.
    pub(super) fn suspend(&mut self, progress: Option<Progress>) -> Event {
        let token = self.next_token();
        self.local_mut().suspended = progress.map(|progress| Suspended { token, progress });
        self.starve();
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
