//! The traits that the derive implements, and the `Lexer` that they speak of.

use super::error::Error;
use super::group_program::GroupQuery;
use super::running::Running;
use super::scan_state::ScanState;
use super::source::{Source, Span};
use crate::engine::{Engine, Grammar};
use scanner_driver::Automaton;
use scanner_driver::table::{DfaState, RuleId, ScanId, Table};

/// A token enum that can scan a source which lives for `'s`. Implement it with
/// [`#[derive(Scanner)]`](derive@crate::Scanner).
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
/// fn count<'s, T: Scanner<'s, Source = str, Extras = ()>>(text: &'s str) -> usize {
///     T::lexer(text).count()
/// }
///
/// assert_eq!(count::<Token>("one two"), 2);
/// ```
pub trait Scanner<'s>: Sized {
    /// `str`, or `[u8]` with the option `bytes`.
    type Source: Source + ?Sized;
    /// The type of [`Lexer::extras`]: `()`, or the option `extras`.
    type Extras;
    /// The error of an item: [`Error`], or the option `error`.
    type Error: From<Error>;
    /// The enum that the option `states` generates, or `()`.
    type State: ScanState;
    /// The set that the option `kind` generates, or `bool` to stand in. `Peeking` keeps one.
    #[doc(hidden)]
    type __KindSet: Copy + Default + PartialEq + core::ops::BitOr<Output = Self::__KindSet>;
    #[doc(hidden)]
    type __Grammar: Grammar;

    /// A lexer at the start of `source`.
    #[inline]
    fn lexer(source: &'s Self::Source) -> Lexer<'s, Self>
    where
        Self::Extras: Default,
    {
        Self::lexer_with_extras(source, Default::default())
    }

    /// A lexer at the start of `source`, with the given [`Lexer::extras`].
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Lexer<'s, Self> {
        Lexer::new(source, extras)
    }

    /// A [`Stream`](crate::Stream) of the tokens in `reader`, which needs no `BufReader`.
    #[cfg(feature = "std")]
    fn stream<R: std::io::Read>(reader: R) -> crate::Stream<Self, R>
    where
        Self: Streamable<Context: Default>,
    {
        crate::Stream::with_extras(reader, Default::default())
    }

    /// A [`Feeder`](crate::Feeder), which scans bytes as they are handed to it.
    #[cfg(feature = "alloc")]
    fn feeder() -> crate::Feeder<Self>
    where
        Self: Streamable<Context: Default>,
    {
        crate::Stream::with_extras(crate::Fed, Default::default())
    }

    /// The rules and the automaton, to look at.
    fn inspect() -> crate::Inspection {
        crate::Inspection::new(Self::__table(), Self::__description())
    }

    #[doc(hidden)]
    const MAX_TOKEN_LEN: usize = usize::MAX;

    /// The names of the dialects.
    #[doc(hidden)]
    const DIALECTS: &'static [&'static str] = &[];

    #[doc(hidden)]
    const PLAIN_RULES: u16;

    #[doc(hidden)]
    #[inline(always)]
    fn __table() -> &'static Table {
        Self::__Grammar::table()
    }

    #[doc(hidden)]
    fn __description() -> &'static crate::inspect::Description;

    /// The token of a rule whose ID is below `PLAIN_RULES`. Choosing among these takes no branch.
    #[doc(hidden)]
    fn __plain(rule: RuleId, source: &'s Self::Source, span: Span) -> Self;

    /// For an enum without fields, the token of a rule whose only action is a `begin`.
    #[doc(hidden)]
    #[inline]
    fn __only_begins(_: RuleId) -> Option<Self> {
        None
    }

    /// Runs a rule whose own match starts at `match_start`.
    #[doc(hidden)]
    fn __apply(
        rule: RuleId,
        lexer: &mut Lexer<'s, Self>,
        match_start: usize,
    ) -> Outcome<Self, Self::Error>;

    #[doc(hidden)]
    const HAS_CALLBACKS: bool = true;

    /// Whether `__group` has any rule.
    #[doc(hidden)]
    const OFFERS_GROUPS: bool = false;

    /// Finds a group for the callback of this rule.
    #[doc(hidden)]
    fn __group(_: RuleId, _: &GroupQuery<'_>) -> Option<Span> {
        None
    }

    /// Whether `__eof` gives a token.
    #[doc(hidden)]
    const HAS_EOF: bool = false;

    #[doc(hidden)]
    #[inline]
    fn __eof() -> Option<Self> {
        None
    }

    /// Whether `__end` and `__refusal` stand in for `__eof`.
    #[doc(hidden)]
    const ACTS_AT_END: bool = false;

    #[doc(hidden)]
    fn __end(_: ScanId, _: &mut Lexer<'s, Self>, _: usize) -> Outcome<Self, Self::Error> {
        Outcome::Skip
    }

    #[doc(hidden)]
    fn __eof_rule(_: ScanId) -> EofRule {
        EofRule::None
    }

    /// The message for an input that must not end in this scan state.
    #[doc(hidden)]
    fn __refusal(_: ScanId) -> Option<&'static str> {
        None
    }

    /// Replaces the error of that message, if this scan state's `reject_eof` has a value.
    #[doc(hidden)]
    #[inline(always)]
    fn __with_refusal_value(
        raised: Outcome<Self, Self::Error>,
        _: &mut Lexer<'s, Self>,
        _: ScanId,
    ) -> Outcome<Self, Self::Error> {
        raised
    }

    /// Whether `__unfinished` has any message.
    #[doc(hidden)]
    const WORDS_UNFINISHED: bool = false;

    /// The message for a token that fails in this state.
    #[doc(hidden)]
    fn __unfinished(_: DfaState) -> Option<&'static str> {
        None
    }

    /// Whether any rule has `unescape`, whose errors cover only a part of their item.
    #[doc(hidden)]
    const UNESCAPES: bool = false;

    #[doc(hidden)]
    #[inline(always)]
    fn __move_error(error: Self::Error) -> Self::Error {
        error
    }

    /// Whether `__error` runs a callback.
    #[doc(hidden)]
    const MAKES_ERRORS: bool = false;

    #[doc(hidden)]
    #[inline(always)]
    fn __error(error: Error, _: &mut Lexer<'s, Self>) -> Self::Error {
        Self::Error::from(error)
    }
}

