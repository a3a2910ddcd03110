//! The reference lexer: the manual in executable form. It cares nothing for speed.

use crate::attributes::{Action, Change, Grammar, Product};
use crate::fields::{self, Misfit};
use crate::matching::{BOM, Groups};
use crate::program::{Failure, Item, Token};
use crate::scripts::{Extras, Verdict, run_script};
use scanner_runtime::{ErrorKind, Location};
use std::mem::replace;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

#[derive(Clone)]
pub struct Reference {
    pub grammar: &'static Grammar,
    pub text: &'static [u8],
    pub place: Place,
    pub extras: Extras,
    pub is_piece: bool,
    pub first_location: Location,
    /// The token's start and the match's groups, while a callback runs.
    pub callback: Option<(usize, Groups)>,
}

/// What a checkpoint keeps.
#[derive(Clone, Default)]
pub struct Place {
    pub span: Range<usize>,
    pub state: usize,
    pub pushed: Vec<usize>,
    pub fault: Option<ErrorKind>,
    pub phase: Phase,
    /// In a checkpoint, the rules of its dialect.
    pub grammar: Option<&'static Grammar>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Phase {
    #[default]
    Scanning,
    /// Only the `#[eof]` token is left.
    Closing,
    Done,
}

enum Outcome {
    Emit(Token),
    Skip,
    /// An error of the lexer's own, which covers the item and goes through the error callback.
    Raised(ErrorKind, String),
    /// The same, but it covers only these bytes.
    BadEscape(Range<usize>),
    Failed(Failure),
}

fn raised(kind: ErrorKind) -> Outcome {
    Outcome::Raised(kind, String::new())
}

impl Reference {
    pub fn new(grammar: &'static Grammar, text: &'static [u8], extras: Extras) -> Self {
        let (place, first_location) = (Place::default(), Location { line: 1, column: 1 });
        Self { grammar, text, place, extras, is_piece: false, first_location, callback: None }
    }

    pub fn next(&mut self) -> Option<Item> {
        // Where the text of `more` rules starts.
        let mut held = None;
        loop {
            let (text, at) = (self.text, self.place.span.end);
            let start = held.take().unwrap_or(at);
            self.place.span = at..at;
            if self.place.phase == Phase::Done {
                return None;
            }
            self.place.span = start..at;
            let outcome = if let Some(fault) = self.place.fault.take() {
                raised(fault)
            } else if at == text.len() || self.place.phase == Phase::Closing {
                self.meet_end()
            } else {
                let (outcome, is_more) = self.scan(start, at);
                held = Some(self.place.span.start)
                    .filter(|_| is_more && std::ptr::eq(text, self.text));
                if held.is_some() && matches!(outcome, Outcome::Skip) {
                    self.place.phase = Phase::Scanning;
                }
                outcome
            };
            let failure = match outcome {
                Outcome::Emit(token) => return Some(Ok(token)),
                Outcome::Skip => continue,
                Outcome::Failed(failure) => return Some(Err(failure)),
                Outcome::Raised(kind, message) => {
                    Failure { kind, span: self.place.span.clone(), message }
                }
                Outcome::BadEscape(span) => {
                    Failure { kind: ErrorKind::InvalidValue, span, message: String::new() }
                }
            };
            if self.grammar.has_error_callback {
                self.call_back(Groups::new(), |_| Outcome::Skip);
                self.place.fault = None;
            }
            return Some(Err(failure));
        }
    }

    /// What comes of the text at `at`, and whether a `more` rule took it.
    fn scan(&mut self, start: usize, at: usize) -> (Outcome, bool) {
        let Self { grammar, text, .. } = *self;
        let state = self.place.state;
        let try_at = |at| grammar.match_at(text, at, state);
        let pass = |mut end, passes: &dyn Fn(usize) -> bool| {
            while end < text.len() && passes(end) {
                end = grammar.after(text, end);
            }
            end
        };
        let fallback = grammar.fallbacks.iter().find(|action| action.is_in(state));
        let (action, end, groups) = match (try_at(at), fallback) {
            (Ok(found), _) => (found.action, found.end, found.groups),
            _ if at == 0 && grammar.skips_bom(text) => {
                self.place.span.end = BOM.len();
                return (Outcome::Skip, false);
            }
            (_, Some(action)) => (action, pass(at, &|at| try_at(at).is_err()), Groups::new()),
            (Err(failed_at), None) => {
                let begins_nothing = |at| !grammar.splits_errors && try_at(at).err() == Some(at);
                self.place.span.end = pass(failed_at.max(grammar.after(text, at)), &begins_nothing);
                let message = grammar.unfinished(text, at..failed_at, state).unwrap_or_default();
                return (Outcome::Raised(ErrorKind::NoMatch, message), false);
            }
        };
        self.place.span = start..end;
        (self.act(action, at, groups), action.product == Product::More)
    }

