//! The operations on the real thing.

use crate::grammars::{plain, plain_bytes};
use crate::matching::may_be_within_bom;
use crate::program::{
    Failure, INCLUDED, Item, Op, RESUMED_AT, Run, Seen, Subject, Token, closing_line,
};
use crate::scripts::{Extras, ScriptPanic, Verdict, run_script};
use scanner_runtime::__private::ScanId;
use scanner_runtime::{
    Checkpoint, Error, Feeder, Filter, HasKind, Kinds, Lexer, Location, Peeking, ScanState, Source,
    Storable, Streamable, TokenKind, Tokens,
};
use std::fmt::Debug;
use std::mem::replace;
use std::ops::Range;
use std::panic::resume_unwind;

/// One of the model's enums.
pub trait Derived<'s>:
    HasKind<'s, Source: Text, Extras = Extras, Error = Error, State: 'static> + Clone + Debug
{
}

impl<
    's,
    T: HasKind<'s, Source: Text, Extras = Extras, Error = Error, State: 'static> + Clone + Debug,
> Derived<'s> for T
{
}

pub trait Text: Source + AsRef<[u8]> + AsRef<Self> {
    /// Morphs `lexer` to the plain enum for this kind of text, and back after `work`.
    fn morph<'s, T: Derived<'s, Source = Self>>(
        lexer: Lexer<'s, T>,
        work: impl FnOnce(&mut dyn Subject),
    ) -> Lexer<'s, T>;

    fn of(text: &str) -> &Self;

    fn bytes(&self) -> &[u8] {
        self.as_ref()
    }
}

macro_rules! text {
    ($($source:ty: $plain:ident),*) => {$(
        impl Text for $source {
            fn morph<'s, T: Derived<'s, Source = Self>>(
                lexer: Lexer<'s, T>,
                work: impl FnOnce(&mut dyn Subject),
            ) -> Lexer<'s, T> {
                let mut other = lexer.morph::<$plain::Token>();
                work(&mut other);
                other.morph()
            }

            fn of(text: &str) -> &Self {
                text.as_ref()
            }
        }
    )*};
}

text!(str: plain, [u8]: plain_bytes);

pub fn field<'s, T: Derived<'s>>(lexer: &mut Lexer<'s, T>) -> Result<Filter<u64>, Error> {
    match run_script(lexer) {
        Verdict::Emit(seen) => Ok(Filter::Emit(seen)),
        Verdict::Skip => Ok(Filter::Skip),
        Verdict::Fail(message, None) => Err(lexer.error(message)),
        Verdict::Fail(message, Some(part)) => Err(lexer.error_at(part, message)),
    }
}

pub fn unit<'s, T: Derived<'s>>(lexer: &mut Lexer<'s, T>) -> Result<Filter<bool>, Error> {
    Ok(match field(lexer)? {
        Filter::Emit(seen) => Filter::Emit(Verdict::accepts(seen)),
        Filter::Skip => Filter::Skip,
    })
}

pub fn recover<'s, T: Derived<'s>>(error: Error, lexer: &mut Lexer<'s, T>) -> Error {
    run_script(lexer);
    error
}

pub fn item<'s, T: Derived<'s>>(item: &Result<T, Error>) -> Item {
    item.as_ref().map(token).map_err(Failure::from)
}

fn token<'s, T: Derived<'s>>(token: &T) -> Token {
    Token { kind: number(token.kind()), debug: format!("{token:?}") }
}

fn number(kind: impl TokenKind) -> usize {
    Into::<u16>::into(kind).into()
}

fn set<K: TokenKind>(kinds: u64) -> K::Set {
    let members = K::ALL.iter().filter(|&&kind| kinds >> number(kind) & 1 == 1);
    members.fold(K::Set::default(), |set, &kind| set | Kinds::<K>::to_set(kind))
}

pub fn state<S: ScanState>(number: usize) -> S {
    S::from_id(ScanId(number as u16 * stride::<S>()))
}

pub fn state_number<S: ScanState>(state: S) -> usize {
    (state.id().0 / stride::<S>()).into()
}

/// How far apart the table numbers the states, which is the number of dialects.
fn stride<S: ScanState>() -> u16 {
    (1..8).find(|&id| S::from_id(ScanId(id)) != S::from_id(ScanId(0))).unwrap_or(1)
}

