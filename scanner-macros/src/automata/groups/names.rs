//! The groups of a pattern, as its author counts and names them.

use super::super::pattern::{Expanded, Source, parser};
use super::GroupId;
use regex_syntax::ast::{Ast, GroupKind};
use std::ops::Range;

pub struct Group {
    pub id: GroupId,
    pub name: Option<String>,
    /// A subpattern's groups have no number, so that a change to it does not move the others.
    pub is_numbered: bool,
    /// Where `?<name>` stands in the pattern.
    naming: Range<usize>,
}

/// The groups, in the order of their opening parentheses.
pub fn list(Expanded { source, borrowed }: &Expanded) -> Vec<Group> {
    let mut groups = Vec::new();
    if let Ok(ast) = parser().parse(&source.text) {
        collect(&ast, borrowed, &mut groups);
    }
    groups
}

/// The names of the groups that are written in `source` itself.
pub fn names(source: &Source) -> Vec<String> {
    named(source).into_iter().filter_map(|group| group.name).collect()
}

/// The same pattern, in which the groups with these names have none.
pub fn without_names(source: &Source, is_dropped: impl Fn(&str) -> bool) -> Source {
    let (mut text, mut copied) = (String::new(), 0);
    for group in named(source).iter().filter(|group| group.name.as_deref().is_some_and(&is_dropped))
    {
        text += &source.text[copied..group.naming.start];
        copied = group.naming.end;
    }
    Source { text: text + &source.text[copied..], unit: source.unit }
}

fn named(source: &Source) -> Vec<Group> {
    let mut groups = Vec::new();
    // `(?:name)` parses, and has the length of `(?&name)`.
    if (source.text.contains("?<") || source.text.contains("?P<"))
        && let Ok(ast) = parser().parse(&source.text.replace("(?&", "(?:"))
    {
        collect(&ast, &[], &mut groups);
    }
    groups.retain(|group| group.name.is_some());
    groups
}

fn collect(ast: &Ast, borrowed: &[Range<usize>], groups: &mut Vec<Group>) {
    let parts = match ast {
        Ast::Alternation(branches) => &branches.asts[..],
        Ast::Concat(parts) => &parts.asts,
        Ast::Repetition(repetition) => std::slice::from_ref(&*repetition.ast),
        Ast::Group(group) => {
            let (name, naming) = match &group.kind {
                GroupKind::CaptureName { name, starts_with_p } => {
                    let opening = if *starts_with_p { "?P<" } else { "?<" };
                    let naming = name.span.start.offset - opening.len()..name.span.end.offset + 1;
                    (Some(name.name.clone()), naming)
                }
                _ => (None, 0..0),
            };
            groups.extend(group.capture_index().map(|index| Group {
                id: GroupId(index),
                name,
                naming,
                is_numbered: !borrowed.iter().any(|range| range.contains(&group.span.start.offset)),
            }));
            std::slice::from_ref(&*group.ast)
        }
        _ => &[],
    };
    parts.iter().for_each(|part| collect(part, borrowed, groups));
}
