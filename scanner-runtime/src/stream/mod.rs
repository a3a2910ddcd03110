//! Scanning input that arrives in pieces.

mod attempt;
mod buffer;
mod call;
mod place;
mod window;

pub use place::Place;

use crate::lexer::dialects::{DialectId, HasDialects, in_own_dialect};
use crate::lexer::scan_state::ScanState;
use crate::lexer::scanner::{Scanner, Streamable};
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use buffer::Loans;
use call::{Item, Supply, next_item};
use core::convert::Infallible;
use core::fmt;
use place::State;
use scanner_driver::{Change, Phase};
use window::{Flow, Window};

/// The longest token that a stream takes unless [`Stream::with_limit`] says otherwise: 64 MiB, or
/// 16 KiB on a 16-bit target.
pub const DEFAULT_TOKEN_LIMIT: usize = 1 << if usize::BITS > 16 { 26 } else { 14 };

/// Scans a reader in memory bounded by the longest token. [`Scanner::stream`] makes one.
///
/// The items are those of scanning the whole input, each as soon as it is certain. They may borrow
/// from the stream's buffer, so this is not an `Iterator`.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
/// }
///
/// let mut stream = Token::stream("one two".as_bytes());
/// let mut seen = Vec::new();
/// while let Some((item, place)) = stream.next_token()? {
///     if let Ok(Token::Word(word)) = item {
///         seen.push(format!("{word} at {}", place.location()));
///     }
/// }
/// assert_eq!(seen, ["one at 1:1", "two at 1:5"]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Stream<T: Streamable, R> {
    window: Window<T>,
    loans: Loans,
    reader: R,
}

/// A stream with no I/O in it: [`feed`](Stream::feed) it bytes, take tokens, and
/// [`finish`](Stream::finish). [`Scanner::feeder`] makes one.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[regex("[0-9]+")]
///     Number(u32),
/// }
///
/// let mut feeder = Token::feeder();
/// feeder.feed(b"12");
/// assert!(feeder.next_token().is_none());
/// feeder.feed(b"3");
/// feeder.finish();
/// assert_eq!(feeder.next_token().unwrap().0, Ok(Token::Number(123)));
/// ```
pub type Feeder<T> = Stream<T, Fed>;

/// Stands where a [`Feeder`] would have a reader.
///
/// ```
/// use scanner_runtime::{Fed, Feeder, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(extras = u32)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let feeder = Feeder::<Token>::with_extras(Fed, 7);
/// assert_eq!(*feeder.extras(), 7);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Fed;

impl<T: Streamable, R> Stream<T, R> {
    /// A stream over `reader`, or with [`Fed`] a feeder, whose extras need no `Default`.
    pub fn with_extras(reader: R, extras: T::Context) -> Self {
        Self { window: Window::new(extras, DEFAULT_TOKEN_LIMIT), loans: Loans::default(), reader }
    }

    /// Sets the most bytes that one token, skipped text or error may take, counting what has to be
    /// read past it beyond one character. More is a [`StreamLimit`](crate::ErrorKind::StreamLimit) error.
    #[must_use]
    pub fn with_limit(mut self, bytes: usize) -> Self {
        self.window.limit = bytes;
        self
    }

    /// The extras that callbacks see.
    pub fn extras(&self) -> &T::Context {
        self.window.lexer.parts().1
    }

    /// The extras that callbacks see, to change.
    pub fn extras_mut(&mut self) -> &mut T::Context {
        self.window.lexer.parts_mut().1
    }

    /// The reader. Reading from it directly skips input.
    pub fn reader_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// Removes and returns the bytes that are held but not yet scanned, such as the start of a binary
    /// body after a header. Scanning can go on with later input, whose offsets leave these out.
    pub fn take_unscanned(&mut self) -> Vec<u8> {
        self.loans.release();
        self.window.take_unscanned()
    }

    /// Whether there will be no more items, since all have been taken or an error has ended the
    /// stream. It tells a feeder that has ended from one that wants more.
    pub fn has_ended(&self) -> bool {
        self.window.engine().position.phase == Phase::Done
    }

    /// As [`Lexer::state`](crate::Lexer::state).
    pub fn state(&self) -> State<T> {
        ScanState::from_id(self.window.engine().position.scan)
    }

