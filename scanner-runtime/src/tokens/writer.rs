//! Runs a lexer and writes its items into pages.

use super::copying::{Copier, Room};
use super::page::{Item, LargeItem, LexerState, Page, moved};
use super::stops::Stops;
use super::storable::Storable;
use crate::block::Taking;
use crate::engine::dependencies::{Dependencies, Dependency};
use crate::engine::pointers::Counted;
use crate::engine::{Engine, Frame};
use crate::lexer::dialects::DialectId;
use crate::lexer::next::{Actions, Step, next_from};
use crate::lexer::running::Running;
use crate::lexer::scanner::Outcome;
use crate::lexer::source::Sealed;
use crate::vector::CHUNK;
use crate::{Error, Lexer, Scanner};
use alloc::vec::Vec;
use core::any::Any;
use core::convert::Infallible;
use core::mem;
use core::ops::Range;
use scanner_driver::table::RuleId;
use scanner_driver::walk::LOOK_AHEAD;
use scanner_driver::walk::input::Ending;
use scanner_driver::{Match, Phase};

const MOST_ITEMS: usize = 4096;

/// A page ends at this many items or bytes, unless an old one starts a little further on.
#[derive(Clone, Copy)]
pub struct PageSize {
    items: usize,
    bytes: usize,
    /// With this many bytes to scan, blocks start at once.
    blocks_from: usize,
}

impl PageSize {
    /// For a whole scan, which pays for each page.
    pub const LARGE: Self = Self { items: MOST_ITEMS, bytes: 32 << 10, blocks_from: 1000 };
    /// For an edit, since the next is likely to scan the same page again.
    pub const SMALL: Self = Self { items: 128, bytes: 2 << 10, blocks_from: 6 << 10 };
}

pub struct PageWriter<'s, T: Storable> {
    lexer: Lexer<'s, T::Token<'s>>,
    text: &'s T::Text,
    dependencies: Counted<Dependencies>,
    size: PageSize,
    has_ended: bool,
    copier: Copier<T>,
    pages: Vec<Page<T>>,
    /// The rest is the page being written.
    start: usize,
    first_state: LexerState<T::Extras>,
    /// How many items it has. The rest of `tokens` and `offsets` is room for more.
    len: usize,
    tokens: Vec<Option<T>>,
    offsets: Vec<[u16; 2]>,
    large_items: Vec<LargeItem<T>>,
}

impl<'s, T: Storable> PageWriter<'s, T> {
    pub fn new(text: &'s T::Text, extras: T::Extras, size: PageSize) -> Self {
        let (mut lexer, dependencies) =
            (Lexer::new(text, extras), Counted::<Dependencies>::default());
        lexer.engine.set_dependencies(dependencies.clone());
        Self {
            first_state: state_of(&lexer),
            lexer,
            text,
            dependencies,
            size,
            has_ended: false,
            copier: Copier::new(),
            pages: Vec::new(),
            start: 0,
            len: 0,
            tokens: Vec::new(),
            offsets: Vec::new(),
            large_items: Vec::new(),
        }
    }

    /// For a new writer.
    pub fn in_dialect(mut self, dialect: DialectId) -> Self {
        dialect.apply::<T::Token<'s>>(&mut self.lexer.engine.position);
        self.first_state.position = self.lexer.engine.position.clone();
        self
    }

    /// Goes on elsewhere, once the pages so far have been taken. The lexer keeps its memory of
    /// failed searches, without which many resumptions could be quadratic.
    pub fn resume(&mut self, at: usize, state: &LexerState<T::Extras>) {
        self.lexer.engine.restore(state.position.at(at..at));
        self.lexer.running = Running::NONE;
        self.lexer.extras.clone_from(&state.extras);
        self.dependencies.text.take();
        (self.start, self.first_state, self.has_ended) = (at, state.clone(), false);
    }

    /// Where the page being written starts, and how the scan stood there.
    #[cfg(feature = "rayon")]
    pub fn page_start(&self) -> (usize, LexerState<T::Extras>) {
        (self.start, self.first_state.clone())
    }

