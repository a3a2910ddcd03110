//! A lexer with look-ahead and a way back.
//!
//! The lexer itself stands after the last item that was peeked at, and a snapshot of it stands after
//! the last item taken.

use super::queue::{MAX_LOOK_AHEAD, Queue};
use super::tried::Tried;
#[cfg(feature = "alloc")]
use super::trivia::Trivia;
use crate::engine::locating::locate;
use crate::engine::{Engine, Location};
use crate::lexer::checkpoint::Checkpoint;
use crate::lexer::next::{Actions, next_from};
use crate::lexer::scan_state::ScanState;
use crate::lexer::scanner::{HasEof, Lexer, Scanner};
use crate::lexer::source::{Sealed, Span};
use core::borrow::Borrow;
use core::iter::FusedIterator;
use core::{fmt, mem, ptr};
use scanner_driver::table::RuleId;
use scanner_driver::{Match, Position};

/// An item, or `None` for the end of the input.
pub(super) type Item<T, E> = Option<Result<T, E>>;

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
    pub(super) lexer: Lexer<'s, T>,
    /// The next item, if that has been peeked at.
    pub(super) first: Option<Item<T, T::Error>>,
    /// The lexer after the last item taken, while it `is_ahead` of that.
    taken: Snapshot<'s, T::Source>,
    pub(super) is_ahead: bool,
    /// Whether the lexer differs from `taken` in nothing but its span. With trivia it is never set.
    only_span_has_changed: bool,
    /// The items that `peek_nth` has gone on to.
    further: Queue<Further<'s, T>>,
    pub(super) tried: Tried<T::__KindSet>,
    #[cfg(feature = "alloc")]
    pub(super) trivia: Option<alloc::boxed::Box<Trivia<'s, T>>>,
}

/// The lexer after one item, and the next item. That is missing if its callback has panicked.
type Further<'s, T> =
    (Snapshot<'s, <T as Scanner<'s>>::Source>, Option<Item<T, <T as Scanner<'s>>::Error>>);

/// A lexer without its extras. It has the source too, since a callback may switch to another.
struct Snapshot<'s, S: ?Sized> {
    engine: Engine,
    source: &'s S,
}

impl<S: ?Sized> Clone for Snapshot<'_, S> {
    fn clone(&self) -> Self {
        Self { engine: self.engine.clone(), source: self.source }
    }
}

/// What a peek is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Look,
    Take,
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// Adds look-ahead, and with the option `kind` the methods that test and expect tokens.
    #[inline]
    pub fn peeking(self) -> Peeking<'s, T> {
        let (taken, further, tried) = (self.snapshot(), Queue::new(), Tried::new());
        Peeking {
            lexer: self,
            first: None,
            taken,
            is_ahead: false,
            only_span_has_changed: true,
            further,
            tried,
            #[cfg(feature = "alloc")]
            trivia: None,
        }
    }

    #[inline]
    fn snapshot(&self) -> Snapshot<'s, T::Source> {
        Snapshot { engine: self.engine.clone(), source: self.source }
    }
}

