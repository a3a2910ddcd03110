//! Runs the installed grammar in each way there is, with results that can be compared.

use crate::dynamic::automata::Unit;
use crate::dynamic::{Dynamic, State, Text};
use scanner_runtime::__private::{InstructionSet, Setup};
use scanner_runtime::{Error, ErrorKind, Location, Scanner};
use std::fmt::Debug;
use std::ops::Range;

pub const SETUPS: [Setup; 6] = [
    Setup::DEFAULT,
    Setup::TOKEN,
    Setup::blocks(InstructionSet::Portable),
    Setup::blocks(InstructionSet::Sse2),
    Setup::blocks(InstructionSet::Avx2),
    Setup::blocks(InstructionSet::Avx512),
];

/// A rule's index or an error, and its span.
pub type Item = (Result<usize, ErrorKind>, Range<usize>);

/// An item with all else that can be observed about it.
pub type Observed = (Result<usize, Error>, Range<u64>, Location, State);

pub fn items(observed: &[Observed]) -> Vec<Item> {
    let item = |(result, span, ..): &Observed| {
        (result.clone().map_err(|error| error.kind()), span.start as usize..span.end as usize)
    };
    observed.iter().map(item).collect()
}

/// For a text scanner `input` must be UTF-8.
pub fn slice(unit: Unit, input: &[u8], setup: Setup) -> Vec<Observed> {
    fn run<S: Text + ?Sized>(source: &S, setup: Setup) -> Vec<Observed> {
        let mut lexer = Dynamic::lexer(source).__with_setup(setup);
        let mut observed = Vec::new();
        while let Some(item) = lexer.next() {
            let span = lexer.span();
            assert_eq!(lexer.slice().as_ref(), &source.as_ref()[span.clone()]);
            let span = span.start as u64..span.end as u64;
            observed.push((item.map(|token| token.0), span, lexer.location(), lexer.state()));
        }
        observed
    }
    match unit {
        Unit::Char => run(str::from_utf8(input).unwrap(), setup),
        Unit::Byte => run(input, setup),
    }
}

/// Feeds `input` in pieces of the sizes that `piece` gives.
pub fn stream(unit: Unit, input: &[u8], piece: impl FnMut() -> usize) -> Vec<Observed> {
    fn run<S: Text + ?Sized>(mut input: &[u8], mut piece: impl FnMut() -> usize) -> Vec<Observed> {
        let mut feeder = Dynamic::<S>::feeder();
        let mut observed = Vec::new();
        loop {
            let is_last = input.is_empty();
            feeder.feed(input.split_off(..piece().min(input.len())).unwrap());
            if is_last {
                feeder.finish();
            }
            while let Some((item, place)) = feeder.next_token() {
                let item = item.map(|token| token.0);
                observed.push((item, place.span(), place.location(), place.state()));
            }
            if is_last {
                return observed;
            }
        }
    }
    match unit {
        Unit::Char => run::<str>(input, piece),
        Unit::Byte => run::<[u8]>(input, piece),
    }
}

/// Like `assert_eq!`, but shows only the first difference.
#[track_caller]
pub fn assert_same<T: PartialEq + Debug>(actual: &[T], expected: &[T], case: impl Debug) {
    if let Some(at) =
        (0..actual.len().max(expected.len())).find(|&at| actual.get(at) != expected.get(at))
    {
        let mut case = format!("{case:?}");
        case.truncate((0..=3000).rfind(|&end| case.is_char_boundary(end)).unwrap());
        panic!("item {at} is {:?}, expected {:?}\nin {case}", actual.get(at), expected.get(at));
    }
}
