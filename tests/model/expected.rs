//! The operations on the reference, with a `Peeking` that keeps a clone for each item.

use crate::attributes::Change;
use crate::grammars::{in_default_dialect, morph_target};
use crate::matching::may_be_within_bom;
use crate::program::{INCLUDED, Item, Op, RESUMED_AT, Run, Seen, Subject, Trivia, closing_line};
use crate::reference::{Phase, Place, Reference};
use crate::scripts::{Extras, ScriptPanic};
use scanner_runtime::Location;
use std::collections::{HashMap, VecDeque};
use std::mem::take;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

impl Reference {
    fn slice(&self) -> Vec<u8> {
        self.text[self.place.span.clone()].into()
    }

    fn seen(&self, item: Option<Item>) -> Seen {
        item.map_or(Seen::Nothing, |item| Seen::Item(item, self.slice(), self.place.state))
    }

    fn bump_through(&mut self, close: &[u8]) -> Seen {
        let found = self.find(close).map(|distance| self.bump(distance + close.len()));
        Seen::Number(Some(found.is_some().into()))
    }
}

impl Subject for Reference {
    fn call(&mut self, op: &Op, run: &mut Run) -> Seen {
        let Self { grammar, text, .. } = *self;
        let Place { state, span, pushed, .. } = &self.place;
        match *op {
            Op::Next => {
                let item = self.next();
                self.seen(item)
            }
            Op::Span => Seen::Span(span.clone()),
            Op::Slice | Op::Group(0) => Seen::Text(Some(self.slice())),
            Op::States => Seen::States(*state, Some((pushed.len(), pushed.last().copied()))),
            Op::Begin(state) => self.change_state(Change::Begin(state)).into(),
            Op::Push(state, _) => self.change_state(Change::Push(state)).into(),
            Op::Pop => self.change_state(Change::Pop).into(),
            Op::Checkpoint => {
                run.keep(Place { grammar: Some(grammar), ..self.place.clone() }).into()
            }
            Op::Rewind(back) => run.kept(back).map_or((), |place| self.rewind(place)).into(),
            Op::Clone(ref ops) => run.all(&mut self.clone(), ops),
            Op::AssignClone(ref ops) => {
                let mut clone = self.clone();
                run.all(&mut clone, ops);
                *self = clone;
                Seen::Nothing
            }
            Op::Morph(count) => {
                self.morph(morph_target(grammar));
                run.all(self, &[Op::Take(count)]);
                self.morph(grammar).into()
            }
            Op::Resume => {
                let place = Place { state: *state, pushed: pushed.clone(), ..Place::default() };
                let new = Self::new(grammar, &text[span.end..], self.extras());
                *self = Self { place, is_piece: true, first_location: RESUMED_AT, ..new };
                Seen::Nothing
            }
            Op::Peeking(ref ops) => {
                let mut peeking = Peeking::new(self.clone());
                run.all(&mut peeking, ops);
                *self = peeking.unpeek().clone();
                Seen::Nothing
            }
            Op::Bump(length) => self.bump(length).into(),
            Op::BumpThrough(close) => self.bump_through(close.as_bytes()),
            Op::BumpThroughSlice => self.bump_through(closing_line(&self.slice()).as_bytes()),
            Op::Truncate(length) => self.truncate(length).into(),
            Op::Rescan => self.rescan_from(self.token_start()).into(),
            Op::Group(number) => {
                let group = self.callback.as_ref().and_then(|(_, groups)| groups.get(number));
                Seen::Text(group.and_then(|(_, span)| Some(text[span.clone()?].into())))
            }
            Op::LookAhead(wanted) => Seen::Number(self.find(wanted.as_bytes())),
            Op::Remainder => Seen::Number(Some(text.len() - span.end)),
            Op::DropCaches => Seen::Nothing,
            Op::Count => self.extras.count(),
            Op::Include => {
                *self = Self::new(in_default_dialect(grammar), INCLUDED.as_bytes(), self.extras());
                Seen::Nothing
            }
            Op::Panic => resume_unwind(Box::new(ScriptPanic)),
            _ => unreachable!("{op:?} on a lexer"),
        }
    }

    fn location(&self) -> Option<Location> {
        (!self.place.span.is_empty()).then(|| self.location())
    }

    fn extras(&self) -> Extras {
        self.extras.clone()
    }
}

/// A stream gives the items of the whole input, but rescans only a token.
pub struct Stream(pub Reference);

impl Subject for Stream {
    fn call(&mut self, op: &Op, run: &mut Run) -> Seen {
        let Place { span, phase, .. } = &self.0.place;
        match op {
            Op::Rescan if span.is_empty() || *phase != Phase::Scanning => Seen::Nothing,
            _ => self.0.call(op, run),
        }
    }

    fn location(&self) -> Option<Location> {
        Subject::location(&self.0).filter(|_| !may_be_within_bom(self.0.place.span.start))
    }

    fn extras(&self) -> Extras {
        self.0.extras()
    }
}

#[derive(Clone)]
struct Peeking {
    /// The lexer after the last item taken.
    taken: Reference,
    /// Each item that has been peeked at, with the lexer after it and the trivia before it.
    peeked: VecDeque<(Option<Item>, Reference, Trivia)>,
    foremost: Reference,
    hidden_kinds: u64,
    /// What has been hidden since the last item peeked at, if a panic has cut that scan short.
    passed: Trivia,
    /// The trivia before the end, if the last scan met that.
    before_end: Option<Trivia>,
    /// The kinds that have been tried in vain here.
    tried: u64,
    /// The same at each place that a checkpoint leads to.
    tried_at: HashMap<Range<usize>, u64>,
    has_checkpoint_here: bool,
}

