//! The kinds that a parser has tried in vain, here and at the places that it may rewind to.

use super::queue::{MAX_LOOK_AHEAD, Queue};
use crate::lexer::source::Span;
use core::cell::Cell;
use core::mem::take;

/// How many places are remembered. With no limit, memory and the time to clone would grow with the input.
const MOST_PLACES: usize = if cfg!(feature = "alloc") { 1024 } else { MAX_LOOK_AHEAD - 1 };

/// `S` is a set of kinds. A place is known by the span of the item before it.
#[derive(Clone)]
pub struct Tried<S> {
    pub here: S,
    /// Whether a checkpoint leads here.
    is_marked: Cell<bool>,
    /// The marked places that the parser has left, the latest last.
    elsewhere: Queue<(Span, S)>,
}

impl<S: Copy + Default> Tried<S> {
    #[inline]
    pub fn new() -> Self {
        Self { here: S::default(), is_marked: Cell::new(false), elsewhere: Queue::new() }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.here = S::default();
    }

    #[inline]
    pub fn mark_place(&self) {
        self.is_marked.set(true);
    }

    #[inline]
    pub fn is_marked(&self) -> bool {
        self.is_marked.get()
    }

    pub fn leave(&mut self, place: Span) {
        let tried = take(&mut self.here);
        if !self.is_marked.take() {
            return;
        }
        match self.elsewhere.back_mut() {
            Some((last, earlier)) if *last == place => *earlier = tried,
            _ => {
                if self.elsewhere.len() == MOST_PLACES {
                    self.elsewhere.pop_front();
                }
                self.elsewhere.push_back((place, tried));
            }
        }
    }

    pub fn rewind(&mut self, from: Span, to: Span) {
        *self.is_marked.get_mut() |= from == to;
        self.leave(from);
        let mut latest_first =
            (0..self.elsewhere.len()).rev().filter_map(|at| self.elsewhere.get(at));
        self.here =
            latest_first.find(|(place, _)| *place == to).map_or(S::default(), |(_, tried)| *tried);
        self.mark_place();
    }
}
