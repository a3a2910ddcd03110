//! Words the errors about rules that never win, and the warnings about those that hardly do.

use crate::automata::{Compiled, Example, Finding, NearlyShadowed, RuleId};
use crate::mistakes::{Mistakes, list};
use crate::parse::{Grammar, Options, Product, Rule};
use std::collections::{BTreeMap, BTreeSet, HashSet};

const TIES: &str = "note: of equally long matches, the rule that comes first wins";
const SILENCE: &str = "help: if this is meant, give the rule `allow(shadowed)`";

pub fn report(compiled: &Compiled, rules: &[&Rule], grammar: &Grammar, mistakes: &mut Mistakes) {
    let reporter = Reporter { rules, options: &grammar.options, beats: &compiled.beats };
    let mut hidden = Vec::new();
    for finding in &compiled.findings {
        match *finding {
            Finding::MatchesNothing { rule } => {
                let rule = rules[rule.0];
                let message = format!(
                    "this rule for `{}` matches nothing at all\n\
                     help: look for an empty class, or an anchor or context that can never hold",
                    rule.name()
                );
                mistakes.add(&rule.pattern, message);
            }
            Finding::Shadowed { rule, ref by, ref example, is_mutual } => {
                hidden.push(Hidden { rule, by, example, is_mutual, exotic: None });
            }
        }
    }
    for finding in &compiled.nearly_shadowed {
        match *finding {
            NearlyShadowed::Exotic { rule, .. } | NearlyShadowed::Outrun { rule, .. }
                if rules[rule.0].may_be_shadowed => {}
            // The token is the same whichever of these rules matches.
            NearlyShadowed::Exotic { rule, ref by, .. } if reporter.are_namesakes(by, rule) => {}
            NearlyShadowed::Exotic { rule, ref by, ref example, ref exotic, is_mutual } => {
                hidden.push(Hidden { rule, by, example, is_mutual, exotic: Some(exotic) });
            }
            NearlyShadowed::Outrun { rule, ref example, only_in_ascii } => {
                let message = reporter.outrun(rule, example, only_in_ascii);
                mistakes.warn("SHADOWED_RULE", &rules[rule.0].pattern, message);
            }
        }
    }

    // No priority cures a rule that repeats another, so it is reported by itself. So is a word of `any`.
    let mut by_cause: BTreeMap<_, Vec<Hidden>> = BTreeMap::new();
    hidden.sort_by_key(|hidden| hidden.rule);
    for hidden in hidden {
        let repeats = hidden.is_mutual
            || reporter.are_namesakes(hidden.by, hidden.rule)
            || is_word(rules[hidden.rule.0]);
        let cause = if repeats { hidden.rule } else { hidden.by[0] };
        by_cause.entry((cause, repeats)).or_default().push(hidden);
    }
    for ((cause, _), group) in by_cause {
        let (at, message) = match group.as_slice() {
            [only] => (only.rule, reporter.one(only)),
            many => (cause, reporter.many(cause, many)),
        };
        if group.iter().all(|hidden| hidden.exotic.is_some()) {
            mistakes.warn("SHADOWED_RULE", &rules[at.0].pattern, message);
        } else {
            mistakes.add(&rules[at.0].pattern, message);
        }
    }
}

/// A rule that loses all its text to others, or all but some that is `exotic`.
struct Hidden<'a> {
    rule: RuleId,
    by: &'a [RuleId],
    example: &'a Example,
    is_mutual: bool,
    exotic: Option<&'a [u8]>,
}

struct Reporter<'a> {
    rules: &'a [&'a Rule<'a>],
    options: &'a Options,
    beats: &'a [Vec<RuleId>],
}

