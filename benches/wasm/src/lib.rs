//! The scans that race.mjs calls. Each returns a checksum of the tokens in the text it was given.

#[allow(dead_code, reason = "the generated enums need only `Token`")]
#[path = "../../harness/src/lexer.rs"]
mod harness;

use harness::Token;
use scanner_runtime::__private::{InstructionSet, Setup};
use scanner_runtime::{Scanner, Streamable};
use std::ops::Range;
use std::sync::Mutex;

mod ours {
    use crate::harness;

    include!(concat!(env!("OUT_DIR"), "/scanner.rs"));
}

#[cfg(feature = "logos")]
#[allow(clippy::duplicated_attributes, reason = "these are different rules")]
mod theirs {
    use crate::harness;

    include!(concat!(env!("OUT_DIR"), "/logos.rs"));
}

static INCOMING: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static PIECES: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Makes room for a text, and returns where to write it.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    let mut incoming = INCOMING.lock().unwrap();
    incoming.resize(length, 0);
    incoming.as_mut_ptr()
}

/// Takes the text that was written, whole or as lines that each get a new lexer.
#[unsafe(no_mangle)]
extern "C" fn accept(by_line: bool) {
    let text = String::from_utf8_lossy(&INCOMING.lock().unwrap()).into_owned();
    *PIECES.lock().unwrap() =
        if by_line { text.lines().map(String::from).collect() } else { vec![text] };
}

/// Drops the pieces that hold an error, since lexers recover from errors differently.
fn drop_errors<T: for<'s> Scanner<'s, Source = str, Extras = ()>>() -> u64 {
    let mut pieces = PIECES.lock().unwrap();
    pieces.retain(|piece| T::lexer(piece).all(|item| item.is_ok()));
    pieces.iter().map(|piece| piece.len() as u64).sum()
}

#[inline(always)]
fn mix(sum: u64, token: impl Token, span: Range<usize>) -> u64 {
    sum.rotate_left(5) ^ (u64::from(token.kind()) + ((span.start as u64) << 8) + span.end as u64)
}

/// Folds the tokens of the lexer that `$start` makes for each `$piece`.
macro_rules! checksum {
    (|$piece:ident| $start:expr) => {{
        let mut sum = 0;
        for $piece in PIECES.lock().unwrap().iter() {
            let mut lexer = $start;
            while let Some(item) = lexer.next() {
                if let Ok(token) = item {
                    sum = mix(sum, token, lexer.span());
                }
            }
        }
        sum
    }};
}

fn fed<T>() -> u64
where
    T: Scanner<'static> + for<'b> Streamable<Context = (), Token<'b>: Token> + 'static,
{
    let mut sum = 0;
    for piece in PIECES.lock().unwrap().iter() {
        let mut feeder = T::feeder();
        for bytes in piece.as_bytes().chunks(20_011).map(Some).chain([None]) {
            match bytes {
                Some(bytes) => feeder.feed(bytes),
                None => feeder.finish(),
            }
            while let Some((item, place)) = feeder.next_token() {
                if let Ok(token) = item {
                    sum = mix(sum, token, place.span().start as usize..place.span().end as usize);
                }
            }
        }
    }
    sum
}

/// In the order of `SETUPS` in race.mjs.
const SETUPS: [Setup; 5] = [
    Setup::MATCHER,
    Setup::TOKEN,
    Setup::blocks(InstructionSet::Portable),
    Setup::blocks(InstructionSet::Sse2),
    Setup::blocks(InstructionSet::Avx2),
];

macro_rules! export {
    ($($grammar:ident)*) => {$(const _: () = {
        /// Returns how many bytes are left.
        #[unsafe(export_name = concat!("drop_errors_", stringify!($grammar)))]
        extern "C" fn without_errors() -> u64 {
            drop_errors::<ours::$grammar>()
        }

        #[cfg(feature = "logos")]
        #[unsafe(export_name = concat!("logos_", stringify!($grammar)))]
        extern "C" fn logos() -> u64 {
            checksum!(|piece| <theirs::$grammar as logos::Logos>::lexer(piece))
        }

        #[unsafe(export_name = concat!("scanner_", stringify!($grammar)))]
        extern "C" fn scanner() -> u64 {
            checksum!(|piece| ours::$grammar::lexer(piece))
        }

        #[unsafe(export_name = concat!("pinned_", stringify!($grammar)))]
        extern "C" fn pinned(setup: usize) -> u64 {
            checksum!(|piece| ours::$grammar::lexer(piece).__with_setup(SETUPS[setup]))
        }

        #[unsafe(export_name = concat!("fed_", stringify!($grammar)))]
        extern "C" fn feeder() -> u64 {
            fed::<ours::$grammar>()
        }
    };)*};
}

export!(C Json);
