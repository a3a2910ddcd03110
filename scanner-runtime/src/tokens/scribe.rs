//! Runs a lexer and writes its items into pages.

use super::Compact;
use super::page::{Item, Oddity, Page, moved};
use crate::base::pointers::Counted;
use crate::base::source::Sealed;
use crate::engine::Event;
use crate::engine::watch::{Bookmark, LOOK_AHEAD, Sight, Watch};
use crate::lexer::scanner::Outcome;
use crate::table::RuleId;
use crate::walk::block::Queued;
use crate::{Error, Lexer};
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

pub struct Scribe<'s, T: Compact> {
    lexer: Lexer<'s, T>,
    text: &'s T::Text,
    watch: Counted<Watch>,
    size: PageSize,
    has_ended: bool,
    pages: Vec<Page<T>>,
    /// The rest is the page being written.
    start: usize,
    entry: Bookmark,
    tokens: Vec<Option<T>>,
    offsets: Vec<[u16; 2]>,
    oddities: Vec<Oddity<T>>,
}

impl<'s, T: Compact> Scribe<'s, T> {
    pub fn new(text: &'s T::Text, size: PageSize) -> Self {
        let (mut lexer, watch) = (T::lexer(text), Counted::<Watch>::default());
        lexer.engine.set_watch(watch.clone());
        Self {
            entry: lexer.engine.bookmark(),
            lexer,
            text,
            watch,
            size,
            has_ended: false,
            pages: Vec::new(),
            start: 0,
            tokens: Vec::new(),
            offsets: Vec::new(),
            oddities: Vec::new(),
        }
    }

    /// Goes on elsewhere, once the pages so far have been taken. The lexer keeps its memory of
    /// failed searches, without which many resumptions could be quadratic.
    pub fn resume(&mut self, at: usize, bookmark: &Bookmark) {
        self.lexer.engine.resume(at, bookmark);
        self.watch.take_reach();
        (self.start, self.entry, self.has_ended) = (at, bookmark.clone(), false);
    }

    /// Where the page being written starts, and how the scan stood there.
    #[cfg(feature = "rayon")]
    pub fn page_start(&self) -> (usize, Bookmark) {
        (self.start, self.entry.clone())
    }

    /// Scans until it is at `target`, or past it, or at the end.
    pub fn advance_to(&mut self, target: usize) {
        self.turn_page_if_due(target);
        while self.at() < target && !self.has_ended {
            self.step(target);
        }
    }

    /// Scans on, and tells whether it comes to stand at `offset` just as `bookmark` has it.
    pub fn meets(&mut self, offset: usize, bookmark: &Bookmark) -> bool {
        self.advance_to(offset);
        // Empty tokens can take it through several states there.
        while self.at() == offset && !self.has_ended {
            if self.lexer.engine.bookmark() == *bookmark {
                return true;
            }
            self.step(offset);
        }
        false
    }

    /// Whether the page being written is too small to be worth its overhead.
    pub fn has_scrap(&self) -> bool {
        self.len() < self.size.items / 2 && (1..self.size.bytes / 2).contains(&self.length())
    }

    /// Ends the page being written, unless it is blank or the text's last.
    pub fn end_page(&mut self) {
        let is_blank =
            self.len() + self.length() == 0 && self.lexer.engine.bookmark() == self.entry;
        if !self.has_ended && !is_blank {
            self.turn_page();
        }
    }

    pub fn take_pages(&mut self) -> Vec<Page<T>> {
        if self.has_ended {
            self.turn_page()
        } else {
            self.end_page()
        }
        mem::take(&mut self.pages)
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
        match self.lexer.next_event() {
            Event(rule) if rule < T::PLAIN_RULES => {
                self.write(Item::Token(T::__plain(RuleId(rule), &self.lexer)));
                self.turn_page_if_due(target);
                self.copy_queued(target);
            }
            Event::AGAIN => return,
            event => match self.act_on(event, from) {
                Some(item) => self.write(item),
                None => return,
            },
        }
        self.turn_page_if_due(target);
    }

