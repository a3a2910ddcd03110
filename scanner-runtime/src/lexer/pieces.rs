//! Scanning a text one piece at a time, as an editor does line by line.

use super::dialects::DialectId;
use super::scan_state::ScanState;
use super::scanner::{Lexer, Scanner};
use crate::engine::{Frame, Location};
use core::borrow::Borrow;
use scanner_driver::table::ScanId;
use scanner_driver::walk::input::Ending;
use scanner_driver::{Phase, Position};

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
    /// At the start of a text, with nothing waiting.
    position: Position,
}

impl<S: Copy> ScanStates<S> {
    /// The current scan state.
    pub fn state(&self) -> S {
        self.state
    }
}

impl<S: ScanState> Default for ScanStates<S> {
    fn default() -> Self {
        Self { state: S::from_id(ScanId(0)), position: Position::default() }
    }
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// The scan state with its stack. At the end of a line, it is what the next must
    /// [`resume`](Self::resume) in.
    #[inline]
    pub fn states(&self) -> ScanStates<T::State> {
        let mut position = self.engine.position.at(0..0);
        (position.phase, position.fault) = (Phase::Scanning, None);
        ScanStates { state: self.state(), position }
    }

    /// Starts in `states`, and takes the source for a piece of a longer text. So its end gives no
    /// [`UnclosedState`](crate::ErrorKind::UnclosedState), `reject_eof` error or `#[eof]` token.
    ///
    /// The dialect comes with the states, except that those of the default dialect, such as
    /// `ScanStates::default()`, leave the lexer in its own.
    #[must_use]
    pub fn resume(mut self, states: impl Borrow<ScanStates<T::State>>) -> Self {
        let own = &self.engine.position;
        let mut position = states.borrow().position.at(own.span());
        (position.phase, position.fault) = (own.phase, own.fault);
        if DialectId::of::<T>(&position) == DialectId::DEFAULT {
            DialectId::of::<T>(own).apply::<T>(&mut position);
        }
        self.engine.restore(position);
        if self.engine.ending() == Ending::Final {
            self.engine.set_ending(Ending::Piece);
        }
        self
    }

    /// Has [`location`](Self::location) count as if the source started at `location`. Spans still
    /// count from 0.
    #[must_use]
    pub fn starting_at(mut self, location: Location) -> Self {
        self.engine.set_frame(Frame { location, ..self.engine.frame() });
        self
    }
}
