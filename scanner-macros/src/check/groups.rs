//! Gives each field its capture group, and has the search for them planned.

use super::patterns::{Patterns, Repeated};
use crate::automata::groups::{
    Captures, Group, GroupId, MAX_SLOTS, Planner, Program, always_takes_part,
};
use crate::automata::{self, Fault};
use crate::mistakes::{Mistakes, fail, is_near, unknown};
use crate::parse::{Grammar, GroupName, Notation, Pick, Rule, inside_option};
use quote::ToTokens;
use regex_syntax::hir::Hir;
use std::cell::LazyCell;
use std::collections::HashSet;
use syn::Field;
use syn::ext::IdentExt;

/// For each rule and its pattern, how to find the groups of its fields, if it takes any.
pub fn plan<'r>(
    rules: impl Iterator<Item = (&'r Rule<'r>, &'r Hir)>,
    grammar: &Grammar,
    patterns: &Patterns,
    size_limit: usize,
    mistakes: &mut Mistakes,
) -> Vec<Option<Captures>> {
    let mut planner = Planner::new(grammar.options.unit(), size_limit);
    let filled = LazyCell::new(|| filled_fields(grammar, patterns));
    let plan = |(rule, pattern): (&Rule, &Hir)| {
        if !rule.may_take_groups(&grammar.options) {
            return None;
        }
        let (groups, repeated) = patterns.groups(rule);
        let is_by_choice = rule.pick.is_some() || rule.fields().len() > 1;
        let fields: Vec<_> = (rule.fields().into_iter().enumerate())
            .map(|(index, field)| {
                mistakes.take(check_unique(field, rule, &repeated))?;
                let is_option = inside_option(&field.ty).is_some();
                let group = match group_of(field, index, rule, &groups) {
                    Ok(group) => group,
                    Err(_)
                        if is_option
                            && rule.pick.is_none()
                            && filled.contains(&(rule.name(), index))
                            && !is_misspelt(field, rule, &groups) =>
                    {
                        return Some(None);
                    }
                    Err(error) if is_by_choice => return mistakes.take(Err(error)),
                    Err(_) => return None,
                };
                if is_option || always_takes_part(pattern, group) {
                    return Some(Some(group));
                }
                report(optional(field, index), rule, is_by_choice, mistakes)
            })
            .collect::<Option<_>>()?;
        warn_of_spare_groups(rule, &groups, mistakes);
        match planner.plan(pattern, &Vec::from_iter(fields.iter().flatten().copied())) {
            Ok(plans) => Some(Captures { fields, plans }),
            Err(fault) => report(too_large(fault, size_limit), rule, is_by_choice, mistakes),
        }
    };
    rules.map(plan).collect()
}

/// How the rule's callback can find its groups, if it has both.
pub fn program(rule: &Rule, lowered: &automata::Rule, patterns: &Patterns) -> Option<Program> {
    if rule.callback.is_none() || lowered.pattern.properties().explicit_captures_len() == 0 {
        return None;
    }
    let (mut groups, _) = patterns.groups(rule);
    groups.retain(|group| group.is_numbered || group.name.is_some());
    (!groups.is_empty())
        .then(|| Program::new(&lowered.pattern, lowered.followed_by.as_ref(), groups))
}

/// The variant and index of each field that some rule can fill. The other rules may leave such a
/// field `None`, whereas one that no rule fills is more likely a slip.
fn filled_fields(grammar: &Grammar, patterns: &Patterns) -> HashSet<(String, usize)> {
    let mut filled = HashSet::new();
    for rule in grammar.rules.iter().filter(|rule| !rule.fields().is_empty()) {
        let (groups, _) = patterns.groups(rule);
        for (index, field) in rule.fields().into_iter().enumerate() {
            if rule.callback.is_some() || group_of(field, index, rule, &groups).is_ok() {
                filled.insert((rule.name(), index));
            }
        }
    }
    filled
}

/// Whether a group that no field takes has nearly the name of `field`.
fn is_misspelt(field: &Field, rule: &Rule, groups: &[Group]) -> bool {
    let name_of = |field: &Field| Some(field.ident.as_ref()?.unraw().to_string());
    let (Some(wanted), taken) = (name_of(field), rule.fields()) else { return false };
    // Names as short as `x` and `y` are all near each other.
    let mut near = (groups.iter().filter_map(|group| group.name.as_ref()))
        .filter(|name| name.len() > 2 && is_near(name, &wanted));
    near.any(|name| taken.iter().all(|field| name_of(field).as_ref() != Some(name)))
}

fn check_unique(field: &Field, rule: &Rule, repeated: &Repeated) -> syn::Result<()> {
    let name = match (&rule.pick, &field.ident) {
        (Some(Pick { group: GroupName::Name(name), .. }), _) => name.clone(),
        (None, Some(name)) => name.unraw().to_string(),
        _ => return Ok(()),
    };
    let Some(subpattern) = repeated.get(&name) else { return Ok(()) };
    let message = format!(
        "more than one group is named `{name}`, so it is not clear which fills the field\n\
         note: the subpattern `{subpattern}` brings that name in a second time\n\
         help: write the part for the field out in this pattern, as `(?<{name}>...)`\n\
         help: if they are in different branches of a `|`, give the variant a rule for each branch"
    );
    fail(&rule.pattern, message)
}

