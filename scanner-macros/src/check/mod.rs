//! Builds the automaton, and turns whatever is wrong with the grammar into errors and warnings.

mod groups;
mod look_ahead;
mod parsable;
mod patterns;
pub mod shadowing;
mod syntax;
mod unfinished;
mod words;

use crate::automata::{
    self, BuildError, Change, Compiled, DEFAULT_SIZE_LIMIT, Delivery, EmptyCycle, Fault, ScanId,
};
use crate::mistakes::Mistakes;
use crate::parse::{Consumption, Grammar, Product, Rule};
use patterns::Patterns;
use quote::ToTokens;

/// The compiled grammar, unless a mistake was found at this or an earlier stage.
pub fn compile(grammar: &Grammar, mistakes: &mut Mistakes) -> Option<Compiled> {
    if !grammar.incomplete {
        report_empty_states(grammar, mistakes);
    }
    let options = &grammar.options;
    let patterns = Patterns::new(options, mistakes);
    let (written, lowered): (Vec<&Rule>, Vec<_>) = (grammar.rules.iter())
        .filter_map(|rule| Some((rule, lower(rule, grammar, &patterns, mistakes)?)))
        .filter(|(rule, _)| !rule.has_mistakes)
        .unzip();
    let size_limit = options.size_limit.unwrap_or(DEFAULT_SIZE_LIMIT);
    let rules = written.iter().zip(&lowered).map(|(&rule, lowered)| (rule, &lowered.pattern));
    let build =
        |rules: &[_]| automata::compile(rules, options.layout(), options.unit(), size_limit);
    match build(&lowered) {
        Ok(compiled) => {
            let by_word = words::separate(&compiled, &written, &lowered, &patterns);
            match by_word.and_then(|(rules, lowered)| Some((rules, build(&lowered).ok()?))) {
                Some((rules, by_word)) => {
                    shadowing::report(&by_word, &Vec::from_iter(&rules), grammar, mistakes);
                }
                None => shadowing::report(&compiled, &written, grammar, mistakes),
            }
            if let Some(cycle) = &compiled.empty_cycle {
                report_empty_cycle(cycle, &written, grammar, mistakes);
            }
            let groups = groups::plan(rules.clone(), grammar, &patterns, size_limit, mistakes);
            if mistakes.count() == 0 {
                parsable::warn(&Vec::from_iter(rules), &groups, grammar, &patterns, mistakes);
            }
            let programs = written.iter().zip(&lowered);
            let programs =
                programs.map(|(rule, lowered)| groups::program(rule, lowered, &patterns)).collect();
            if mistakes.count() > 0 {
                return None;
            }
            let unfinished = unfinished::plan(&compiled, &written, grammar, mistakes);
            Some(Compiled { groups, programs, unfinished, ..compiled })
        }
        Err(error) => {
            report_failure(error, &written, grammar, size_limit, mistakes);
            None
        }
    }
}

fn lower(
    rule: &Rule,
    grammar: &Grammar,
    patterns: &Patterns,
    mistakes: &mut Mistakes,
) -> Option<automata::Rule> {
    let pattern = patterns.token(rule, mistakes);
    let followed_by =
        rule.followed_by.as_ref().map(|context| patterns.context(context, rule, mistakes));
    let excluded = rule.not_followed_by.as_ref().map(|class| patterns.class(class, rule, mistakes));
    let does_nothing = matches!(rule.product, Product::Skipped(_))
        && !rule.is_more
        && rule.callback.is_none()
        && rule.change == Change::Stay
        && rule.followed_by.is_none();
    Some(automata::Rule {
        pattern: pattern?,
        followed_by: followed_by.map_or(Some(None), |context| context.map(Some))?,
        not_followed_by: excluded.map_or(Some(None), |class| class.map(Some))?,
        scan_states: rule.scan_states(&grammar.options),
        change: rule.change,
        label: rule.label,
        delivery: match rule.consumption {
            Consumption::Rescan => Delivery::Rescan,
            Consumption::Consume if does_nothing => Delivery::Discard,
            Consumption::Consume => Delivery::Deliver,
        },
    })
}

