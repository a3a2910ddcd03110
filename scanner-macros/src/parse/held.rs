//! Which rules can end a token that `more` rules have begun.

use super::{Grammar, Rule};
use crate::automata::{Change, ScanId};
use std::collections::BTreeSet;

impl Grammar<'_> {
    /// Sets [`Rule::may_follow_more`]. What callbacks do to the state cannot be seen here.
    pub(super) fn mark_rules_after_more(&mut self) {
        let layout = self.options.layout();
        let (mut holding, mut popped) = (BTreeSet::new(), BTreeSet::new());
        for rule in self.rules.iter().filter(|rule| rule.is_more) {
            for state in rule.scan_states(&self.options) {
                match rule.change {
                    Change::Stay => holding.insert(state),
                    Change::Begin(target) | Change::Push(target) => {
                        holding.insert(layout.entered(target, state))
                    }
                    Change::Pop => popped.insert(state),
                };
            }
        }
        holding.extend(self.states_under(popped));
        for rule in self.rules.iter_mut().filter(|_| !holding.is_empty()) {
            rule.may_follow_more =
                rule.scan_states(&self.options).iter().any(|state| holding.contains(state));
        }
    }

    /// The states that a `pop` in one of `tops` can return to.
    fn states_under(&self, mut tops: BTreeSet<ScanId>) -> Vec<ScanId> {
        let (mut pending, mut under) = (Vec::from_iter(tops.iter().copied()), Vec::new());
        while let Some(top) = pending.pop() {
            let layout = self.options.layout();
            let target = layout.id(layout.state_of(top), 0);
            let states = |rule: &Rule| {
                let states = rule.scan_states(&self.options).into_iter();
                states.filter(|&state| layout.dialect_of(state) == layout.dialect_of(top))
            };
            for rule in &self.rules {
                if rule.change == Change::Push(target) {
                    under.extend(states(rule));
                } else if rule.change == Change::Begin(target) {
                    pending.extend(states(rule).filter(|&state| tops.insert(state)));
                }
            }
        }
        under
    }
}
