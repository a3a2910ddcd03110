//! The kinds that a parser has tried in vain, here and at the places that it may rewind to.

use super::queue::{MAX_LOOK_AHEAD, Queue};
use crate::lexer::source::Span;
use core::cell::Cell;
use core::mem::take;
use core::ops::BitOr;

/// `S` is a set of kinds. A place is known by the span of the item before it.
#[derive(Clone)]
pub struct Tried<S> {
    pub here: S,
    /// Whether a checkpoint leads here.
    is_marked: Cell<bool>,
    /// The marked places where anything was tried, in their order. Without `alloc`, only the last few.
    elsewhere: Queue<(Span, S)>,
}

impl<S: Copy + Default + PartialEq + BitOr<Output = S>> Tried<S> {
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
        if !self.is_marked.take() || tried == S::default() {
            return;
        }
        // Later places were on a way that the parser has given up.
        while self.elsewhere.back().is_some_and(|(later, _)| order(later) > order(&place)) {
            self.elsewhere.pop_back();
        }
        match self.elsewhere.back_mut() {
            Some((last, earlier)) if *last == place => *earlier = *earlier | tried,
            _ => {
                if self.elsewhere.len() == MAX_LOOK_AHEAD - 1 {
                    self.elsewhere.pop_front();
                }
                self.elsewhere.push_back((place, tried));
            }
        }
    }

    pub fn rewind(&mut self, from: Span, to: Span) {
        *self.is_marked.get_mut() |= from == to;
        self.leave(from);
        // Parsers mostly go back to one of the last few places.
        let newest_first = (0..self.elsewhere.len()).rev().filter_map(|at| self.elsewhere.get(at));
        let mut candidates = newest_first.take_while(|(place, _)| order(place) >= order(&to));
        self.here =
            candidates.find(|(place, _)| *place == to).map_or(S::default(), |(_, tried)| *tried);
        self.mark_place();
    }
}

fn order(place: &Span) -> (usize, usize) {
    (place.end, place.start)
}