fn report_empty_states(grammar: &Grammar, mistakes: &mut Mistakes) {
    let options = &grammar.options;
    let layout = options.layout();
    let scans = (0..layout.count()).map(ScanId);
    let mut has_rules = Vec::from_iter(scans.map(|state| grammar.unmatched.names_end_of(state)));
    let fallbacks = grammar.unmatched.fallbacks.entries.iter().map(|(_, rule)| rule);
    for ScanId(state) in
        grammar.rules.iter().chain(fallbacks).flat_map(|rule| rule.scan_states(options))
    {
        has_rules[state] = true;
    }
    let used = Vec::from_iter(has_rules.chunks(layout.dialects).map(|it| it.contains(&true)));
    if !used[0] {
        let message = "the state `Initial`, where scanning starts, has no rules\n\
            help: give a variant a `#[token]` or `#[regex]`, and no `#[state]`";
        mistakes.add(&grammar.input.ident, message);
    }
    let dialects = options.dialects.declared.iter().zip(&has_rules);
    for ((dialect, _), _) in dialects.filter(|(_, has_rules)| used[0] && !**has_rules) {
        let message = format!(
            "the dialect `{dialect}` has no rules in the state `Initial`, where scanning starts\n\
             help: give a rule `dialect({dialect})`, or remove the dialect"
        );
        mistakes.add(dialect, message);
    }
    for (state, _) in options.states.iter().zip(&used[1..]).filter(|(_, used)| !**used) {
        let mut help = format!("help: put `#[state({state})]` on a variant, or remove the state");
        if grammar.unmatched.ending.is_some() {
            help +=
                &format!("\nhelp: if only the end may come there, write `#[eof(state({state}))]`");
        }
        mistakes.add(state, format!("the state `{state}` has no rules\n{help}"));
    }
}

fn report_empty_cycle(
    cycle: &EmptyCycle,
    rules: &[&Rule],
    grammar: &Grammar,
    mistakes: &mut Mistakes,
) {
    let options = &grammar.options;
    let steps = cycle.steps.iter().map(|(state, rule)| {
        format!("{} -> the rule for `{}` -> ", options.describe(*state), rules[rule.0].name())
    });
    let (first_state, first_rule) = cycle.steps[0];
    let help = match rules[first_rule.0].change {
        Change::Stay => {
            "give it a `begin`, `push` or `pop`, or replace `consume = false` with a callback that \
             calls `lexer.rescan()` and knows when to stop"
        }
        _ => "let a rule that consumes this text win in one of these states",
    };
    let message = format!(
        "with `consume = false`, the scanner would go round for ever at {}\n\
         note: the circle is {}{}\n\
         help: {help}",
        shadowing::quoted(&cycle.example),
        String::from_iter(steps),
        options.describe(first_state),
    );
    mistakes.add(&rules[first_rule.0].pattern, message);
}

fn report_failure(
    error: BuildError,
    rules: &[&Rule],
    grammar: &Grammar,
    size_limit: usize,
    mistakes: &mut Mistakes,
) {
    let (at, culprit) = match rules.get(error.rule.0) {
        Some(rule) => (rule.pattern.to_token_stream(), format!("this rule for `{}`", rule.name())),
        None => (grammar.input.ident.to_token_stream(), "this enum".to_owned()),
    };
    let too_large = |needs: String| {
        format!(
            "{culprit} makes the scanner too large: {needs}\n\
             note: a counted repeat such as `{{30}}` copies its pattern, and after an ambiguous \
             start it can double the states with each copy\n\
             help: match loosely and count in a callback, or raise the limit from \
             `#[scanner(size_limit = {size_limit})]`"
        )
    };
    let message = match error.fault {
        Fault::NfaNodes { limit } => too_large(format!("it needs more than {limit} NFA nodes")),
        Fault::DfaStates { limit } => too_large(format!("it needs more than {limit} DFA states")),
        Fault::Steps { limit } => too_large(format!("it takes more than {limit} steps to build")),
        Fault::TableFormat | Fault::GroupSlots => format!(
            "{culprit} makes the table larger than its format allows\n\
             help: split the scanner into two enums, and switch with `morph`"
        ),
        Fault::UnicodeAssertionInBytes => format!(
            "{culprit} looks ahead at a Unicode character in the middle of a match, \
             which a `bytes` scanner cannot do\n\
             help: write the ASCII form, such as `(?-u:\\b)` or `(?-u:[^a])`"
        ),
    };
    let dialects = grammar.options.layout().dialects;
    let note = match error.fault {
        _ if dialects == 1 => String::new(),
        Fault::NfaNodes { .. } | Fault::UnicodeAssertionInBytes => String::new(),
        _ => format!(
            "\nnote: each of the {dialects} dialects has states of its own, which all count"
        ),
    };
    mistakes.add(at, message + &note);
}