impl Reporter<'_> {
    fn one(&self, hidden: &Hidden) -> String {
        let (rule, first) = (self.rules[hidden.rule.0], self.rules[hidden.by[0].0]);
        let names = self.names(hidden.by.iter().copied(), hidden.rule);
        let verb = if names.len() == 1 { "takes" } else { "together take" };
        let priority = format!("give it `priority = {}`", first.priority.saturating_add(1));
        let is_on_enum =
            |rule: &Rule| matches!(rule.product, Product::Skipped(None) | Product::Rejected(_));
        let help = if is_word(rule) {
            match self.are_namesakes(hidden.by, hidden.rule) {
                true => "remove it from the list".into(),
                false => format!("remove it from the list, or rank this rule above {}", names[0]),
            }
        } else if self.are_namesakes(hidden.by, hidden.rule) {
            format!("remove it, or {priority}")
        } else if hidden.is_mutual {
            "either order hides one of the two, so remove one, or give them different states".into()
        } else if first.priority == rule.priority && is_on_enum(first) == is_on_enum(rule) {
            format!("move it above {}, or {priority}", names[0])
        } else {
            priority
        };
        let (names, taken) = (list(names), self.taken(hidden.example, hidden.rule));
        let subject = match is_word(rule) {
            true => {
                format!("the word {} of `{}`", quoted(rule.pattern.text().as_bytes()), rule.name())
            }
            false => format!("this rule for `{}`", rule.name()),
        };
        match hidden.exotic {
            None => format!(
                "{subject} can never win: {names} {verb} all it matches\n\
                 note: {taken}\n{TIES}\nhelp: {help}"
            ),
            Some(exotic) => format!(
                "{subject} wins only on unusual text: {names} {verb} the rest\n\
                 note: {taken}\nnote: it wins on {}\n{TIES}\nhelp: {help}\n{SILENCE}",
                with_odd_character(exotic, hidden.example),
            ),
        }
    }

    fn many(&self, cause: RuleId, group: &[Hidden]) -> String {
        let names = list(self.names(group.iter().map(|hidden| hidden.rule), cause));
        let (first, name) = (&group[0], self.rules[cause.0].name());
        let mut message = format!(
            "this rule for `{name}` hides {} rules: {names}\nnote: {}, not by {}\n",
            group.len(),
            self.taken(first.example, first.rule),
            self.describe(first.rule, first.example.winner),
        );
        let exotic = Vec::from_iter(group.iter().filter_map(|it| Some((it, it.exotic?))));
        if let Some((hidden, text)) = exotic.first() {
            message += &format!(
                "note: {} of them can win, but only on unusual text, as `{}` does on {}\n",
                exotic.len(),
                self.rules[hidden.rule.0].name(),
                with_odd_character(text, hidden.example),
            );
        }
        message += &format!("{TIES}\n{}", self.demotion(cause, group));
        if exotic.len() == group.len() {
            message += "\nhelp: if this is meant, give each hidden rule `allow(shadowed)`";
        }
        message
    }

    /// How to rank `cause` below the rules it hides. Any rule that it rightly beats has to go down
    /// with it, or a catch-all would come to take its text.
    fn demotion(&self, cause: RuleId, group: &[Hidden]) -> String {
        let priority = |rule: RuleId| self.rules[rule.0].priority;
        let hidden = BTreeSet::from_iter(group.iter().map(|hidden| hidden.rule));
        let lowest = hidden.iter().map(|&rule| priority(rule)).min().unwrap_or(0).saturating_sub(1);
        let lowered = |rule| priority(rule).saturating_sub(priority(cause)).saturating_add(lowest);
        let mut moved = BTreeSet::from_iter(group.iter().flat_map(|it| it.by.iter().copied()));
        let mut pending = Vec::from_iter(moved.iter().copied());
        while let Some(above) = pending.pop() {
            for &below in &self.beats[above.0] {
                if !hidden.contains(&below)
                    && priority(below) >= lowered(above)
                    && moved.insert(below)
                {
                    pending.push(below);
                }
            }
        }
        let others = moved.into_iter().filter(|&rule| rule != cause).map(|rule| {
            let (name, pattern) = (self.rules[rule.0].name(), self.rules[rule.0].pattern.text());
            format!("`priority = {}` to `{name}` ({})", lowered(rule), quoted(pattern.as_bytes()))
        });
        let help = format!("help: give this rule `priority = {lowest}`");
        match list(others) {
            others if others.is_empty() => help,
            others => format!("{help}\nhelp: to keep what is below it there, also give {others}"),
        }
    }

    fn outrun(&self, rule: RuleId, example: &Example, only_in_ascii: bool) -> String {
        let place = if only_in_ascii { " before ASCII text" } else { "" };
        format!(
            "this rule for `{}` never wins{place}: what it needs after it makes a longer match\n\
             note: {}\n\
             note: the longest match wins, whatever the priorities\n\
             help: remove it, or put it above {} and match all that follows in `followed_by`, \
             which counts toward the length\n{SILENCE}",
            self.rules[rule.0].name(),
            self.taken(example, rule),
            self.describe(example.winner, rule),
        )
    }

    fn taken(&self, example: &Example, from: RuleId) -> String {
        let mut input = quoted(&example.text);
        if !example.before.is_empty() {
            input += &format!(" after {}", quoted(&example.before));
        }
        if !example.after.is_empty() {
            input += &format!(" before {}", quoted(&example.after));
        }
        if self.options.layout().count() > 1 {
            input += &format!(" in state {}", self.options.describe(example.scan));
        }
        format!("{input} is taken by {}", self.describe(example.winner, from))
    }

    fn names(&self, rules: impl Iterator<Item = RuleId>, beside: RuleId) -> Vec<String> {
        let mut seen = HashSet::new();
        let names = rules.map(|rule| self.describe(rule, beside));
        names.filter(|name| seen.insert(name.clone())).collect()
    }

    fn describe(&self, rule: RuleId, beside: RuleId) -> String {
        match self.rules[rule.0].name() {
            name if name == self.rules[beside.0].name() && is_word(self.rules[rule.0]) => {
                format!("another word of `{name}`")
            }
            name if name == self.rules[beside.0].name() => format!("another `{name}` rule"),
            name => format!("`{name}`"),
        }
    }

    fn are_namesakes(&self, others: &[RuleId], rule: RuleId) -> bool {
        others.iter().all(|other| self.rules[other.0].name() == self.rules[rule.0].name())
    }
}

/// Whether the rule stands for one word of a longer list.
fn is_word(rule: &Rule) -> bool {
    rule.words.len() == 1
}

/// The text, and the number of what sets it apart, since the Kelvin sign looks just like `K`.
fn with_odd_character(exotic: &[u8], ordinary: &Example) -> String {
    let ordinary = String::from_utf8_lossy(&ordinary.text);
    let is_odd = |it: &char| !it.is_ascii_graphic() && *it != ' ' && !ordinary.contains(*it);
    match str::from_utf8(exotic).ok().and_then(|text| text.chars().find(is_odd)) {
        Some(odd) => format!("{}, with U+{:04X}", quoted(exotic), u32::from(odd)),
        None => quoted(exotic),
    }
}

pub fn quoted(bytes: &[u8]) -> String {
    const SHOWN: usize = 200;
    match str::from_utf8(bytes) {
        _ if bytes.len() > SHOWN => {
            let end = (0..=SHOWN).rfind(|&end| bytes[end] & 0xC0 != 0x80).unwrap_or(SHOWN);
            format!("{}...", quoted(&bytes[..end]))
        }
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
    }
}
