//! How to part a token from its trailing context, once the two have matched together.

use super::limits::{Budget, BuildError};
use super::nfa::{Laziness, Nfa};
use super::{Rule, Table, Unit, tabulate};
use regex_syntax::hir::{Class, Hir};

pub enum Split {
    /// The token is always this many bytes.
    TokenLength(usize),
    /// The context is always this many bytes.
    ContextLength(usize),
    /// Both vary, so the runtime runs an automaton for each.
    Search { token: Box<Table>, context: Box<Table> },
}

pub fn plan(rule: &Rule, unit: Unit, budget: &mut Budget) -> Result<Option<Split>, BuildError> {
    let Some(context) = &rule.followed_by else { return Ok(None) };
    Ok(Some(if let Some(length) = fixed_length(context) {
        Split::ContextLength(length)
    } else if let Some(length) = fixed_length(&rule.pattern) {
        Split::TokenLength(length)
    } else {
        Split::Search {
            token: table_of(&rule.pattern, rule.not_followed_by.clone(), unit, budget)?,
            context: table_of(context, None, unit, budget)?,
        }
    }))
}

fn fixed_length(hir: &Hir) -> Option<usize> {
    let properties = hir.properties();
    properties.minimum_len().filter(|&length| Some(length) == properties.maximum_len())
}

fn table_of(
    pattern: &Hir,
    not_followed_by: Option<Class>,
    unit: Unit,
    budget: &mut Budget,
) -> Result<Box<Table>, BuildError> {
    let rules = [Rule { not_followed_by, ..Rule::alone(pattern.clone()) }];
    let nfa = Nfa::new(&rules, unit, Laziness::Ignore, budget)?;
    Ok(Box::new(tabulate(&nfa, &rules, 1.into(), budget)?.0))
}
