//! `explain` and `sample`, against the real lexer and the reference's matching.

use crate::attributes::{Action, Grammar, Product};
use crate::generate::Generator;
use crate::grammars::{DERIVES, Derive};
use crate::program::{Caller, Op, Run, Seen};
use crate::scripts::{Ending, Extras, FUEL, Script};
use regex_automata::meta::Regex;
use scanner_runtime::__private::Setup;
use scanner_runtime::ErrorKind;
use std::ops::Range;
use std::sync::LazyLock;

/// One match, read back from what is displayed.
struct Entry {
    span: Range<usize>,
    name: String,
    notes: String,
}

fn entries(explanation: &str) -> Vec<Entry> {
    const ENTRY: &str = r#"(?m)^(\d+\.\.\d+)  (?:"(?:[^"\\]|\\.)*"\.*)+  (\w+).*\n((?: .*\n)*)"#;
    static PATTERN: LazyLock<Regex> = LazyLock::new(|| Regex::new(ENTRY).unwrap());
    let entries = PATTERN.captures_iter(explanation).map(|groups| {
        let group = |number| &explanation[groups.get_group(number).unwrap()];
        Entry { span: span(group(1)), name: group(2).into(), notes: group(3).into() }
    });
    entries.collect()
}

fn span(text: &str) -> Range<usize> {
    let (start, end) = text.split(' ').next().unwrap().split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

impl Entry {
    /// The word that follows `phrase` in the notes.
    fn after(&self, phrase: &str) -> Option<&str> {
        self.notes.split_once(phrase)?.1.split_whitespace().next()
    }

    /// The name and span of the item that it says there is.
    fn item(&self) -> Option<(&str, Range<usize>)> {
        let is_error = self.name == "reject" || self.notes.contains("an error in its place");
        let is_dropped = matches!(&*self.name, "skip" | "more") || self.notes.contains("  skipped");
        let end =
            if self.notes.contains("scanned again") { self.span.start } else { self.span.end };
        let span = self.after("the item is ").map_or(self.span.start..end, span);
        if is_error { Some(("error", span)) } else { (!is_dropped).then_some((&self.name, span)) }
    }
}

fn name<'g>(grammar: &'g Grammar, action: &Action) -> &'g str {
    match action.product {
        Product::Token(kind) => &grammar.variants[kind].name,
        Product::Skip => "skip",
        Product::More => "more",
        Product::Reject(_) => "reject",
    }
}

/// Tells whether the two could be compared to the end, which a callback or a field can prevent.
fn assert_same_items(derive: &Derive, text: &'static str, state: usize, entries: &[Entry]) -> bool {
    FUEL.set(u64::MAX);
    let scripts = [Script { ops: Vec::new(), ending: Ending::Emit }].into();
    let mut lexer = (derive.lexer)(text, Extras { scripts, count: 0 }, Setup::DEFAULT);
    let mut call = |op| lexer.call(&op, &mut Run::new(Caller::Parser));
    call(Op::Begin(state));
    let mut entries = entries.iter();
    while let Seen::Item(item, ..) = call(Op::Next) {
        let Seen::Span(span) = call(Op::Span) else { unreachable!() };
        let name = match &item {
            Ok(token) => &derive.grammar.variants[token.kind].name,
            Err(failure) if failure.message == "invalid token" => {
                let is_announced = |it: &&Entry| it.notes.contains("its callback would run");
                let entry = entries.find(|it| it.span.end == span.end && is_announced(it));
                match entry.expect("a callback has run unannounced").item() {
                    Some((_, told)) if told == span => continue,
                    _ => return false,
                }
            }
            Err(failure) if failure.kind == ErrorKind::InvalidValue => {
                match entries.find_map(Entry::item) {
                    Some((_, told)) if told == span => continue,
                    _ => return false,
                }
            }
            Err(_) => "error",
        };
        assert_eq!(entries.find_map(Entry::item), Some((name, span)));
    }
    assert_eq!(entries.find_map(Entry::item), None);
    true
}

/// Skipped text gives no item, so the reference checks each winner, and the number of its ties.
fn assert_same_matches(grammar: &'static Grammar, text: &[u8], mut state: usize, all: &[Entry]) {
    for entry in all.iter().filter(|entry| !entry.span.is_empty()) {
        let ends = grammar.ends_at(text, entry.span.start, state);
        let tied = ends.iter().filter(|&end| Some(end) == ends.iter().max()).count();
        assert_eq!(entry.notes.matches("matched the same text").count(), tied.saturating_sub(1));
        if let Ok(found) = grammar.match_at(text, entry.span.start, state) {
            let told = if entry.notes.contains("  skipped") { "skip" } else { &entry.name };
            assert_eq!((told, entry.span.end), (name(grammar, found.action), found.end));
            let is_announced = entry.notes.contains("callback") || entry.notes.contains("longer");
            assert!(is_announced || !found.action.has_callback);
        }
        if let Some(entered) = entry.after(" the state ") {
            state = grammar.states.iter().position(|name| name == entered).unwrap();
        }
    }
}

#[test]
fn explanations_agree_with_the_lexer() {
    let (count, mut cut_short) = (300 * DERIVES.len(), 0);
    for seed in 0..count as u64 {
        let mut generator = Generator::new(seed);
        let (derive, text) = (generator.derive, &*generator.pieces(14).concat().leak());
        let states = if generator.rng.bool() { 1 } else { derive.grammar.states.len() };
        let state = generator.rng.usize(..states);
        let explanation = (derive.explain)(text, state);
        let agrees = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            let entries = entries(&explanation);
            assert_same_matches(&derive.grammar, text.as_bytes(), state, &entries);
            assert_same_items(derive, text, state, &entries)
        }));
        let is_whole = agrees.unwrap_or_else(|_| panic!("{} {text:?}\n{explanation}", derive.name));
        cut_short += usize::from(!is_whole);
    }
    assert!(10 * cut_short < count, "{cut_short} of {count} were not compared to the end");
}

#[test]
fn each_sample_is_won_whole_by_its_rule() {
    for derive in DERIVES.iter().filter(|derive| derive.default_dialect.is_none()) {
        let is_dialect = |it: &&&Derive| std::ptr::eq(it.default_dialect.unwrap_or(it), *derive);
        let grammars = Vec::from_iter(DERIVES.iter().filter(is_dialect).map(|it| &*it.grammar));
        let rules = (derive.inspect)().rules();
        for (index, rule) in rules.clone().enumerate() {
            // With dialects or `any` the reference numbers its rules otherwise, so names must do.
            let is_numbered_alike = grammars.len() == 1 && grammars[0].rules.len() == rules.len();
            let is_rule = |grammar: &Grammar, action: &Action| match is_numbered_alike {
                true => std::ptr::eq(action, &grammar.rules[index].1),
                false => name(grammar, action) == rule.name(),
            };
            let needs_context = (derive.grammar.rules.iter())
                .any(|(it, action)| it.followed_by.is_some() && is_rule(&derive.grammar, action));
            for seed in 0..60 {
                let sample = rule.sample(seed);
                assert_eq!(sample.is_none(), needs_context, "{} {rule:?}", derive.name);
                let Some(text) = sample else { break };
                let is_won = grammars.iter().any(|&grammar| {
                    let mut found = (0..grammar.states.len())
                        .flat_map(|state| grammar.match_at(&text, 0, state));
                    found.any(|found| found.end == text.len() && is_rule(grammar, found.action))
                });
                assert!(is_won, "{} {rule:?}: {}", derive.name, text.escape_ascii());
                assert!(derive.grammar.is_bytes || str::from_utf8(&text).is_ok());
            }
        }
    }
}
