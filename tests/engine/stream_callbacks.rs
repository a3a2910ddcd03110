//! Callbacks that use every method of the lexer give the same items in a stream, however it is cut.

use fastrand::Rng;
use scanner_runtime::{DEFAULT_TOKEN_LIMIT, Error, ErrorKind, Filter, Lexer, Location, Scanner};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

#[derive(Scanner, Clone, Debug, PartialEq, Hash)]
#[scanner(states(Text), skip = " +", extras = Script, error(Error, recover))]
enum Token {
    #[regex("[a-zé]+")]
    Name,
    #[regex("#+", state(*), improvise)]
    #[token("!", improvise, push = Text)]
    Improvised(u64),
    #[token("\"", push = Text)]
    Open,
    #[regex("[^\"#]+", state(Text))]
    Characters,
    #[token("\"", state(Text), pop)]
    Close,
    #[regex("-+>|-|\r|\n")]
    Sign,
    #[eof(state(*))]
    End,
}

/// Only ever morphed through.
#[derive(Scanner)]
#[scanner(extras = Script)]
enum Other {
    #[token("?")]
    Mark,
}

#[derive(Clone, Copy, Default)]
struct Script {
    seed: u64,
    /// Whether callbacks also ask for what a stream may not have.
    is_careless: bool,
    taking: Taking,
    /// Whether the error callback moves the lexer.
    recovers: bool,
    /// The first callback at or after this offset panics.
    panics_from: Option<usize>,
    limit: Option<usize>,
}

/// How a callback takes the next item.
#[derive(Clone, Copy, Debug, Default)]
enum Taking {
    #[default]
    Directly,
    ByClone,
    ByMorph,
}

const TAKINGS: [Taking; 3] = [Taking::Directly, Taking::ByClone, Taking::ByMorph];

fn take(lexer: &mut Lexer<Token>) -> Option<Result<Token, Error>> {
    let mut ahead = match lexer.extras.taking {
        Taking::Directly => return lexer.next(),
        Taking::ByClone => lexer.clone(),
        Taking::ByMorph => lexer.clone().morph::<Other>().morph(),
    };
    let item = ahead.next();
    *lexer = ahead;
    item
}

fn recover(error: Error, lexer: &mut Lexer<Token>) -> Error {
    if lexer.extras.recovers && error.kind() != ErrorKind::InvalidOffset {
        match lexer.slice().chars().next() {
            Some(first @ '@') => lexer.truncate(first.len_utf8()),
            Some(_) => {
                let next = lexer.look_ahead(|rest| rest.chars().next());
                lexer.bump(next.map_or(0, char::len_utf8));
            }
            None => {}
        }
    }
    error
}

/// Does what the seed and the token's place say, and returns a hash of all that it saw.
fn improvise(lexer: &mut Lexer<Token>) -> Result<Filter<u64>, Error> {
    let start = lexer.span().start;
    if !lexer.needs_input() && lexer.extras.panics_from.take_if(|from| *from <= start).is_some() {
        // Unlike `panic!`, this prints nothing.
        resume_unwind(Box::new(()));
    }
    let mut rng = Rng::with_seed(lexer.extras.seed ^ (start as u64) << 20);
    let (mut seen, mut kept) = (DefaultHasher::new(), lexer.checkpoint());
    for _ in 0..rng.usize(..6) {
        match rng.u8(..if lexer.extras.is_careless { 15 } else { 12 }) {
            0 if rng.u8(..8) == 0 => {
                std::iter::from_fn(|| take(lexer)).take(12).count().hash(&mut seen)
            }
            0..3 => take(lexer).hash(&mut seen),
            3 => kept = lexer.checkpoint(),
            4 | 5 => lexer.rewind(&kept),
            6 => lexer.bump(rng.usize(..4)),
            7 => lexer.truncate(rng.usize(..3)),
            8 => lexer.look_ahead(|rest| rest.find([' ', '\n'])).hash(&mut seen),
            9 => lexer.begin([TokenState::Initial, TokenState::Text][rng.usize(..2)]),
            10 => (0..rng.usize(..40)).for_each(|_| lexer.push_state(TokenState::Initial)),
            11 => lexer.pop_state(),
            12 => lexer.remainder().len().hash(&mut seen),
            13 => lexer.source().len().hash(&mut seen),
            _ => lexer.clone().nth(1).hash(&mut seen),
        }
        // An empty span may lie at a cut inside `\r\n`, where a stream cannot yet know the line.
        let location = Some(lexer.location()).filter(|_| !lexer.span().is_empty());
        (lexer.span(), lexer.slice(), location, lexer.state()).hash(&mut seen);
    }
    match rng.u8(..8) {
        0 => Ok(Filter::Skip),
        1 => Err(lexer.error("improvised")),
        _ => Ok(Filter::Emit(seen.finish())),
    }
}

