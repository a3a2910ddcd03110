//! `Tokens`. Random grammars are in `tests/properties`.

mod begins;
mod check;
mod copying;
mod extras;
mod features;
mod fields;
mod lines;
mod long_tokens;
mod moves;
mod nesting;
mod seams;

use allocation_counter::measure;
use check::assert_fresh;
use scanner_runtime::{Compact, ErrorKind, Lexer, Scanner, Span, Tokens};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip = r"\s+", skip = r"/\*([^*]|\*+[^*/])*\*+/")]
enum Token {
    #[regex(r"\p{L}+")]
    Word,
    #[regex("[0-9]+", |_| NUMBERS.set(NUMBERS.get() + 1))]
    Number,
    #[regex("[/*]")]
    Sign,
    #[token("?", |lexer| lexer.remainder().ends_with('?'))]
    #[token("^", |lexer| lexer.span().start > 0)]
    #[token("#", |_| Err::<(), _>("refused"))]
    #[token("!", |_| -> bool { panic!("in a callback") })]
    Special,
}

thread_local! {
    /// How many numbers this thread has scanned.
    static NUMBERS: Cell<usize> = const { Cell::new(0) };
}

/// The items that went and came.
fn replace(tokens: &mut Tokens<Token>, text: &mut String, range: Span, typed: &str) -> [Span; 2] {
    text.replace_range(range.clone(), typed);
    let changed = tokens.edit(text, range, typed.len());
    [changed.removed, changed.inserted]
}

fn panic_of(action: impl FnOnce()) -> String {
    let payload = catch_unwind(AssertUnwindSafe(action)).unwrap_err();
    let message = payload.downcast_ref::<&str>().map(|message| message.to_string());
    message.unwrap_or_else(|| *payload.downcast().unwrap())
}

fn two_threads() -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap()
}

#[test]
fn items_are_found_by_index_and_by_offset() {
    let tokens = Tokens::<Token>::new(&String::from("ab  12@"));
    assert_eq!((tokens.len(), tokens.is_empty()), (3, false));
    assert_eq!((tokens.get(1), tokens.span(1)), (Some(Ok(Token::Number)), Some(4..6)));
    let error = tokens.get(2).unwrap().unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::NoMatch, 6..7));
    assert_eq!((tokens.get(3), tokens.span(usize::MAX)), (None, None));
    let offsets = [0, 1, 2, 4, 6, 7, usize::MAX];
    let expected = [Some(0), Some(0), None, Some(1), Some(2), None, None];
    assert_eq!(offsets.map(|offset| tokens.index_at(offset)), expected);
    assert_eq!(offsets.map(|offset| tokens.index_from(offset)), [0, 0, 1, 1, 2, 3, 3]);
    assert_fresh(&tokens.clone(), "ab  12@", ());
    assert_eq!(format!("{:?}", Tokens::<Token>::new("a")), "[(Ok(Word), 0..1)]");
    assert!(Tokens::<Token>::new("").is_empty());
}

#[test]
fn generic_code_over_compact_can_both_keep_and_scan() {
    fn first<T: Compact + Send>(text: &T::Text) -> [Option<Result<T, <T as Compact>::Failure>>; 2]
    where
        T::Text: Sync,
        T::Failure: Clone + Send,
    {
        [Tokens::<T>::new_parallel(text).get(0), T::lexer(text).next()]
    }
    assert_eq!(first::<Token>("1"), [Some(Ok(Token::Number)), Some(Ok(Token::Number))]);
}

#[test]
fn an_edit_names_only_the_items_that_differ() {
    let mut text = "ab 1 ".repeat(1000) + "@ # ^";
    let mut tokens = Tokens::new(&text);
    let mut replace = |range, typed| replace(&mut tokens, &mut text, range, typed);
    assert_eq!(replace(2500..2501, "x"), [1000..1001, 1000..1001]);
    assert_eq!(replace(2502..2502, "  "), [1001..1001, 1001..1001]);
    assert_eq!(replace(2501..2501, " "), [1000..1001, 1000..1002]);
    assert_eq!(replace(5..5, "/*"), [2..2, 2..4]);
    assert_eq!(replace(2002..2002, "*/"), [2..802, 2..2]);
    assert_fresh(&tokens, &text, ());
}

#[test]
fn a_keystroke_scans_a_few_pages_however_long_the_text() {
    // Neither errors nor a few callbacks that see everything make it scan what lies between.
    for (head, line, tail) in [("", "12 ", ""), ("", "12 @ # ", ""), ("? ", "12 ", "^")] {
        let mut text = [head, &line.repeat(30_000), tail].concat();
        let (mut tokens, mut total) = (Tokens::new(&text), 0);
        for at in (40_000..43_000).step_by(2) {
            NUMBERS.set(0);
            replace(&mut tokens, &mut text, at..at, "1 ");
            // The first edit cuts up to three of a whole scan's pages into small ones.
            let most = if at == 40_000 { 3 * 4096 } else { 2000 };
            assert!((1..most).contains(&NUMBERS.get()), "{} at {at}", NUMBERS.get());
            total += NUMBERS.get();
        }
        assert!(total < 1500 * 600, "{total}");
        assert_fresh(&tokens, &text, ());
    }
}

