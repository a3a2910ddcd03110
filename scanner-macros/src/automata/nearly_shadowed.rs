//! Finds the rules that win, but not on the text that they were written for.

use super::alphabet::{Alphabet, Holds};
use super::context::Contexts;
use super::dfa::{self, Accept, StateId};
use super::limits::Budget;
use super::nfa::{Laziness, Nfa};
use super::ordinary::{Excess, Trimmer};
use super::shadow::{Contest, Ending, Example, Finding, Inputs};
use super::{Rule, RuleId};

#[derive(Debug)]
pub enum NearlyShadowed {
    /// The rule loses on all ordinary text. It wins on `exotic`.
    Exotic { rule: RuleId, by: Vec<RuleId>, example: Example, exotic: Vec<u8>, is_mutual: bool },
    /// Whatever the rule needs after it lets a longer match win, except perhaps outside ASCII.
    Outrun { rule: RuleId, example: Example, only_in_ascii: bool },
}

pub fn find(contest: &Contest, rules: &[Rule], budget: &mut Budget) -> Vec<NearlyShadowed> {
    let mut found = exotic_winners(contest, rules, budget).unwrap_or_default();
    found.extend(outrun_rules(contest));
    found
}

/// Cuts each rule that never wins on ASCII down to its ordinary text, and holds the contest again.
/// `None` if there is no such rule, or too little of the budget is left.
fn exotic_winners(
    contest: &Contest,
    rules: &[Rule],
    budget: &mut Budget,
) -> Option<Vec<NearlyShadowed>> {
    let ascii = Contest::new(contest.dfa, contest.alphabet, rules.len(), Inputs::Ascii);
    let is_suspect = |&rule: &usize| {
        let record = &contest.records[rule];
        ascii.records[rule].wins.is_empty() && !record.wins.is_empty() && !record.losses.is_empty()
    };
    let mut trimmer = None;
    let trimmed = Vec::from_iter((0..rules.len()).filter(is_suspect).filter_map(|rule| {
        Some((RuleId(rule), trimmer.get_or_insert_with(Trimmer::new).rule(&rules[rule])?))
    }));
    trimmed.first()?;
    let mut rules = rules.to_vec();
    trimmed.iter().for_each(|(id, (rule, _))| rules[id.0] = rule.clone());

    let nfa = Nfa::new(&rules, contest.alphabet.unit, Laziness::Honour, budget).ok()?;
    let alphabet = Alphabet::new(&nfa, &rules, budget).ok()?;
    let dfa = dfa::determinize(&nfa, &alphabet, &rules, contest.dfa.starts.len(), budget).ok()?;
    let ordinary = Contest::new(&dfa, &alphabet, rules.len(), Inputs::All);
    let examine = |(id, (trimmed, excess)): &(RuleId, (Rule, Excess))| {
        let Finding::Shadowed { rule, by, example, is_mutual } = ordinary.finding(*id)? else {
            return None;
        };
        // `\d+` below `[0-9]+` is there for the other digits.
        let is_layer = *excess == Excess::Classes
            && by.iter().all(|&above| is_special_case(above, rule, trimmed, &ascii));
        let exotic = contest.example(contest.records[rule.0].wins[0].0, rule);
        let exotic = [exotic.text, exotic.after].concat();
        (!is_layer).then_some(NearlyShadowed::Exotic { rule, by, example, exotic, is_mutual })
    };
    Some(trimmed.iter().filter_map(examine).collect())
}

/// Whether `general` matches all that `special` does, in the scan states of its `rule`.
fn is_special_case(special: RuleId, general: RuleId, rule: &Rule, contest: &Contest) -> bool {
    contest.reached.iter().all(|(state, scan)| {
        let accepts = &contest.dfa.accepts[state.0 as usize];
        let matches = |rule| accepts.iter().any(|accept| accept.rule == rule);
        !matches(special) || matches(general) || !rule.scan_states.contains(scan)
    })
}

/// A rule that wins where the input ends is safe from longer matches, which leaves those that
/// look ahead.
fn outrun_rules(contest: &Contest) -> Vec<NearlyShadowed> {
    let mut can_fail = None;
    let mut examine = |rule: RuleId| {
        let wins = &contest.records[rule.0].wins;
        if wins.is_empty() || wins.iter().any(|(ending, _)| ending.next.is_none()) {
            return None;
        }
        let can_fail = can_fail.get_or_insert_with(|| states_that_can_fail(contest));
        let holds_out = |Ending { state, next }: &Ending| {
            next.is_none_or(|class| can_fail[contest.dfa.row(*state)[class.0].0 as usize])
        };
        let sure = wins.iter().filter(|(_, holds)| *holds == Holds::Always);
        let (ascii, others): (Vec<Ending>, Vec<Ending>) = (sure.map(|(ending, _)| *ending))
            .partition(|ending| ending.next.is_some_and(|class| contest.alphabet.is_ascii(class)));
        let only_in_ascii = others.iter().any(holds_out);
        let lost = *ascii.first().or(others.first().filter(|_| !only_in_ascii))?;
        let example = contest.example(lost, contest.longer_winner(lost)?);
        (!ascii.iter().any(holds_out)).then_some(NearlyShadowed::Outrun {
            rule,
            example,
            only_in_ascii,
        })
    };
    (0..contest.records.len()).filter_map(|rule| examine(RuleId(rule))).collect()
}

/// For each state, whether some input from there on brings no match.
fn states_that_can_fail(contest: &Contest) -> Vec<bool> {
    let (dfa, alphabet) = (contest.dfa, contest.alphabet);
    let states = (0..dfa.accepts.len() as u32).map(StateId);
    let mut can_fail = Vec::from_iter(
        states.clone().map(|state| contest.winner(Ending { state, next: None }).is_none()),
    );
    // For each state, those that step to it without a match.
    let mut sources = vec![Vec::new(); can_fail.len()];
    for state in states.filter(|state| !can_fail[state.0 as usize]) {
        let is_sure = |accept: &Accept| accept.when == Contexts::ALL;
        if dfa.accepts[state.0 as usize].iter().any(is_sure) {
            continue;
        }
        for class in alphabet.followers().flatten() {
            if contest.winner(Ending { state, next: Some(class) }).is_none() {
                sources[dfa.row(state)[class.0].0 as usize].push(state.0 as usize);
            }
        }
    }
    let mut pending = Vec::from_iter((0..can_fail.len()).filter(|&state| can_fail[state]));
    while let Some(state) = pending.pop() {
        for &source in &sources[state] {
            if !std::mem::replace(&mut can_fail[source], true) {
                pending.push(source);
            }
        }
    }
    can_fail
}