    fn meet_end(&mut self) -> Outcome {
        let Self { grammar, .. } = *self;
        let Place { state, span, phase, pushed, .. } = self.place.clone();
        let eof = grammar.eofs.iter().find(|action| action.is_in(state));
        let refusal = grammar.eof_refusals.iter().find(|action| action.is_in(state));
        let is_unfinished = !span.is_empty() && eof.is_none_or(|eof| eof.states.is_none());
        let is_open = !pushed.is_empty() || is_unfinished;
        let give = |this: &mut Self| {
            eof.map_or(Outcome::Skip, |eof| this.act(eof, span.end, Groups::new()))
        };
        if phase == Phase::Scanning && self.is_piece {
            self.place.phase = Phase::Done;
            Outcome::Skip
        } else if phase == Phase::Scanning
            && is_open
            && eof.is_some_and(|eof| eof.change == Change::Pop)
        {
            give(self)
        } else if phase == Phase::Scanning && (is_open || refusal.is_some()) {
            self.place.phase = Phase::Closing;
            match refusal.map(|refusal| &refusal.product) {
                Some(Product::Reject(message)) => {
                    Outcome::Raised(ErrorKind::Rejected, message.clone())
                }
                _ => raised(ErrorKind::UnclosedState),
            }
        } else {
            self.place.phase = Phase::Done;
            give(self)
        }
    }

    /// Runs a rule whose own match starts at `at`.
    fn act(&mut self, action: &Action, at: usize, groups: Groups) -> Outcome {
        let (text, start) = (self.text, self.place.span.start);
        // A match that is not consumed only ends the text of `more` rules, and is no part of it.
        let token = |this: &Self| {
            if action.consumes || start == at { this.place.span.clone() } else { start..at }
        };
        let is_exempt = matches!(action.product, Product::Skip | Product::More);
        let limit = self.grammar.max_token_len.filter(|_| !is_exempt).unwrap_or(usize::MAX);
        let mut outcome = Outcome::Skip;
        if token(self).len() <= limit {
            outcome = self.produce(action, token(self), groups);
        }
        if token(self).len() > limit {
            self.fail(ErrorKind::TooLong);
        }
        self.change_state(action.change);
        if let Some(fault) = self.place.fault.take() {
            return raised(fault);
        }
        let has_failed = !matches!(outcome, Outcome::Emit(_) | Outcome::Skip);
        if !action.consumes && (!has_failed || matches!(action.product, Product::Reject(_))) {
            let Range { start, end } = self.place.span;
            self.rescan_from(if std::ptr::eq(text, self.text) { at.min(end) } else { start });
            self.place.span.start = start.min(self.place.span.end);
        }
        outcome
    }

    fn produce(&mut self, action: &Action, token: Range<usize>, groups: Groups) -> Outcome {
        let plain = match &action.product {
            Product::Skip | Product::More => Outcome::Skip,
            Product::Reject(message) => Outcome::Raised(ErrorKind::Rejected, message.clone()),
            &Product::Token(kind) => {
                let variant = &self.grammar.variants[kind];
                if action.has_callback && variant.fields.len() == 1 {
                    let token =
                        |seen: u64| Token { kind, debug: format!("{}({seen})", variant.name) };
                    return self.call_back(groups, |seen| Outcome::Emit(token(seen)));
                }
                match fields::debug(variant, action, self.text, token, &groups) {
                    Ok(debug) => Outcome::Emit(Token { kind, debug }),
                    Err(Misfit::Unparsable) => raised(ErrorKind::InvalidValue),
                    Err(Misfit::BadEscape(span)) => Outcome::BadEscape(span),
                }
            }
        };
        if !action.has_callback {
            return plain;
        }
        let refusal = || Outcome::Raised(ErrorKind::Rejected, "invalid token".into());
        self.call_back(groups, |seen| if Verdict::accepts(seen) { plain } else { refusal() })
    }