impl Peeking {
    fn new(lexer: Reference) -> Self {
        Self {
            taken: lexer.clone(),
            peeked: VecDeque::new(),
            foremost: lexer,
            hidden_kinds: 0,
            passed: Vec::new(),
            before_end: None,
            tried: 0,
            tried_at: HashMap::new(),
            has_checkpoint_here: false,
        }
    }

    fn peek(&mut self, index: usize) -> Option<Item> {
        while self.peeked.len() <= index && !matches!(self.peeked.back(), Some((None, ..))) {
            let is_done = self.foremost.place.phase == Phase::Done;
            self.passed.extend(self.before_end.take().filter(|_| is_done).unwrap_or_default());
            match self.foremost.next() {
                Some(Ok(token)) if self.hidden_kinds >> token.kind & 1 == 1 => {
                    self.passed.push((token, self.foremost.place.span.clone()));
                }
                item => {
                    self.before_end = item.is_none().then(|| self.passed.clone());
                    self.peeked.push_back((item, self.foremost.clone(), take(&mut self.passed)));
                }
            }
        }
        self.peeked.get(index)?.0.clone()
    }

    fn next(&mut self) -> Seen {
        // As from a lexer, an item whose callback panics is lost.
        let peeked = catch_unwind(AssertUnwindSafe(|| self.peek(0)));
        self.leave_place();
        if peeked.is_err() {
            self.passed.clear();
        }
        self.taken = self.peeked.pop_front().map_or(self.foremost.clone(), |(_, after, _)| after);
        self.taken.seen(peeked.unwrap_or_else(|payload| resume_unwind(payload)))
    }

    fn leave_place(&mut self) {
        let tried = take(&mut self.tried);
        if take(&mut self.has_checkpoint_here) {
            self.tried_at.insert(self.taken.place.span.clone(), tried);
        }
    }

    fn unpeek(&mut self) -> &mut Reference {
        self.peeked.clear();
        self.passed.clear();
        self.foremost = Reference { extras: self.foremost.extras(), ..self.taken.clone() };
        &mut self.foremost
    }

    fn is_at(&mut self, kinds: u64) -> bool {
        matches!(self.peek(0), Some(Ok(token)) if kinds >> token.kind & 1 == 1)
    }

    fn try_kinds(&mut self, kinds: u64) -> bool {
        let is_at = self.is_at(kinds);
        self.tried |= if is_at { 0 } else { kinds };
        is_at
    }

    fn unexpected(&mut self) -> Seen {
        let (found, grammar) =
            (self.peek(0).map(|item| item.map(|token| token.kind)), self.taken.grammar);
        let is_found = |kind: usize| match &found {
            Some(found) => *found == Ok(kind),
            None => grammar.is_only_eof(kind),
        };
        let is_expected = |&kind: &usize| self.tried >> kind & 1 == 1 && !is_found(kind);
        let expected = (0..grammar.variants.len()).filter(is_expected).collect();
        Seen::Unexpected { span: self.peeked[0].1.place.span.clone(), expected, found }
    }

    fn is_at_end(&mut self) -> bool {
        let (item, after) = (self.peek(0), &self.peeked[0].1.place);
        item.is_none_or(|item| {
            item.is_ok() && after.span.is_empty() && after.phase != Phase::Scanning
        })
    }
}

impl Subject for Peeking {
    fn call(&mut self, op: &Op, run: &mut Run) -> Seen {
        match *op {
            Op::Next => self.next(),
            Op::Peek(index) => Seen::Peeked(self.peek(index)),
            Op::At(kinds) => Seen::Number(Some(self.try_kinds(kinds).into())),
            Op::Expect(kinds) if self.try_kinds(kinds) => self.next(),
            Op::Expect(_) => self.unexpected(),
            Op::SkipUntil(kinds) => {
                while !self.is_at_end() && !self.is_at(kinds) {
                    self.next();
                }
                Seen::Nothing
            }
            Op::WithTrivia(kinds) => {
                (self.hidden_kinds, self.before_end) = (self.hidden_kinds | kinds, None);
                self.unpeek();
                Seen::Nothing
            }
            Op::Trivia => {
                self.peek(0);
                Seen::Trivia(self.peeked[0].2.clone())
            }
            Op::Span | Op::Slice => self.taken.call(op, run),
            Op::States => Seen::States(self.taken.place.state, None),
            Op::Checkpoint => {
                self.has_checkpoint_here = true;
                self.taken.call(op, run)
            }
            Op::Clone(ref ops) => run.all(&mut self.clone(), ops),
            Op::Rewind(back) if run.kept::<Place>(back).is_none() => Seen::Nothing,
            _ => {
                self.unpeek().call(op, run);
                if let Op::Rewind(_) = op {
                    let span = self.foremost.place.span.clone();
                    self.has_checkpoint_here |= span == self.taken.place.span;
                    self.leave_place();
                    (self.tried, self.has_checkpoint_here) =
                        (*self.tried_at.entry(span).or_default(), true);
                }
                self.taken = self.foremost.clone();
                Seen::Nothing
            }
        }
    }

    fn location(&self) -> Option<Location> {
        Subject::location(&self.taken)
    }

    fn extras(&self) -> Extras {
        self.foremost.extras()
    }
}
