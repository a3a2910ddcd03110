//! Tokens that `more` rules or `bump_through` make long.

use crate::check::assert_fresh;
use crate::features::check;
use allocation_counter::measure;
use scanner_runtime::{Error, Lexer, ScanStates, Scanner, Tokens};
use std::cell::Cell;

thread_local! {
    static STRINGS: Cell<usize> = const { Cell::new(0) };
}

macro_rules! grammar {
    ($name:ident, $kind:ident, $($options:tt)*) => {
        #[derive(Scanner)]
        #[scanner(kind = $kind, states(Comment), skip = "[ \r\n]+", $($options)*)]
        #[scanner(more = (r"\(\*", state(*), push = Comment), more = "#")]
        #[scanner(more = (r"[^(*]+|[(*]", state(Comment)))]
        #[expect(dead_code, reason = "only the kinds are read")]
        enum $name<'s> {
            #[regex("[a-zé]+")]
            Word(&'s str),
            #[regex("[A-Z]+")]
            #[regex("<([A-Z]+)>", group = 1)]
            Name(String),
            #[regex("[0-9]+", radix = 10)]
            Byte(u8),
            #[token("*)", state(Comment), pop)]
            Comment(String),
            #[regex(r"\[=*\[", long_string)]
            Str,
            #[regex("'[^']*'", no_digits)]
            Quoted,
        }
    };
}

grammar!(Token, Kind,);
grammar!(Limited, LimitedKind, max_token_len = 6, direct);

fn long_string<'s, T: Scanner<'s, Source = str>>(lexer: &mut Lexer<'s, T>) -> bool {
    STRINGS.set(STRINGS.get() + 1);
    lexer.bump_through(lexer.slice().replace('[', "]"))
}

fn no_digits<'s, T: Scanner<'s, Source = str>>(lexer: &mut Lexer<'s, T>) -> Result<(), Error> {
    let digit = lexer.slice().find(|it: char| it.is_ascii_digit());
    digit.map_or(Ok(()), |at| Err(lexer.error_at(at..at + 1, "a digit")))
}

#[test]
fn random_edits_of_long_tokens() {
    let common = ["a ", "é", "B", "1", "\r\n", "(*a*)", "[[a]]", "#", "#<B>", "'1'"];
    let rare = ["(*", "*)", "[[", "]]", "[=[", "]=]", "'", "99", "@"];
    check::<Kind>(&common, &rare);
    check::<LimitedKind>(&common, &rare);
}

#[test]
fn the_field_after_more_is_not_built() {
    let text = "(* a *) #B #<B> ".repeat(1000);
    assert_fresh(&Tokens::<Kind>::new(&text), &text, ());
    let count = measure(|| _ = Tokens::<Kind>::new(&text)).count_total;
    assert!(count < 100, "{count} allocations");
}

#[test]
fn a_keystroke_scans_only_the_long_strings_and_errors_near_it() {
    let mut text = "[[ab]] '1' ".repeat(20_000);
    let mut tokens = Tokens::<Kind>::new(&text);
    for round in 0..10 {
        text.insert(110_002, 'c');
        STRINGS.set(0);
        tokens.edit(&text, 110_002..110_002, 1);
        assert!((1..if round == 0 { 6200 } else { 300 }).contains(&STRINGS.get()), "{round}");
    }
    assert_fresh(&tokens, &text, ());
}

#[test]
fn a_line_that_ends_within_more_gives_no_item_for_it_and_the_next_goes_on() {
    let mut first = Token::lexer("a (* b").resume(ScanStates::default());
    assert_eq!((first.by_ref().count(), first.state()), (1, TokenState::Comment));
    let mut second = Token::lexer("c *) d").resume(first.states());
    assert_eq!((second.next().unwrap().unwrap().kind(), second.span()), (Kind::Comment, 0..4));
}