    /// Scans until it is at `target`, or past it, or at the end.
    pub fn advance_to(&mut self, target: usize) {
        self.finish_page_if_due(target);
        let distance = target.min(self.text.raw_bytes().len()).saturating_sub(self.at());
        if distance >= self.size.blocks_from && self.lexer.engine.blocks().start(Taking::InChunks) {
            self.lexer.engine.interrupt();
        }
        while self.at() < target && !self.has_ended {
            self.write_items(target);
        }
    }

    /// Scans on, and tells whether it comes to stand at `offset` just as `state` has it.
    pub fn arrives_at(&mut self, offset: usize, state: &LexerState<T::Extras>) -> bool {
        self.advance_to(offset);
        // Empty tokens can take it through several states there.
        while self.at() == offset && !self.has_ended {
            if self.is_in(state) {
                return true;
            }
            self.write_items(offset);
        }
        false
    }

    /// Whether the page being written is too small to be worth its overhead.
    pub fn has_tiny_page(&self) -> bool {
        self.len < self.size.items / 2 && (1..self.size.bytes / 2).contains(&self.length())
    }

    /// Ends the page being written, unless it is blank or the text's last.
    pub fn finish_page_unless_blank(&mut self) {
        let is_blank = self.len + self.length() == 0 && self.is_in(&self.first_state);
        if !self.has_ended && !is_blank {
            self.finish_page();
        }
    }

    pub fn take_pages(&mut self) -> Vec<Page<T>> {
        if self.has_ended {
            self.finish_page()
        } else {
            self.finish_page_unless_blank()
        }
        mem::take(&mut self.pages)
    }

    fn is_in(&self, state: &LexerState<T::Extras>) -> bool {
        self.lexer.engine.position.at(0..0) == state.position && self.lexer.extras == state.extras
    }

    #[inline]
    fn at(&self) -> usize {
        self.lexer.engine.position.end
    }

    #[inline]
    fn length(&self) -> usize {
        self.at().saturating_sub(self.start)
    }

    /// Takes one match, and goes on until it is at `target` or the page is full.
    fn write_items(&mut self, target: usize) {
        let items = if self.len < self.size.items { self.size.items } else { MOST_ITEMS };
        let bytes = if self.length() < self.size.bytes { self.size.bytes } else { u16::MAX.into() };
        let end = target.min(self.start.saturating_add(bytes));
        // Only empty tokens can outnumber the bytes.
        let bytes_left = end.min(self.text.raw_bytes().len()).saturating_sub(self.at());
        let items = self.len + (items - self.len).min(bytes_left.saturating_add(1));
        if self.tokens.len() < items + CHUNK {
            self.tokens.resize(items + CHUNK, None);
            self.offsets.resize(items + CHUNK, [0; 2]);
        }
        let filling = &mut Filling { writer: self, items, end, target, stops: Stops::NONE };
        let (found, match_start) = filling.find();
        next_from(filling, found, match_start);
        self.finish_page_if_due(target);
    }

    /// Copies queued tokens into the room behind the page's items, as far as they make no more than
    /// `items` and do not pass the offset `end`.
    #[inline(always)]
    fn copy_queued(&mut self, items: usize, end: usize) -> Stops {
        let queue = self.lexer.engine.queue();
        let Some(preview) = queue.and_then(|(queue, position)| queue.preview(position.end)) else {
            return Stops::NONE;
        };
        let (tokens, offsets) = (&mut self.tokens[self.len..], &mut self.offsets[self.len..]);
        let room = Room { tokens, offsets, page_start: self.start, count: items - self.len, end };
        self.copier.copy(preview, room, self.text)
    }

    /// Moves to the next stop, and makes items of the copied tokens before it.
    #[inline(always)]
    fn pop_copied(&mut self, stops: &mut Stops) -> Option<Match> {
        let count = stops.advance()?;
        let (queue, table) = (self.lexer.engine.queue(), T::Token::__table());
        let found = queue.and_then(|(queue, position)| queue.pop_previewed(count, table, position));
        match found {
            Some(_) => self.len += count,
            None => *stops = Stops::NONE,
        }
        found
    }

    /// Moves the copied tokens that are still to come over one that was skipped.
    #[inline]
    fn drop_copied(&mut self, stops: Stops) {
        let rest = self.len + 1..self.len + 1 + stops.tokens_left();
        if !rest.is_empty() {
            self.tokens.copy_within(rest.clone(), self.len);
            self.offsets.copy_within(rest, self.len);
        }
    }

