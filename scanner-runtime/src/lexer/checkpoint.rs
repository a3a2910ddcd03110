//! Going back to an earlier place.

use super::scan_state::ScanState;
use super::scanner::{Lexer, Scanner};
use super::source::Sealed;
use crate::engine::dependencies::Dependency;
use core::borrow::Borrow;
use scanner_driver::{Fault, Phase, Position};

/// A lexer's position and scan states, from [`Lexer::checkpoint`]. `S` is the state enum.
///
/// It does not borrow the source, so an editor can keep one for each line and resume from it in
/// text that has changed further on.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lexer = Token::lexer("one two");
/// let start = lexer.checkpoint();
/// lexer.nth(1);
/// lexer.rewind(start);
/// lexer.next();
/// assert_eq!(lexer.slice(), "one");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint<S = ()> {
    /// Its span counts from the start of the whole input.
    position: Position,
    state: S,
}

impl<S> Checkpoint<S> {
    /// The byte offset at which scanning resumes.
    pub fn offset(&self) -> usize {
        self.position.end
    }
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// The position and the scan states, but not the extras.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<T::State> {
        self.checkpoint_at(&self.engine.position)
    }

    #[inline]
    pub(crate) fn checkpoint_at(&self, position: &Position) -> Checkpoint<T::State> {
        let state = T::State::from_id(position.scan);
        Checkpoint { position: position.at(self.in_whole(position.span())), state }
    }

    /// Goes back, or forward, to a checkpoint. It may come from a lexer over another source that
    /// has the same text up to that point.
    pub fn rewind(&mut self, checkpoint: impl Borrow<Checkpoint<T::State>>) {
        let (kept, offset) = (&checkpoint.borrow().position, self.engine.offset() as usize);
        let mut position = kept.at(kept.start.wrapping_sub(offset)..kept.end.wrapping_sub(offset));
        self.engine.record(Dependency::Place);
        if self.needs_input() {
            return;
        }
        if !self.source.is_boundary(position.start) || !self.source.is_boundary(position.end) {
            // This is reported even if the scan has ended.
            self.engine.record(Dependency::REST);
            self.engine.position.phase = Phase::Scanning;
            return self.engine.fail(Fault::InvalidRewind);
        }
        if position.end < self.source.raw_bytes().len() {
            position.phase = Phase::Scanning;
        }
        self.running.forget_stalls_of_parser();
        self.engine.restore(position);
    }
}