    /// As [`Lexer::state_depth`](crate::Lexer::state_depth).
    pub fn state_depth(&self) -> usize {
        self.window.engine().position.depth(<T::Token<'static>>::__table())
    }

    /// As [`Lexer::outer_state`](crate::Lexer::outer_state).
    pub fn outer_state(&self) -> Option<State<T>> {
        self.window
            .engine()
            .position
            .outer_state(<T::Token<'static>>::__table())
            .map(ScanState::from_id)
    }

    /// As [`Lexer::rescan`](crate::Lexer::rescan): the last item's text is scanned again. It does
    /// nothing once the stream has ended, or if a call since that item has given none.
    pub fn rescan(&mut self) {
        let engine = self.window.engine_mut();
        if engine.position.phase == Phase::Scanning && !engine.position.span().is_empty() {
            engine.rescan_from(engine.position.start);
        }
    }

    /// As [`Lexer::begin`](crate::Lexer::begin).
    pub fn begin(&mut self, state: State<T>) {
        self.change_state(Change::Begin(state.id()));
    }

    /// As [`Lexer::push_state`](crate::Lexer::push_state).
    pub fn push_state(&mut self, state: State<T>) {
        self.change_state(Change::Push(state.id()));
    }

    /// As [`Lexer::pop_state`](crate::Lexer::pop_state).
    pub fn pop_state(&mut self) {
        self.change_state(Change::Pop);
    }

    fn change_state(&mut self, change: Change) {
        self.window.retry_at_once();
        let engine = self.window.engine_mut();
        let change = in_own_dialect::<T::Token<'static>>(change, &engine.position);
        engine.change_state(<T::Token<'static>>::__table(), change);
    }
}

impl<T: Streamable + HasDialects, R> Stream<T, R> {
    /// As [`Lexer::with_dialect`](crate::Lexer::with_dialect).
    #[must_use]
    pub fn with_dialect(mut self, dialect: T::Dialect) -> Self {
        self.window.retry_at_once();
        T::__dialect_id(dialect).apply::<T::Token<'static>>(&mut self.window.engine_mut().position);
        self
    }

    /// As [`Lexer::dialect`](crate::Lexer::dialect).
    pub fn dialect(&self) -> T::Dialect {
        T::__dialect(DialectId::of::<T::Token<'static>>(&self.window.engine().position))
    }
}

impl<T: Streamable> Feeder<T> {
    /// Adds input, which may stop anywhere. It is held until its tokens have been taken.
    ///
    /// # Panics
    ///
    /// If there are bytes and [`finish`](Self::finish) has been called, or if memory runs out.
    pub fn feed(&mut self, bytes: &[u8]) {
        let Self { window, loans, .. } = self;
        assert!(bytes.is_empty() || window.flow != Flow::Finished, "`feed` after `finish`");
        if window.flow == Flow::Open {
            loans.release();
            let copy = |room: &mut [u8]| {
                room[..bytes.len()].copy_from_slice(bytes);
                Ok::<_, TryReserveError>(bytes.len())
            };
            window.append(bytes.len(), copy).expect("memory for the input");
            // The waiting action has nothing to gain by running before it is shown the new bytes.
            if window.repeated > 0 && !bytes.is_empty() {
                window.engine_mut().request_input();
            }
        }
    }

    /// Says that the input has ended, so that the last tokens become certain.
    pub fn finish(&mut self) {
        if self.window.flow == Flow::Open {
            self.window.flow = Flow::Finished;
        }
    }

    /// The next item and its place, or `None` until more is fed. After `finish`, `None` is the end,
    /// which [`has_ended`](Self::has_ended) tells too.
    #[inline]
    pub fn next_token(&mut self) -> Option<(Item<'_, T>, Place<'_, T>)> {
        let Ok(item) = next_item(&mut self.window, &mut self.loans, &mut self.reader);
        item
    }
}

impl Supply for Fed {
    type Error = Infallible;

    fn supply<T: Streamable>(&mut self, _: &mut Window<T>, _: bool) -> Result<bool, Infallible> {
        Ok(false)
    }
}

#[cfg(feature = "std")]
impl<T: Streamable, R: std::io::Read> Stream<T, R> {
    /// The next item and its place, or `None` at the end. It reads only when no item is certain yet.
    ///
    /// # Errors
    ///
    /// The reader's, except that `Interrupted` is retried. Nothing is lost, so after `WouldBlock`
    /// the call can be made again.
    #[inline(always)]
    pub fn next_token(&mut self) -> std::io::Result<Option<(Item<'_, T>, Place<'_, T>)>> {
        next_item(&mut self.window, &mut self.loans, &mut self.reader)
    }
}

#[cfg(feature = "std")]
impl<R: std::io::Read> Supply for R {
    type Error = std::io::Error;

    /// Reads once.
    #[inline(never)]
    fn supply<T: Streamable>(
        &mut self,
        window: &mut Window<T>,
        is_overdrawn: bool,
    ) -> std::io::Result<bool> {
        use std::io::{Error, ErrorKind};
        const LEAST_ROOM: usize = 64 << 10;
        if is_overdrawn {
            let message = "with `forbid_unsafe`, one call holds at most 64 MiB of text that \
                           callbacks have skipped; call again to go on";
            return Err(Error::new(ErrorKind::OutOfMemory, message));
        }
        // Growing with the token keeps a callback that searches it from running too often.
        match window.append(LEAST_ROOM.max(window.pending() / 2), |room| self.read(room)) {
            Ok(0) => window.flow = Flow::Finished,
            Err(error) if error.kind() != ErrorKind::Interrupted => return Err(error),
            _ => {}
        }
        Ok(true)
    }
}

impl<T: Streamable, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = self.window.span();
        formatter.debug_struct("Stream").field("span", &span).finish_non_exhaustive()
    }
}