type Observed = (Result<Token, Error>, Range<u64>, Location, TokenState);

/// Calls `next` again after a panic.
fn despite_panics<T>(mut next: impl FnMut() -> Option<T>) -> impl Iterator<Item = T> {
    std::iter::from_fn(move || {
        catch_unwind(AssertUnwindSafe(&mut next)).unwrap_or_else(|payload| {
            if payload.is::<()>() { next() } else { resume_unwind(payload) }
        })
    })
}

fn sliced(input: &str, script: Script) -> Vec<Observed> {
    let mut lexer = Token::lexer_with_extras(input, script);
    let observe = || {
        let (item, span) = (lexer.next()?, lexer.span());
        assert!(
            script.recovers || item.as_ref().err().is_none_or(|error| error.span() == span),
            "{item:?} at {span:?}"
        );
        Some((item, span.start as u64..span.end as u64, lexer.location(), lexer.state()))
    };
    despite_panics(observe).collect()
}

fn streamed<'a>(pieces: impl IntoIterator<Item = &'a [u8]>, script: Script) -> Vec<Observed> {
    let limit = script.limit.unwrap_or(DEFAULT_TOKEN_LIMIT);
    let (mut feeder, mut observed) = (Token::feeder().with_limit(limit), Vec::new());
    *feeder.extras_mut() = script;
    for piece in pieces.into_iter().map(Some).chain([None]) {
        match piece {
            Some(piece) => feeder.feed(piece),
            None => feeder.finish(),
        }
        observed.extend(despite_panics(|| {
            let (item, place) = feeder.next_token()?;
            Some((item, place.span(), place.location(), place.state()))
        }));
    }
    assert!(feeder.has_ended());
    observed
}

/// In two at each offset, and in pieces of a few sizes.
fn cuts(input: &[u8]) -> impl Iterator<Item = Vec<&[u8]>> {
    let halves = (0..input.len()).map(|at| vec![&input[..at], &input[at..]]);
    halves.chain([1, 2, 7].map(|size| input.chunks(size).collect()))
}

fn cases(count: u64) -> impl Iterator<Item = (u64, String)> {
    const PARTS: [&str; 14] =
        ["#", "#", "#", "!", "\"", " ", " ", "\n", "\r\n", "name", "é", "--", ">", "@@"];
    let rounds = std::env::var("SCANNER_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        (seed, (0..rng.usize(1..30)).map(|_| PARTS[rng.usize(..PARTS.len())]).collect())
    })
}

fn assert_cuts_equal_the_slice(count: u64, script: Script) {
    for (seed, input) in cases(count) {
        let script = Script { seed, ..script };
        let expected = sliced(&input, script);
        for pieces in cuts(input.as_bytes()) {
            assert_eq!(streamed(pieces.clone(), script), expected, "seed {seed}: {pieces:?}");
        }
    }
}

#[test]
fn a_stream_equals_the_slice_if_an_error_callback_moves_the_lexer() {
    assert_cuts_equal_the_slice(200, Script { recovers: true, ..Script::default() });
}

