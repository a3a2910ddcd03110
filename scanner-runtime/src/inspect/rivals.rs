//! Why the other rules did not win a match, or how far they got in an error.

use super::description::Node;
use super::label::{Ranges, code, label, quoted};
use super::nfa::{Candidate, Mode, Obstacle, Simulator, Trial};
use super::rules::{Inspection, Rule};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use scanner_driver::table::ScanId;
use scanner_driver::walk::input::Input;

/// The most notes of one sort for a match, and the most rules that a note names.
const MOST_LISTED: usize = 4;
/// How far past any match the rules are followed, in bytes.
const LEAST_LOOK_AHEAD: usize = 64;
/// What they may read beyond that in all: so much, and four times the text.
const SPARE_LOOK_AHEAD: usize = 1 << 14;

pub struct Rivals<'t> {
    inspection: Inspection,
    input: Input<'t>,
    rules: Vec<Candidate>,
    simulator: Simulator,
    /// Keeps the time linear where token after token backs up from far ahead.
    spare_look_ahead: usize,
    scan: ScanId,
    /// The match in hand, with its trailing context.
    span: Range<usize>,
    /// No rule has been followed past this offset.
    limit: usize,
    /// In the order that wins ties.
    trials: Vec<(Candidate, Trial)>,
}

impl<'t> Rivals<'t> {
    #[inline]
    pub fn new(inspection: Inspection, input: Input<'t>) -> Self {
        Self {
            inspection,
            input,
            rules: inspection.rules().map(Candidate::of).collect(),
            simulator: Simulator::new(inspection),
            spare_look_ahead: input.bytes.len().saturating_mul(4).saturating_add(SPARE_LOOK_AHEAD),
            scan: ScanId(0),
            span: 0..0,
            limit: 0,
            trials: Vec::new(),
        }
    }

    /// Tries each rule where the table has found `span`. Gives the winner, and its token's end.
    #[inline]
    pub fn try_all(&mut self, scan: ScanId, span: Range<usize>) -> Option<(Candidate, usize)> {
        let free = span.end.saturating_add(LEAST_LOOK_AHEAD);
        (self.scan, self.span) = (scan, span.clone());
        self.limit = free.saturating_add(self.spare_look_ahead);
        self.trials.clear();
        let (first, _) = self.simulator.read(self.input.bytes, span.start)?;
        let mut furthest = free;
        for rule in &self.rules {
            let entry = self.inspection.description.node(rule.rule.record.entry);
            if matches!(entry, Node::Read(set, _) if !set.contains(first))
                || !rule.details.is_in(scan)
            {
                continue;
            }
            let trial =
                self.simulator.run(rule, self.input, span.start..self.limit, Mode::AsWritten);
            furthest = furthest.max(trial.stop);
            self.trials.push((*rule, trial));
        }
        self.spare_look_ahead = self.spare_look_ahead.saturating_sub(furthest - free);
        let (winner, _) = *self.trials.iter().find(|(_, trial)| trial.end == Some(span.end))?;
        let split = self.simulator.run(&winner, self.input, span, Mode::Splitting);
        Some((winner, split.token_end))
    }

    /// The notes on the rules that lost to `winner`, or that all failed if there is none.
    #[inline]
    pub fn notes(&mut self, winner: Option<&Candidate>) -> Vec<String> {
        let Range { start, end } = self.span;
        let (mut ties, mut hindered, mut readers) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_before_winner = true;
        for (rule, trial) in &self.trials {
            let is_tied = trial.end == Some(end);
            let is_winner = is_tied && core::mem::replace(&mut is_before_winner, false);
            if let Some(winner) = winner.filter(|_| is_tied && !is_winner) {
                ties.push(self.tie(rule, winner));
            }
            let to_win =
                if winner.is_none() { start } else { end + usize::from(!is_before_winner) };
            let unhindered = trial.last_obstacle.and_then(|obstacle| {
                let within = start..self.limit.min(trial.stop.max(end) + LEAST_LOOK_AHEAD);
                let end = self.simulator.run(rule, self.input, within, Mode::Unconditional).end;
                Some((obstacle, end.filter(|&end| end >= to_win)?))
            });
            if let Some((obstacle, end)) = unhindered {
                let (name, text) = (self.name(rule.rule), self.text(start..end));
                hindered.push(format!("{name} would match {text}, but {}", self.reason(obstacle)));
            } else if trial.stop > if winner.is_some() { end } else { start } {
                readers.push((rule.rule, trial));
            }
        }
        readers.sort_by_key(|(_, trial)| usize::MAX - trial.stop);
        let groups = readers.chunk_by(|(_, a), (_, b)| a.stop == b.stop);
        let mut failures = Vec::from_iter(groups.map(|group| self.failure(group, winner)));
        if winner.is_none() && failures.is_empty() && hindered.is_empty() {
            failures.push(format!("no rule begins with {}", self.unit_at(start)));
        }
        let mut notes = Vec::new();
        for sort in [ties, hindered, failures] {
            let left_out = sort.len().saturating_sub(MOST_LISTED);
            notes.extend(sort.into_iter().take(MOST_LISTED));
            notes.extend((left_out > 0).then(|| format!("and {left_out} more like that")));
        }
        notes
    }

