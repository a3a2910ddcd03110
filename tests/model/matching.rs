//! Which rule matches at a place, as `patterns.md` has it: each is tried, in every way.

use crate::attributes::{Action, Grammar, Matching};
use regex_automata::PatternID;
use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::syntax;
use std::ops::Range;

pub const BOM: &[u8] = "\u{FEFF}".as_bytes();

/// A stream of bytes can give an item there before it knows that it is in a mark, which has no column.
pub fn may_be_within_bom(offset: usize) -> bool {
    (1..BOM.len()).contains(&offset)
}

pub struct Pattern {
    nfa: NFA,
    is_lazy: bool,
}

/// Each group's name and place, from group 0 on.
pub type Groups = Vec<(Option<&'static str>, Option<Range<usize>>)>;

pub struct Match {
    pub action: &'static Action,
    /// Without the trailing context.
    pub end: usize,
    pub groups: Groups,
}

/// Where one way of matching ends, and the edges of its groups.
type Way = (usize, Vec<Option<usize>>);

/// The text as anchors see it, which is from `first` on, and how far any pattern has read.
struct Search<'t> {
    text: &'t [u8],
    first: usize,
    read_until: usize,
}

impl Pattern {
    /// `.` also excludes `\r` here, and a repeat of what can be empty never ends. Avoid both.
    pub fn new(text: &str) -> Self {
        let nfa = (NFA::compiler().configure(thompson::Config::new().utf8(false)))
            .syntax(syntax::Config::new().multi_line(true).crlf(true).utf8(false))
            .build(text);
        Self { nfa: nfa.unwrap(), is_lazy: text.contains("*?") || text.contains("+?") }
    }
}

impl Search<'_> {
    /// Every way to match from `at`, the preferred first. A lazy pattern has only that one.
    fn ways(&mut self, Pattern { nfa, is_lazy }: &Pattern, at: usize) -> Vec<Way> {
        let (mut ways, mut untried) = (Vec::new(), vec![(nfa.start_anchored(), at, Vec::new())]);
        while let Some((state, at, mut edges)) = untried.pop() {
            self.read_until = self.read_until.max(at);
            let byte = self.text.get(at).copied();
            let after_byte = match nfa.state(state) {
                State::ByteRange { trans } => trans.matches(self.text, at).then_some(trans.next),
                State::Sparse(ranges) => byte.and_then(|byte| ranges.matches_byte(byte)),
                State::Dense(table) => byte.and_then(|byte| table.matches_byte(byte)),
                State::Fail => None,
                State::Look { look, next } => {
                    let (text, offset) = (&self.text[self.first..], at - self.first);
                    let holds = nfa.look_matcher().matches(*look, text, offset);
                    untried.extend(holds.then_some((*next, at, edges)));
                    continue;
                }
                State::Union { alternates } => {
                    untried.extend(alternates.iter().rev().map(|&next| (next, at, edges.clone())));
                    continue;
                }
                State::BinaryUnion { alt1, alt2 } => {
                    untried.extend([(*alt2, at, edges.clone()), (*alt1, at, edges)]);
                    continue;
                }
                State::Capture { next, slot, .. } => {
                    if slot.as_usize() >= 2 {
                        edges.resize(nfa.group_info().slot_len(), None);
                        edges[slot.as_usize()] = Some(at);
                    }
                    untried.push((*next, at, edges));
                    continue;
                }
                State::Match { .. } if *is_lazy => return vec![(at, edges)],
                State::Match { .. } => {
                    ways.push((at, edges));
                    continue;
                }
            };
            untried.extend(after_byte.map(|next| (next, at + 1, edges)));
        }
        ways
    }

    /// The end of the longest match with its context, and the way of the longest token within it.
    fn longest(&mut self, rule: &Matching, at: usize) -> Option<(usize, Way)> {
        let mut best: Option<(usize, Way)> = None;
        for way in self.ways(&rule.pattern, at) {
            let is_excluded = |class| !Search { ..*self }.ways(class, way.0).is_empty();
            if rule.not_followed_by.as_ref().is_some_and(is_excluded) {
                continue;
            }
            let end = match &rule.followed_by {
                Some(context) => self.ways(context, way.0).iter().map(|way| way.0).max(),
                None => Some(way.0),
            };
            if end.map(|end| (end, way.0)) > best.as_ref().map(|(end, way)| (*end, way.0)) {
                best = end.map(|end| (end, way));
            }
        }
        best
    }
}

impl Grammar {
    /// The match that wins at `at`, or else where the last rule failed.
    pub fn match_at(&'static self, text: &[u8], at: usize, state: usize) -> Result<Match, usize> {
        let first = if at == BOM.len() && self.skips_bom(text) { at } else { 0 };
        let mut search = Search { text, first, read_until: at };
        let rules = self.rules.iter().filter(|(_, action)| action.is_in(state));
        let matches = rules.filter_map(|rule| Some((rule, search.longest(&rule.0, at)?)));
        let Some(((rule, action), (_, (end, edges)))) =
            matches.rev().max_by_key(|(_, (end, _))| *end)
        else {
            return Err((at..=search.read_until).rfind(|&at| self.is_boundary(text, at)).unwrap());
        };
        let edge = |slot: usize| edges.get(slot).copied().flatten();
        let names = rule.pattern.nfa.group_info().pattern_names(PatternID::ZERO).enumerate();
        let groups = names.map(|(number, name)| match number {
            0 => (name, Some(at..end)),
            _ => (name, edge(2 * number).zip(edge(2 * number + 1)).map(|(start, end)| start..end)),
        });
        Ok(Match { action, end, groups: groups.collect() })
    }

    /// The message of the first declared rule that reads all of `failed`.
    pub fn unfinished(&self, text: &[u8], failed: Range<usize>, state: usize) -> Option<String> {
        let (at, rules) = (failed.start, self.rules.iter().filter(|(_, it)| it.is_in(state)));
        let first = if at == BOM.len() && self.skips_bom(text) { at } else { 0 };
        let reads_all = |rule: &&Matching| {
            let mut search = Search { text, first, read_until: at };
            search.longest(rule, at);
            !failed.is_empty() && search.read_until >= failed.end
        };
        let messages = rules.map(|(rule, _)| rule).filter(reads_all).flat_map(|it| &it.unfinished);
        messages.min().map(|(_, message)| message.clone())
    }

    /// The end of each rule's longest match at `at`, with its trailing context.
    pub fn ends_at(&self, text: &[u8], at: usize, state: usize) -> Vec<usize> {
        let first = if at == BOM.len() && self.skips_bom(text) { at } else { 0 };
        let mut search = Search { text, first, read_until: at };
        let rules = self.rules.iter().filter(|(_, action)| action.is_in(state));
        rules.filter_map(|(rule, _)| Some(search.longest(rule, at)?.0)).collect()
    }

    pub fn skips_bom(&self, text: &[u8]) -> bool {
        !self.keeps_bom && text.starts_with(BOM)
    }

    pub fn is_boundary(&self, text: &[u8], at: usize) -> bool {
        at <= text.len() && (self.is_bytes || !matches!(text.get(at), Some(0x80..0xC0)))
    }

    /// The end of the character or byte at `at`.
    pub fn after(&self, text: &[u8], at: usize) -> usize {
        (at + 1..).find(|&end| self.is_boundary(text, end)).unwrap()
    }
}