    #[inline]
    fn copy_queued(&mut self, target: usize) {
        let Some(last) = T::PLAIN_RULES.checked_sub(1) else { return };
        let len = self.len();
        let items = if len < self.size.items { self.size.items } else { MOST_ITEMS };
        let bytes = if self.length() < self.size.bytes { self.size.bytes } else { u16::MAX.into() };
        self.lexer.engine.drain(T::__table(), |Queued { base, actions, starts, ends }| {
            let is_within = |&end: &u16| base + usize::from(end) <= target.min(self.start + bytes);
            let mut count = ends.len().min(items - len);
            if !ends[..count].last().is_some_and(is_within) {
                count = ends[..count].partition_point(is_within);
            }
            let count = count_up_to(&actions[..count], last);
            // A token without fields takes nothing from its lexer. With the clamp, it takes no branch.
            let lexer = T::lexer(self.text);
            let token = |&rule: &u16| Some(T::__plain(RuleId(rule.min(last)), &lexer));
            self.tokens.extend(actions[..count].iter().map(token));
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
        let outcome = self.lexer.outcome_of(event);
        self.has_ended = outcome.is_none();
        let mut has_fixed_span = self.watch.take_error_span();
        let item = match outcome? {
            Outcome::Emit(token) => Some(Item::Token(token)),
            Outcome::Skip => None,
            Outcome::Raised(error) if T::MAKES_ERRORS => {
                has_fixed_span = true;
                Some(Item::Made(T::__error(error, &mut self.lexer)))
            }
            Outcome::Raised(error) => {
                has_fixed_span = false;
                Some(Item::Raised(moved(&error, self.start, 0)))
            }
            Outcome::Error(error) => match (&error as &dyn Any).downcast_ref::<Error>() {
                // It is from `Lexer::error`, and not from a lexer over some other text.
                Some(error) if has_fixed_span && error.span() == self.lexer.engine.range() => {
                    has_fixed_span = false;
                    Some(Item::Raised(moved(error, self.start, 0)))
                }
                _ => Some(Item::Made(error)),
            },
        };
        if has_fixed_span {
            self.watch.note(Sight::Place);
        }
        if self.lexer.engine.watch().is_none() {
            // The callback has put a new lexer in this one's place.
            self.lexer.engine.set_watch(self.watch.clone());
            self.watch.note(Sight::Place);
            self.watch.note(Sight::REST);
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
                self.oddities.push(Oddity { index, span, item });
                None
            }
        };
        self.tokens.push(token);
    }

    #[inline]
    fn turn_page_if_due(&mut self, target: usize) {
        let is_full = self.len() >= self.size.items || self.length() >= self.size.bytes;
        let is_far = || target.saturating_sub(self.at()) > self.length() / 2;
        if is_full && (self.len() == MOST_ITEMS || is_far()) {
            self.turn_page();
        }
    }

    #[inline(never)]
    fn turn_page(&mut self) {
        let end = if self.has_ended { self.text.raw_bytes().len() } else { self.at() };
        let start = mem::replace(&mut self.start, end);
        self.pages.push(Page {
            entry: mem::replace(&mut self.entry, self.lexer.engine.bookmark()),
            length: end - start,
            reach: (self.watch.take_reach().max(end) - start).saturating_add(LOOK_AHEAD),
            is_pinned: self.watch.take_place(),
            tokens: mem::take(&mut self.tokens).into(),
            offsets: mem::take(&mut self.offsets).into(),
            oddities: mem::take(&mut self.oddities).into(),
        });
    }
}

/// How many of `actions` come before the first that is above `last`.
#[inline(always)]
fn count_up_to(actions: &[u16], last: u16) -> usize {
    const ROW: usize = 16;
    let mut count = 0;
    for row in actions.as_chunks::<ROW>().0 {
        // With no early way out, a row is tested as a vector.
        if row.iter().fold(0, |excess, action| excess | action.saturating_sub(last)) != 0 {
            break;
        }
        count += ROW;
    }
    count + actions[count..].iter().take_while(|&&action| action <= last).count()
}
