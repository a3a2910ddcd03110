//! What goes wrong in a scan.

use super::source::Span;
use core::fmt;
use core::ops::Range;
use scanner_driver::Fault;

/// An item that is not a token. It displays as its [`message`](Self::message).
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(reject = ("[0-9]+", "numbers are not allowed"))]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let error = Token::lexer("42").next().unwrap().unwrap_err();
/// assert_eq!((error.message(), error.span()), ("numbers are not allowed", 0..2));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Error {
    kind: ErrorKind,
    /// `Result` keeps its tag in this byte's unused values. As a constant, the byte lets the compiler
    /// see that a new error makes an `Err`.
    zero_8: Zero,
    /// These fill what would be padding, which `__by_fields` could not move.
    zero_16: u16,
    zero_32: u32,
    span: Range<u64>,
    message: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
enum Zero {
    Zero,
}

/// Why an item is an [`Error`].
///
/// ```
/// use scanner_runtime::{ErrorKind, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[0-9]+")]
///     Byte(u8),
/// }
///
/// let kinds = Token::lexer("256 ?").map(|item| item.unwrap_err().kind());
/// assert!(kinds.eq([ErrorKind::InvalidValue, ErrorKind::NoMatch]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches the text.
    NoMatch,
    /// A `reject` rule matched, a callback refused the text, or `reject_eof` the end of the input.
    Rejected,
    /// The text does not parse as the field's type.
    InvalidValue,
    /// The token is longer than `max_token_len`.
    TooLong,
    /// A `push` would go past [`MAX_STATE_DEPTH`](crate::MAX_STATE_DEPTH).
    StateOverflow,
    /// A `pop` found nothing pushed.
    StrayPop,
    /// The input ended while a pushed state was open, or right after the text of a `more` rule.
    UnclosedState,
    /// `bump`, `truncate`, `error_at` or `rewind` named a place out of range or inside a character,
    /// or a callback put a lexer over another text in the place of a stream's.
    InvalidOffset,
    /// A stream of text holds bytes that are not UTF-8.
    InvalidUtf8,
    /// A stream of text starts with a UTF-16 byte-order mark. The stream ends here.
    Utf16,
    /// A token is longer than a stream's limit. The stream ends here.
    StreamLimit,
    /// In a stream, a callback read input that may not all have arrived. See
    /// [`Lexer::look_ahead`](crate::Lexer::look_ahead).
    PartialInput,
    /// Callbacks have given back the same match so often that the scan might never have ended.
    Stalled,
}

impl Error {
    #[inline]
    pub(crate) fn new(kind: ErrorKind, span: Range<u64>, message: &'static str) -> Self {
        Self { kind, zero_8: Zero::Zero, zero_16: 0, zero_32: 0, span, message }
    }

    /// The same error, moved a field at a time. Once the compiler has seen that, it keeps an item in
    /// registers. Otherwise it copies the error's bytes for each token, in pieces that stall the processor.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __by_fields(self) -> Self {
        Self::new(self.kind, self.span.start..self.span.end, self.message)
    }

    #[inline(always)]
    pub(crate) fn problem(&self) -> Problem {
        Problem(self.kind, self.message)
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes at fault.
    pub fn span(&self) -> Span {
        let narrow = |offset| usize::try_from(offset).unwrap_or(usize::MAX);
        narrow(self.span.start)..narrow(self.span.end)
    }

    /// The bytes at fault, for a stream that may be longer than `usize::MAX`.
    pub fn span_u64(&self) -> Range<u64> {
        self.span.clone()
    }

    /// What went wrong, in words. For a `reject` rule this is the rule's message.
    pub fn message(&self) -> &'static str {
        self.message
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Error").field("kind", &self.kind))
            .field("span", &self.span)
            .field("message", &self.message)
            .finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.message)
    }
}

impl core::error::Error for Error {}

/// For `#[scanner(error = ())]`.
// With a second `From` for `()`, rustc cannot infer the error of `Ok(value)?` in a function that
// fails with `()`. Crates written for logos do that, so they get this only if it is asked for.
#[cfg(any(feature = "unit_error", not(feature = "logos")))]
impl From<Error> for () {
    #[inline]
    fn from(_: Error) {}
}

/// The message, for `#[scanner(error = String)]`.
#[cfg(feature = "alloc")]
impl From<Error> for alloc::string::String {
    fn from(error: Error) -> Self {
        error.message.into()
    }
}

/// An error without its span.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Problem(pub ErrorKind, pub &'static str);

impl Problem {
    pub const REFUSED: Self = Self(ErrorKind::Rejected, "invalid token");
    pub const INVALID_VALUE: Self =
        Self(ErrorKind::InvalidValue, "value is malformed or out of range");
    pub const INVALID_PART: Self =
        Self(ErrorKind::InvalidOffset, "error_at past the token or into a character");

    /// Inlined, because an item that a call may write stays in memory, and copying it from there
    /// stalls a callback that succeeds.
    #[inline(always)]
    pub fn of(fault: Fault) -> Self {
        *Self::describe(fault)
    }

    #[inline(always)]
    pub fn at(self, span: Range<u64>) -> Error {
        Error::new(self.0, span, self.1)
    }

    #[cold]
    fn describe(fault: Fault) -> &'static Self {
        use ErrorKind as Kind;
        match fault {
            Fault::Unexpected => &Self(Kind::NoMatch, "unexpected character"),
            Fault::Unfinished => &Self(Kind::NoMatch, "unfinished or malformed token"),
            Fault::UnclosedState => {
                &Self(Kind::UnclosedState, "input ends inside an unclosed construct")
            }
            Fault::StateOverflow => &Self(Kind::StateOverflow, "nested deeper than the limit"),
            Fault::StrayPop => &Self(Kind::StrayPop, "nothing is open for this to close"),
            Fault::TooLong => &Self(Kind::TooLong, "token is longer than the maximum length"),
            Fault::InvalidBump => {
                &Self(Kind::InvalidOffset, "bump past the end or into a character")
            }
            Fault::InvalidTruncate => &Self(
                Kind::InvalidOffset,
                "truncate to nothing, past the token or into a character",
            ),
            Fault::InvalidRewind => {
                &Self(Kind::InvalidOffset, "checkpoint does not fit this source")
            }
            Fault::Stalled => &Self(Kind::Stalled, "a callback keeps rescanning this"),
        }
    }
}