#[test]
fn a_token_takes_under_ten_bytes_even_after_much_editing() {
    let mut text = "ab 12 / cd\n".repeat(5000);
    // The shared table is no part of it.
    Tokens::<Token>::new(&text);
    let mut tokens = Tokens::<Token>::new("");
    let mut bytes = measure(|| tokens = Tokens::new(&text)).bytes_current;
    assert!(bytes < 7 * tokens.len() as i64, "{bytes}");
    let rng = &mut fastrand::Rng::with_seed(0);
    for _ in 0..1500 {
        let at = rng.usize(..text.len() - 40);
        let (range, typed) = if rng.bool() { (at..at + 40, "") } else { (at..at, " / ") };
        text.replace_range(range.clone(), typed);
        bytes += measure(|| _ = tokens.edit(&text, range, typed.len())).bytes_current;
    }
    assert!(bytes < 10 * tokens.len() as i64, "{bytes} for {}", tokens.len());
}

#[test]
fn an_edit_that_does_not_fit_panics_and_changes_nothing() {
    let old = "a é ".repeat(1000);
    let mut tokens = Tokens::<Token>::new(&old);
    let with_panic = format!("{old}!");
    for (text, start, end, length, expected) in [
        (&old, 5001, 5001, 0, "range 5001..5001 is not within the old text of 5000 bytes"),
        (&old, 2, 1, 0, "range 2..1 is not within"),
        (&old, 0, 1, 2, "replacing 0..1 by 2 bytes does not turn a text of 5000 bytes into one"),
        (&old, 0, 0, usize::MAX, "does not turn"),
        (&old, 3, 4, 1, "the new bytes 3..4 start or end inside a character"),
        (&old, 2, 3, 1, "inside a character"),
        (&with_panic, 5000, 5000, 1, "in a callback"),
    ] {
        let message = panic_of(|| _ = tokens.edit(text, start..end, length));
        assert!(message.contains(expected), "{message}");
        assert_fresh(&tokens, &old, expected);
    }
}

#[test]
fn a_callback_that_goes_back_is_refused() {
    #[derive(Scanner, Clone, Copy)]
    #[scanner(states(Again))]
    enum Twice {
        #[token("a", state(*))]
        #[token(";", start_again)]
        Letter,
    }
    fn start_again(lexer: &mut Lexer<Twice>) {
        lexer.rewind(Twice::lexer("").checkpoint());
        lexer.begin(TwiceState::Again);
    }
    let message = panic_of(|| _ = Tokens::<Twice>::new("aa;"));
    assert!(message.contains("moved the lexer to before its token"), "{message}");
}

#[test]
fn threads_share_a_long_text_and_leave_a_short_one_alone() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = r"\s")]
    enum Counted {
        #[regex("é+", |_| _ = SCANNED.fetch_add(1, Relaxed))]
        Word,
    }
    static SCANNED: AtomicUsize = AtomicUsize::new(0);
    let pool = two_threads();
    // Pieces overlap by a word or two. With no line breaks, the cuts fall within words.
    for (gap, count, scanned) in
        [(" ", 1000, 1000..1001), ("\n", 11_000, 11_001..11_050), (" ", 11_000, 11_001..11_050)]
    {
        let text = ("é".repeat(100) + gap).repeat(count);
        SCANNED.store(0, Relaxed);
        let tokens = pool.install(|| Tokens::<Counted>::new_parallel(&text));
        assert!(scanned.contains(&SCANNED.load(Relaxed)), "{SCANNED:?}");
        assert_fresh(&tokens, &text, ());
    }
}

#[test]
fn each_token_is_scanned_at_most_twice_when_every_guess_is_wrong() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(states(Inner), skip = ("\n", state(*)))]
    enum Nested {
        #[token("(", push = Inner)]
        Open,
        #[regex("a+", state(*), |_| _ = SCANNED.fetch_add(1, Relaxed))]
        Word,
    }
    static SCANNED: AtomicUsize = AtomicUsize::new(0);
    let text = "(".to_owned() + &("a".repeat(99) + "\n").repeat(22_000);
    let tokens = two_threads().install(|| Tokens::<Nested>::new_parallel(&text));
    assert!((30_000..=44_000).contains(&SCANNED.load(Relaxed)), "{SCANNED:?}");
    assert_fresh(&tokens, &text, ());
}

#[test]
fn comments_that_never_close_are_not_searched_again_and_again() {
    let mut text = "/* \n".repeat(70_000);
    let mut tokens = Tokens::<Token>::__with_cuts(&text, &[4, 70_000, 140_000]);
    assert_fresh(&tokens, &text, ());
    let end = text.len();
    assert_eq!(replace(&mut tokens, &mut text, end..end, "*/"), [0..140_000, 0..0]);
}

#[test]
fn a_panic_counts_only_at_a_true_token() {
    let comment = format!("/*{}*/ a", "!\n".repeat(1_100_000));
    let pool = two_threads();
    assert_eq!(pool.install(|| Tokens::<Token>::new_parallel(&comment)).len(), 1);
    let message = panic_of(|| _ = pool.install(|| Tokens::<Token>::new_parallel(&(comment + "!"))));
    assert_eq!(message, "in a callback");
}