/// Takes the lexer out, for a method that consumes it.
fn take<'s, T: Derived<'s>>(lexer: &mut Lexer<'s, T>) -> Lexer<'s, T> {
    replace(lexer, T::lexer(Text::of("")))
}

impl<'s, T: Derived<'s>> Subject for Lexer<'s, T> {
    fn call(&mut self, op: &Op, run: &mut Run) -> Seen {
        let text = |text: Option<&T::Source>| Seen::Text(text.map(|text| text.bytes().into()));
        match *op {
            Op::Next => self.next().map_or(Seen::Nothing, |next| {
                Seen::Item(item(&next), self.slice().bytes().into(), state_number(self.state()))
            }),
            Op::Span => Seen::Span(self.span()),
            Op::Slice => text(Some(self.slice())),
            Op::States => {
                let stack = (self.state_depth(), self.outer_state().map(state_number));
                Seen::States(state_number(self.state()), Some(stack))
            }
            Op::Begin(number) => self.begin(state(number)).into(),
            Op::Push(number, _) => self.push_state(state(number)).into(),
            Op::Pop => self.pop_state().into(),
            Op::Checkpoint => run.keep(self.checkpoint()).into(),
            Op::Rewind(back) => {
                run.kept::<Checkpoint<T::State>>(back).map_or((), |kept| self.rewind(kept)).into()
            }
            Op::Clone(ref ops) => run.all(&mut self.clone(), ops),
            Op::AssignClone(ref ops) => {
                let mut clone = self.clone();
                run.all(&mut clone, ops);
                *self = clone;
                Seen::Nothing
            }
            Op::Morph(count) => {
                *self = Text::morph(take(self), |other| _ = run.all(other, &[Op::Take(count)]));
                Seen::Nothing
            }
            Op::Resume => {
                let new = T::lexer_with_extras(self.remainder(), self.extras());
                *self = new.resume(self.states()).starting_at(RESUMED_AT);
                Seen::Nothing
            }
            Op::Peeking(ref ops) => {
                let mut peeking = take(self).peeking();
                run.all(&mut peeking, ops);
                *self = peeking.into_lexer();
                Seen::Nothing
            }
            Op::Bump(length) => self.bump(length).into(),
            Op::BumpThrough(close) => {
                Seen::Number(Some(self.bump_through(T::Source::of(close)).into()))
            }
            Op::BumpThroughSlice => {
                let close = closing_line(self.slice().bytes());
                Seen::Number(Some(self.bump_through(T::Source::of(&close)).into()))
            }
            Op::Truncate(length) => self.truncate(length).into(),
            Op::Rescan => self.rescan().into(),
            Op::Group(number) => text(self.group(number)),
            Op::LookAhead(wanted) => Seen::Number(self.look_ahead(|rest| {
                rest.bytes().windows(wanted.len()).position(|part| part == wanted.as_bytes())
            })),
            Op::Remainder => Seen::Number(Some(self.remainder().bytes().len())),
            Op::DropCaches => self.__drop_caches().into(),
            Op::Count => self.extras.count(),
            Op::Include => {
                *self = T::lexer_with_extras(Text::of(INCLUDED), self.extras());
                Seen::Nothing
            }
            // A callback that will run again must leave no trace.
            Op::Panic if self.needs_input() => Seen::Nothing,
            Op::Panic => resume_unwind(Box::new(ScriptPanic)),
            _ => unreachable!("{op:?} on a lexer"),
        }
    }

    fn location(&self) -> Option<Location> {
        (!self.slice().bytes().is_empty()).then(|| self.location())
    }

    fn extras(&self) -> Extras {
        self.extras.clone()
    }
}

