//! Scanner's side of each race.

use harness::consumers::mix;
use harness::{Lexer, Morph, Token};
use scanner_runtime::__private::{InstructionSet, Setup};
use scanner_runtime::{Scanner, Streamable};
use std::marker::PhantomData;
use std::ops::Range;

include!(concat!(env!("OUT_DIR"), "/scanner.rs"));
include!(concat!(env!("OUT_DIR"), "/templates.rs"));

/// The same enums and entries with `#[scanner(direct)]`.
pub mod direct {
    use super::{Ours, Scanner};

    include!(concat!(env!("OUT_DIR"), "/direct.rs"));

    #[derive(Scanner, Clone, Copy)]
    #[scanner(direct)]
    pub enum Runs {
        #[token("a")]
        One,
        #[regex("a*b")]
        Run,
    }

    harness::plain_tokens!(Runs);
    harness::entries!(Ours);
}

/// Quadratic for a lexer that forgets its failures.
#[derive(Scanner, Clone, Copy)]
pub enum Runs {
    #[token("a")]
    One,
    #[regex("a*b")]
    Run,
}

harness::plain_tokens!(Runs);
harness::entries!(Ours);

/// `INSTRUCTIONS` indexes [`INSTRUCTION_SETS`]; the default is what users get.
pub struct Ours<T, const INSTRUCTIONS: usize = 0>(PhantomData<T>);

const INSTRUCTION_SETS: [Option<InstructionSet>; 3] =
    [None, Some(InstructionSet::Portable), Some(InstructionSet::Sse2)];
pub const PORTABLE: usize = 1;
pub const SSE2: usize = 2;

impl<T, const INSTRUCTIONS: usize> Lexer for Ours<T, INSTRUCTIONS>
where
    T: Token + for<'s> Scanner<'s, Source = str, Extras = ()>,
{
    type Token = T;
    type Error<'s> = <T as Scanner<'s>>::Error;
    type Running<'s> = scanner_runtime::Lexer<'s, T>;

    #[inline(always)]
    fn start(text: &str) -> Self::Running<'_> {
        match const { INSTRUCTION_SETS[INSTRUCTIONS] } {
            None => T::lexer(text),
            instructions => T::lexer(text).__with_setup(Setup { walk: None, instructions }),
        }
    }

    #[inline(always)]
    fn span(lexer: &Self::Running<'_>) -> Range<usize> {
        lexer.span()
    }
}

impl<T, U> Morph<Ours<U>> for Ours<T>
where
    T: Token + for<'s> Scanner<'s, Source = str, Extras = ()>,
    U: Token + for<'s> Scanner<'s, Source = str, Extras = ()>,
{
    #[inline(always)]
    fn morph<'s>(lexer: Self::Running<'s>) -> <Ours<U> as Lexer>::Running<'s> {
        lexer.morph()
    }
}

#[inline(never)]
pub fn streamed<T>(bytes: &[u8]) -> u64
where
    T: Scanner<'static> + for<'b> Streamable<Context = (), Token<'b>: Token> + 'static,
{
    let (mut stream, mut sum) = (T::stream(bytes), 0);
    while let Some((item, place)) = stream.next_token().expect("a slice can be read") {
        if let Ok(token) = item {
            let span = place.span();
            sum = mix(sum, token.kind(), span.start as usize..span.end as usize);
        }
    }
    sum
}
