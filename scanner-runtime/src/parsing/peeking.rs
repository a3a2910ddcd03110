//! A lexer with look-ahead and a way back.
//!
//! The lexer itself stands after the last item that was peeked at. Each such item is kept with a
//! snapshot of the lexer before it, so the first snapshot is the place of the last item taken.

use super::queue::{MAX_LOOK_AHEAD, Queue};
use crate::base::location::Location;
use crate::base::scan_state::ScanState;
use crate::base::source::{Sealed, Span};
use crate::engine::{Event, Phase, Snapshot};
use crate::lexer::checkpoint::Checkpoint;
use crate::lexer::next::{Actions, next_from};
use crate::lexer::scanner::{HasEof, Lexer, Scanner};
use crate::table::RuleId;
use core::borrow::Borrow;
use core::fmt;
use core::iter::FusedIterator;

/// An item, or `None` for the end of the input.
type Item<T, E> = Option<Result<T, E>>;

/// The cursor of a hand-written parser, from [`Lexer::peeking`].
///
/// Peeking at an item runs its callback, so the extras may be ahead of the items taken. All else,
/// such as [`span`](Self::span) and [`state`](Self::state), is as of the last item taken.
///
/// A change of state, [`rewind`](Self::rewind) and [`into_lexer`](Self::into_lexer) drop what was
/// peeked at. It is scanned again, so its callbacks run again, and what they did to the extras the
/// first time is not undone.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// let mut tokens = Token::lexer("one, two").peeking();
/// assert_eq!(tokens.peek(), Some(&Ok(Token::Word)));
/// assert_eq!(tokens.eat(Kind::Comma), None);
/// assert_eq!(tokens.expect(Kind::Word), Ok(Token::Word));
/// ```
pub struct Peeking<'s, T: Scanner<'s>> {
    lexer: Lexer<'s, T>,
    /// The next item, if that has been peeked at.
    pub(super) first: Option<Item<T, T::Error>>,
    /// The lexer before `first`. It is out of date while there is none.
    before_first: Snapshot,
    /// Whether the lexer differs from `before_first` in nothing else, and `further` is empty.
    only_range_has_changed: bool,
    /// The items that `peek_nth` has gone on to. They come after `first`, if there is one.
    further: Queue<(Snapshot, Item<T, T::Error>)>,
    /// The kinds that have been tried since the last item was taken.
    pub(super) tried: T::__KindSet,
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// Adds look-ahead, and with the option `kind` the methods that test and expect tokens.
    #[inline]
    pub fn peeking(self) -> Peeking<'s, T> {
        let (before_first, tried) = (self.engine.snapshot(), Default::default());
        let further = Queue::new();
        Peeking {
            lexer: self,
            first: None,
            before_first,
            only_range_has_changed: true,
            further,
            tried,
        }
    }
}

