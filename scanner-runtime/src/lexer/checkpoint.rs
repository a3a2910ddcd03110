//! Going back to an earlier place.

use super::scanner::{Lexer, Scanner};
use crate::base::scan_state::ScanState;
use crate::base::source::{Sealed, Span};
use crate::base::stack::States;
use crate::engine::dependencies::Dependency;
use crate::engine::{Phase, Snapshot};
use core::borrow::Borrow;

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
    span: Span,
    state: S,
    states: States,
    phase: Phase,
}

impl<S> Checkpoint<S> {
    /// The byte offset at which scanning resumes.
    pub fn offset(&self) -> usize {
        self.span.end
    }
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// The position and the scan states, but not the extras.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<T::State> {
        let (states, phase) = (self.engine.states(), self.engine.phase());
        Checkpoint { span: self.span(), state: self.state(), states, phase }
    }

    /// The checkpoint that the lexer would have given when `snapshot` was taken.
    pub(crate) fn checkpoint_at(&self, snapshot: Snapshot) -> Checkpoint<T::State> {
        let Snapshot { range, states, phase, .. } = snapshot;
        Checkpoint {
            span: self.in_whole(range),
            state: T::State::from_id(states.scan),
            states,
            phase,
        }
    }

    /// Goes back, or forward, to a checkpoint. It may come from a lexer over another source that
    /// has the same text up to that point.
    pub fn rewind(&mut self, checkpoint: impl Borrow<Checkpoint<T::State>>) {
        let Checkpoint { span, states, phase, .. } = checkpoint.borrow();
        self.engine.record_dependency(Dependency::Place);
        let offset = self.engine.frame().offset as usize;
        let [start, end] = [span.start, span.end].map(|at| at.wrapping_sub(offset));
        if self.needs_input() {
            return;
        }
        if !self.source.is_boundary(start) || !self.source.is_boundary(end) {
            return self.engine.refuse_rewind();
        }
        let has_ended = end == self.source.raw_bytes().len() && *phase != Phase::NeedsInput;
        self.engine.set_states(states);
        self.engine.jump(start..end, if has_ended { *phase } else { Phase::Scanning });
    }
}