impl<'s, T: Scanner<'s>> Peeking<'s, T> {
    /// The item that `next` will return.
    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if self.first.is_none() {
            self.fill_first(Purpose::Look);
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
        self.only_span_has_changed = false;
        while self.further.get(index).is_none_or(|(_, item)| item.is_none()) {
            match self.further.back() {
                Some((_, Some(None))) => return None,
                Some((_, None)) => {}
                _ => self.further.push_back((self.lexer.snapshot(), None)),
            }
            self.further.back_mut()?.1 = Some(self.scan_further());
        }
        self.further.get(index)?.1.as_ref()?.as_ref()
    }

    /// The span of the item that `next` will return, or an empty one at the end of the input.
    #[inline]
    pub fn peek_span(&mut self) -> Span {
        self.peek();
        self.lexer.in_whole(self.after_first().0.position.span())
    }

    /// Where the item that `next` will return starts, as for the message of a failed `expect`.
    pub fn peek_location(&mut self) -> Location {
        self.peek();
        self.location_at(self.after_first())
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
        self.lexer.in_whole(self.taken_position().span())
    }

    /// The text of the last item taken.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        self.after_taken().1.part(self.taken_position().span())
    }

    /// Where the last item taken starts.
    pub fn location(&self) -> Location {
        self.location_at(self.after_taken())
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.after_taken().1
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
        T::State::from_id(self.taken_position().scan)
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
        self.tried.mark_place();
        self.lexer.checkpoint_at(self.taken_position())
    }

    /// As [`Lexer::rewind`]. The kinds that have been tried are again those of that place.
    pub fn rewind(&mut self, checkpoint: impl Borrow<Checkpoint<T::State>>) {
        let from = self.taken_position().span();
        self.unpeek().rewind(checkpoint);
        self.tried.rewind(from, self.taken_position().span());
    }

    /// The lexer, after the last item taken.
    pub fn into_lexer(mut self) -> Lexer<'s, T> {
        self.unpeek();
        self.lexer
    }

    /// Whether the next item is a token that the end of the input gives.
    pub(super) fn is_at_eof_token(&mut self) -> bool {
        let is_token = matches!(self.peek(), Some(Ok(_)));
        let after = &self.after_first().0.position;
        is_token && after.has_ended() && after.span().is_empty()
    }

    /// Takes `first`, which must be there.
    #[inline]
    pub(super) fn take_first(&mut self) -> Item<T, T::Error> {
        let item = self.first.take().flatten();
        if self.tried.is_marked() | !self.further.is_empty() {
            self.move_on();
        } else {
            self.tried.clear();
            self.is_ahead = false;
        }
        item
    }

    #[inline]
    fn scan_further(&mut self) -> Item<T, T::Error> {
        #[cfg(feature = "alloc")]
        if let Some(trivia) = &self.trivia {
            return (trivia.next_visible)(self);
        }
        self.lexer.next()
    }

    /// How many items after the first have been peeked at.
    #[cfg(feature = "alloc")]
    pub(super) fn further_count(&self) -> usize {
        self.further.len() - usize::from(matches!(self.further.back(), Some((_, None))))
    }

    /// Keeps the way back to the last item taken, unless the next is taken at once.
    #[cfg(feature = "alloc")]
    pub(super) fn prepare_to_scan(&mut self, purpose: Purpose) {
        if purpose == Purpose::Take {
            self.move_on();
        } else if !self.is_ahead {
            self.is_ahead = true;
            self.set_taken(self.lexer.snapshot());
        }
    }

    /// Makes the item after the last one taken the last one taken.
    #[inline(never)]
    fn move_on(&mut self) {
        self.tried.leave(self.taken_position().span());
        self.is_ahead = !self.further.is_empty();
        if let Some((after, next)) = self.further.pop_front() {
            self.first = next;
            self.set_taken(after);
        }
    }

    /// `Lexer::next`, but a plain token is written straight to `first` and needs no new snapshot.
    // Not inlined, since a parser peeks in many places. All but a queued token is a tail call, so
    // that no registers are saved for that one, which gains a tenth on dense JSON.
    #[inline(never)]
    fn fill_first(&mut self, purpose: Purpose) {
        if !self.only_span_has_changed {
            return self.fill_with_new_snapshot(purpose);
        }
        self.taken.engine.position.set_span(self.lexer.engine.position.span());
        self.is_ahead = true;
        match self.lexer.engine.take_queued::<T::__Grammar>() {
            Some(found) => self.fill_from(found, purpose),
            None => self.fill_by_walking(purpose),
        }
    }

    #[inline(never)]
    fn fill_with_new_snapshot(&mut self, purpose: Purpose) {
        #[cfg(feature = "alloc")]
        if let Some(trivia) = &self.trivia {
            return (trivia.fill_first)(self, purpose);
        }
        // With nothing peeked at, the lexer is ahead only if a callback has panicked.
        if self.is_ahead {
            return self.fill_by_walking(purpose);
        }
        self.only_span_has_changed = true;
        self.set_taken(self.lexer.snapshot());
        self.fill_first(purpose);
    }

    #[inline(never)]
    fn fill_by_walking(&mut self, purpose: Purpose) {
        let (engine, bytes) = self.lexer.engine();
        let found = engine.walk::<T::__Grammar>(bytes);
        self.fill_from(found, purpose);
    }

    #[inline(always)]
    fn fill_from(&mut self, found: Match, purpose: Purpose) {
        if found.0 < u32::from(T::PLAIN_RULES) {
            self.first = Some(Some(Ok(self.lexer.plain_token(RuleId(found.0 as u16)))));
        } else {
            self.fill_by_action(found, purpose);
        }
    }

    #[inline(never)]
    fn fill_by_action(&mut self, found: Match, purpose: Purpose) {
        self.only_span_has_changed = false;
        // Done first so that, as with a lexer, an item whose callback panics counts as taken.
        if purpose == Purpose::Take {
            self.move_on();
        }
        let match_start = self.lexer.engine.position.start;
        self.first = Some(next_from(&mut self.lexer, found, match_start));
    }

    /// An assignment would be compiled twice, the second time for a panic in the old value's `drop`.
    #[inline(always)]
    fn set_taken(&mut self, snapshot: Snapshot<'s, T::Source>) {
        drop(mem::replace(&mut self.taken, snapshot));
    }

    fn location_at(&self, (engine, source): (&Engine, &T::Source)) -> Location {
        // The lexer's own engine has the lines that were counted.
        let counter = if self.is_in_text_of(engine, source) { &self.lexer.engine } else { engine };
        locate(counter, T::__table(), source.raw_bytes(), engine.position.start)
    }

    fn is_in_text_of(&self, engine: &Engine, source: &T::Source) -> bool {
        let own = &self.lexer.engine;
        ptr::eq(source, self.lexer.source)
            && (engine.frame(), engine.ending()) == (own.frame(), own.ending())
    }

    /// Puts the lexer back after the last item taken.
    pub(super) fn unpeek(&mut self) -> &mut Lexer<'s, T> {
        let Snapshot { engine, source } = &self.taken;
        if self.is_ahead && self.is_in_text_of(engine, source) {
            self.lexer.engine.restore(engine.position.clone());
        } else if self.is_ahead {
            (self.lexer.engine, self.lexer.source) = (engine.clone(), source);
            self.lexer.engine.interrupt();
        }
        (self.first, self.is_ahead, self.only_span_has_changed) = (None, false, false);
        self.further.clear();
        &mut self.lexer
    }

    #[inline]
    fn taken_position(&self) -> &Position {
        &self.after_taken().0.position
    }

    #[inline]
    fn after_taken(&self) -> (&Engine, &'s T::Source) {
        self.or_lexer(Some(&self.taken).filter(|_| self.is_ahead))
    }

    #[inline]
    fn after_first(&self) -> (&Engine, &'s T::Source) {
        self.or_lexer(self.further.front().map(|(after, _)| after))
    }

    #[inline]
    fn or_lexer<'p>(
        &'p self,
        snapshot: Option<&'p Snapshot<'s, T::Source>>,
    ) -> (&'p Engine, &'s T::Source) {
        snapshot.map_or((&self.lexer.engine, self.lexer.source), |it| (&it.engine, it.source))
    }
}

impl<'s, T: Scanner<'s>> Iterator for Peeking<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.first.is_none() {
            self.fill_first(Purpose::Take);
        }
        self.take_first()
    }
}

impl<'s, T: Scanner<'s>> FusedIterator for Peeking<'s, T> {}

impl<'s, T: Scanner<'s, Extras: Clone, Error: Clone> + Clone> Clone for Peeking<'s, T> {
    fn clone(&self) -> Self {
        Self {
            lexer: self.lexer.clone(),
            first: self.first.clone(),
            taken: self.taken.clone(),
            further: self.further.clone(),
            tried: self.tried.clone(),
            #[cfg(feature = "alloc")]
            trivia: self.trivia.clone(),
            ..*self
        }
    }
}

impl<'s, T: Scanner<'s>> fmt::Debug for Peeking<'s, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Peeking").field("span", &self.span()).finish_non_exhaustive()
    }
}
