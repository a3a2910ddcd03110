//! The manual's matching rules, carried out the slow and obvious way, with no automaton.

use crate::dynamic::automata::{Change, ScanId};
use crate::grammar::{Effect, Grammar, class_contains};
use crate::scan::Item;
use regex_syntax::hir::{Hir, HirKind, Look, Repetition};
use scanner_runtime::ErrorKind;
use std::cell::Cell;
use std::collections::HashSet;

pub struct Naive<'a> {
    grammar: &'a Grammar,
    /// Each rule's pattern, `followed_by` and `not_followed_by`.
    rules: Vec<(Hir, Option<Hir>, Option<Hir>)>,
}

impl<'a> Naive<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let parse = |text: &String| regex_syntax::parse(&format!("(?m){text}")).unwrap();
        let rules = grammar.rules.iter().map(|rule| {
            (
                parse(&rule.pattern),
                rule.followed_by.as_ref().map(parse),
                rule.not_followed_by.as_ref().map(parse),
            )
        });
        Self { grammar, rules: rules.collect() }
    }

    /// The items of `text`, or `None` if that takes too long.
    ///
    /// Where an error ends is a fact about the automaton, so that alone is taken from `actual`.
    /// The regex oracle checks it.
    pub fn scan(&self, text: &str, actual: &[Item]) -> Option<Vec<Item>> {
        let text = Text::new(text, 400_000);
        let (mut items, mut at, mut state, mut stack) = (Vec::new(), 0, 0, Vec::new());
        while at < text.text.len() {
            let start = at;
            let winner = self.longest(&text, at, state);
            text.fuel.get().checked_sub(1)?;
            let Some((id, end)) = winner else {
                if at == 0 && text.text.starts_with('\u{FEFF}') {
                    at = 3;
                } else {
                    at = actual.get(items.len()).map_or(0, |(_, span)| span.end).max(at + 1);
                    items.push((Err(ErrorKind::NoMatch), start..at));
                }
                continue;
            };
            let rule = &self.grammar.rules[id];
            at = match rule.effect {
                Effect::BumpThroughSpace => {
                    text.text[end..].find(' ').map_or(end, |at| end + at + 1)
                }
                Effect::KeepAsciiFirst if text.text.as_bytes()[start].is_ascii() => start + 1,
                _ => end,
            };
            match rule.change {
                Change::Stay => {}
                Change::Begin(ScanId(next)) => state = next,
                Change::Push(ScanId(next)) => stack.push(std::mem::replace(&mut state, next)),
                Change::Pop if stack.is_empty() => {
                    items.push((Err(ErrorKind::StrayPop), start..at));
                    continue;
                }
                Change::Pop => state = stack.pop().unwrap(),
            }
            if rule.effect != Effect::Skip {
                items.push((Ok(id), start..at));
            }
        }
        items.extend(stack.last().map(|_| (Err(ErrorKind::UnclosedState), at..at)));
        Some(items)
    }

    /// The rule that wins at `at`, and where its token ends.
    pub fn winner(&self, text: &str, at: usize, state: usize) -> Option<(usize, usize)> {
        self.longest(&Text::new(text, usize::MAX), at, state)
    }

    /// Where one rule's match at `at` ends, with its context.
    pub fn match_end(&self, text: &str, at: usize, rule: usize) -> Option<usize> {
        self.matches(&Text::new(text, usize::MAX), at, rule).map(|(end, _)| end)
    }

    fn longest(&self, text: &Text, at: usize, state: usize) -> Option<(usize, usize)> {
        let active =
            (0..self.rules.len()).filter(|&id| self.grammar.rules[id].states.contains(&state));
        let matches = active.filter_map(|id| Some((id, self.matches(text, at, id)?)));
        let (id, (_, token_end)) = matches.min_by_key(|&(id, (end, _))| (usize::MAX - end, id))?;
        Some((id, token_end))
    }

    /// The ends of the whole match and of its token.
    fn matches(&self, text: &Text, at: usize, id: usize) -> Option<(usize, usize)> {
        let (pattern, context, excluded) = &self.rules[id];
        text.token_start.set(at);
        let mut ways = Vec::new();
        for token_end in text.ends(pattern, at) {
            if excluded.as_ref().is_none_or(|class| text.ends(class, token_end).is_empty()) {
                let ends = context
                    .as_ref()
                    .map_or(vec![token_end], |context| text.ends(context, token_end));
                ways.extend(ends.into_iter().map(|end| (end, token_end)));
            }
        }
        if is_lazy(pattern) || context.as_ref().is_some_and(is_lazy) {
            let preferred = ways.first()?.0;
            ways.retain(|&(end, _)| end == preferred);
        }
        ways.into_iter().max()
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(Repetition { greedy: false, .. }))
        || hir.kind().subs().iter().any(is_lazy)
}

