//! Bringing the pages up to date with an edit.
//!
//! A page is *stale* if anything that its items depend on has changed. Scanning starts again at the
//! first such page, and goes on until it stands where a page starts that is not stale, with the
//! same states and extras. From there the old items are what a scan would give, up to the next stale page.

use super::page::{ItemRef, Page};
use super::pages::{Extent, Pages};
use super::storable::Storable;
use super::writer::{PageSize, PageWriter};
use crate::Span;
use alloc::vec::Vec;
use core::ops::Range;
use scanner_driver::walk::LOOK_BEHIND;

/// The items that an [edit](crate::Tokens::edit) replaced, by index. Both ranges start at the same one.
///
/// The items before them are as they were, and those after them have only moved with their text.
///
/// ```
/// use scanner_runtime::{Scanner, Tokens};
///
/// #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut tokens = Tokens::<Token>::new("one two three");
/// let changed = tokens.edit("one t wo three", 5..5, 1);
/// assert_eq!((changed.removed, changed.inserted), (1..2, 1..3));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Changed {
    /// Those that went, as they were numbered before.
    pub removed: Range<usize>,
    /// Those that came.
    pub inserted: Range<usize>,
}

/// The bytes `start..old_end` have become `start..new_end`.
#[derive(Clone, Copy)]
pub struct Edit {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

/// New pages in the place of old ones.
struct Patch<T: Storable> {
    old: Range<usize>,
    /// Where the first starts in the old text.
    start: Extent,
    new: Vec<Page<T>>,
}

impl Edit {
    /// Callbacks all run before anything is changed, in case one panics.
    pub fn apply<T>(self, pages: &mut Pages<T>, text: &T::Text) -> Changed
    where
        T: Storable<Failure: PartialEq>,
    {
        pages.move_gap_to_first_dependent(self.start);
        let patches = self.rescan(pages, text);
        let (before, after) = self.count_unchanged(pages, &patches);
        let (old_len, mut number) = (pages.total().items, pages.gap());
        for Patch { old, new, .. } in patches {
            (number..old.start).for_each(|_| pages.advance_gap());
            number = old.end;
            old.for_each(|_| drop(pages.remove()));
            pages.extend(new);
        }
        let new_len = pages.total().items;
        // An empty token at the edit may have been counted on both sides.
        let after = after.min(old_len.min(new_len) - before);
        Changed { removed: before..old_len - after, inserted: before..new_len - after }
    }

    fn rescan<T: Storable>(self, pages: &Pages<T>, text: &T::Text) -> Vec<Patch<T>> {
        let mut writer = None;
        let (mut patches, mut number) = (Vec::new(), pages.gap());
        while let Some((start, page)) = pages.get(number) {
            if self.is_well_before(start) && !pages.any_depends_on_place_from(number) {
                break;
            }
            if !self.makes_stale(start, page) {
                number += 1;
                continue;
            }
            let writer = writer.get_or_insert_with(|| {
                PageWriter::new(text, page.first_state.extras.clone(), PageSize::SMALL)
            });
            writer.resume(self.page_start(start), &page.first_state);
            let end = (number + 1..pages.count()).find(|&later| {
                pages.get(later).is_some_and(|(start, page)| {
                    !self.makes_stale(start, page)
                        && writer.arrives_at(self.page_start(start), &page.first_state)
                        && !writer.has_tiny_page()
                })
            });
            if end.is_none() {
                writer.advance_to(usize::MAX);
            }
            let old = number..end.unwrap_or(pages.count());
            number = old.end;
            patches.push(Patch { old, start, new: writer.take_pages() });
        }
        patches
    }

    fn makes_stale<T: Storable>(self, start: Extent, page: &Page<T>) -> bool {
        start.bytes.saturating_add(page.reach) > self.start
            && (page.depends_on_place || !self.is_well_before(start))
    }

    fn is_well_before(self, start: Extent) -> bool {
        self.old_end + LOOK_BEHIND <= start.bytes
    }

    /// Where a page that does not start within the edit now starts.
    fn page_start(self, start: Extent) -> usize {
        if start.bytes <= self.start { start.bytes } else { self.shifted(start.bytes) }
    }

    fn shifted(self, offset: usize) -> usize {
        offset - self.old_end + self.new_end
    }

    /// How many items at the start are as they were, and how many at the end have only moved.
    fn count_unchanged<T>(self, pages: &Pages<T>, patches: &[Patch<T>]) -> (usize, usize)
    where
        T: Storable<Failure: PartialEq>,
    {
        let stays = |old: Span, new: Span| old.end <= self.start && old == new;
        let moves = |old: Span, new: Span| {
            old.start >= self.old_end && (self.shifted(old.start)..self.shifted(old.end)) == new
        };
        let old_pages = |patch: &Patch<T>| patch.old.clone().filter_map(|number| pages.get(number));
        let sizes = |patch: &Patch<T>| {
            let old: usize = old_pages(patch).map(|(_, page)| page.len()).sum();
            (old, patch.new.iter().map(Page::len).sum::<usize>())
        };
        // The last to start before the edit holds all of it.
        let middle = patches.partition_point(|patch| patch.start.bytes <= self.start) - 1;

        let mut before = 0;
        for patch in &patches[..=middle] {
            let count = count_same(
                old_pages(patch).flat_map(|(start, page)| items_of(start.bytes, page)),
                self.new_pages(patch).flat_map(|(start, page)| items_of(start, page)),
                stays,
            );
            before = patch.start.items + count;
            if sizes(patch) != (count, count) {
                break;
            }
        }
        let mut after = 0;
        for patch in patches[middle..].iter().rev() {
            let count = count_same(
                old_pages(patch).flat_map(|(start, page)| items_of(start.bytes, page)).rev(),
                self.new_pages(patch).flat_map(|(start, page)| items_of(start, page)).rev(),
                moves,
            );
            let (old, new) = sizes(patch);
            after = pages.total().items - (patch.start.items + old) + count;
            if (old, new) != (count, count) {
                break;
            }
        }
        (before, after)
    }

    /// Each with the offset at which it starts.
    fn new_pages<T: Storable>(
        self,
        patch: &Patch<T>,
    ) -> impl DoubleEndedIterator<Item = (usize, &Page<T>)> {
        let starts = patch.new.iter().scan(self.page_start(patch.start), |end, page| {
            *end += page.length;
            Some((*end - page.length, page))
        });
        Vec::from_iter(starts).into_iter()
    }
}

fn items_of<T: Storable>(
    start: usize,
    page: &Page<T>,
) -> impl DoubleEndedIterator<Item = ItemRef<'_, T>> {
    (0..page.len()).map(move |index| page.item_at(start, index))
}

fn count_same<'t, T: Storable<Failure: PartialEq>>(
    old: impl Iterator<Item = ItemRef<'t, T>>,
    new: impl Iterator<Item = ItemRef<'t, T>>,
    spans_agree: impl Fn(Span, Span) -> bool,
) -> usize {
    old.zip(new)
        .take_while(|(old, new)| old.is_same_item(new) && spans_agree(old.span(), new.span()))
        .count()
}