impl<'s, T: Derived<'s>> Subject for Peeking<'s, T> {
    fn call(&mut self, op: &Op, run: &mut Run) -> Seen {
        let taken = |this: &Self, next: Result<T, Error>| {
            Seen::Item(item(&next), this.slice().bytes().into(), state_number(this.state()))
        };
        match *op {
            Op::Next => self.next().map_or(Seen::Nothing, |next| taken(self, next)),
            Op::Peek(index) => Seen::Peeked(self.peek_nth(index).map(item)),
            Op::At(kinds) => Seen::Number(Some(self.at(set::<T::Kind>(kinds)).into())),
            Op::Expect(kinds) => match self.expect(set::<T::Kind>(kinds)) {
                Ok(token) => taken(self, Ok(token)),
                Err(error) => Seen::Unexpected {
                    span: error.span(),
                    expected: error.expected().into_iter().map(number).collect(),
                    found: (error.found().map(number).map(Ok))
                        .or(error.lexer_error().map(|error| Err(error.into()))),
                },
            },
            Op::WithTrivia(kinds) => {
                let peeking = replace(self, T::lexer(Text::of("")).peeking());
                *self = peeking.with_trivia(set::<T::Kind>(kinds));
                Seen::Nothing
            }
            Op::Trivia => Seen::Trivia(self.trivia().map(|(it, span)| (token(it), span)).collect()),
            Op::SkipUntil(kinds) => self.skip_until(set::<T::Kind>(kinds)).into(),
            Op::Span => Seen::Span(self.span()),
            Op::Slice => Seen::Text(Some(self.slice().bytes().into())),
            Op::States => Seen::States(state_number(self.state()), None),
            Op::Begin(number) => self.begin(state(number)).into(),
            Op::Push(number, _) => self.push_state(state(number)).into(),
            Op::Pop => self.pop_state().into(),
            Op::Checkpoint => run.keep(self.checkpoint()).into(),
            Op::Rewind(back) => {
                run.kept::<Checkpoint<T::State>>(back).map_or((), |kept| self.rewind(kept)).into()
            }
            Op::Clone(ref ops) => run.all(&mut self.clone(), ops),
            _ => unreachable!("{op:?} on a `Peeking`"),
        }
    }

    fn location(&self) -> Option<Location> {
        (!self.span().is_empty()).then(|| self.location())
    }

    fn extras(&self) -> Extras {
        self.extras().clone()
    }
}

/// A feeder that is given its next piece whenever it has no item.
pub struct Stream<T: Streamable> {
    feeder: Feeder<T>,
    /// In reverse.
    pieces: Vec<&'static [u8]>,
    /// `next_token`, for which generic code cannot name the bounds.
    next_token: fn(&mut Feeder<T>) -> Option<Placed>,
    last: (Range<u64>, Option<Location>),
}

pub type Placed = (Seen, Range<u64>, Location);

impl<T: Streamable<Context = Extras>> Stream<T> {
    pub fn new(
        mut pieces: Vec<&'static [u8]>,
        feeder: Feeder<T>,
        next_token: fn(&mut Feeder<T>) -> Option<Placed>,
    ) -> Self {
        pieces.reverse();
        Self { feeder, pieces, next_token, last: (0..0, None) }
    }

    fn next(&mut self) -> Seen {
        loop {
            if let Some((seen, span, location)) = (self.next_token)(&mut self.feeder) {
                self.last = (span.clone(), (!span.is_empty()).then_some(location));
                return seen;
            }
            match self.pieces.pop() {
                _ if self.feeder.has_ended() => return Seen::Nothing,
                Some(piece) => self.feeder.feed(piece),
                None => self.feeder.finish(),
            }
        }
    }
}

impl<T: Streamable<Context = Extras>> Subject for Stream<T> {
    fn call(&mut self, op: &Op, _: &mut Run) -> Seen {
        let feeder = &mut self.feeder;
        match *op {
            Op::Next => self.next(),
            Op::Span => Seen::Span(self.last.0.start as usize..self.last.0.end as usize),
            Op::States => {
                let stack = (feeder.state_depth(), feeder.outer_state().map(state_number));
                Seen::States(state_number(feeder.state()), Some(stack))
            }
            Op::Begin(number) => feeder.begin(state(number)).into(),
            Op::Push(number, _) => feeder.push_state(state(number)).into(),
            Op::Pop => feeder.pop_state().into(),
            Op::Rescan => feeder.rescan().into(),
            _ => unreachable!("{op:?} on a stream"),
        }
    }

    fn location(&self) -> Option<Location> {
        self.last.1.filter(|_| !may_be_within_bom(self.last.0.start as usize))
    }

    fn extras(&self) -> Extras {
        self.feeder.extras().clone()
    }
}

/// A kind's number or an error, and its span.
pub type Stored = (Result<usize, Failure>, Range<usize>);

/// `Tokens` of any of the enums of kinds.
pub trait Store {
    fn edit(&mut self, text: &str, range: Range<usize>, length: usize);

    fn items(&self) -> Vec<Stored>;
}

impl<K: Storable<Text: Text, Failure = Error> + TokenKind> Store for Tokens<K> {
    fn edit(&mut self, text: &str, range: Range<usize>, length: usize) {
        self.edit(Text::of(text), range, length);
    }

    fn items(&self) -> Vec<Stored> {
        self.iter()
            .map(|(item, span)| (item.map(number).map_err(|error| (&error).into()), span))
            .collect()
    }
}
