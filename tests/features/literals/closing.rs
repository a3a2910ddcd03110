//! `bump_through`.

use crate::common;
use scanner_runtime::__private::count_steps;
use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = "[ \n]+")]
enum Lua {
    #[regex(r"\[=*\[", |lexer| lexer.bump_through(lexer.slice().replace('[', "]")))]
    Long,
    #[regex("[a-z]+")]
    Word,
}

#[test]
fn it_takes_the_text_through_the_delimiter() {
    check!(Lua, "[=[é]] ]=] a [[]]", [("Long", "[=[é]] ]=]"), ("Word", "a"), ("Long", "[[]]")]);
    check_once!(Lua, "[=[ a [[]]", [("!Rejected", "[=["), ("Word", "a"), ("Long", "[[]]")]);
}

#[test]
fn no_text_is_searched_twice() {
    let source = "[[ [=[ ".repeat(5_000);
    let mut lexer = Lua::lexer(&source);
    let steps = count_steps(|| assert_eq!(lexer.by_ref().filter(Result::is_err).count(), 10_000));
    assert!(steps < 10 * source.len() as u64);

    let (source, mut feeder) = (format!("[=[{}]=]", "]] ".repeat(20_000)), Lua::feeder());
    let mut spans = Vec::new();
    let steps = count_steps(|| {
        for byte in source.bytes() {
            feeder.feed(&[byte]);
            spans.extend(feeder.next_token().map(|(item, place)| (item, place.span())));
        }
    });
    assert_eq!(spans, [(Ok(Lua::Long), 0..source.len() as u64)]);
    assert!(steps < 20 * source.len() as u64);
}

#[derive(Scanner)]
#[scanner(bytes)]
enum Byte {
    #[regex("(?s-u:.)")]
    Any,
}

#[test]
fn it_agrees_with_a_naive_search() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2_000 {
        let rarity = random.u8(2..60);
        let mut text = |most| {
            let length = random.usize(1..most);
            Vec::from_iter((0..length).map(|_| if random.u8(..rarity) == 0 { 0 } else { 0xFF }))
        };
        let (source, close) = (text(400), text(70));
        let mut lexer = Byte::lexer(&source);
        for _ in 0..3 {
            let from = lexer.span().end;
            let found = source[from..].windows(close.len()).position(|part| part == close);
            assert_eq!(lexer.bump_through(&close), found.is_some());
            assert_eq!(lexer.span().end, found.map_or(from, |at| from + at + close.len()));
            lexer.next();
        }
    }
}
