//! Parses each pattern of the grammar, with its subpatterns filled in.

use super::syntax::describe;
use crate::automata::Unit;
use crate::automata::groups::{self, Group};
use crate::automata::pattern::{
    Case, Expanded, PatternError, Reference, Source, as_class, matches_empty,
};
use crate::mistakes::{Mistakes, unknown};
use crate::parse::{Consumption, Definition, Literal, Notation, Options, Rule};
use regex_syntax::hir::{Class, Hir, HirKind};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub struct Patterns<'a> {
    options: &'a Options,
    names: Vec<String>,
    /// `None` for a subpattern with a mistake, which its users then keep quiet about.
    expanded: Vec<Option<Subpattern>>,
}

#[derive(Clone)]
struct Subpattern {
    source: Source,
    group_names: Vec<String>,
    repeated: Repeated,
}

/// The names that subpatterns bring into a pattern more than once, each with one that does.
pub type Repeated = HashMap<String, String>;

impl<'a> Patterns<'a> {
    pub fn new(options: &'a Options, mistakes: &mut Mistakes) -> Self {
        let definitions = &options.subpatterns.definitions;
        let names = definitions.iter().map(|definition| definition.name.clone()).collect();
        let mut patterns = Self { options, names, expanded: vec![None; definitions.len()] };
        let uses: Vec<_> = definitions.iter().map(|it| patterns.uses(&it.pattern)).collect();
        for index in dependency_order(&uses, |cycle| patterns.report_cycle(cycle, mistakes)) {
            let Definition { pattern, place, .. } = &definitions[index];
            patterns.expanded[index] = mistakes.at_place(place.as_deref(), |mistakes| {
                let (Expanded { source, .. }, repeated) = patterns.expand(pattern, mistakes)?;
                // As bytes, because a user may put it under `(?-u)` or `(?u)` and is checked itself.
                report(source.parse(Case::Sensitive, Unit::Byte), pattern, mistakes)?;
                Some(Subpattern { group_names: groups::names(&source), source, repeated })
            });
        }
        patterns
    }

    pub fn token(&self, rule: &Rule, mistakes: &mut Mistakes) -> Option<Hir> {
        if rule.words.is_empty() {
            return self.nonempty(&rule.pattern, rule, mistakes);
        }
        let words = Vec::from_iter(rule.words.iter().map(|it| self.nonempty(it, rule, mistakes)));
        words.into_iter().collect::<Option<_>>().map(Hir::alternation)
    }

    fn nonempty(&self, pattern: &Literal, rule: &Rule, mistakes: &mut Mistakes) -> Option<Hir> {
        let hir = self.parse(pattern, rule.notation, rule.case, mistakes)?;
        if matches_empty(&hir) {
            let help = help_for_empty(rule, &hir);
            let problem = "matches the empty string, so the scanner could not move on";
            mistakes
                .add(pattern, format!("this rule for `{}` {problem}\nhelp: {help}", rule.name()));
            return None;
        }
        Some(hir)
    }

