//! Finds the words of `any` that never win, though their rule does.

use super::patterns::Patterns;
use crate::automata::{self, Compiled, Finding, RuleId};
use crate::mistakes::Mistakes;
use crate::parse::Rule;
use std::collections::HashSet;

/// The rules with each doubtful list cut into a rule for each word, or `None` if no list is doubtful.
/// The table keeps the whole lists, whose words share their endings.
pub fn separate<'a>(
    compiled: &Compiled,
    rules: &[&Rule<'a>],
    lowered: &[automata::Rule],
    patterns: &Patterns,
) -> Option<(Vec<Rule<'a>>, Vec<automata::Rule>)> {
    let is_doubtful = |id: usize| {
        let (id, words) = (RuleId(id), &rules[id].words);
        // A list that never wins gets one error, and not one for each word.
        let is_hidden = |finding: &Finding| match *finding {
            Finding::MatchesNothing { rule } | Finding::Shadowed { rule, .. } => rule == id,
        };
        let distinct = HashSet::<_>::from_iter(words.iter().map(|it| it.text().to_lowercase()));
        !words.is_empty()
            && !compiled.findings.iter().any(is_hidden)
            && (distinct.len() < words.len() || compiled.beats.iter().any(|it| it.contains(&id)))
    };
    let doubtful = Vec::from_iter((0..rules.len()).map(is_doubtful));
    if !doubtful.contains(&true) {
        return None;
    }
    let mut separated = Vec::new();
    for ((&rule, lowered), is_doubtful) in rules.iter().zip(lowered).zip(doubtful) {
        if !is_doubtful {
            separated.push((rule.clone(), lowered.clone()));
            continue;
        }
        // Without the list, which would be copied for each word.
        let mut common = (rule.clone(), lowered.clone());
        (common.0.words, common.0.pattern) = (Vec::new(), rule.words[0].clone());
        common.1.pattern = regex_syntax::hir::Hir::empty();
        for word in &rule.words {
            let mut rule = common.0.clone();
            (rule.pattern, rule.words) = (word.clone(), vec![word.clone()]);
            let pattern = patterns.token(&rule, &mut Mistakes::default())?;
            separated.push((rule, automata::Rule { pattern, ..common.1.clone() }));
        }
    }
    Some(separated.into_iter().unzip())
}