/// A lone field that happens to have a group's name can do without it, so that is no error.
fn report<T>(message: String, rule: &Rule, is_error: bool, mistakes: &mut Mistakes) -> Option<T> {
    if is_error {
        mistakes.add(&rule.pattern, message);
    } else {
        let note = "note: for now the field takes the whole match; `group = 0` says that it should";
        mistakes.warn("UNUSED_GROUP", &rule.pattern, format!("{message}\n{note}"));
    }
    None
}

fn group_of(field: &Field, index: usize, rule: &Rule, groups: &[Group]) -> syn::Result<GroupId> {
    let named = |name: &str| groups.iter().find(|group| group.name.as_deref() == Some(name));
    let numbered = || groups.iter().filter(|group| group.is_numbered);
    let names = Vec::from_iter(groups.iter().filter_map(|group| group.name.as_deref()));
    let count = match numbered().count() {
        0 => "no group".to_owned(),
        1 => "1 group".to_owned(),
        count => format!("{count} groups"),
    };
    let mut note = "";
    if rule.notation == Notation::Token {
        note = "\nnote: a `#[token]` is plain text, so only a `#[regex]` has groups";
    } else if groups.iter().any(|group| !group.is_numbered) {
        note = "\nnote: the groups of a subpattern have no numbers, but can be taken by name";
    }
    let (found, at, message): (_, &dyn ToTokens, _) = match (&rule.pick, &field.ident) {
        (Some(Pick { group: GroupName::Number(0), .. }), _) => return Ok(GroupId(0)),
        (Some(Pick { group: GroupName::Number(number), written }), _) => {
            let help = "help: groups are counted from 1, by their opening parentheses";
            let problem = format!("there is no group {number}: this pattern has {count}");
            (numbered().nth(number - 1), written, format!("{problem}\n{help}"))
        }
        (Some(Pick { group: GroupName::Name(name), written }), _) if !names.is_empty() => {
            (named(name), written, unknown("group", name, &names))
        }
        (Some(Pick { group: GroupName::Name(name), written }), _) => {
            (None, written, format!("unknown group `{name}`\n{}", how_to_name(name)))
        }
        (None, Some(name)) => {
            let name = name.unraw().to_string();
            let problem = format!("this pattern has no group for the field `{name}`");
            (named(&name), &rule.pattern, format!("{problem}\n{}", how_to_name(&name)))
        }
        (None, None) => {
            let (variant, fields) = (rule.name(), rule.fields().len());
            let message = format!(
                "`{variant}` has {fields} fields, but this pattern has {count}\n\
                 help: put each field's part in parentheses, or hold one value and build it in a \
                 callback"
            );
            // A lone unnamed field takes a group only through `group`.
            (numbered().nth(index).filter(|_| fields > 1), &rule.pattern, message)
        }
    };
    found.map_or_else(|| fail(at, message + note), |group| Ok(group.id))
}

fn how_to_name(name: &str) -> String {
    format!("help: write `(?<{name}>...)` around that part of the pattern")
}

fn optional(field: &Field, index: usize) -> String {
    let name = match &field.ident {
        Some(name) => format!("the field `{}`", name.unraw()),
        None => format!("field {index}"),
    };
    format!(
        "the group for {name} may take no part in a match\n\
         help: make the field an `Option<_>`, or put the `?`, `*` or `|` inside the group"
    )
}

/// Parentheses that were meant only to group would move the fields after them.
fn warn_of_spare_groups(rule: &Rule, groups: &[Group], mistakes: &mut Mistakes) {
    let (fields, count) = (rule.fields(), groups.iter().filter(|group| group.is_numbered).count());
    if fields.len() > 1 && fields[0].ident.is_none() && count > fields.len() {
        let message = format!(
            "this pattern has {count} groups, and `{}` takes only the first {}\n\
             help: write `(?:...)` for those that are not fields",
            rule.name(),
            fields.len()
        );
        mistakes.warn("UNUSED_GROUP", &rule.pattern, message);
    }
}

fn too_large(fault: Fault, size_limit: usize) -> String {
    let help = "help: make it plain where each group ends, as `([^,]*),` does and `(.*),` does not";
    match fault {
        Fault::GroupSlots => format!(
            "finding this pattern's groups takes more than {MAX_SLOTS} positions at once\n{help}"
        ),
        Fault::TableFormat => {
            format!("the table for this pattern's groups is larger than its format allows\n{help}")
        }
        _ => format!(
            "the table for this pattern's groups is too large\n{help}\n\
             help: or raise the limit from `#[scanner(size_limit = {size_limit})]`"
        ),
    }
}
