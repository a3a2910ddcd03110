//! Runs a lexer and writes its items into pages.

use super::page::{Item, LargeItem, LexerState, Page, moved};
use super::storable::Storable;
use crate::base::frame::Frame;
use crate::base::pointers::Counted;
use crate::base::source::Sealed;
use crate::block::Queued;
use crate::engine::Event;
use crate::engine::dependencies::{Dependencies, Dependency, LOOK_AHEAD};
use crate::lexer::scanner::Outcome;
use crate::{Error, Lexer, Scanner};
use alloc::vec::Vec;
use core::any::Any;
use core::mem;

const MOST_ITEMS: usize = 4096;

/// A page ends at this many items or bytes, unless an old one starts a little further on.
#[derive(Clone, Copy)]
pub struct PageSize {
    items: usize,
    bytes: usize,
}

impl PageSize {
    /// For a whole scan, which pays for each page.
    pub const LARGE: Self = Self { items: MOST_ITEMS, bytes: 32 << 10 };
    /// For an edit, since the next is likely to scan the same page again.
    pub const SMALL: Self = Self { items: 128, bytes: 2 << 10 };
}

pub struct PageWriter<'s, T: Storable> {
    lexer: Lexer<'s, T::Token<'s>>,
    text: &'s T::Text,
    dependencies: Counted<Dependencies>,
    size: PageSize,
    has_ended: bool,
    pages: Vec<Page<T>>,
    /// The rest is the page being written.
    start: usize,
    first_state: LexerState<T::Extras>,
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
            pages: Vec::new(),
            start: 0,
            tokens: Vec::new(),
            offsets: Vec::new(),
            large_items: Vec::new(),
        }
    }

    /// Goes on elsewhere, once the pages so far have been taken. The lexer keeps its memory of
    /// failed searches, without which many resumptions could be quadratic.
    pub fn resume(&mut self, at: usize, state: &LexerState<T::Extras>) {
        self.lexer.engine.resume(at, &state.engine);
        self.lexer.extras.clone_from(&state.extras);
        self.dependencies.take_reach();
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
        while self.at() < target && !self.has_ended {
            self.step(target);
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
            self.step(offset);
        }
        false
    }

    /// Whether the page being written is too small to be worth its overhead.
    pub fn has_tiny_page(&self) -> bool {
        self.len() < self.size.items / 2 && (1..self.size.bytes / 2).contains(&self.length())
    }

    /// Ends the page being written, unless it is blank or the text's last.
    pub fn finish_page_unless_blank(&mut self) {
        let is_blank = self.len() + self.length() == 0 && self.is_in(&self.first_state);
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
        self.lexer.engine.resume_point() == state.engine && self.lexer.extras == state.extras
    }

    #[inline]
    fn at(&self) -> usize {
        self.lexer.engine.end()
    }

    #[inline]
    fn len(&self) -> usize {
        self.offsets.len()
    }

    #[inline]
    fn length(&self) -> usize {
        self.at().saturating_sub(self.start)
    }

    /// Takes one event, and after a plain token all those that a block has queued behind it.
    #[inline]
    fn step(&mut self, target: usize) {
        let from = self.at();
        let engine = &mut self.lexer.engine;
        let queued = engine.take_queued::<Lexer<T::Token<'s>>>();
        let event = queued
            .unwrap_or_else(|| engine.walk_to_next::<Lexer<T::Token<'s>>>(self.text.raw_bytes()));
        if let Some(token) = T::__without_action(event.0, self.text) {
            self.write(Item::Token(token));
            self.finish_page_if_due(target);
            self.copy_queued(target);
        } else if event.asks_to_go_on() {
            return engine.go_on_after(event);
        } else {
            let Some(item) = self.act_on(event, from) else { return };
            self.write(item);
        }
        self.finish_page_if_due(target);
    }

    #[inline]
    fn copy_queued(&mut self, target: usize) {
        let len = self.len();
        let items = if len < self.size.items { self.size.items } else { MOST_ITEMS };
        let bytes = if self.length() < self.size.bytes { self.size.bytes } else { u16::MAX.into() };
        self.lexer.engine.drain(T::Token::__table(), |Queued { base, states, starts, ends }| {
            let is_within = |&end: &u16| base + usize::from(end) <= target.min(self.start + bytes);
            let mut count = ends.len().min(items - len);
            if !ends[..count].last().is_some_and(is_within) {
                count = ends[..count].partition_point(is_within);
            }
            let token = |&state: &u16| {
                T::__without_action(T::Token::__table().short_action(state).0.into(), self.text)
            };
            let count = push_while_some(&mut self.tokens, &states[..count], token);
            let shift = base.wrapping_sub(self.start) as u16;
            let spans = starts[..count].iter().zip(&ends[..count]);
            self.offsets.extend(
                spans.map(|(start, end)| [start.wrapping_add(shift), end.wrapping_add(shift)]),
            );
            count
        });
    }

    #[inline(never)]
    fn act_on(&mut self, event: Event, from: usize) -> Option<Item<T>> {
        let outcome = match event.rule() {
            Some(rule) => Some(T::__act(rule, &mut self.lexer)),
            None => self.lexer.outcome_without_match(event).map(|outcome| outcome.map(T::__of)),
        };
        self.has_ended = outcome.is_none();
        let made_error = self.dependencies.take_error_span();
        let mut has_fixed_span = made_error;
        let item = match outcome? {
            Outcome::Emit(token) => Some(Item::Token(token)),
            Outcome::Skip => None,
            Outcome::Raised(error) if T::Token::MAKES_ERRORS => {
                has_fixed_span = true;
                Some(Item::Failure(T::Token::__error(self.lexer.over_item(error), &mut self.lexer)))
            }
            Outcome::Raised(error) => {
                has_fixed_span = false;
                Some(Item::Unconverted(moved(&self.lexer.over_item(error), self.start, 0)))
            }
            Outcome::Error(error) => match (&error as &dyn Any).downcast_ref::<Error>() {
                // It is from `Lexer::error`, and not from a lexer over some other text.
                Some(error) if has_fixed_span && error.span() == self.lexer.engine.range() => {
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
            self.lexer.engine.start() >= from && core::ptr::eq(self.lexer.source, self.text),
            "a callback moved the lexer to before its token or to another text, \
             which `Tokens` cannot follow"
        );
        item
    }

    #[inline(always)]
    fn write(&mut self, item: Item<T>) {
        let (index, range) = (self.len(), self.lexer.engine.range());
        let span = range.start - self.start..range.end - self.start;
        if index == 0 {
            // A page is written where it will stay.
            let room = self.size.items.min(self.text.raw_bytes().len() - range.start + 1);
            self.tokens.reserve_exact(room);
            self.offsets.reserve_exact(room);
        }
        self.offsets.push([span.start as u16, span.end as u16]);
        let token = match item {
            Item::Token(token) if span.end <= u16::MAX.into() => Some(token),
            item => {
                self.large_items.push(LargeItem { index, span, item });
                None
            }
        };
        self.tokens.push(token);
    }

    #[inline]
    fn finish_page_if_due(&mut self, target: usize) {
        let is_full = self.len() >= self.size.items || self.length() >= self.size.bytes;
        let is_far = || target.saturating_sub(self.at()) > self.length() / 2;
        if is_full && (self.len() == MOST_ITEMS || is_far()) {
            self.finish_page();
        }
    }

    #[inline(never)]
    fn finish_page(&mut self) {
        assert!(
            self.lexer.engine.chosen_frame() == Frame::WHOLE,
            "a callback applied `resume` or `starting_at` to the lexer, which `Tokens` cannot follow"
        );
        let end = if self.has_ended { self.text.raw_bytes().len() } else { self.at() };
        let start = mem::replace(&mut self.start, end);
        self.pages.push(Page {
            first_state: mem::replace(&mut self.first_state, state_of(&self.lexer)),
            length: end - start,
            reach: (self.dependencies.take_reach().max(end) - start).saturating_add(LOOK_AHEAD),
            depends_on_place: self.dependencies.take_place(),
            tokens: mem::take(&mut self.tokens).into(),
            offsets: mem::take(&mut self.offsets).into(),
            large_items: mem::take(&mut self.large_items).into(),
        });
    }
}

fn state_of<'s, T: Scanner<'s, Extras: Clone>>(lexer: &Lexer<'s, T>) -> LexerState<T::Extras> {
    LexerState { engine: lexer.engine.resume_point(), extras: lexer.extras.clone() }
}

/// Appends what `token` makes of each of `states`, up to the first `None`. Returns how many.
#[inline(always)]
fn push_while_some<T: Copy>(
    tokens: &mut Vec<Option<T>>,
    states: &[u16],
    token: impl Fn(&u16) -> Option<T>,
) -> usize {
    // A row at a time, so that the loop within tests neither capacity nor token.
    const ROW: usize = 32;
    let len = tokens.len();
    for row in states.chunks(ROW) {
        let from = tokens.len();
        tokens.extend(row.iter().map(&token));
        if tokens[from..].iter().fold(false, |found, token| found | token.is_none()) {
            tokens
                .truncate(from + tokens[from..].iter().take_while(|token| token.is_some()).count());
            break;
        }
    }
    tokens.len() - len
}
