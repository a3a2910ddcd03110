//! The groups of a pattern, as its author counts and names them.

use super::super::pattern::{Expanded, parser};
use super::GroupId;
use regex_syntax::ast::{Ast, GroupKind};
use std::ops::Range;

pub struct Group {
    pub id: GroupId,
    pub name: Option<String>,
    /// A subpattern's groups have no number, so that a change to it does not move the others.
    pub is_numbered: bool,
}

/// The groups, in the order of their opening parentheses.
pub fn list(Expanded { source, borrowed }: &Expanded) -> Vec<Group> {
    let mut groups = Vec::new();
    if let Ok(ast) = parser().parse(&source.text) {
        collect(&ast, borrowed, &mut groups);
    }
    groups
}

fn collect(ast: &Ast, borrowed: &[Range<usize>], groups: &mut Vec<Group>) {
    let parts = match ast {
        Ast::Alternation(branches) => &branches.asts[..],
        Ast::Concat(parts) => &parts.asts,
        Ast::Repetition(repetition) => std::slice::from_ref(&*repetition.ast),
        Ast::Group(group) => {
            groups.extend(group.capture_index().map(|index| Group {
                id: GroupId(index),
                name: match &group.kind {
                    GroupKind::CaptureName { name, .. } => Some(name.name.clone()),
                    _ => None,
                },
                is_numbered: !borrowed.iter().any(|range| range.contains(&group.span.start.offset)),
            }));
            std::slice::from_ref(&*group.ast)
        }
        _ => &[],
    };
    parts.iter().for_each(|part| collect(part, borrowed, groups));
}