    /// Whether the action of a match at `from` has left `write_outcome` nothing to record or refuse.
    #[inline(always)]
    fn needs_no_record(&self, from: usize) -> bool {
        let Lexer { engine, source, .. } = &self.lexer;
        engine.dependencies().is_some_and(|it| it.error_span.get() == 0)
            && engine.position.start >= from
            && core::ptr::eq(*source, self.text)
    }

    /// Where the page's last item ends, or else the page starts.
    fn last_end(&self) -> usize {
        let large = self.large_items.last().filter(|large| large.index + 1 == self.len);
        let small = || self.offsets[..self.len].last().map_or(0, |&[_, end]| end.into());
        self.start + large.map_or_else(small, |large| large.span.end)
    }

    fn is_within_item(&self, span: Range<usize>) -> bool {
        self.lexer.engine.position.start <= span.start && span.end <= self.at()
    }

    /// `outcome` is `None` at the end of the scan.
    #[inline(never)]
    fn write_outcome(&mut self, outcome: Option<Outcome<T, T::Failure>>) {
        self.has_ended = outcome.is_none();
        let made_error = self.dependencies.error_span.take() != 0;
        let mut has_fixed_span = made_error;
        let Some(outcome) = outcome else { return };
        let item = match outcome {
            Outcome::Emit(token) => Some(Item::Token(token)),
            Outcome::Skip => None,
            Outcome::Raised(error) if T::Token::MAKES_ERRORS => {
                has_fixed_span = true;
                Some(Item::Failure(T::Token::__error(self.lexer.placed(error), &mut self.lexer)))
            }
            Outcome::Raised(error) => {
                has_fixed_span = false;
                Some(Item::Unconverted(moved(&self.lexer.placed(error), self.start, 0)))
            }
            Outcome::Error(error) => match (&error as &dyn Any).downcast_ref::<Error>() {
                // It is from `error` or `error_at`, and not from a lexer over some other text.
                Some(error) if has_fixed_span && self.is_within_item(error.span()) => {
                    has_fixed_span = false;
                    Some(Item::Unconverted(moved(error, self.start, 0)))
                }
                _ => Some(Item::Failure(error)),
            },
        };
        // An error that was made may also have been put in the extras, where its span cannot move.
        if has_fixed_span || (made_error && size_of::<T::Extras>() > 0) {
            self.dependencies.record(Dependency::Place);
        }
        if self.lexer.engine.dependencies().is_none() {
            // The callback has put a new lexer in this one's place.
            self.lexer.engine.set_dependencies(self.dependencies.clone());
            self.dependencies.record(Dependency::Place);
            self.dependencies.record(Dependency::REST);
        }
        assert!(
            self.lexer.engine.position.start >= self.last_end()
                && core::ptr::eq(self.lexer.source, self.text),
            "a callback moved the lexer to before its token or to another text, \
             which `Tokens` cannot follow"
        );
        match item {
            Some(Item::Token(token)) => self.write_token(token),
            Some(error) => self.write_large(error),
            None => {}
        }
    }

    #[inline(always)]
    fn write_token(&mut self, token: T) {
        let Range { start, end } = self.lexer.engine.position.span();
        match u16::try_from(end - self.start) {
            Ok(end) => {
                let index = self.len;
                self.offsets[index] = [(start - self.start) as u16, end];
                self.tokens[index] = Some(token);
                self.len = index + 1;
            }
            Err(_) => self.write_large(Item::Token(token)),
        }
    }

    #[cold]
    fn write_large(&mut self, item: Item<T>) {
        let (index, Range { start, end }) = (self.len, self.lexer.engine.position.span());
        self.large_items.push(LargeItem {
            index,
            span: start - self.start..end - self.start,
            item,
        });
        self.tokens[index] = None;
        self.len += 1;
    }

    #[inline]
    fn finish_page_if_due(&mut self, target: usize) {
        let is_full = self.len >= self.size.items || self.length() >= self.size.bytes;
        let is_far = || target.saturating_sub(self.at()) > self.length() / 2;
        if is_full && (self.len == MOST_ITEMS || is_far()) {
            self.finish_page();
        }
    }

