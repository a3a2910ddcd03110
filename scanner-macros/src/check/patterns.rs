//! Parses each pattern of the grammar, with its subpatterns filled in.

use super::syntax::describe;
use crate::automata::Unit;
use crate::automata::groups::{self, Group};
use crate::automata::pattern::{Case, Expanded, PatternError, Source, as_class, can_be_empty};
use crate::mistakes::{Mistakes, unknown};
use crate::parse::{Literal, Notation, Options, Rule};
use regex_syntax::hir::{Class, Hir};
use std::collections::HashMap;

pub struct Patterns<'a> {
    options: &'a Options,
    names: Vec<String>,
    indices: HashMap<String, usize>,
    /// `None` for a subpattern with a mistake, which its users then keep quiet about.
    expanded: Vec<Option<Source>>,
}

impl<'a> Patterns<'a> {
    pub fn new(options: &'a Options, mistakes: &mut Mistakes) -> Self {
        let definitions = &options.subpatterns;
        let names: Vec<String> = definitions.iter().map(|(name, _)| name.to_string()).collect();
        let indices = names.iter().cloned().zip(0..).collect();
        let mut patterns =
            Self { options, names, indices, expanded: vec![None; definitions.len()] };
        let uses: Vec<_> = definitions.iter().map(|(_, literal)| patterns.uses(literal)).collect();
        for index in dependency_order(&uses, |cycle| patterns.report_cycle(cycle, mistakes)) {
            let literal = &definitions[index].1;
            // As bytes, because a user may put it under `(?-u)` or `(?u)` and is checked itself.
            let source = patterns.expand(literal, mistakes).map(|expanded| expanded.source);
            patterns.expanded[index] = source.filter(|source| {
                report(source.parse(Case::Sensitive, Unit::Byte), literal, mistakes).is_some()
            });
        }
        patterns
    }

    pub fn token(&self, rule: &Rule, mistakes: &mut Mistakes) -> Option<Hir> {
        let hir = self.parse(&rule.pattern, rule.notation, rule.case, mistakes)?;
        if can_be_empty(&hir) {
            let help = match rule.notation {
                Notation::Token => "for the end of the input, use `#[eof]`",
                Notation::Regex => "require a character, for example with `+` in place of `*`",
            };
            let problem = "matches the empty string, so the scanner could not move on";
            mistakes.add(
                &rule.pattern,
                format!("this rule for `{}` {problem}\nhelp: {help}", rule.name()),
            );
            return None;
        }
        Some(hir)
    }

    /// The groups of a pattern that [`token`](Self::token) has accepted.
    pub fn groups(&self, rule: &Rule) -> Vec<Group> {
        let pattern = (rule.notation == Notation::Regex).then_some(&rule.pattern);
        let expanded = pattern.and_then(|pattern| self.expand(pattern, &mut Mistakes::default()));
        expanded.as_ref().map(groups::list).unwrap_or_default()
    }

    pub fn context(&self, literal: &Literal, rule: &Rule, mistakes: &mut Mistakes) -> Option<Hir> {
        self.parse(literal, Notation::Regex, rule.case, mistakes)
    }

    pub fn class(&self, literal: &Literal, rule: &Rule, mistakes: &mut Mistakes) -> Option<Class> {
        let class = as_class(&self.context(literal, rule, mistakes)?);
        if class.is_none() {
            let message = "`not_followed_by` looks at one character, so it takes a class such as \
                \"[a-z]\"\nhelp: to rule out longer text, give that text a rule with `followed_by`";
            mistakes.add(literal, message);
        }
        class
    }

    fn parse(
        &self,
        literal: &Literal,
        notation: Notation,
        case: Case,
        mistakes: &mut Mistakes,
    ) -> Option<Hir> {
        let unit = self.options.unit();
        let source = match (notation, literal) {
            (Notation::Regex, _) => self.expand(literal, mistakes)?.source,
            (Notation::Token, Literal::Bytes(bytes)) if unit == Unit::Char => {
                String::from_utf8(bytes.value())
                    .map_or_else(|_| literal.source(notation), |text| Source::literal(&text))
            }
            (Notation::Token, _) => literal.source(notation),
        };
        report(source.parse(case, unit), literal, mistakes)
    }

    fn expand(&self, literal: &Literal, mistakes: &mut Mistakes) -> Option<Expanded> {
        let source = literal.source(Notation::Regex);
        let references = report(source.references(), literal, mistakes)?;
        let mut uses = Vec::new();
        for reference in &references {
            match self.index(reference.name) {
                Some(index) => {
                    uses.extend(self.expanded[index].as_ref().map(|to| (reference.at.clone(), to)))
                }
                None => mistakes.add(literal, unknown("subpattern", reference.name, &self.names)),
            }
        }
        if uses.len() < references.len() {
            return None;
        }
        report(source.expand(&uses), literal, mistakes)
    }

    fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    fn uses(&self, literal: &Literal) -> Vec<usize> {
        let source = literal.source(Notation::Regex);
        let references = source.references().unwrap_or_default();
        let mut uses: Vec<_> = references.iter().filter_map(|used| self.index(used.name)).collect();
        uses.sort();
        uses.dedup();
        uses
    }

    fn report_cycle(&self, cycle: &[usize], mistakes: &mut Mistakes) {
        let (name, literal) = &self.options.subpatterns[cycle[0]];
        let path: Vec<_> = cycle.iter().map(|&index| self.names[index].as_str()).collect();
        let message = format!(
            "the subpattern `{name}` refers to itself: {} -> {name}\n\
             help: a regex cannot nest; use `*` to repeat, or scan states with `push` and `pop`",
            path.join(" -> ")
        );
        mistakes.add(literal, message);
    }
}

fn report<T>(
    result: Result<T, PatternError>,
    literal: &Literal,
    mistakes: &mut Mistakes,
) -> Option<T> {
    result.map_err(|error| mistakes.add(literal, describe(&error))).ok()
}

/// Every index, after all that it uses except along a cycle.
fn dependency_order(uses: &[Vec<usize>], mut on_cycle: impl FnMut(&[usize])) -> Vec<usize> {
    let mut order = Vec::new();
    // How many of its uses each visited subpattern has followed.
    let mut followed: Vec<Option<usize>> = vec![None; uses.len()];
    for root in 0..uses.len() {
        let mut path = Vec::from_iter(followed[root].is_none().then_some(root));
        while let Some(&current) = path.last() {
            let count = followed[current].unwrap_or(0);
            followed[current] = Some(count + 1);
            match uses[current].get(count) {
                None => order.extend(path.pop()),
                Some(&used) if followed[used].is_none() => path.push(used),
                Some(used) => {
                    if let Some(start) = path.iter().position(|index| index == used) {
                        on_cycle(&path[start..]);
                    }
                }
            }
        }
    }
    order
}
