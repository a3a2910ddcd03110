//! The iterator that users hold.

pub mod adaptors;
pub mod scanner;

use crate::base::error::Fault;
use crate::base::source::Sealed;
use crate::base::state::{ScanId, ScanState, Stack};
use crate::engine::cursor::Driver;
use crate::engine::{Engine, Event, Phase};
use crate::glue::action::{Change, Outcome};
use crate::table::RuleId;
use crate::{Error, ErrorKind, HasEof, Location, Peeking, Scanner, Span, Spanned, Triples};
use core::borrow::Borrow;
use core::fmt;
use core::iter::FusedIterator;

/// An iterator over the tokens of a source. [`Scanner::lexer`] makes one.
///
/// Scanning goes on after an error. A method that is asked for the impossible, such as a `pop` with
/// nothing pushed, changes nothing and causes one error item: within a callback it replaces the
/// callback's result, and elsewhere it is the next item.
pub struct Lexer<'s, T: Scanner<'s>> {
    /// State of your own, for callbacks and parsers. The option `extras` sets its type.
    pub extras: T::Extras,
    pub(crate) source: &'s T::Source,
    pub(crate) engine: Engine,
}

/// A lexer's position and scan states, from [`Lexer::checkpoint`]. `S` is the state enum.
///
/// It does not borrow the source, so an editor can keep one for each line and resume from it in
/// text that has changed further on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint<S = ()> {
    span: Span,
    state: S,
    stack: Stack,
    phase: Phase,
}

impl<S> Checkpoint<S> {
    /// The byte offset at which scanning resumes.
    pub fn offset(&self) -> usize {
        self.span.end
    }
}

impl<'s, T: Scanner<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    // Any more code here can stop a parser's own `next` from being inlined, which costs a fifth.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match self.next_plain() {
            Some(token) => Some(Ok(token)),
            None => self.next_in_full(),
        }
    }
}