    #[inline(never)]
    fn finish_page(&mut self) {
        assert!(
            self.lexer.engine.frame() == Frame::default()
                && self.lexer.engine.ending() == Ending::Final,
            "a callback applied `resume` or `starting_at` to the lexer, which `Tokens` cannot follow"
        );
        let end = if self.has_ended { self.text.raw_bytes().len() } else { self.at() };
        let start = mem::replace(&mut self.start, end);
        let len = mem::take(&mut self.len);
        self.pages.push(Page {
            first_state: mem::replace(&mut self.first_state, state_of(&self.lexer)),
            length: end - start,
            reach: (self.dependencies.text.take().max(end) - start).saturating_add(LOOK_AHEAD),
            depends_on_place: self.dependencies.place.take() != 0,
            tokens: self.tokens[..len].into(),
            offsets: self.offsets[..len].into(),
            large_items: mem::take(&mut self.large_items).into(),
        });
    }
}

/// The scanning loop's actions while it fills a page. Each item is written and then passed as if
/// skipped, until the page has `items` or reaches the offset `end`.
struct Filling<'w, 's, T: Storable> {
    writer: &'w mut PageWriter<'s, T>,
    items: usize,
    end: usize,
    /// Skipped text ends the loop only here, so that no page is made of nothing else.
    target: usize,
    stops: Stops,
}

impl<'s, T: Storable> Actions for Filling<'_, 's, T> {
    type Grammar = <T::Token<'s> as Scanner<'s>>::__Grammar;
    type Token = ();
    type Error = Infallible;
    const PLAIN_RULES: u16 = 0;
    const ENDS_WITH_NOTHING: bool = false;

    #[inline(always)]
    fn engine(&mut self) -> (&mut Engine, &[u8]) {
        self.writer.lexer.engine()
    }

    #[inline(always)]
    fn find(&mut self) -> (Match, usize) {
        match self.writer.pop_copied(&mut self.stops) {
            Some(found) => (found, self.writer.lexer.engine.position.start),
            None => Actions::find(&mut self.writer.lexer),
        }
    }

    fn plain_token(&mut self, _: RuleId) {}

    #[inline(always)]
    fn act(&mut self, found: Match, match_start: usize) -> Step<(), Infallible> {
        let Self { ref mut writer, items, end, target, ref mut stops } = *self;
        if let Some(token) = T::__without_action(found.0, writer.text) {
            writer.write_token(token);
            if stops.is_empty() {
                *stops = writer.copy_queued(items, end);
            }
        } else if let Some(rule) = found.rule() {
            let start = writer.lexer.engine.position.start;
            match T::__act(rule, &mut writer.lexer, match_start) {
                Outcome::Emit(token) if writer.needs_no_record(start) => {
                    writer.write_token(token);
                    if stops.is_empty() && T::__only_begins(rule).is_some() {
                        *stops = writer.copy_queued(items, end);
                    }
                }
                Outcome::Skip if writer.needs_no_record(start) => writer.drop_copied(*stops),
                outcome => {
                    writer.write_outcome(Some(outcome));
                    *stops = Stops::NONE;
                }
            }
            // No page ends within a token, and the copy of the next does not have the held text.
            if writer.lexer.engine.position.phase == Phase::Holding {
                *stops = Stops::NONE;
                return Step::Skip;
            }
        } else if found == Match::SKIPPED {
            *stops = Stops::NONE;
            return if writer.at() >= target { Step::End } else { Step::Skip };
        } else {
            let outcome = writer.lexer.outcome_if_worded(found, match_start);
            let outcome = outcome.or_else(|| writer.lexer.outcome_without_rule(found));
            writer.write_outcome(outcome.map(|outcome| outcome.map(T::__of)));
            return Step::End;
        }
        if writer.len >= items || writer.at() >= end { Step::End } else { Step::Skip }
    }
}

fn state_of<'s, T: Scanner<'s, Extras: Clone>>(lexer: &Lexer<'s, T>) -> LexerState<T::Extras> {
    LexerState { position: lexer.engine.position.at(0..0), extras: lexer.extras.clone() }
}
