//! Scanning input that arrives in pieces.

#[cfg_attr(feature = "forbid_unsafe", path = "safe/buffer.rs")]
mod buffer;
#[cfg_attr(feature = "forbid_unsafe", path = "safe/lending.rs")]
mod lending;
mod place;
#[cfg(feature = "forbid_unsafe")]
#[path = "safe/shelf.rs"]
mod shelf;
mod sizing;
mod supply;
mod window;

pub use place::Place;

use crate::base::scan_state::ScanState;
use crate::engine::Change;
use crate::stream::lending::Lender;
use crate::stream::window::Item;
use crate::{Scanner, Streamable};
use core::convert::Infallible;
use core::fmt;
use core::ops::ControlFlow;
use supply::{Flow, Refill, Supply};

/// The longest token that a stream takes unless [`Stream::with_limit`] says otherwise: 64 MiB.
pub const DEFAULT_TOKEN_LIMIT: usize = 64 << 20;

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
    window: Lender<T>,
    supply: Supply,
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
#[derive(Clone, Copy, Debug)]
pub struct Fed;

type State<T> = <<T as Streamable>::Token<'static> as Scanner<'static>>::State;

impl<T: Streamable, R> Stream<T, R> {
    /// A stream over `reader`, or with [`Fed`] a feeder, whose extras need no `Default`.
    pub fn with_extras(reader: R, extras: T::Context) -> Self {
        let supply = Supply { limit: DEFAULT_TOKEN_LIMIT, flow: Flow::Open };
        Self { window: Lender::new(extras), supply, reader }
    }

    /// Sets the most bytes that one token, skipped text or error may take, counting what has to be
    /// read past it beyond one character. More is a [`StreamLimit`](crate::ErrorKind::StreamLimit) error.
    #[must_use]
    pub fn with_limit(mut self, bytes: usize) -> Self {
        self.supply.limit = bytes;
        self
    }

    /// The extras that callbacks see.
    pub fn extras(&self) -> &T::Context {
        self.window.extras()
    }

    /// The extras that callbacks see, to change.
    pub fn extras_mut(&mut self) -> &mut T::Context {
        self.window.extras_mut()
    }

    /// The reader. Reading from it directly skips input.
    pub fn reader_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// As [`Lexer::state`](crate::Lexer::state).
    pub fn state(&self) -> State<T> {
        ScanState::from_id(self.window.engine().scan())
    }

    /// As [`Lexer::begin`](crate::Lexer::begin).
    pub fn begin(&mut self, state: State<T>) {
        self.window.engine_mut().request(<T::Token<'static>>::__table(), Change::Begin(state.id()));
    }

    /// As [`Lexer::push_state`](crate::Lexer::push_state).
    pub fn push_state(&mut self, state: State<T>) {
        self.window.engine_mut().request(<T::Token<'static>>::__table(), Change::Push(state.id()));
    }

    /// As [`Lexer::pop_state`](crate::Lexer::pop_state).
    pub fn pop_state(&mut self) {
        self.window.engine_mut().request(<T::Token<'static>>::__table(), Change::Pop);
    }

    #[doc(hidden)]
    pub fn __steps(&self) -> u64 {
        self.window.engine().steps()
    }
}

impl<T: Streamable> Feeder<T> {
    /// Adds input, which may stop anywhere. It is held until its tokens have been taken.
    ///
    /// # Panics
    ///
    /// After [`finish`](Self::finish), or if memory runs out.
    pub fn feed(&mut self, bytes: &[u8]) {
        assert!(self.supply.flow != Flow::Finished, "`feed` after `finish`");
        if self.supply.flow == Flow::Open {
            self.window.reserve(bytes.len()).expect("memory for the input");
            let Ok(_) = self.window.append(|room| {
                room[..bytes.len()].copy_from_slice(bytes);
                Ok::<_, Infallible>(bytes.len())
            });
        }
    }

    /// Says that the input has ended, so that the last tokens become certain.
    pub fn finish(&mut self) {
        if self.supply.flow == Flow::Open {
            self.supply.flow = Flow::Finished;
        }
    }

    /// The next item and its place, or `None` until more is fed. After `finish`, `None` is the end.
    #[inline]
    pub fn next_token(&mut self) -> Option<(Item<'_, T>, Place<'_, T>)> {
        let Ok(item) = self.window.next(|window| match self.supply.refill(window) {
            Refill::Retry => ControlFlow::Continue(()),
            Refill::Stop(error) => ControlFlow::Break(Ok::<_, Infallible>(error)),
            Refill::Starved => ControlFlow::Break(Ok(None)),
        });
        item.map(|(item, window)| (item, Place::new(window)))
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
        let item = self.window.next(|window| {
            loop {
                match self.supply.refill(window) {
                    Refill::Retry => return ControlFlow::Continue(()),
                    Refill::Stop(error) => return ControlFlow::Break(Ok(error)),
                    Refill::Starved => {}
                }
                if let Err(error) = self.supply.read(window, &mut self.reader) {
                    return ControlFlow::Break(Err(error));
                }
            }
        })?;
        Ok(item.map(|(item, window)| (item, Place::new(window))))
    }
}

impl<T: Streamable, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = self.window.span();
        formatter.debug_struct("Stream").field("span", &span).finish_non_exhaustive()
    }
}