impl<'s, T: Scanner<'s>> FusedIterator for Lexer<'s, T> {}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    #[inline]
    pub(crate) fn new(source: &'s T::Source, extras: T::Extras) -> Self {
        Self { extras, source, engine: Engine::new(T::__table(), source.raw_bytes()) }
    }

    /// The byte range of the last item.
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.engine.cursor.span()
    }

    /// The text of the last item.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        &self.source[self.engine.cursor.range()]
    }

    /// All that follows the last item.
    ///
    /// A stream may not have all of that yet, so there a callback that calls this gives a
    /// [`PartialInput`](ErrorKind::PartialInput) error. [`look_ahead`](Self::look_ahead) works in both.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        self.engine.expose_rest();
        self.rest()
    }

    /// The whole source. In a stream's callback this is a [`PartialInput`](ErrorKind::PartialInput) error.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.engine.expose_rest();
        if self.engine.cursor.frame.offset > 0 {
            self.engine.saw_partial_input.set(true);
        }
        self.source
    }

    /// The line and column where the last item starts. The cost is the distance from the place
    /// last asked about.
    pub fn location(&self) -> Location {
        self.engine.location(self.source.raw_bytes(), self.engine.cursor.start())
    }

    /// Searches what follows the token, in a way that also works in a stream.
    ///
    /// `search` must return `Some` only if more text could not change its answer. If it returns
    /// `None` in a stream that has more to come, the callback's result is dropped and the callback
    /// runs again with more input. So change the extras or the state only after the last search,
    /// and not while [`needs_input`](Self::needs_input).
    ///
    /// ```
    /// use scanner_runtime::{Lexer, Scanner};
    ///
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex(r"\[=*\[", long_string)]
    ///     LongString,
    /// }
    ///
    /// fn long_string(lexer: &mut Lexer<Token>) -> Option<()> {
    ///     let close = lexer.slice().replace('[', "]");
    ///     let length = lexer.look_ahead(|rest| rest.find(&close))?;
    ///     lexer.bump(length + close.len());
    ///     Some(())
    /// }
    ///
    /// let mut lexer = Token::lexer("[=[ ]] ]=]");
    /// assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::LongString)), 0..10));
    /// ```
    #[inline]
    pub fn look_ahead<R>(&mut self, search: impl FnOnce(&'s T::Source) -> Option<R>) -> Option<R> {
        let found = search(self.rest());
        if found.is_none() {
            self.engine.wait_for_input();
        }
        found
    }

    /// Whether this callback has asked a stream for more input, and so will run again.
    pub fn needs_input(&self) -> bool {
        self.engine.phase == Phase::Waiting
    }

    /// Grows the token by `n` bytes, which must end on a character boundary within the input.
    /// A stream that does not hold them yet runs the callback again once it has more.
    #[inline]
    pub fn bump(&mut self, n: usize) {
        let end = self.engine.cursor.end().saturating_add(n);
        if self.source.is_boundary(end) {
            self.engine.cursor.extend(T::__table(), self.source.raw_bytes(), end);
        } else if end < self.source.raw_bytes().len() || !self.engine.wait_for_input() {
            self.engine.fail(Fault::InvalidBump);
        }
    }

    /// Keeps only the first `n` bytes of the token, at least 1, and scans the rest again.
    #[inline]
    pub fn truncate(&mut self, n: usize) {
        let cursor = &mut self.engine.cursor;
        let end = cursor.start().saturating_add(n);
        if n > 0 && end <= cursor.end() && self.source.is_boundary(end) {
            cursor.move_end(end);
        } else {
            self.engine.fail(Fault::InvalidTruncate);
        }
    }

    /// A [`Rejected`](ErrorKind::Rejected) error over the token, for a callback to return.
    #[inline]
    pub fn error(&self, message: &'static str) -> Error {
        Error::new(ErrorKind::Rejected, self.engine.span(), message)
    }

    /// The current scan state.
    #[inline]
    pub fn state(&self) -> T::State {
        T::State::from_id(self.engine.cursor.scan())
    }

    /// Replaces the current scan state.
    #[inline]
    pub fn begin(&mut self, state: T::State) {
        self.engine.request(Change::Begin(state.id()));
    }

    /// Enters `state`, remembering the current one, to a depth of [`MAX_STATE_DEPTH`](crate::MAX_STATE_DEPTH).
    #[inline]
    pub fn push_state(&mut self, state: T::State) {
        self.engine.request(Change::Push(state.id()));
    }

    /// Returns to the state that the last open push left.
    #[inline]
    pub fn pop_state(&mut self) {
        self.engine.request(Change::Pop);
    }

    /// The position and the scan states, but not the extras.
    pub fn checkpoint(&self) -> Checkpoint<T::State> {
        let Engine { stack, phase, .. } = &self.engine;
        Checkpoint { span: self.span(), state: self.state(), stack: stack.clone(), phase: *phase }
    }

    /// Goes back, or forward, to a checkpoint. It may come from a lexer over another source that
    /// has the same text up to that point.
    pub fn rewind(&mut self, checkpoint: impl Borrow<Checkpoint<T::State>>) {
        let Checkpoint { span, state, stack, phase } = checkpoint.borrow();
        let engine = &mut self.engine;
        let [start, end] = [span.start, span.end].map(|at| engine.cursor.in_hand(at));
        if engine.phase == Phase::Waiting {
            return;
        }
        engine.phase = Phase::Scanning;
        if !self.source.is_boundary(start) || !self.source.is_boundary(end) {
            return engine.fail(Fault::InvalidRewind);
        }
        if end == self.source.raw_bytes().len() {
            engine.phase = *phase;
        }
        engine.fault = None;
        engine.stack.clone_from(stack);
        engine.cursor.enter(state.id());
        engine.cursor.jump(start..end);
    }

    /// Like `next`, but once the input has ended gives the `#[eof]` variant again and again.
    #[inline]
    pub fn next_or_eof(&mut self) -> Result<T, T::Error>
    where
        T: HasEof<'s>,
    {
        self.next().unwrap_or_else(|| Ok(T::eof()))
    }

    /// Yields each item with its span.
    pub fn spanned(self) -> Spanned<'s, T> {
        Spanned::new(self)
    }

    /// Yields `Ok((start, token, end))` or the error, as LALRPOP takes them.
    pub fn triples(self) -> Triples<'s, T> {
        Triples::new(self)
    }

    /// Adds one item of look-ahead.
    pub fn peeking(self) -> Peeking<'s, T> {
        Peeking::new(self)
    }

    /// Goes on from here with another token enum, in its initial state with nothing pushed.
    #[inline]
    pub fn morph<U>(self) -> Lexer<'s, U>
    where
        U: Scanner<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        let Self { extras, source, mut engine } = self;
        engine.stack = Stack::EMPTY;
        engine.cursor.enter(ScanId(0));
        engine.cursor.forget();
        Lexer { extras: extras.into(), source, engine }
    }

    #[doc(hidden)]
    pub fn __with_driver(mut self, driver: Driver) -> Self {
        self.engine.cursor.set_driver(driver);
        self
    }

    #[doc(hidden)]
    pub fn __steps(&self) -> u64 {
        self.engine.cursor.steps()
    }

    /// The next token, if it is queued and its rule does nothing but name it.
    #[inline(always)]
    pub(crate) fn next_plain(&mut self) -> Option<T> {
        let rule = self.engine.cursor.pop_below(T::__table(), T::PLAIN_RULES);
        if rule < T::PLAIN_RULES { Some(T::__plain(RuleId(rule), self)) } else { None }
    }

    /// Kept out of line, so that each call of `next` costs a parser only a few instructions.
    #[inline(never)]
    pub(crate) fn next_in_full(&mut self) -> Option<Result<T, T::Error>> {
        if self.engine.close_early(self.source.raw_bytes()) {
            return T::__eof().map(Ok);
        }
        self.next_by_events()
    }

    /// Apart, so that the end of the input does not pay for saving its registers.
    #[inline(never)]
    fn next_by_events(&mut self) -> Option<Result<T, T::Error>> {
        loop {
            let rule = match self.engine.cursor.pop(T::__table()) {
                Some(rule) => rule,
                None => match self.engine.advance(T::__table(), self.source.raw_bytes()) {
                    Event::Match(rule) => rule,
                    Event::Fault(fault) => return Some(Err(self.engine.error(fault).into())),
                    Event::Eof => return T::__eof().map(Ok),
                    Event::Nothing => return None,
                },
            };
            if rule.0 < T::PLAIN_RULES {
                return Some(Ok(T::__plain(rule, self)));
            }
            match T::__apply(rule, self) {
                Outcome::Emit(token) => return Some(Ok(token)),
                Outcome::Skip => {}
                Outcome::Error(error) => return Some(Err(error)),
            }
        }
    }

    #[inline]
    fn rest(&self) -> &'s T::Source {
        &self.source[self.engine.cursor.end()..self.source.raw_bytes().len()]
    }
}

/// The copy shares no buffers. In a stream's callback, cloning is a
/// [`PartialInput`](ErrorKind::PartialInput) error, like [`Lexer::remainder`].
impl<'s, T: Scanner<'s, Extras: Clone>> Clone for Lexer<'s, T> {
    fn clone(&self) -> Self {
        self.engine.expose_rest();
        Self { extras: self.extras.clone(), source: self.source, engine: self.engine.clone() }
    }
}

impl<'s, T: Scanner<'s>> fmt::Debug for Lexer<'s, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Lexer"))
            .field("span", &self.span())
            .field("state", &self.state())
            .finish_non_exhaustive()
    }
}