impl<'s, T: Scanner<'s>> Peeking<'s, T> {
    /// The item that `next` will return.
    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if self.first.is_none() {
            self.fill_first();
        }
        self.first.as_ref()?.as_ref()
    }

    /// The item `n` after the one that [`peek`](Self::peek) gives. Each item is scanned only once.
    ///
    /// Without the feature `alloc`, this is `None` from [`MAX_LOOK_AHEAD`] on. To see further, use
    /// [`checkpoint`](Self::checkpoint) and [`rewind`](Self::rewind).
    pub fn peek_nth(&mut self, n: usize) -> Option<&Result<T, T::Error>> {
        let Some(index) = n.checked_sub(1) else { return self.peek() };
        self.peek().filter(|_| (..MAX_LOOK_AHEAD).contains(&n))?;
        self.only_range_has_changed = false;
        while self.further.len() <= index && !matches!(self.further.back(), Some((_, None))) {
            self.further.push_back((self.lexer.engine.snapshot(), self.lexer.next()));
        }
        self.further.get(index)?.1.as_ref()
    }

    /// The span of the item that `next` will return, or an empty one at the end of the input.
    #[inline]
    pub fn peek_span(&mut self) -> Span {
        self.peek();
        self.lexer.in_whole(self.after_first().0)
    }

    /// Where the item that `next` will return starts, as for the message of a failed `expect`.
    pub fn peek_location(&mut self) -> Location {
        self.peek();
        self.location_of(self.after_first().0)
    }

    /// Like `next`, but once the input has ended gives the `#[eof]` variant again and again.
    #[inline]
    pub fn next_or_eof(&mut self) -> Result<T, T::Error>
    where
        T: HasEof<'s>,
    {
        self.next().unwrap_or_else(|| Ok(T::eof()))
    }

    /// The span of the last item taken.
    #[inline]
    pub fn span(&self) -> Span {
        self.lexer.in_whole(self.range())
    }

    /// The text of the last item taken.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        self.lexer.source.part(self.range())
    }

    /// Where the last item taken starts.
    pub fn location(&self) -> Location {
        self.location_of(self.range())
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.lexer.source()
    }

    /// The lexer's extras.
    pub fn extras(&self) -> &T::Extras {
        &self.lexer.extras
    }

    /// The lexer's extras, to change. Items that have been peeked at stay as they are.
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        &mut self.lexer.extras
    }

    /// The scan state after the last item taken.
    pub fn state(&self) -> T::State {
        self.before_peeked().map_or(self.lexer.state(), |it| T::State::from_id(it.states.scan))
    }

    /// As [`Lexer::begin`], after the last item taken.
    pub fn begin(&mut self, state: T::State) {
        self.unpeek().begin(state);
    }

    /// As [`Lexer::push_state`], after the last item taken.
    pub fn push_state(&mut self, state: T::State) {
        self.unpeek().push_state(state);
    }

    /// As [`Lexer::pop_state`], after the last item taken.
    pub fn pop_state(&mut self) {
        self.unpeek().pop_state();
    }

    /// The position and the scan states after the last item taken, but not the extras.
    pub fn checkpoint(&self) -> Checkpoint<T::State> {
        match self.before_peeked() {
            Some(snapshot) => self.lexer.checkpoint_at(snapshot.clone()),
            None => self.lexer.checkpoint(),
        }
    }

    /// As [`Lexer::rewind`]. If that moves, the kinds that were tried are forgotten.
    pub fn rewind(&mut self, checkpoint: impl Borrow<Checkpoint<T::State>>) {
        let from = self.range();
        self.unpeek().rewind(checkpoint);
        if self.range() != from {
            self.tried = Default::default();
        }
    }

    /// The lexer, after the last item taken.
    pub fn into_lexer(mut self) -> Lexer<'s, T> {
        self.unpeek();
        self.lexer
    }

    /// Whether the next item is a token that the end of the input gives.
    pub(super) fn is_at_eof_token(&mut self) -> bool {
        matches!(self.peek(), Some(Ok(_)))
            && matches!(self.after_first(), (range, Phase::Closing | Phase::Done) if range.is_empty())
    }

    /// Takes `first`, which must be there.
    #[inline]
    pub(super) fn take_first(&mut self) -> Item<T, T::Error> {
        self.tried = Default::default();
        self.first.take().flatten()
    }

    /// `Lexer::next`, but a plain token is written straight to `first` and needs no new snapshot.
    // Not inlined, since a parser peeks in many places. All but a queued token is a tail call, so
    // that no registers are saved for that one, which gains a tenth on dense JSON.
    #[inline(never)]
    fn fill_first(&mut self) {
        if !self.only_range_has_changed {
            return self.fill_with_new_snapshot();
        }
        self.before_first.range = self.lexer.engine.range();
        match self.lexer.engine.take_queued::<Lexer<'s, T>>() {
            Some(event) => self.fill_from(event),
            None => self.fill_by_walking(),
        }
    }

    #[inline(never)]
    fn fill_with_new_snapshot(&mut self) {
        if let Some((before, item)) = self.further.pop_front() {
            (self.before_first, self.first) = (before, Some(item));
        } else {
            (self.before_first, self.only_range_has_changed) = (self.lexer.engine.snapshot(), true);
            self.fill_first();
        }
    }

    #[inline(never)]
    fn fill_by_walking(&mut self) {
        let (engine, bytes) = self.lexer.engine();
        let event = engine.walk_to_next::<Lexer<'s, T>>(bytes);
        self.fill_from(event);
    }

    #[inline(always)]
    fn fill_from(&mut self, event: Event) {
        if event.0 < u32::from(T::PLAIN_RULES) {
            self.first = Some(Some(Ok(self.lexer.plain_token(RuleId(event.0 as u16)))));
        } else {
            self.fill_by_action(event);
        }
    }

    #[inline(never)]
    fn fill_by_action(&mut self, event: Event) {
        self.only_range_has_changed = false;
        self.first = Some(next_from(&mut self.lexer, event));
    }

    fn location_of(&self, range: Span) -> Location {
        self.lexer.engine.location(T::__table(), self.lexer.source.raw_bytes(), range.start)
    }

    /// Puts the lexer back after the last item taken.
    fn unpeek(&mut self) -> &mut Lexer<'s, T> {
        if let Some(snapshot) = self.before_peeked().cloned() {
            self.lexer.engine.restore(&snapshot);
            self.first = None;
            self.further.clear();
        }
        self.only_range_has_changed = false;
        &mut self.lexer
    }

    /// The lexer after the last item taken, unless it is still there.
    #[inline]
    fn before_peeked(&self) -> Option<&Snapshot> {
        match self.first {
            Some(_) => Some(&self.before_first),
            None => self.further.front().map(|(before, _)| before),
        }
    }

    /// Where in the source the last item taken lies.
    #[inline]
    fn range(&self) -> Span {
        self.before_peeked().map_or(self.lexer.engine.range(), |snapshot| snapshot.range.clone())
    }

    /// The range of `first`, and the phase that it left the lexer in.
    #[inline]
    fn after_first(&self) -> (Span, Phase) {
        match self.further.front() {
            Some((after, _)) => (after.range.clone(), after.phase),
            None => (self.lexer.engine.range(), self.lexer.engine.phase()),
        }
    }
}

impl<'s, T: Scanner<'s>> Iterator for Peeking<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.peek();
        self.take_first()
    }
}

impl<'s, T: Scanner<'s>> FusedIterator for Peeking<'s, T> {}

impl<'s, T: Scanner<'s, Extras: Clone, Error: Clone> + Clone> Clone for Peeking<'s, T> {
    fn clone(&self) -> Self {
        Self {
            lexer: self.lexer.clone(),
            first: self.first.clone(),
            before_first: self.before_first.clone(),
            only_range_has_changed: self.only_range_has_changed,
            further: self.further.clone(),
            tried: self.tried,
        }
    }
}

impl<'s, T: Scanner<'s>> fmt::Debug for Peeking<'s, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Peeking").field("span", &self.span()).finish_non_exhaustive()
    }
}