#[test]
fn a_small_limit_is_met_however_the_stream_is_cut() {
    let mut halts = 0;
    for (seed, input) in cases(300) {
        let limit = Some(2 + seed as usize % 12);
        let script = Script { seed, limit, recovers: seed % 5 < 2, ..Script::default() };
        let expected = streamed([input.as_bytes()], script);
        let is_limit = |(item, ..): &Observed| {
            item.as_ref().is_err_and(|error| error.kind() == ErrorKind::StreamLimit)
        };
        match expected.iter().position(is_limit) {
            Some(at) => {
                assert_eq!(
                    expected[..expected.len() - 1],
                    sliced(&input, script)[..at],
                    "seed {seed}"
                );
                halts += 1;
            }
            None => assert_eq!(expected, sliced(&input, script), "seed {seed}"),
        }
        for pieces in cuts(input.as_bytes()) {
            assert_eq!(streamed(pieces.clone(), script), expected, "seed {seed}: {pieces:?}");
        }
    }
    assert!(halts > 30, "{halts}");
}

#[test]
fn a_careless_callback_is_an_error_before_anything_differs() {
    let mut errors = 0;
    for (seed, input) in cases(200) {
        let script = Script {
            seed,
            is_careless: true,
            taking: TAKINGS[seed as usize % 3],
            ..Script::default()
        };
        let expected = sliced(&input, script);
        for pieces in cuts(input.as_bytes()) {
            let actual = streamed(pieces.clone(), script);
            let is_reported = |(item, ..): &Observed| {
                item.as_ref().is_err_and(|error| error.kind() == ErrorKind::PartialInput)
            };
            match actual.iter().position(is_reported) {
                Some(at) => assert_eq!(actual[..at], expected[..at], "seed {seed}: {pieces:?}"),
                None => assert_eq!(actual, expected, "seed {seed}: {pieces:?}"),
            }
            errors += usize::from(actual.iter().any(is_reported));
        }
    }
    assert!(errors > 100);
}

#[test]
fn invalid_utf8_is_always_its_own_item() {
    for (seed, input) in cases(200) {
        let (script, mut input) =
            (Script { seed, ..Script::default() }, input.replace('é', "e").into_bytes());
        let at = Rng::with_seed(seed).usize(..=input.len());
        input.insert(at, 0xFF);
        let expected = streamed([&input[..]], script);
        let is_invalid = |(item, ..): &&Observed| {
            item.as_ref().is_err_and(|error| error.kind() == ErrorKind::InvalidUtf8)
        };
        let spans = Vec::from_iter(
            expected.iter().filter(is_invalid).map(|(_, span, ..)| (span.start, span.end)),
        );
        assert_eq!(spans, [(at as u64, at as u64 + 1)], "seed {seed}");
        for pieces in cuts(&input) {
            assert_eq!(streamed(pieces.clone(), script), expected, "seed {seed}: {pieces:?}");
        }
    }
}

#[derive(Scanner, Debug, PartialEq)]
enum Directives {
    #[regex("[a-z ]+")]
    Words,
    #[token(";")]
    Semicolon,
    #[token("#", |lexer| while lexer.next().is_some_and(|item| item != Ok(Self::Semicolon)) {})]
    #[token("!", |lexer| _ = lexer.next().expect("a word"))]
    Directive,
}

#[test]
fn invalid_utf8_ends_the_input_of_a_callback_and_no_text_is_lost() {
    let (mut stream, mut items) = (Directives::stream(&b"a #define caf\xE9 x; b"[..]), Vec::new());
    while let Some((item, place)) = stream.next_token().unwrap() {
        items.push((item.map_err(|error| error.kind()), place.span()));
    }
    use Directives::{Directive, Semicolon, Words};
    let expected = [
        (Ok(Words), 0..2),
        (Ok(Directive), 2..13),
        (Err(ErrorKind::InvalidUtf8), 13..14),
        (Ok(Words), 14..16),
        (Ok(Semicolon), 16..17),
        (Ok(Words), 17..19),
    ];
    assert_eq!(items, expected);
}

#[test]
fn a_callback_that_panics_for_want_of_input_runs_again() {
    let mut feeder = Directives::feeder();
    feeder.feed(b"some words to fill the buffer;!na");
    assert!(feeder.next_token().is_some() && feeder.next_token().is_some());
    assert!(catch_unwind(AssertUnwindSafe(|| feeder.next_token().is_some())).is_err());
    feeder.feed(b"me;");
    let (item, place) = feeder.next_token().unwrap();
    assert_eq!((item, place.slice(), place.span()), (Ok(Directives::Directive), "!name", 30..35));
}
