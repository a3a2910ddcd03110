//! Compares `Tokens` with the plain lexer, as random edits and cuts are made.

use fastrand::Rng;
use scanner_runtime::{Changed, Scanner, Span, Storable, Tokens};
use std::cell::Cell;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub trait Checked:
    Storable<Text: Text, Failure: Clone + Debug + PartialEq + Send, Extras: Default + Send>
    + Debug
    + PartialEq
    + Send
{
}

impl<T> Checked for T where
    T: Storable<Text: Text, Failure: Clone + Debug + PartialEq + Send, Extras: Default + Send>
        + Debug
        + PartialEq
        + Send
{
}

pub trait Text: Sync {
    fn of(text: &str) -> &Self;
}

impl Text for str {
    fn of(text: &str) -> &Self {
        text
    }
}

impl Text for [u8] {
    fn of(text: &str) -> &Self {
        text.as_bytes()
    }
}

pub type Items<T> = Vec<(Result<T, <T as Storable>::Failure>, Span)>;

/// The lexer's items, once `tokens` is seen to hold the same.
#[track_caller]
pub fn assert_fresh<T: Checked>(tokens: &Tokens<T>, text: &str, case: impl Debug) -> Items<T> {
    let scanned = T::Token::lexer(T::Text::of(text)).spanned();
    let expected: Items<T> = scanned.map(|(item, span)| (item.map(T::__of), span)).collect();
    let actual = Vec::from_iter(tokens);
    if let Some(at) = (0..=expected.len()).find(|&at| actual.get(at) != expected.get(at)) {
        panic!("item {at} is {:?}, expected {:?}\nin {case:?}", actual.get(at), expected.get(at));
    }
    assert_eq!(tokens.len(), expected.len());
    let errors =
        expected.iter().filter_map(|(item, span)| Some((item.clone().err()?, span.clone())));
    assert!(tokens.errors().eq(errors), "in {case:?}");
    expected
}

thread_local! {
    /// How many calls of `panic_if_due` are left up to the one that panics, or 0.
    static CALLS_TO_PANIC: Cell<usize> = const { Cell::new(0) };
}

/// Has a callback panic once in some of the random edits, which must then change nothing.
pub fn panic_if_due() {
    if CALLS_TO_PANIC.replace(CALLS_TO_PANIC.get().saturating_sub(1)) == 1 {
        resume_unwind(Box::new("due"));
    }
}

/// Makes `count` edits, each with some text from `snippet`, and checks everything after each.
pub fn edit_randomly<T: Checked>(
    rng: &mut Rng,
    (mut text, mut tokens): (String, Tokens<T>),
    count: usize,
    mut snippet: impl FnMut(&mut Rng) -> String,
    case: impl Debug,
) {
    let (mut old, mut cursor) = (assert_fresh(&tokens, &text, &case), 0);
    for round in 0..count {
        let near = match rng.u8(..10) {
            0 => rng.usize(..6),
            1 => text.len().saturating_sub(rng.usize(..6)),
            2..5 => cursor,
            // At first, that is where pages start.
            5 => old
                .get(128 * rng.usize(..=old.len() / 128))
                .map_or(0, |(_, span)| (span.start + rng.usize(..10)).saturating_sub(6)),
            _ => rng.usize(..=text.len()),
        };
        let longest = *rng.choice(&[0, 0, 0, 1, 1, 3, 10, text.len() / 6]).unwrap();
        let range = boundary(&text, near)..boundary(&text, near + rng.usize(..=longest));
        let pieces = *rng.choice(&[0, 0, 1, 1, 1, 1, 3, 60]).unwrap();
        let typed = String::from_iter((0..pieces).map(|_| snippet(rng)));
        let old_text = text.clone();
        text.replace_range(range.clone(), &typed);
        cursor = range.start + typed.len();

        let edit =
            |tokens: &mut Tokens<T>| tokens.edit(T::Text::of(&text), range.clone(), typed.len());
        CALLS_TO_PANIC.set(if round % 4 == 3 { round / 4 + 1 } else { 0 });
        let attempt = catch_unwind(AssertUnwindSafe(|| edit(&mut tokens)));
        CALLS_TO_PANIC.set(0);
        let changed = attempt.unwrap_or_else(|payload| {
            assert_eq!(payload.downcast_ref(), Some(&"due"), "in round {round} of {case:?}");
            assert_fresh(&tokens, &old_text, (round, "after a panic", &case));
            edit(&mut tokens)
        });
        let case = (round, &range, &typed, &changed, &case);
        let new = assert_fresh(&tokens, &text, case);
        assert_eq!((changed.removed.clone(), changed.inserted.clone()), {
            least_change::<T>(&old, &new, (&range, typed.len()), &changed)
        });
        assert_look_ups(rng, &tokens, &new, text.len());
        old = new;
    }
}

/// Scans `text` in pieces that start anywhere.
pub fn cut_randomly<T: Checked>(rng: &mut Rng, text: &str) -> Tokens<T> {
    let count = rng.usize(1..8);
    let mut cuts = Vec::from_iter((0..count).map(|_| boundary(text, rng.usize(..=text.len()))));
    cuts.sort();
    Tokens::__with_cuts(T::Text::of(text), &cuts)
}

fn boundary(text: &str, near: usize) -> usize {
    (0..=near.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap()
}

/// What is left once the items that stayed, and then those that only moved, are taken off the ends.
fn least_change<T: Checked>(
    old: &Items<T>,
    new: &Items<T>,
    (range, length): (&Span, usize),
    changed: &Changed,
) -> (Span, Span) {
    let stayed =
        old.iter().zip(new).take_while(|(old, new)| old == new && old.1.end <= range.start);
    let before = stayed.count();
    let shifted = |offset| offset - range.end + range.start + length;
    let pairs = old[before..].iter().rev().zip(new[before..].iter().rev()).enumerate();
    let moved = pairs.take_while(|(index, ((old_item, old_span), (new_item, new_span)))| {
        // An error that holds its span is equal to no moved one, so `changed` is believed.
        let is_same = old_item == new_item
            || old_item.is_err() && new_item.is_err() && new.len() - index > changed.inserted.end;
        old_span.start >= range.end
            && (shifted(old_span.start)..shifted(old_span.end)) == *new_span
            && is_same
    });
    let after = moved.count();
    (before..old.len() - after, before..new.len() - after)
}

fn assert_look_ups<T: Checked>(rng: &mut Rng, tokens: &Tokens<T>, items: &Items<T>, length: usize) {
    for _ in 0..10 {
        let (index, offset) = (rng.usize(..items.len() + 2), rng.usize(..length + 2));
        assert_eq!(tokens.get(index).zip(tokens.span(index)).as_ref(), items.get(index));
        assert_eq!(tokens.iter().nth(index).as_ref(), items.get(index));
        assert_eq!(tokens.iter().nth_back(index).as_ref(), items.iter().nth_back(index));
        let from = items.partition_point(|(_, span)| span.end <= offset);
        assert_eq!(tokens.index_from(offset), from);
        let holds = items.get(from).is_some_and(|(_, span)| span.start <= offset);
        assert_eq!(tokens.index_at(offset), holds.then_some(from));
    }
}
