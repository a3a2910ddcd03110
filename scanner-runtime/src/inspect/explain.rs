//! A scan told match by match. The driver's matcher finds each, so the spans are the lexer's own.
//! What follows a match mirrors `glue/action.rs` and `lexer/items.rs`, without the user's code.

use super::description::Role;
use super::label::{code, quoted};
use super::nfa::Candidate;
use super::rivals::{Rivals, pattern};
use super::rules::{Inspection, Rule};
use crate::lexer::error::Problem;
use crate::lexer::scanner::{Lexer, Scanner};
use crate::lexer::source::Sealed;
use alloc::string::String;
use core::fmt;
use core::ops::Range;
use scanner_driver::table::{ScanId, Unit};
use scanner_driver::walk::input::{Ending, Input};
use scanner_driver::walk::matcher::{Matcher, Memory};
use scanner_driver::{Change, Fault, Match, Phase, Position, next_by_matcher};

/// Why a text is scanned as it is, from [`Inspection::explain`] or [`Lexer::explain`].
///
/// It displays a line for each match, with notes below. The wording is for people, and may change.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner)]
/// enum Token {
///     #[token("if")]
///     If,
///     #[regex("[a-z]+")]
///     Name,
/// }
///
/// let explanation = Token::inspect().explain("if").to_string();
/// assert!(explanation.contains("Name matched the same text, and is declared later"));
/// ```
#[derive(Clone, Debug)]
#[must_use = "an explanation does nothing until it is displayed"]
pub struct Explanation<'t> {
    inspection: Inspection,
    input: Input<'t>,
    position: Position,
}

impl Inspection {
    /// Tells which rule wins each match in `text`, and why the others do not. It runs no callback.
    ///
    /// To start in another scan state or dialect, use [`Lexer::explain`].
    #[inline]
    pub fn explain<'t>(&self, text: &'t (impl AsRef<[u8]> + ?Sized)) -> Explanation<'t> {
        let input = Input::whole(text.as_ref());
        Explanation { inspection: *self, input, position: Position::default() }
    }
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// [Explains](Inspection::explain) the rest of the source, from this lexer's place, scan states
    /// and dialect. The lexer does not move.
    #[inline]
    pub fn explain(&self) -> Explanation<'s> {
        let input = self.engine.input(self.source.raw_bytes());
        Explanation { inspection: T::inspect(), input, position: self.engine.position.clone() }
    }
}

impl fmt::Display for Explanation<'_> {
    #[inline]
    fn fmt(&self, output: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { inspection, mut input, position } = self.clone();
        let bytes = input.bytes;
        if let (Unit::Char, Err(error)) = (inspection.table.parts().unit, str::from_utf8(bytes)) {
            (input.bytes, input.ending) = (&bytes[..error.valid_up_to()], Ending::Barrier);
        }
        let rivals = Rivals::new(inspection, input);
        Narrator { inspection, input, position, rivals, output }.run()?;
        if let rest @ [_, ..] = &bytes[input.bytes.len()..] {
            writeln!(output, "{:?}  {}  error", input.bytes.len()..bytes.len(), quoted(rest))?;
            writeln!(output, "{INDENT}this does not begin as UTF-8, so it is not scanned")?;
        }
        Ok(())
    }
}

const INDENT: &str = "      ";

struct Narrator<'t, 'o, 'f> {
    inspection: Inspection,
    input: Input<'t>,
    /// Its span has the text that `more` rules have held.
    position: Position,
    rivals: Rivals<'t>,
    output: &'o mut fmt::Formatter<'f>,
}