    #[inline]
    fn tie(&self, loser: &Candidate, winner: &Candidate) -> String {
        let (own, other) = (loser.details, winner.details);
        let reason = if own.priority < other.priority {
            format!("its priority {} is below {}", own.priority, other.priority)
        } else if own.is_on_enum && !other.is_on_enum {
            "rules on the enum come after those on variants".into()
        } else {
            "is declared later".into()
        };
        format!("{} matched the same text, and {reason}", self.name(loser.rule))
    }

    #[inline]
    fn reason(&self, obstacle: Obstacle) -> String {
        match obstacle {
            Obstacle::Anchor(at) => format!("its anchor does not hold at offset {at}"),
            Obstacle::NotFollowedBy(at) => format!("must not be followed by {}", self.unit_at(at)),
        }
    }

    /// The note on rules that stopped at the same place.
    #[inline]
    fn failure(&self, group: &[(Rule, &Trial)], winner: Option<&Candidate>) -> String {
        let stop = group[0].1.stop;
        let names = group.iter().take(MOST_LISTED).map(|&(rule, _)| self.name(rule));
        let mut names = Vec::from_iter(names).join(", ");
        if group.len() > MOST_LISTED {
            names += &format!(" and {} more", group.len() - MOST_LISTED);
        }
        let read = if winner.is_some() { "read on through" } else { "read" };
        let mut note = format!("{read} {} for {names}", self.text(self.span.start..stop));
        if stop >= self.limit && stop < self.input.bytes.len() {
            return note + ", which failed at a later place that is not traced";
        }
        note += &format!(", which failed at {}", self.unit_at(stop));
        let sets = group.iter().flat_map(|(_, trial)| &trial.needed);
        let needed = Ranges::from_iter(sets.flat_map(|set| set.ranges()));
        if !needed.is_empty() {
            note += &match label(&needed, self.inspection.table.parts().unit) {
                any if any == "any" => " and needed more text".into(),
                class => format!(" and needed `{class}`"),
            };
        }
        match winner.map(|_| stop - self.span.end) {
            None => note,
            Some(1) => note + "; backed up 1 byte",
            Some(length) => format!("{note}; backed up {length} bytes"),
        }
    }

    /// With the pattern, if another rule of the scan state has the same name.
    #[inline]
    fn name(&self, rule: Rule) -> String {
        let is_namesake =
            |other: &&Candidate| other.rule.name() == rule.name() && other.details.is_in(self.scan);
        match self.rules.iter().filter(is_namesake).nth(1) {
            Some(_) => format!("{} ({})", rule.name(), pattern(rule)),
            None => rule.name().into(),
        }
    }

    #[inline]
    fn unit_at(&self, at: usize) -> String {
        let end = self.simulator.read(self.input.bytes, at).map(|(_, end)| end);
        end.map_or("the end of the text".into(), |end| self.text(at..end))
    }

    #[inline]
    fn text(&self, span: Range<usize>) -> String {
        quoted(&self.input.bytes[span])
    }
}

/// A `#[token]`'s text in quotes, or a regex without.
#[inline]
pub fn pattern(rule: Rule) -> String {
    if rule.is_literal() { quoted(rule.pattern().as_bytes()) } else { code(rule.pattern()) }
}