struct Text<'a> {
    text: &'a str,
    token_start: Cell<usize>,
    fuel: Cell<usize>,
}

impl<'a> Text<'a> {
    fn new(text: &'a str, fuel: usize) -> Self {
        Self { text, token_start: Cell::new(0), fuel: Cell::new(fuel) }
    }

    /// Every place where `hir` can end, in the order that a backtracking engine tries them.
    fn ends(&self, hir: &Hir, at: usize) -> Vec<usize> {
        let Some(fuel) = self.fuel.get().checked_sub(1) else { return Vec::new() };
        self.fuel.set(fuel);
        let rest = &self.text.as_bytes()[at.min(self.text.len())..];
        match hir.kind() {
            HirKind::Empty => vec![at],
            HirKind::Literal(literal) => {
                Vec::from_iter(rest.starts_with(&literal.0).then(|| at + literal.0.len()))
            }
            HirKind::Class(class) => {
                let next = self.after(at).filter(|&next| class_contains(class, next));
                Vec::from_iter(next.map(|next| at + next.len_utf8()))
            }
            HirKind::Look(look) => Vec::from_iter(self.holds(*look, at).then_some(at)),
            HirKind::Capture(capture) => self.ends(&capture.sub, at),
            HirKind::Alternation(branches) => {
                distinct(branches.iter().flat_map(|branch| self.ends(branch, at)))
            }
            HirKind::Concat(parts) => parts.iter().fold(vec![at], |starts, part| {
                distinct(starts.into_iter().flat_map(|start| self.ends(part, start)))
            }),
            HirKind::Repetition(repeat) => self.repeat(repeat, at),
        }
    }

    fn repeat(&self, repeat: &Repetition, at: usize) -> Vec<usize> {
        enum Task {
            Try(usize, u32),
            Stop(usize),
        }
        let (mut ends, mut tried, mut tasks) = (Vec::new(), HashSet::new(), vec![Task::Try(at, 0)]);
        while let Some(task) = tasks.pop() {
            match task {
                Task::Stop(end) => ends.push(end),
                Task::Try(at, count) if tried.insert((at, count)) => {
                    let stop = |when| (when && count >= repeat.min).then_some(Task::Stop(at));
                    tasks.extend(stop(repeat.greedy));
                    if repeat.max.is_none_or(|max| count < max) {
                        let count = (count + 1).min(repeat.max.unwrap_or(repeat.min));
                        tasks.extend(
                            self.ends(&repeat.sub, at)
                                .into_iter()
                                .rev()
                                .map(|end| Task::Try(end, count)),
                        );
                    }
                    tasks.extend(stop(!repeat.greedy));
                }
                Task::Try(..) => {}
            }
        }
        distinct(ends.into_iter())
    }

    fn after(&self, at: usize) -> Option<char> {
        self.text.get(at..)?.chars().next()
    }

    fn holds(&self, look: Look, at: usize) -> bool {
        let before = self
            .text
            .get(..at)
            .filter(|&before| before != "\u{FEFF}" || at != self.token_start.get());
        let (before, after) = (before.and_then(|before| before.chars().last()), self.after(at));
        let inside_crlf = (before, after) == (Some('\r'), Some('\n'));
        let ends_line = |side| matches!(side, None | Some('\n' | '\r')) && !inside_crlf;
        let word = |side: Option<char>| side.is_some_and(regex_syntax::is_word_character);
        let ascii_word = |side: Option<char>| word(side.filter(char::is_ascii));
        match look {
            // An error can leave a `bytes` scanner inside a character.
            Look::Start => before.is_none() && self.text.is_char_boundary(at),
            Look::StartLF => ends_line(before) && self.text.is_char_boundary(at),
            Look::End => after.is_none(),
            Look::EndLF => ends_line(after),
            Look::WordUnicode => word(before) != word(after),
            Look::WordUnicodeNegate => word(before) == word(after),
            Look::WordAscii => ascii_word(before) != ascii_word(after),
            Look::WordStartUnicode => !word(before) && word(after),
            Look::WordEndHalfUnicode => !word(after),
            other => panic!("the generator does not write {other:?}"),
        }
    }
}

fn distinct(ends: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = std::collections::BTreeSet::new();
    ends.filter(|&end| seen.insert(end)).collect()
}