/// An iterator over the tokens of a source. [`Scanner::lexer`] makes one.
///
/// Scanning goes on after an error. A method that is asked for the impossible, such as a `pop` with
/// nothing pushed, changes nothing and causes one error item: within a callback it replaces the
/// callback's result, and elsewhere it is the next item.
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
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..3, "one", " two"));
/// ```
#[repr(C)]
pub struct Lexer<'s, T: Scanner<'s>> {
    /// First, so that the walks need no second register for its address.
    pub(crate) engine: Engine,
    pub(crate) source: &'s T::Source,
    pub(crate) running: Running,
    /// State of your own, for callbacks and parsers. The option `extras` sets its type.
    pub extras: T::Extras,
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    #[inline]
    pub(crate) fn new(source: &'s T::Source, extras: T::Extras) -> Self {
        Self { extras, source, engine: Engine::new(), running: Running::NONE }
    }
}

/// The `#[eof]` rule that a scan state has of its own.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EofRule {
    None,
    Stays,
    Pops,
}

/// What a match becomes.
#[doc(hidden)]
#[derive(Debug)]
pub enum Outcome<T, E> {
    Emit(T),
    Skip,
    Error(E),
    /// An error of the runtime's. It is converted last, since that may run a callback.
    Raised(Error),
}

impl<T, E> Outcome<T, E> {
    #[inline(always)]
    pub fn map<U>(self, wrap: impl FnOnce(T) -> U) -> Outcome<U, E> {
        match self {
            Self::Emit(value) => Outcome::Emit(wrap(value)),
            Self::Skip => Outcome::Skip,
            Self::Error(error) => Outcome::Error(error),
            Self::Raised(error) => Outcome::Raised(error),
        }
    }
}

/// A token enum with an `#[eof]` variant, which [`Lexer::next_or_eof`] needs.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[eof]
///     End,
/// }
///
/// let mut lexer = Token::lexer("");
/// assert_eq!(lexer.next_or_eof(), Ok(Token::End));
/// assert_eq!(lexer.next_or_eof(), Ok(Token::End));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `#[eof]` variant",
    note = "mark a unit variant with `#[eof]`, or call `next`"
)]
pub trait HasEof<'s>: Scanner<'s> {
    /// The `#[eof]` variant.
    fn eof() -> Self;
}

/// A token enum that can borrow from a stream's buffer.
///
/// The derive implements this unless the extras or a bound name the source's lifetime, or the enum
/// has a second lifetime.
///
/// ```
/// use scanner_runtime::{Fed, Feeder, Scanner, Streamable};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// fn start<T: Streamable<Context = ()>>(first: &[u8]) -> Feeder<T> {
///     let mut feeder = Feeder::with_extras(Fed, ());
///     feeder.feed(first);
///     feeder
/// }
///
/// assert_eq!(start::<Token>(b"one t").next_token().unwrap().0, Ok(Token::Word));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot scan a stream",
    note = "a stream reuses its buffer, so the extras and bounds must not name the source's \
            lifetime, and the enum can have no other"
)]
pub trait Streamable {
    /// The same as [`Scanner::Source`].
    type Input: Source + ?Sized;
    /// The same as [`Scanner::Extras`].
    type Context;
    /// This enum, borrowing for `'b`.
    type Token<'b>: Scanner<'b, Source = Self::Input, Extras = Self::Context>;
}

/// A token enum in which no variant has a field. The derive implements this.
///
/// ```
/// use scanner_runtime::{HasNoFields, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// fn needs_no_fields(_: impl HasNoFields) {}
///
/// needs_no_fields(Token::Word);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token enum without fields",
    note = "for one with fields, add `#[scanner(kind = Kind)]` and use `Tokens<Kind>`"
)]
pub trait HasNoFields {}
