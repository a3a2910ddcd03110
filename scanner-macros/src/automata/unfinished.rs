//! Which rule the text of an unfinished token was on its way to.

use super::context::Contexts;
use super::dfa::{DEAD, Dfa};
use super::minimize::incoming_edges;
use super::{Compiled, RuleId, ScanId};

/// For each state of the table, the first of `candidates` that can still win from there. It is `None`
/// too where no error can arise, since some rule has always matched on the way from `scans`.
pub fn find(compiled: &Compiled, candidates: &[RuleId], scans: &[ScanId]) -> Vec<Option<RuleId>> {
    let dfa = compiled.minimal.dfa();
    let (firsts, may_fail) = (first_reachable(dfa, candidates), unmatched_states(dfa, scans));
    let origins = compiled.table.origins.as_chunks().0.iter();
    let origins = origins.map(|&origin| u32::from_le_bytes(origin) as usize);
    origins.map(|state| firsts[state].filter(|_| may_fail[state])).collect()
}

fn first_reachable(dfa: &Dfa, candidates: &[RuleId]) -> Vec<Option<RuleId>> {
    let rule_count = candidates.iter().max().map_or(0, |last| last.0 + 1);
    let mut accepting = vec![Vec::new(); rule_count];
    for (state, accepts) in dfa.accepts.iter().enumerate() {
        let of_candidates = accepts.iter().filter(|accept| accept.rule.0 < rule_count);
        of_candidates.for_each(|accept| accepting[accept.rule.0].push(state));
    }
    let (incoming, mut firsts) = (incoming_edges(dfa), vec![None; dfa.accepts.len()]);
    for &rule in candidates {
        let pending = &mut accepting[rule.0];
        while let Some(state) = pending.pop() {
            // Whatever leads to an earlier candidate's state has a candidate already.
            if firsts[state].is_none() {
                firsts[state] = Some(rule);
                pending.extend(incoming[state].iter().map(|&(source, _)| source as usize));
            }
        }
    }
    firsts
}

/// Whether each state can be reached, by at least one step, with no rule having matched.
fn unmatched_states(dfa: &Dfa, scans: &[ScanId]) -> Vec<bool> {
    let mut is_reached = vec![false; dfa.accepts.len()];
    let mut pending = Vec::from_iter(scans.iter().flat_map(|scan| dfa.starts[scan.0]));
    pending.dedup();
    while let Some(state) = pending.pop() {
        for &target in dfa.row(state).iter().filter(|&&target| target != DEAD) {
            let index = target.0 as usize;
            if !is_reached[index] && dfa.accepts[index].iter().all(|it| it.when != Contexts::ALL) {
                is_reached[index] = true;
                pending.push(target);
            }
        }
    }
    is_reached
}
