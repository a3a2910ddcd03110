//! Ranks the rules by priority, and builds the automaton.

use super::grammar::{Grammar, Rule};
use super::patterns::Patterns;
use super::{invalid_text, priority_ties};
use crate::automata::ranked;
use crate::automata::{self, BuildError, Change, Delivery, Fault, MAX_RULES, ScanId, Table};
use crate::mistakes::Mistakes;
use std::cmp::Reverse;

/// In DFA states. No option raises it, so it is far above what logos can build in practice.
const SIZE_LIMIT: usize = 500_000;

/// The table, unless a mistake was found at this or an earlier stage.
pub fn compile(grammar: &Grammar, mistakes: &mut Mistakes) -> Option<Table> {
    if let Some(rule) = grammar.rules.iter().find(|rule| rule.label >= MAX_RULES) {
        let message = format!(
            "the rules and their variants are more than the limit of {MAX_RULES}\n\
             help: look keywords up in a callback"
        );
        mistakes.add(&rule.arguments.pattern, message);
        return None;
    }
    let patterns = Patterns::new(&grammar.options, mistakes);
    let mut parsed: Vec<_> = grammar
        .rules
        .iter()
        .filter_map(|rule| Some((rule, patterns.checked(rule, mistakes)?)))
        .collect();
    for (rule, (pattern, _)) in &parsed {
        invalid_text::warn_if_it_stops(rule, pattern, &grammar.options, mistakes);
    }
    parsed.sort_by_key(|&(_, (_, priority))| Reverse(priority));
    let (written, (lowered, priorities)): (Vec<&Rule>, (Vec<_>, Vec<_>)) = (parsed.into_iter())
        .map(|(rule, (pattern, priority))| (rule, (lower(rule, pattern), priority)))
        .unzip();
    match ranked::compile(&lowered, grammar.options.unit(), SIZE_LIMIT) {
        Ok(ranked) => {
            priority_ties::report(&ranked, &written, &priorities, &grammar.options, mistakes);
            #[cfg(feature = "logos-debug")]
            super::debug::show(grammar, &written, &priorities, &ranked.graph(), mistakes);
            (mistakes.count() == 0).then_some(ranked.table)
        }
        Err(error) => {
            report_failure(error, &written, grammar, mistakes);
            None
        }
    }
}

fn lower(rule: &Rule, pattern: regex_syntax::hir::Hir) -> automata::Rule {
    automata::Rule {
        pattern,
        followed_by: None,
        not_followed_by: None,
        scan_states: vec![ScanId(0)],
        change: Change::Stay,
        delivery: if rule.is_dropped() { Delivery::Discard } else { Delivery::Deliver },
        label: rule.label as u16,
    }
}

fn report_failure(error: BuildError, rules: &[&Rule], grammar: &Grammar, mistakes: &mut Mistakes) {
    let needs = match error.fault {
        Fault::NfaNodes { limit } => format!("more than {limit} NFA nodes"),
        Fault::DfaStates { limit } => format!("more than {limit} DFA states"),
        Fault::Steps { limit } => format!("more than {limit} steps to build"),
        _ => "more than the table's format allows".into(),
    };
    let message = format!(
        "this makes the lexer too large: it needs {needs}\n\
         help: match loosely, and count in a callback"
    );
    match rules.get(error.rule.0) {
        Some(rule) => mistakes.add(&rule.arguments.pattern, message),
        None => mistakes.add(&grammar.input.ident, message),
    }
}