    /// Runs a script. `emit` makes the outcome from what that saw, if it asks for a token.
    fn call_back(&mut self, groups: Groups, emit: impl FnOnce(u64) -> Outcome) -> Outcome {
        let (text, start) = (self.text, self.place.span.start);
        let outer = self.callback.replace((start, groups));
        let outcome = catch_unwind(AssertUnwindSafe(|| match run_script(self) {
            Verdict::Emit(seen) => emit(seen),
            Verdict::Skip => Outcome::Skip,
            Verdict::Fail(message, part) => Outcome::Failed(self.error(message, part)),
        }));
        let is_same_text = std::ptr::eq(text, self.text);
        if is_same_text {
            self.place.span.start = start.min(self.place.span.end);
        }
        self.callback = outer.filter(|_| is_same_text);
        outcome.unwrap_or_else(|payload| resume_unwind(payload))
    }

    /// `error`, or with a part of the slice `error_at`.
    fn error(&self, message: &str, part: Option<Range<usize>>) -> Failure {
        let Range { start, end } = self.place.span;
        let (kind, message, token) = (ErrorKind::Rejected, message.into(), self.token_start()..end);
        match part.map(|part| start + part.start..start + part.end) {
            None => Failure { kind, span: token, message },
            Some(span)
                if span.end <= end
                    && self.is_boundary(span.start)
                    && self.is_boundary(span.end) =>
            {
                Failure { kind, span, message }
            }
            _ => Failure { kind: ErrorKind::InvalidOffset, span: token, message: String::new() },
        }
    }

    pub fn token_start(&self) -> usize {
        self.callback.as_ref().map_or(usize::MAX, |(start, _)| *start).min(self.place.span.start)
    }

    pub fn is_boundary(&self, at: usize) -> bool {
        self.grammar.is_boundary(self.text, at)
    }

    pub fn fail(&mut self, kind: ErrorKind) {
        self.place.fault.get_or_insert(kind);
    }

    pub fn change_state(&mut self, change: Change) {
        let Place { state, pushed, .. } = &mut self.place;
        match change {
            Change::Stay => {}
            Change::Begin(next) => *state = next,
            Change::Push(next) => pushed.push(replace(state, next)),
            Change::Pop => match pushed.pop() {
                Some(outer) => *state = outer,
                None => self.fail(ErrorKind::StrayPop),
            },
        }
    }

    pub fn bump(&mut self, length: usize) {
        match self.place.span.end + length {
            end if self.is_boundary(end) => self.place.span.end = end,
            _ => self.fail(ErrorKind::InvalidOffset),
        }
    }

    /// How far after the token `wanted` starts.
    pub fn find(&self, wanted: &[u8]) -> Option<usize> {
        let rest = &self.text[self.place.span.end..];
        (0..=rest.len()).find(|&at| rest[at..].starts_with(wanted))
    }

    pub fn truncate(&mut self, length: usize) {
        let end = self.place.span.start + length;
        if length == 0 || end > self.place.span.end || !self.is_boundary(end) {
            self.fail(ErrorKind::InvalidOffset);
        } else if end < replace(&mut self.place.span.end, end) {
            self.place.phase = Phase::Scanning;
        }
    }

    pub fn rescan_from(&mut self, start: usize) {
        self.place.phase = match self.place.phase {
            Phase::Closing | Phase::Done if start == self.place.span.end => Phase::Closing,
            _ => Phase::Scanning,
        };
        self.place.span = start..start;
    }

    pub fn rewind(&mut self, place: &Place) {
        if !self.is_boundary(place.span.start) || !self.is_boundary(place.span.end) {
            self.place.phase = Phase::Scanning;
            return self.fail(ErrorKind::InvalidOffset);
        }
        (self.place, self.grammar) = (place.clone(), place.grammar.unwrap());
        if place.span.end < self.text.len() {
            self.place.phase = Phase::Scanning;
        }
    }

    pub fn morph(&mut self, grammar: &'static Grammar) {
        (self.grammar, self.place.state, self.place.pushed) = (grammar, 0, Vec::new());
    }

    pub fn location(&self) -> Location {
        let first = if self.grammar.skips_bom(self.text) { BOM.len() } else { 0 };
        (first..self.place.span.start).fold(self.first_location, |Location { line, column }, at| {
            match self.text[at..] {
                [b'\r', b'\n', ..] => Location { line, column: column + 1 },
                [b'\r' | b'\n', ..] => Location { line: line + 1, column: 1 },
                [0x80..0xC0, ..] => Location { line, column },
                _ => Location { line, column: column + 1 },
            }
        })
    }
}
