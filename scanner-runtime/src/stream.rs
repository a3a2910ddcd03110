//! Scanning input that arrives in pieces.

use crate::driver::window::{Item, Window};
use crate::error::Fault;
use crate::input::Ending;
use crate::session::Phase;
use crate::source::Sealed;
use crate::state::ScanState;
use crate::{Error, Location, Scanner, Streamable};
use core::convert::Infallible;
use core::fmt;
use core::ops::{ControlFlow, Range};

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
/// assert_eq!(stream.next_token()?, Some(Ok(Token::Word("one"))));
/// assert_eq!(stream.next_token()?, Some(Ok(Token::Word("two"))));
/// assert_eq!(stream.span(), 4..7);
/// assert_eq!(stream.next_token()?, None);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Stream<T: Streamable, R> {
    window: Window<T>,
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
/// assert_eq!(feeder.next_token(), None);
/// feeder.feed(b"3");
/// feeder.finish();
/// assert_eq!(feeder.next_token(), Some(Ok(Token::Number(123))));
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
        Self { window: Window::new(extras), supply, reader }
    }

    /// Sets the most bytes that one token, skipped text or error may take, counting what has to be
    /// read past it beyond one character. More is a [`StreamLimit`](crate::ErrorKind::StreamLimit) error.
    #[must_use]
    pub fn with_limit(mut self, bytes: usize) -> Self {
        self.supply.limit = bytes;
        self
    }

    /// The byte range of the last item within the whole input.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.window.session().span()
    }

    /// The text of the last item. Each byte of invalid UTF-8 shows as U+001A.
    #[inline]
    pub fn slice(&self) -> &T::Input {
        let cursor = &self.window.session().cursor;
        &self.window.visible()[cursor.start..cursor.end]
    }

    /// The line and column where the last item starts.
    pub fn location(&self) -> Location {
        let session = self.window.session();
        session.location(self.window.visible().raw_bytes(), session.cursor.start)
    }

    /// The extras that callbacks see.
    pub fn extras(&self) -> &T::Context {
        self.window.extras()
    }

    /// The extras that callbacks see, to change.
    pub fn extras_mut(&mut self) -> &mut T::Context {
        self.window.extras_mut()
    }

    /// As [`Lexer::state`](crate::Lexer::state).
    pub fn state(&self) -> State<T> {
        ScanState::from_id(self.window.session().cursor.scan())
    }

    /// As [`Lexer::begin`](crate::Lexer::begin).
    pub fn begin(&mut self, state: State<T>) {
        self.window.session_mut().begin(state.id());
    }

    /// As [`Lexer::push_state`](crate::Lexer::push_state).
    pub fn push_state(&mut self, state: State<T>) {
        self.window.session_mut().push(state.id());
    }

    /// As [`Lexer::pop_state`](crate::Lexer::pop_state).
    pub fn pop_state(&mut self) {
        self.window.session_mut().pop();
    }

    #[doc(hidden)]
    pub fn __steps(&self) -> u64 {
        self.window.session().cursor.steps()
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

    /// The next item, or `None` until more is fed. After `finish`, `None` is the end.
    #[inline]
    pub fn next_token(&mut self) -> Option<Item<'_, T>> {
        let Ok(item) = self.window.next(|window| match self.supply.refill(window) {
            Refill::Retry => ControlFlow::Continue(()),
            Refill::Stop(error) => ControlFlow::Break(Ok::<_, Infallible>(error)),
            Refill::Starved => ControlFlow::Break(Ok(None)),
        });
        item
    }
}

#[cfg(feature = "std")]
impl<T: Streamable, R: std::io::Read> Stream<T, R> {
    /// The next item, or `None` at the end. It reads only when no item is certain yet.
    ///
    /// # Errors
    ///
    /// The reader's, except that `Interrupted` is retried. Nothing is lost, so after `WouldBlock`
    /// the call can be made again.
    #[inline(always)]
    pub fn next_token(&mut self) -> std::io::Result<Option<Item<'_, T>>> {
        self.window.next(|window| match self.supply.refill(window) {
            Refill::Retry => ControlFlow::Continue(()),
            Refill::Stop(error) => ControlFlow::Break(Ok(error)),
            Refill::Starved => match self.supply.read(window, &mut self.reader) {
                Ok(()) => ControlFlow::Continue(()),
                Err(error) => ControlFlow::Break(Err(error)),
            },
        })
    }

    /// The reader. Reading from it directly skips input.
    pub fn reader_mut(&mut self) -> &mut R {
        &mut self.reader
    }
}

