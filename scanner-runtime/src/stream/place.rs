//! Where a stream's item lies.

use super::window::Window;
use crate::engine::Engine;
use crate::engine::Location;
use crate::engine::locating::locate;
use crate::lexer::scan_state::ScanState;
use crate::lexer::scanner::{Scanner, Streamable};
use crate::lexer::source::Sealed;
use core::fmt;
use core::ops::Range;

pub type State<T> = <<T as Streamable>::Token<'static> as Scanner<'static>>::State;

/// Comes with each item of a [`Stream`](crate::Stream), and answers for it while the item borrows
/// the stream. It is `Send` if the extras are `Sync`, so a task can hold one across an `await`.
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
/// let mut feeder = Token::feeder();
/// feeder.feed(b" one ");
/// let (_, place) = feeder.next_token().unwrap();
/// assert_eq!((place.span(), place.slice()), (1..4, "one"));
/// ```
pub struct Place<'b, T: Streamable> {
    /// Only read, but a shared reference would not be `Send`.
    engine: &'b mut Engine,
    text: &'b T::Input,
    span: Range<u64>,
    extras: &'b T::Context,
}

impl<'b, T: Streamable> Place<'b, T> {
    #[inline]
    pub(super) fn new(window: &'b mut Window<T>) -> Self {
        let (span, (engine, extras)) = (window.span(), window.lexer.parts_mut());
        Self { engine, text: window.buffer.visible(), span, extras }
    }

    /// The item's byte range within the whole input.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// The item's text. Each byte of invalid UTF-8 shows as U+001A.
    #[inline]
    pub fn slice(&self) -> &'b T::Input {
        self.text.part(self.engine.position.span())
    }

    /// The line and column where the item starts.
    pub fn location(&self) -> Location {
        locate(
            self.engine,
            <T::Token<'b>>::__table(),
            self.text.raw_bytes(),
            self.engine.position.start,
        )
    }

    /// The scan state after the item.
    pub fn state(&self) -> State<T> {
        ScanState::from_id(self.engine.position.scan)
    }

    /// The stream's extras.
    pub fn extras(&self) -> &'b T::Context {
        self.extras
    }
}

impl<T: Streamable> fmt::Debug for Place<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Place").field("span", &self.span()).finish_non_exhaustive()
    }
}
