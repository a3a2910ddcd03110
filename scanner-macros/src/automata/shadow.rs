//! Finds the rules that never win, with a shortest example of what becomes of their text.

use super::alphabet::{Alphabet, ClassId, Holds};
use super::context::{Contexts, KINDS, Kind};
use super::dfa::{Accept, DEAD, Dfa, StateId};
use super::{RuleId, ScanId};
use std::collections::BTreeMap;

#[derive(Debug)]
pub enum Finding {
    MatchesNothing {
        rule: RuleId,
    },
    Shadowed {
        rule: RuleId,
        by: Vec<RuleId>,
        example: Example,
        /// Whether one rule beats it, and would never win itself if they changed places.
        is_mutual: bool,
    },
}

/// `winner` takes `text` when it stands between `before` and `after` in scan state `scan`.
#[derive(Debug)]
pub struct Example {
    pub scan: ScanId,
    pub before: Vec<u8>,
    pub text: Vec<u8>,
    pub after: Vec<u8>,
    pub winner: RuleId,
}

/// The inputs that a [`Contest`] is held on.
#[derive(Clone, Copy, PartialEq)]
pub enum Inputs {
    All,
    /// Printable ASCII, tabs and line ends.
    Ascii,
}

/// Which rules win and lose among equally long matches.
pub struct Contest<'a> {
    pub dfa: &'a Dfa,
    pub alphabet: &'a Alphabet,
    /// The states that the inputs reach, nearest first, and a scan state that leads to each.
    pub reached: Vec<(StateId, ScanId)>,
    arrivals: Vec<Option<Arrival>>,
    pub records: Vec<Record>,
}

/// The end of a match, and what follows it. The end of the input stands for anything where no
/// rule looks ahead.
#[derive(Clone, Copy)]
pub struct Ending {
    pub state: StateId,
    pub next: Option<ClassId>,
}

#[derive(Clone, Default)]
pub struct Record {
    pub wins: Vec<(Ending, Holds)>,
    /// How many endings each rule takes from it.
    pub losses: BTreeMap<RuleId, usize>,
    first_loss: Option<(Ending, RuleId)>,
}

#[derive(Clone, Copy)]
enum Arrival {
    Start(ScanId, Kind),
    From(StateId, ClassId),
}

impl<'a> Contest<'a> {
    pub fn new(dfa: &'a Dfa, alphabet: &'a Alphabet, rule_count: usize, inputs: Inputs) -> Self {
        let classes = (0..alphabet.len()).map(ClassId);
        let classes = Vec::from_iter(
            classes.filter(|&class| inputs == Inputs::All || alphabet.is_ascii(class)),
        );
        let mut contest = Self {
            dfa,
            alphabet,
            reached: Vec::new(),
            arrivals: vec![None; dfa.accepts.len()],
            records: vec![Record::default(); rule_count],
        };
        for (scan, starts) in dfa.starts.iter().enumerate() {
            for pair in 0..starts.len() {
                if pair == 0 || starts[pair].0 != starts[pair - 1].0 {
                    let scan = ScanId(scan);
                    contest.reach(starts[pair], scan, Arrival::Start(scan, KINDS[pair / 6]));
                }
            }
        }
        let mut done = 0;
        while let Some(&(state, scan)) = contest.reached.get(done) {
            contest.judge(Ending { state, next: None });
            if dfa.accepts[state.0 as usize].iter().any(|accept| accept.when != Contexts::ALL) {
                classes
                    .iter()
                    .for_each(|&class| contest.judge(Ending { state, next: Some(class) }));
            }
            let row = dfa.row(state);
            for &class in &classes {
                if row[class.0].0 != DEAD.0 {
                    contest.reach(row[class.0], scan, Arrival::From(state, class));
                }
            }
            done += 1;
        }
        contest
    }

    pub fn findings(&self) -> Vec<Finding> {
        (0..self.records.len()).filter_map(|rule| self.finding(RuleId(rule))).collect()
    }

    pub fn finding(&self, rule: RuleId) -> Option<Finding> {
        let record = &self.records[rule.0];
        if !record.wins.is_empty() {
            return None;
        }
        let Some((ending, winner)) = record.first_loss else {
            return Some(Finding::MatchesNothing { rule });
        };
        Some(Finding::Shadowed {
            rule,
            by: record.losses.keys().copied().collect(),
            example: self.example(ending, self.longer_winner(ending).unwrap_or(winner)),
            is_mutual: record.losses.len() == 1
                && record.losses[&winner] == self.records[winner.0].wins.len(),
        })
    }

    /// For each rule, those that lose to it somewhere.
    pub fn beats(&self) -> Vec<Vec<RuleId>> {
        let mut beats = vec![Vec::new(); self.records.len()];
        for (loser, record) in self.records.iter().enumerate() {
            record.losses.keys().for_each(|winner| beats[winner.0].push(RuleId(loser)));
        }
        beats
    }

    /// The rule that surely matches at `ending` and comes first.
    pub fn winner(&self, Ending { state, next }: Ending) -> Option<RuleId> {
        let holds =
            |accept: &&Accept| self.alphabet.holds(accept.when, accept.rule, next) == Holds::Always;
        self.dfa.accepts[state.0 as usize].iter().find(holds).map(|accept| accept.rule)
    }

    /// The rule that takes what follows `ending` as well, if the input ends with that.
    pub fn longer_winner(&self, ending: Ending) -> Option<RuleId> {
        self.winner(Ending { state: self.dfa.row(ending.state)[ending.next?.0], next: None })
    }

    fn reach(&mut self, state: StateId, scan: ScanId, arrival: Arrival) {
        if state.0 != DEAD.0 && self.arrivals[state.0 as usize].is_none() {
            self.arrivals[state.0 as usize] = Some(arrival);
            self.reached.push((state, scan));
        }
    }

    fn judge(&mut self, ending: Ending) {
        let mut winner = None;
        for &Accept { rule, when } in &self.dfa.accepts[ending.state.0 as usize] {
            let record = &mut self.records[rule.0];
            match (self.alphabet.holds(when, rule, ending.next), winner) {
                (Holds::Never, _) => {}
                (holds, None) => {
                    record.wins.push((ending, holds));
                    winner = (holds == Holds::Always).then_some(rule);
                }
                (_, Some(winner)) => {
                    *record.losses.entry(winner).or_default() += 1;
                    record.first_loss.get_or_insert((ending, winner));
                }
            }
        }
    }

    pub fn example(&self, Ending { mut state, next }: Ending, winner: RuleId) -> Example {
        let Self { alphabet, arrivals, .. } = self;
        let spell = |class| alphabet.spell(class);
        let mut backwards = Vec::new();
        let (scan, before) = loop {
            match arrivals[state.0 as usize] {
                Some(Arrival::From(source, class)) => {
                    backwards.push(class);
                    state = source;
                }
                Some(Arrival::Start(scan, before)) => break (scan, before),
                None => unreachable!("only reached states are judged"),
            }
        };
        let before = match before {
            Kind::Edge => "",
            Kind::LineFeed => "\n",
            Kind::CarriageReturn => "\r",
            Kind::AsciiWord => "a",
            Kind::UnicodeWord => "é",
            Kind::Other => " ",
        };
        Example {
            scan,
            before: before.into(),
            text: backwards.into_iter().rev().flat_map(spell).collect(),
            after: next.map(spell).unwrap_or_default(),
            winner,
        }
    }
}
