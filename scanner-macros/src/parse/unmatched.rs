//! The rules that have no pattern: `#[fallback]`, `#[eof]` and `reject_eof`.

use super::arguments::{self, Argument, Shape};
use super::rule;
use super::states::States;
use super::{Grammar, Literal, Notation, Product, Rejection, Rule, set_once};
use crate::automata::{Change, ScanId};
use crate::mistakes::{Mistakes, fail};
use std::collections::HashMap;
use syn::spanned::Spanned;
use syn::{Attribute, LitStr, Meta, Variant};

#[derive(Default)]
pub struct Unmatched<'a> {
    pub fallbacks: ByState<Rule<'a>>,
    /// The `#[eof]` rules that name their states.
    pub endings: ByState<Rule<'a>>,
    /// The `#[eof]` rule of all other states.
    pub ending: Option<Rule<'a>>,
    /// Whether that rule says `state(*)`.
    ending_names_all: bool,
    /// The errors of `reject_eof`.
    pub refusals: ByState<Rejection>,
}

/// Values of which a scan state has at most one.
pub struct ByState<T> {
    pub entries: Vec<(Vec<ScanId>, T)>,
    indices: HashMap<ScanId, usize>,
}

impl<T> Default for ByState<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), indices: HashMap::new() }
    }
}

impl<T> ByState<T> {
    pub fn of(&self, state: ScanId) -> Option<&T> {
        Some(&self.entries[*self.indices.get(&state)?].1)
    }

    /// Fails with a state that is taken, and its value.
    fn insert(&mut self, states: Vec<ScanId>, value: T) -> Result<(), (ScanId, &T)> {
        if let Some(&state) = states.iter().find(|state| self.indices.contains_key(state)) {
            return Err((state, &self.entries[self.indices[&state]].1));
        }
        self.indices.extend(states.iter().map(|&state| (state, self.entries.len())));
        self.entries.push((states, value));
        Ok(())
    }
}

impl<'a> Unmatched<'a> {
    /// The variant that can stand for the end of the input, again and again.
    pub fn eof_variant(&self) -> Option<&'a Variant> {
        self.ending.as_ref()?.variant().filter(|variant| variant.fields.is_empty())
    }

    /// Whether an `#[eof]` or a `reject_eof` names this state.
    pub fn names_end_of(&self, state: ScanId) -> bool {
        self.ending_names_all
            || self.endings.of(state).is_some()
            || self.refusals.of(state).is_some()
    }

    /// Whether the end of the input takes more than naming one variant.
    pub fn acts_at_end(&self) -> bool {
        !self.endings.entries.is_empty()
            || !self.refusals.entries.is_empty()
            || self.ending.as_ref().is_some_and(|rule| rule.callback.is_some())
    }
}

impl<'a> Grammar<'a> {
    pub(super) fn add_fallback(
        &mut self,
        variant: &'a Variant,
        attribute: &Attribute,
        states: Option<States>,
        mistakes: &mut Mistakes,
    ) -> syn::Result<()> {
        let rule = self.rule_of(variant, attribute, "fallback", mistakes)?.inherit(states, true);
        if variant.fields.len() > 1 {
            let message = "a `#[fallback]` variant has only its text to hold\n\
                help: make it a unit, or keep one field";
            return fail(&variant.fields, message);
        }
        let states = rule.scan_states(&self.options);
        self.unmatched.fallbacks.insert(states, rule).or_else(|(state, first)| {
            let (first, state) = (first.name(), self.options.describe(state));
            let problem = format!("`{first}` is already the fallback of the state {state}");
            fail(attribute, format!("{problem}\nhelp: keep one, or part them with `#[state]`"))
        })
    }