impl<T: Streamable, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").field("span", &self.span()).finish_non_exhaustive()
    }
}

/// Decides how much of the buffer the lexer sees.
struct Supply {
    limit: usize,
    flow: Flow,
}

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Open,
    Finished,
    /// An error has left no safe place to resume.
    Halted,
}

enum Refill {
    Retry,
    Starved,
    /// With an error item, or at the end.
    Stop(Option<Error>),
}

impl Supply {
    /// Called when the lexer has no item.
    #[inline(never)]
    fn refill<T: Streamable>(&mut self, window: &mut Window<T>) -> Refill {
        let session = window.session_mut();
        if session.phase == Phase::Done {
            return Refill::Stop(None);
        }
        session.phase = Phase::Scanning;
        let (at, ending) = (session.cursor.end, session.frame.ending);
        let shown = window.visible().raw_bytes().len();
        if ending == Ending::Invalid {
            return self.pass_invalid(window);
        }
        if shown - at > self.limit {
            return self.halt(window, Fault::StreamLimit, at..shown);
        }

        let (valid, rest) = window.contents();
        let length = valid.raw_bytes().len();
        let view = if length - at > self.limit {
            let past_limit = (at + self.limit + 1..length).find(|&end| valid.is_boundary(end));
            (past_limit.unwrap_or(length), Ending::Withheld)
        } else if self.invalid_length(window).is_some() {
            (length, Ending::Invalid)
        } else if rest.is_empty() && self.flow == Flow::Finished {
            (length, Ending::Nothing)
        } else {
            (length, Ending::Unknown)
        };
        window.show(view.0);
        window.session_mut().frame.ending = view.1;
        if view == (shown, ending) { Refill::Starved } else { Refill::Retry }
    }

    /// The length of the invalid sequence after the valid input, once that is certain.
    fn invalid_length<T: Streamable>(&self, window: &Window<T>) -> Option<usize> {
        let rest = window.contents().1;
        let at_end = (self.flow == Flow::Finished).then_some(rest.len());
        if is_at_start(window) && matches!(rest, [0xFE | 0xFF]) {
            return at_end;
        }
        str::from_utf8(&rest[..rest.len().min(4)]).err()?.error_len().or(at_end)
    }

    fn pass_invalid<T: Streamable>(&mut self, window: &mut Window<T>) -> Refill {
        if is_at_start(window) && matches!(window.contents().1, [0xFE, 0xFF, ..] | [0xFF, 0xFE, ..])
        {
            let mark = window.replace_invalid(2);
            window.show(mark.end);
            return self.halt(window, Fault::Utf16, mark);
        }
        let invalid = window.replace_invalid(self.invalid_length(window).unwrap_or(1));
        window.show(invalid.end);
        let session = window.session_mut();
        session.frame.ending = Ending::Unknown;
        session.cursor.jump(invalid);
        Refill::Stop(Some(session.error(Fault::InvalidUtf8)))
    }

    fn halt<T: Streamable>(
        &mut self,
        window: &mut Window<T>,
        fault: Fault,
        span: Range<usize>,
    ) -> Refill {
        self.flow = Flow::Halted;
        let session = window.session_mut();
        session.phase = Phase::Done;
        session.cursor.jump(span);
        Refill::Stop(Some(session.error(fault)))
    }

    /// Reads once, and shows the lexer the result.
    #[cfg(feature = "std")]
    #[inline(never)]
    fn read<T: Streamable>(
        &mut self,
        window: &mut Window<T>,
        reader: &mut impl std::io::Read,
    ) -> std::io::Result<()> {
        const CHUNK: usize = 64 << 10;
        // Growing with the token keeps a callback that searches it from running too often.
        let pending = window.visible().raw_bytes().len() - window.session().cursor.end;
        window.reserve(CHUNK.max(pending / 2))?;
        let count = loop {
            match window.append(|room| reader.read(room)) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        if count == 0 {
            self.flow = Flow::Finished;
        }
        // Makes the lexer come straight back for a new view, with no second try on the old one.
        window.session_mut().phase = Phase::Waiting;
        Ok(())
    }
}

fn is_at_start<T: Streamable>(window: &Window<T>) -> bool {
    window.session().frame.offset == 0 && window.contents().0.raw_bytes().is_empty()
}
