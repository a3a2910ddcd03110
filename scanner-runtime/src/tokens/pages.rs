//! All the pages of a text, with a gap at the last edit.
//!
//! Those before the gap know their distance from the start, and those after it their distance from
//! the end. So replacing pages at the gap changes no others.

use super::page::Page;
use super::storable::Storable;
use crate::engine::relaxed::Relaxed;
use alloc::collections::VecDeque;
use core::ops::{Add, Sub};

/// So many bytes and so many items from an end of the text.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub bytes: usize,
    pub items: usize,
}

pub struct Pages<T: Storable> {
    /// From the gap to the last page, and then from the first to the gap.
    ring: VecDeque<(Place, Page<T>)>,
    gap: usize,
    total: Extent,
    /// The place in `ring` of the page last found, in which a parser will most likely look next.
    hint: Relaxed,
}

#[derive(Clone, Copy)]
enum Place {
    /// `reach` is the farthest that this page or an earlier one reaches in the text.
    BeforeGap { start: Extent, reach: usize },
    /// `any_depends_on_place` tells whether this page or a later one depends on its place.
    AfterGap { to_end: Extent, any_depends_on_place: bool },
}

impl<T: Storable> Pages<T> {
    #[inline]
    pub fn total(&self) -> Extent {
        self.total
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.ring.len()
    }

    /// The number of the page after the gap.
    pub fn gap(&self) -> usize {
        self.gap
    }

    /// A page, and where it starts.
    #[inline]
    pub fn get(&self, number: usize) -> Option<(Extent, &Page<T>)> {
        self.in_ring(self.ring_index(number)?)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Extent, &Page<T>)> {
        (0..self.count()).filter_map(|number| self.get(number))
    }

    /// The page that holds the byte or the item `wanted`, as `measure` chooses.
    #[inline]
    pub fn find(
        &self,
        wanted: usize,
        measure: impl Fn(Extent) -> usize,
    ) -> Option<(Extent, &Page<T>)> {
        let holds = |&(start, page): &(Extent, &Page<T>)| {
            (measure(start)..measure(start + Extent::of(page))).contains(&wanted)
        };
        self.in_ring(self.hint.get()).filter(holds).or_else(|| self.search(wanted, &measure))
    }

    /// Finds a page that is not the hint, and makes it the hint.
    #[cold]
    #[inline(never)]
    fn search(
        &self,
        wanted: usize,
        measure: impl Fn(Extent) -> usize,
    ) -> Option<(Extent, &Page<T>)> {
        let ends_before = |number| {
            self.get(number)
                .is_some_and(|(start, page)| measure(start + Extent::of(page)) <= wanted)
        };
        let index = self.ring_index(partition_point(self.count(), ends_before))?;
        self.hint.set(index);
        self.in_ring(index)
    }

    /// Whether a page from `number` on depends on its place. That must be after the gap.
    pub fn any_depends_on_place_from(&self, number: usize) -> bool {
        let placed = self.ring_index(number).and_then(|index| self.ring.get(index));
        matches!(placed, Some((Place::AfterGap { any_depends_on_place: true, .. }, _)))
    }

    /// Moves the gap to before the first page that depends on the text from `offset` on.
    pub fn move_gap_to_first_dependent(&mut self, offset: usize) {
        while matches!(self.ring.back(), Some((Place::BeforeGap { reach, .. }, _)) if *reach > offset)
            && let Some((Place::BeforeGap { start, .. }, page)) = self.ring.pop_back()
        {
            self.gap -= 1;
            let any_depends_on_place =
                page.depends_on_place || self.any_depends_on_place_from(self.gap);
            self.ring.push_front((
                Place::AfterGap { to_end: self.total - start, any_depends_on_place },
                page,
            ));
        }
        while (self.get(self.gap()))
            .is_some_and(|(start, page)| start.bytes.saturating_add(page.reach) <= offset)
        {
            self.advance_gap();
        }
    }

    /// Moves the gap past a page.
    pub fn advance_gap(&mut self) {
        let page = self.remove();
        self.extend(page);
    }

    /// Takes out the page after the gap.
    pub fn remove(&mut self) -> Option<Page<T>> {
        let (_, page) = (self.gap < self.count()).then(|| self.ring.pop_front())??;
        self.total = self.total - Extent::of(&page);
        Some(page)
    }

    #[inline]
    fn ring_index(&self, number: usize) -> Option<usize> {
        let index =
            number.checked_sub(self.gap).unwrap_or_else(|| self.count() - self.gap + number);
        (number < self.count()).then_some(index)
    }

    #[inline]
    fn in_ring(&self, index: usize) -> Option<(Extent, &Page<T>)> {
        match self.ring.get(index)? {
            (Place::BeforeGap { start, .. }, page) => Some((*start, page)),
            (Place::AfterGap { to_end, .. }, page) => Some((self.total - *to_end, page)),
        }
    }
}

/// Inserts pages before the gap.
impl<T: Storable> Extend<Page<T>> for Pages<T> {
    fn extend<I: IntoIterator<Item = Page<T>>>(&mut self, pages: I) {
        let (mut end, mut reach) = match self.ring.back() {
            Some((Place::BeforeGap { start, reach }, page)) => (*start + Extent::of(page), *reach),
            _ => Default::default(),
        };
        self.ring.extend(pages.into_iter().map(|page| {
            let start = end;
            reach = reach.max(start.bytes.saturating_add(page.reach));
            (end, self.total) = (end + Extent::of(&page), self.total + Extent::of(&page));
            self.gap += 1;
            (Place::BeforeGap { start, reach }, page)
        }));
    }
}

impl<T: Storable> FromIterator<Page<T>> for Pages<T> {
    fn from_iter<I: IntoIterator<Item = Page<T>>>(pages: I) -> Self {
        let (ring, gap, total, hint) = Default::default();
        let mut all = Self { ring, gap, total, hint };
        all.extend(pages);
        all
    }
}

impl Extent {
    #[inline]
    pub fn of<T: Storable>(page: &Page<T>) -> Self {
        Self { bytes: page.length, items: page.len() }
    }
}

impl Add for Extent {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { bytes: self.bytes + other.bytes, items: self.items + other.items }
    }
}

impl Sub for Extent {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { bytes: self.bytes - other.bytes, items: self.items - other.items }
    }
}

/// The first number below `count` that fails `is_before`, or `count`.
#[inline]
pub fn partition_point(count: usize, is_before: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if is_before(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}
