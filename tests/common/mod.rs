//! Checks a scanner's items on short input, behind enough padding for blocks, and as a
//! stream.

#![allow(dead_code, unused_macros, reason = "each test file uses a part")]

use scanner_runtime::__private::{InstructionSet, Setup};
use scanner_runtime::{Error, Scanner, Span};
use std::fmt::Debug;

/// What users get, and then each walk and instruction set by itself.
pub const SETUPS: [Setup; 6] = [
    Setup::DEFAULT,
    Setup::TOKEN,
    Setup::blocks(InstructionSet::Portable),
    Setup::blocks(InstructionSet::Sse2),
    Setup::blocks(InstructionSet::Avx2),
    Setup::blocks(InstructionSet::Avx512),
];

pub fn name(item: &Result<impl Debug, Error>) -> String {
    match item {
        Ok(token) => format!("{token:?}"),
        Err(error) => format!("!{:?}", error.kind()),
    }
}

/// Each item's name and span, having checked that its text and any error's span agree with those.
pub fn scan<'s, T>(source: &'s str, setup: Setup) -> Vec<(String, Span)>
where
    T: Scanner<'s, Source = str, Extras: Default, Error = Error> + Debug,
{
    let mut lexer = T::lexer(source).__with_setup(setup);
    let mut items = Vec::new();
    while let Some(item) = lexer.next() {
        assert_eq!(lexer.slice(), &source[lexer.span()]);
        assert!(item.as_ref().err().is_none_or(|error| error.span() == lexer.span()));
        items.push((name(&item), lexer.span()));
    }
    assert!(lexer.next().is_none());
    items
}

/// `check_once!(Token, source, [(name, text), ..])`: the items are these, from a slice and from a
/// stream fed a byte at a time. An error's name is `!` and its kind.
macro_rules! check_once {
    ($token:ty, $source:expr, $expected:expr) => {{
        let source: &str = $source;
        let items = common::scan::<$token>(source, scanner_runtime::__private::Setup::DEFAULT);
        let texts: Vec<_> =
            items.iter().map(|(name, span)| (&**name, &source[span.clone()])).collect();
        let expected: &[(&str, &str)] = &$expected;
        assert_eq!(texts, expected, "in {source:?}");

        let (mut feeder, mut streamed) =
            (<$token as scanner_runtime::Scanner>::feeder(), Vec::new());
        for byte in source.bytes().map(Some).chain([None]) {
            match byte {
                Some(byte) => feeder.feed(&[byte]),
                None => feeder.finish(),
            }
            while let Some((item, place)) = feeder.next_token() {
                streamed.push((
                    common::name(&item),
                    place.span().start as usize..place.span().end as usize,
                ));
            }
        }
        assert_eq!(streamed, items, "streaming {source:?}");
        items
    }};
}

/// Like `check_once!`, and again on many lines of `source` with each setup. The scanner must skip
/// `\n`, and end `source` in its initial state.
macro_rules! check {
    ($token:ty, $source:expr, $expected:expr) => {{
        let items = check_once!($token, $source, $expected);
        let line = format!("{}\n", $source);
        let count = 25_000 / line.len();
        let long = line.repeat(count);
        let shifted = |offset| {
            items
                .iter()
                .map(move |(name, span)| (name.clone(), span.start + offset..span.end + offset))
        };
        let expected: Vec<_> = (0..count).flat_map(|index| shifted(index * line.len())).collect();
        for setup in common::SETUPS {
            assert!(
                common::scan::<$token>(&long, setup) == expected,
                "{setup:?} on lines of {line:?}"
            );
        }
    }};
}
