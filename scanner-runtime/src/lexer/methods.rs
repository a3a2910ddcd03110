//! What parsers and callbacks ask of a lexer.

use super::dialects::{self, in_own_dialect};
use super::error::{Error, ErrorKind, Problem};
use super::group_program::{GroupKey, GroupQuery, Key};
use super::scan_state::ScanState;
use super::scanner::{HasEof, Lexer, Scanner};
use super::source::{Sealed, Span};
use crate::engine::dependencies::Dependency;
use crate::engine::locating::{count_for_clone, locate};
use crate::engine::searches::extend_through;
use crate::engine::{Engine, Location, Setup};
use core::fmt;
use core::ops::Range;
use scanner_driver::{Change, Fault};

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// The byte range of the last item.
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.in_whole(self.engine.position.span())
    }

    /// The text of the last item.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        self.source.part(self.engine.position.span())
    }

    /// In a rule's callback, the text of a capture group, by its number or its name. It is `None` if
    /// the group took no part in the match, if there is no such group, and outside a callback.
    /// Group 0 is always [`slice`](Self::slice).
    ///
    /// ```
    /// use scanner_runtime::Scanner;
    ///
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("'((?:[^']|'')*)'", |lexer| Some(lexer.group(1)?.replace("''", "'")))]
    ///     Text(String),
    /// }
    ///
    /// assert_eq!(Token::lexer("'it''s'").next(), Some(Ok(Token::Text("it's".into()))));
    /// ```
    pub fn group(&self, group: impl GroupKey) -> Option<&'s T::Source> {
        let (key, table, bytes) = (group.key(), T::__table(), self.source.raw_bytes());
        if key == Key::Number(0) {
            return Some(self.slice());
        }
        let (rule, matched) = self.running.rematch(table, &self.engine, bytes)?;
        let (input, start) = (self.engine.input(bytes), matched.start);
        let neighbours = &|at| input.neighbours_in_token(table, start, at).ok();
        let span = T::__group(rule, &GroupQuery { key, bytes, matched, neighbours })?;
        Some(self.source.part(span))
    }

    /// All that follows the last item.
    ///
    /// A stream may not have all of that yet, so there a callback that calls this gives a
    /// [`PartialInput`](ErrorKind::PartialInput) error. [`look_ahead`](Self::look_ahead) works in both.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        self.depend_on_rest();
        self.rest()
    }

    /// The whole source. In a stream's callback this is a [`PartialInput`](ErrorKind::PartialInput) error.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.depend_on_rest();
        if self.engine.may_be_observed() && depend_on_offset(&self.engine) > 0 {
            self.engine.record(Dependency::MissingInput);
        }
        self.source
    }

    /// The line and column where the last item starts. The cost is the distance from the place
    /// last asked about.
    pub fn location(&self) -> Location {
        locate(&self.engine, T::__table(), self.source.raw_bytes(), self.engine.position.start)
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
        self.engine.record(Dependency::REST);
        let found = search(self.rest());
        if found.is_none() {
            self.engine.request_input();
        }
        found
    }

    /// Whether this callback has asked a stream for more input, and so will run again.
    pub fn needs_input(&self) -> bool {
        self.engine.needs_input
    }

    /// Grows the token by `n` bytes, which must end on a character boundary within the input.
    /// A stream that does not hold them yet runs the callback again once it has more.
    #[inline]
    pub fn bump(&mut self, n: usize) {
        let end = self.engine.position.end.saturating_add(n);
        if self.source.is_boundary(end) {
            self.engine.position.end = end;
        } else {
            self.report_invalid_bump(end);
        }
    }

    #[cold]
    fn report_invalid_bump(&mut self, end: usize) {
        self.engine.record(Dependency::Text(end));
        if end < self.source.raw_bytes().len() || !self.engine.request_input() {
            self.engine.fail(Fault::InvalidBump);
        }
    }

    /// Grows the token through the next occurrence of `close`. If there is none, it returns `false`
    /// and leaves the token as it is.
    ///
    /// A stream that may yet bring one drops the callback's result and runs it again, as for
    /// [`look_ahead`](Self::look_ahead), but the search goes on from where it stopped.
    ///
    /// ```
    /// use scanner_runtime::Scanner;
    ///
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex(r"\[=*\[", |lexer| lexer.bump_through(lexer.slice().replace('[', "]")))]
    ///     LongString,
    /// }
    ///
    /// let mut lexer = Token::lexer("[=[ ]] ]=]");
    /// assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::LongString)), 0..10));
    /// ```
    #[inline]
    pub fn bump_through(&mut self, close: impl AsRef<T::Source>) -> bool {
        extend_through(&mut self.engine, self.source.raw_bytes(), close.as_ref().raw_bytes())
    }

    /// Keeps only the first `n` bytes of the token, at least 1, and scans the rest again.
    #[inline]
    pub fn truncate(&mut self, n: usize) {
        let end = self.engine.position.start.saturating_add(n);
        if n > 0 && end <= self.engine.position.end && self.source.is_boundary(end) {
            self.engine.shorten(end);
        } else {
            self.engine.fail(Fault::InvalidTruncate);
        }
    }

    /// Empties the token, so that its text is scanned again and one match can give several tokens.
    /// In the callback of an `#[eof]` variant, the end of the input comes again.
    ///
    /// The callback must change the state or the extras so that it stops asking at last. The
    /// 65,536th time at one place, the item is a [`Stalled`](ErrorKind::Stalled) error.
    #[inline]
    pub fn rescan(&mut self) {
        self.engine.rescan_from(self.running.token_start(&self.engine));
    }

    /// A [`Rejected`](ErrorKind::Rejected) error over the token, for a callback to return.
    #[inline]
    pub fn error(&self, message: &'static str) -> Error {
        Error::new(ErrorKind::Rejected, self.error_span(), message)
    }

    /// The same over a part of the token, such as one bad escape. `range` counts bytes within
    /// [`slice`](Self::slice). If that has no such part, the error is an
    /// [`InvalidOffset`](ErrorKind::InvalidOffset) over the token.
    pub fn error_at(&self, range: Span, message: &'static str) -> Error {
        let (text, token) = (self.slice(), self.error_span());
        if range.start > range.end || !text.is_boundary(range.start) || !text.is_boundary(range.end)
        {
            return Problem::INVALID_PART.at(token);
        }
        let start = self.engine.position.start;
        let span = self.engine.in_whole(start + range.start..start + range.end);
        Error::new(ErrorKind::Rejected, span, message)
    }

    /// The current scan state.
    #[inline]
    pub fn state(&self) -> T::State {
        T::State::from_id(self.engine.position.scan)
    }

    /// How many pushes are open. A rule's own `push` or `pop` comes after its callback.
    #[inline]
    pub fn state_depth(&self) -> usize {
        self.engine.position.depth(T::__table())
    }

    /// The state that [`pop_state`](Self::pop_state) would return to, if any push is open.
    #[inline]
    pub fn outer_state(&self) -> Option<T::State> {
        self.engine.position.outer_state(T::__table()).map(T::State::from_id)
    }

    /// Replaces the current scan state.
    #[inline]
    pub fn begin(&mut self, state: T::State) {
        self.change_state(Change::Begin(state.id()));
    }

    /// Enters `state`, remembering the current one, to a depth of [`MAX_STATE_DEPTH`](crate::MAX_STATE_DEPTH).
    #[inline]
    pub fn push_state(&mut self, state: T::State) {
        self.change_state(Change::Push(state.id()));
    }

    /// Returns to the state that the last open push left.
    #[inline]
    pub fn pop_state(&mut self) {
        self.change_state(Change::Pop);
    }

    #[inline(always)]
    pub(crate) fn change_state(&mut self, change: Change) {
        self.engine.change_state(T::__table(), in_own_dialect::<T>(change, &self.engine.position));
    }

    /// Like `next`, but once the input has ended gives the `#[eof]` variant again and again.
    #[inline]
    pub fn next_or_eof(&mut self) -> Result<T, T::Error>
    where
        T: HasEof<'s>,
    {
        self.next().unwrap_or_else(|| Ok(T::eof()))
    }

    /// Goes on from here with another token enum, in its initial state with nothing pushed.
    ///
    /// It scans in its dialect of the same name, or else in its default one. An enum without dialects
    /// remembers the dialect's place in the list, so a `morph` there and back keeps the dialect.
    #[inline]
    pub fn morph<U>(self) -> Lexer<'s, U>
    where
        U: Scanner<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        let Self { extras, source, engine, running } = self;
        Lexer { extras: extras.into(), source, engine: dialects::morph::<T, U>(engine), running }
    }

    #[doc(hidden)]
    pub fn __with_setup(mut self, setup: Setup) -> Self {
        self.engine.set_setup(setup);
        self
    }

    #[doc(hidden)]
    pub fn __drop_caches(&mut self) {
        self.engine.drop_caches();
    }

    /// What an error made now would cover.
    #[cold]
    pub(crate) fn error_span(&self) -> Range<u64> {
        self.engine.record(Dependency::ErrorSpan);
        self.engine.in_whole(self.running.token_start(&self.engine)..self.engine.position.end)
    }

    /// Called on handing out all that follows the token.
    #[inline(always)]
    fn depend_on_rest(&self) {
        #[cold]
        fn record(engine: &Engine) {
            engine.record(Dependency::REST);
            if engine.ending().is_partial() {
                engine.record(Dependency::MissingInput);
            }
        }
        if self.engine.may_be_observed() {
            record(&self.engine);
        }
    }

    /// In a stream's callback on a 32-bit target, this wraps.
    #[inline(always)]
    pub(crate) fn in_whole(&self, range: Span) -> Span {
        if !self.engine.may_be_observed() {
            return range;
        }
        let offset = depend_on_offset(&self.engine) as usize;
        offset.wrapping_add(range.start)..offset.wrapping_add(range.end)
    }

    #[inline]
    fn rest(&self) -> &'s T::Source {
        self.source.rest(self.engine.position.end)
    }
}

/// How much input came before the bytes in hand, for a caller that hands out a place.
#[cold]
fn depend_on_offset(engine: &Engine) -> u64 {
    engine.record(Dependency::Place);
    engine.offset()
}

/// It takes a few instructions and no allocation, besides the extras' own. In a stream's callback, cloning is a
/// [`PartialInput`](ErrorKind::PartialInput) error, like [`Lexer::remainder`].
impl<'s, T: Scanner<'s, Extras: Clone>> Clone for Lexer<'s, T> {
    #[inline]
    fn clone(&self) -> Self {
        self.depend_on_rest();
        count_for_clone(&self.engine, T::__table(), self.source.raw_bytes());
        Self { extras: self.extras.clone(), engine: self.engine.clone(), ..*self }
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