impl Narrator<'_, '_, '_> {
    #[inline]
    fn run(&mut self) -> fmt::Result {
        let (table, input, memory) = (self.inspection.table, self.input, &mut Memory::default());
        let (state, dialect) = self.names(self.position.scan);
        match dialect {
            Some(dialect) => {
                writeln!(self.output, "In the state {state} of the dialect {dialect}:")?
            }
            None if self.position.scan != ScanId(0) => {
                writeln!(self.output, "In the state {state}:")?
            }
            None => {}
        }
        loop {
            let position = &mut self.position;
            let (held, at) = (position.take_held(), position.end);
            let is_scanning = position.fault.is_none() && !position.has_ended();
            let found = if is_scanning && at < input.bytes.len() {
                // `next_by_matcher` would pass skipped text in silence.
                let found = Matcher::new(table, input, position.scan, memory).run(at);
                let Ok((found, end)) = found else { return Ok(()) };
                position.set_span(at..end);
                found
            } else {
                next_by_matcher(table, input, position, memory)
            };
            held.into_iter().for_each(|held| position.extend_back(held.start));
            match found {
                Match::NOTHING | Match::NEEDS_INPUT => return Ok(()),
                _ if at < position.end => self.tell_match(found, at)?,
                _ => self.tell_empty(found)?,
            }
        }
    }

    #[inline]
    fn tell_match(&mut self, found: Match, at: usize) -> fmt::Result {
        let end = self.position.end;
        let winner = self.rivals.try_all(self.position.scan, at..end);
        let fallback = self.unmatched(Role::Fallback).filter(|_| found.rule().is_some());
        match (winner, fallback) {
            (Some((Candidate { rule, .. }, token_end)), _) => {
                self.position.end = token_end;
                self.head(at, format_args!("{}  {}", rule.name(), pattern(rule)))?;
                if token_end < end {
                    let context = self.text(token_end..end);
                    self.note(format_args!(
                        "followed by {context}, which counts toward its length"
                    ))?;
                }
            }
            (_, Some(it)) => self.head(at, format_args!("{}  #[fallback]", it.rule.name()))?,
            _ if found == Match::SKIPPED => return self.head(at, "skip  a byte-order mark"),
            _ => self.head(at, "error")?,
        }
        let winner = winner.map(|(winner, _)| winner);
        self.rivals.notes(winner.as_ref()).iter().try_for_each(|note| self.note(note))?;
        match winner.or(fallback) {
            Some(rule) => self.act(&rule, at),
            None => self.tell_held(at),
        }
    }

    /// The end of the text, or a fault that the lexer had waiting.
    #[inline]
    fn tell_empty(&mut self, found: Match) -> fmt::Result {
        let (at, own) = (self.position.end, self.unmatched(Role::Eof));
        let is_unfinished = found == Match::END && self.position.start < at && own.is_none();
        let fault = found.fault().or(is_unfinished.then_some(Fault::UnclosedState));
        let is_unclosed = fault == Some(Fault::UnclosedState);
        let pops = is_unclosed && own.is_some_and(|own| matches!(own.details.change, Change::Pop));
        let refusal =
            self.unmatched(Role::RejectEof).filter(|_| is_unclosed || found == Match::END);
        if pops {
            self.position.phase = Phase::Scanning;
        } else if refusal.is_some() || fault.is_some() {
            if found == Match::END {
                self.position.phase = Phase::Closing;
            }
            self.head(at, "error")?;
            if let Some(refusal) = refusal {
                let (state, _) = self.names(self.position.scan);
                self.note(format_args!("the text ends in {state}, which has a `reject_eof`"))?;
                self.tell_error(refusal.rule)?;
            } else if let Some(fault) = fault {
                self.note(Problem::of(fault).1)?;
            }
            return self.tell_held(at);
        }
        let Some(eof) = own.or(self.unmatched(Role::PlainEof)) else { return Ok(()) };
        self.head(at, format_args!("{}  #[eof]", eof.rule.name()))?;
        self.act(&eof, at)
    }

    /// Does what a rule does after its match, which starts at `at`.
    #[inline]
    fn act(&mut self, Candidate { rule, details }: &Candidate, at: usize) -> fmt::Result {
        let Range { start, end } = self.position.span();
        let length = if details.rescans && start < at { at - start } else { end - start };
        let is_item = !matches!(details.role, Role::Skip | Role::More);
        let is_too_long = is_item && length > self.inspection.description.max_token_len;
        if details.has_callback && !is_too_long {
            self.note("its callback would run here, and may change what follows")?;
        }
        let failed_change = self.change_state(details.change)?;
        if let Some(fault) = is_too_long.then_some(Fault::TooLong).or(failed_change) {
            self.note(format_args!("an error in its place: {}", Problem::of(fault).1))?;
            return self.tell_held(at);
        }
        if details.rescans {
            self.note("consumes nothing, so the text is scanned again")?;
            self.position.end = at;
        }
        match details.role {
            Role::More => {
                self.position.phase = Phase::Holding;
                self.note("held for the next item")
            }
            Role::Skip if start < at => self.note("skipped, with the text that was held"),
            Role::Skip if rule.name() != "skip" => self.note("skipped"),
            Role::Skip => Ok(()),
            Role::Reject => self.tell_error(*rule).and_then(|()| self.tell_held(at)),
            _ => self.tell_held(at),
        }
    }

    /// Gives the fault if the change cannot be made.
    #[inline]
    fn change_state(&mut self, change: Change) -> Result<Option<Fault>, fmt::Error> {
        let dialects = self.inspection.description.dialects.len().max(1) as u16;
        let own = |state: ScanId| ScanId(state.0 + self.position.scan.0 % dialects);
        let (verb, change) = match change {
            Change::Stay => return Ok(None),
            Change::Begin(state) => ("begins", Change::Begin(own(state))),
            Change::Push(state) => ("pushes", Change::Push(own(state))),
            Change::Pop => ("pops back to", Change::Pop),
        };
        let fault = self.position.change_state(self.inspection.table, change).err();
        if fault.is_none() {
            let (state, _) = self.names(self.position.scan);
            self.note(format_args!("{verb} the state {state}"))?;
        }
        Ok(fault)
    }

    #[inline]
    fn tell_error(&mut self, Rule { record, .. }: Rule) -> fmt::Result {
        let error = &self.inspection.description.text[record.error as usize..record.end as usize];
        self.note(format_args!("gives the error {}", code(error)))
    }

    #[inline]
    fn tell_held(&mut self, at: usize) -> fmt::Result {
        let span = self.position.span();
        if span.start == at {
            return Ok(());
        }
        let text = self.text(span.clone());
        self.note(format_args!("with the text that was held, the item is {span:?}  {text}"))
    }

    /// The current scan state's rule with this role, which is one that has no pattern.
    #[inline]
    fn unmatched(&self, role: Role) -> Option<Candidate> {
        let mut rules =
            self.inspection.rules_in(self.inspection.description.unmatched).map(Candidate::of);
        rules.find(|Candidate { details, .. }| {
            details.role == role && (role == Role::PlainEof || details.is_in(self.position.scan))
        })
    }

    /// The state and the dialect.
    #[inline]
    fn names(&self, scan: ScanId) -> (&'static str, Option<&'static str>) {
        let (description, scan) = (self.inspection.description, usize::from(scan.0));
        let name = description.scan_states[scan];
        let dialect =
            scan.checked_rem(description.dialects.len()).map(|it| description.dialects[it]);
        (&name[..name.len() - dialect.map_or(0, |dialect| dialect.len() + 1)], dialect)
    }

    /// The first line for a match that starts at `at`.
    #[inline]
    fn head(&mut self, at: usize, rule: impl fmt::Display) -> fmt::Result {
        let span = at..self.position.end;
        writeln!(self.output, "{span:?}  {}  {rule}", self.text(span.clone()))
    }

    #[inline]
    fn note(&mut self, note: impl fmt::Display) -> fmt::Result {
        writeln!(self.output, "{INDENT}{note}")
    }

    #[inline]
    fn text(&self, span: Range<usize>) -> String {
        quoted(&self.input.bytes[span])
    }
}
