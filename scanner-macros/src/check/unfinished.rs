//! Gives each `unfinished` message its DFA states, and warns of one that has none.

use crate::automata::{Compiled, RuleId, ScanId, unfinished};
use crate::mistakes::Mistakes;
use crate::parse::{Grammar, Rule};
use std::collections::HashSet;

/// For each state of the table, the rule that words an error there. It is empty if no rule does.
pub fn plan(
    compiled: &Compiled,
    rules: &[&Rule],
    grammar: &Grammar,
    mistakes: &mut Mistakes,
) -> Vec<Option<RuleId>> {
    let mut candidates = Vec::from_iter((0..rules.len()).map(RuleId));
    candidates.retain(|id| rules[id.0].unfinished.is_some());
    if candidates.is_empty() {
        return Vec::new();
    }
    candidates.sort_by_key(|id| rules[id.0].declared_at);
    let scans = (0..grammar.options.layout().count()).map(ScanId);
    let scans = Vec::from_iter(scans.filter(|&it| grammar.unmatched.fallbacks.of(it).is_none()));
    let by_state = unfinished::find(compiled, &candidates, &scans);

    let used = HashSet::<_>::from_iter(by_state.iter().flatten());
    let messages = |id: &RuleId| rules[id.0].unfinished.as_ref();
    let given = HashSet::<_>::from_iter(used.into_iter().flat_map(messages).map(|it| it.value()));
    for message in candidates.iter().flat_map(messages).filter(|it| !given.contains(&it.value())) {
        let warning = "no error can have this message\n\
            note: wherever this rule is unfinished, some rule matches a part of the text, a fallback \
            takes it, or an earlier `unfinished` applies\n\
            help: a `reject` rule for the unfinished text wins over a shorter match";
        mistakes.warn("MESSAGE_NEVER_GIVEN", message, warning.to_owned());
    }
    by_state
}