    /// The groups of a pattern that [`token`](Self::token) has accepted.
    pub fn groups(&self, rule: &Rule) -> (Vec<Group>, Repeated) {
        let pattern = (rule.notation == Notation::Regex).then_some(&rule.pattern);
        let expanded = pattern.and_then(|pattern| self.expand(pattern, &mut Mistakes::default()));
        expanded.map(|(expanded, repeated)| (groups::list(&expanded), repeated)).unwrap_or_default()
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
            (Notation::Regex, _) => self.expand(literal, mistakes)?.0.source,
            (Notation::Token, Literal::Bytes(bytes)) if unit == Unit::Char => {
                String::from_utf8(bytes.value())
                    .map_or_else(|_| literal.source(notation), |text| Source::literal(&text))
            }
            (Notation::Token, _) => literal.source(notation),
        };
        // The text that stands in for a byte string must not fold by Unicode's rules.
        let case = match (notation, literal, case) {
            (Notation::Token, Literal::Bytes(_), Case::Insensitive) => Case::AsciiInsensitive,
            _ => case,
        };
        report(source.parse(case, unit), literal, mistakes)
    }

    fn expand(&self, literal: &Literal, mistakes: &mut Mistakes) -> Option<(Expanded, Repeated)> {
        let source = literal.source(Notation::Regex);
        let references = report(source.references(), literal, mistakes)?;
        let mut uses = Vec::new();
        for reference in &references {
            match self.index(reference.name) {
                Some(index) => uses.extend(self.expanded[index].as_ref().map(|to| (reference, to))),
                None if self.options.subpatterns.is_incomplete => {}
                None => mistakes.add(literal, unknown("subpattern", reference.name, &self.names)),
            }
        }
        if uses.len() < references.len() {
            return None;
        }
        let (clashes, repeated) = clashing_names(&source, &uses);
        let mut renamed = HashMap::new();
        for (reference, used) in uses.iter().filter(|_| !clashes.is_empty()) {
            let unnamed = || groups::without_names(&used.source, |name| clashes.contains(name));
            renamed.entry(reference.name).or_insert_with(unnamed);
        }
        let uses: Vec<(Range<usize>, &Source)> = (uses.iter())
            .map(|(reference, used)| {
                (reference.at.clone(), renamed.get(reference.name).unwrap_or(&used.source))
            })
            .collect();
        Some((report(source.expand(&uses), literal, mistakes)?, repeated))
    }

    fn index(&self, name: &str) -> Option<usize> {
        self.options.subpatterns.index(name)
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
        let Definition { name, pattern, place } = &self.options.subpatterns.definitions[cycle[0]];
        let path: Vec<_> = cycle.iter().map(|&index| self.names[index].as_str()).collect();
        let message = format!(
            "the subpattern `{name}` refers to itself: {} -> {name}\n\
             help: a regex cannot nest; use `*` to repeat, or scan states with `push` and `pop`",
            path.join(" -> ")
        );
        mistakes.at_place(place.as_deref(), |mistakes| mistakes.add(pattern, message));
    }
}

/// The names that the subpatterns' groups must lose, since a pattern can have each only once, and
/// those of them that no longer stand for one group. A group of the pattern's own keeps its name.
fn clashing_names(
    source: &Source,
    uses: &[(&Reference, &Subpattern)],
) -> (HashSet<String>, Repeated) {
    let (mut clashes, mut repeated) = (HashSet::new(), Repeated::new());
    if uses.is_empty() {
        return (clashes, repeated);
    }
    let own = groups::names(source);
    let (mut seen, mut times_used) = (HashSet::<&String>::from_iter(&own), HashMap::new());
    for (reference, used) in uses {
        let times = times_used.entry(reference.name).and_modify(|times| *times += 1).or_insert(1);
        // A third use adds nothing to what the second has shown.
        if *times > 2 {
            continue;
        }
        repeated.extend(used.repeated.clone());
        for name in used.group_names.iter().filter(|name| !seen.insert(name)) {
            clashes.insert(name.clone());
            repeated.insert(name.clone(), reference.name.to_owned());
        }
    }
    own.iter().for_each(|name| _ = repeated.remove(name));
    (clashes, repeated)
}

fn help_for_empty(rule: &Rule, pattern: &Hir) -> &'static str {
    fn has_star(hir: &Hir) -> bool {
        matches!(hir.kind(), HirKind::Repetition(it) if it.min == 0 && it.max.is_none())
            || hir.kind().subs().iter().any(has_star)
    }
    let is_always_empty = pattern.properties().maximum_len() == Some(0);
    let has_anchors = !pattern.properties().look_set().is_empty();
    if !rule.words.is_empty() {
        "remove the empty word from the list"
    } else if !is_always_empty && has_star(pattern) && rule.pattern.text().contains('*') {
        "require a character, for example with `+` in place of `*`"
    } else if !is_always_empty {
        "require a character: no branch may be empty, or have only optional parts"
    } else if rule.followed_by.is_some() {
        "for an empty token before some text, match that text in the pattern, with \
         `consume = false` in place of `followed_by`"
    } else if has_anchors {
        "an anchor matches no text, so put `(?s:.)` after it; `consume = false` leaves that \
         character in the input\n\
         help: for the end of the input, use `#[eof]`"
    } else if rule.consumption == Consumption::Rescan {
        "to act wherever no other rule matches, use the regex `\"(?s:.)\"` with `priority = -1`; \
         `consume = false` leaves that character in the input\n\
         help: for the end of the input, use `#[eof]`"
    } else {
        "for the end of the input, use `#[eof]`"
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
