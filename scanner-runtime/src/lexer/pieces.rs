//! Scanning a text one piece at a time, as an editor does line by line.

use super::scanner::{Lexer, Scanner};
use crate::base::frame::Frame;
use crate::base::location::Location;
use crate::base::scan_state::{ScanId, ScanState};
use crate::base::stack::{Below, States, Top};
use core::borrow::Borrow;

/// A scan state and the stack of those pushed, from [`Lexer::states`]. `S` is the state enum.
///
/// It holds no position, and is cheap to clone, compare and hash at any depth. The default is the
/// initial state with nothing pushed.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(states(Inside))]
/// enum Token {
///     #[token("(", push = Inside)]
///     Open,
///     #[token(")", state(Inside), pop)]
///     Close,
/// }
///
/// let mut line = Token::lexer("(");
/// line.next();
/// let mut next_line = Token::lexer(")").resume(line.states());
/// assert_eq!(next_line.next(), Some(Ok(Token::Close)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ScanStates<S = ()> {
    state: S,
    states: States,
}

impl<S: Copy> ScanStates<S> {
    /// The current scan state.
    pub fn state(&self) -> S {
        self.state
    }
}

impl<S: ScanState> Default for ScanStates<S> {
    fn default() -> Self {
        let states = States { scan: ScanId(0), top: Top::EMPTY, below: Below::default() };
        Self { state: S::from_id(states.scan), states }
    }
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// The scan state with its stack. At the end of a line, it is what the next must
    /// [`resume`](Self::resume) in.
    #[inline]
    pub fn states(&self) -> ScanStates<T::State> {
        ScanStates { state: self.state(), states: self.engine.states() }
    }

    /// Starts in `states`, and takes the source for a piece of a longer text. So its end gives no
    /// [`UnclosedState`](crate::ErrorKind::UnclosedState), `reject_eof` error or `#[eof]` token.
    #[must_use]
    pub fn resume(mut self, states: impl Borrow<ScanStates<T::State>>) -> Self {
        self.engine.set_states(&states.borrow().states);
        self.engine.set_frame(Frame { is_piece: true, ..self.engine.chosen_frame() });
        self
    }

    /// Has [`location`](Self::location) count as if the source started at `location`. Spans still
    /// count from 0.
    #[must_use]
    pub fn starting_at(mut self, location: Location) -> Self {
        self.engine.set_first_location(location);
        self
    }
}