    pub(super) fn add_ending(
        &mut self,
        variant: &'a Variant,
        attribute: &Attribute,
        states: Option<States>,
        mistakes: &mut Mistakes,
    ) -> syn::Result<()> {
        let mut rule = self.rule_of(variant, attribute, "eof", mistakes)?.inherit(states, true);
        let pops = rule.change == Change::Pop;
        if pops && !matches!(rule.states, Some(States::Listed(_))) {
            let message = "`pop` needs the states that may end with the input\n\
                help: name them, as in `#[eof(state(A), pop)]`";
            return fail(attribute, message);
        }
        // With `pop` it can have the text of `more` rules.
        if variant.fields.len() > usize::from(rule.callback.is_some() || pops) {
            let message =
                "the `#[eof]` variant has no text to fill a field from\nhelp: remove the field";
            return fail(&variant.fields, message);
        }
        if rule.dialects.is_some() && rule.states.is_none() {
            let message = "an `#[eof]` for some dialects needs its states\n\
                help: name them, as in `state(Initial)`, or write `state(*)`";
            return fail(attribute, message);
        }
        let is_particular =
            rule.dialects.is_some() || matches!(rule.states, Some(States::Listed(_)));
        let states = rule.scan_states(&self.options);
        let (first, place) = match (rule.states.take(), &self.unmatched.ending) {
            _ if is_particular => match self.unmatched.endings.insert(states, rule) {
                Ok(()) => return Ok(()),
                Err((state, first)) => {
                    (first, format!(" of the state {}", self.options.describe(state)))
                }
            },
            (_, Some(first)) => (first, String::new()),
            (states, None) => {
                self.unmatched.ending_names_all = states.is_some();
                self.unmatched.ending = Some(rule);
                return Ok(());
            }
        };
        let problem = format!("`{}` is already the `#[eof]` variant{place}", first.name());
        fail(attribute, format!("{problem}\nhelp: keep only one"))
    }

    pub(super) fn add_refusal(
        &mut self,
        option: &Argument,
        mistakes: &mut Mistakes,
    ) -> syn::Result<()> {
        const USAGE: &str = "\"message\", state(A)";
        let arguments = match option.value(USAGE).ok().and_then(|value| value.tuple()) {
            Some(arguments) => arguments,
            None => option.inner(USAGE)?,
        };
        let (dialects, arguments): (Vec<_>, Vec<_>) =
            arguments.into_iter().partition(|it| self.options.dialects.are_listed_by(it));
        let mut listed = None;
        for argument in &dialects {
            set_once(&mut listed, self.options.dialects.parse(argument, mistakes)?, argument)?;
        }
        let (message, states) = match &arguments[..] {
            [message, states] if states.name().as_deref() == Some("state") => (message, states),
            _ => {
                let help = format!("help: write `reject_eof({USAGE})`");
                let problem = "expected a message, and the states in which the input must not end";
                return fail(option, format!("{problem}\n{help}"));
            }
        };
        let states = States::parse(states, &states.inner("A, B")?, &self.options, mistakes);
        let (states, message) =
            (states.listed(&self.options), Rejection::parse(message, &self.options)?);
        let states = self.options.in_dialects(&states, listed.as_deref());
        let pops = |state: &&ScanId| {
            self.unmatched.endings.of(**state).is_some_and(|rule| rule.change == Change::Pop)
        };
        if let Some(state) = states.iter().find(pops) {
            let state = self.options.describe(*state);
            let problem = format!("an `#[eof]` with `pop` lets the input end in the state {state}");
            return fail(option, format!("{problem}\nhelp: keep only one of the two"));
        }
        self.unmatched.refusals.insert(states, message).or_else(|(state, _)| {
            let state = self.options.describe(state);
            let problem = format!("the state {state} already has a `reject_eof`");
            fail(option, format!("{problem}\nhelp: keep only one"))
        })
    }

    /// The rule of `#[name]`, which may have states and a callback.
    fn rule_of(
        &self,
        variant: &'a Variant,
        attribute: &Attribute,
        name: &str,
        mistakes: &mut Mistakes,
    ) -> syn::Result<Rule<'a>> {
        let mut arguments = match attribute.meta {
            Meta::Path(_) => Vec::new(),
            _ => arguments::of_attribute(attribute, &format!("#[{name}(state(A))]"))?,
        };
        let is_foreign = |argument: &mut Argument| {
            let is_known = matches!(
                (argument.name().as_deref(), argument.shape()),
                (Some("state"), _) | (Some("callback"), Shape::Assignment)
            ) || (name == "eof" && argument.name().as_deref() == Some("pop"));
            let is_known = is_known || self.options.dialects.are_listed_by(argument);
            !is_known && !rule::is_callback(argument, &self.options)
        };
        for argument in arguments.extract_if(.., is_foreign) {
            let pop = if name == "eof" { ", `pop`" } else { "" };
            let problem = format!("`#[{name}]` takes only `state(..)`{pop} and a callback");
            mistakes.add(argument, format!("{problem}\nhelp: remove this argument"));
        }
        let (product, nothing) = (Product::Token(variant), LitStr::new("", attribute.span()));
        let nothing = Literal::Text(nothing);
        let mut rule =
            Rule::new(product, Notation::Token, nothing, &arguments, &self.options, mistakes);
        rule.callback = rule.callback.or(rule.needless_callback.take());
        Ok(rule)
    }
}
