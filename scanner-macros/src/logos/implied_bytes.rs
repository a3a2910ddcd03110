//! Up to logos 0.15, a byte string in any rule makes the lexer read `[u8]`. In 0.16 such a lexer
//! still reads `str`, so bytes are implied only for an enum that 0.16 refuses.

use super::arguments::Ignore;
use super::grammar::{Grammar, Rule};
use super::options::{bare, is_byte_slice};
use super::patterns::Patterns;
use crate::automata::pattern::can_be_empty;
use crate::mistakes::Mistakes;
use regex_syntax::hir::{Dot, Hir, HirKind};
use syn::Type;

pub fn are_implied(Grammar { options, rules, .. }: &Grammar) -> bool {
    if options.unit.is_some() || !rules.iter().any(Rule::has_byte_string) {
        return false;
    }
    // The patterns are parsed again to be compiled, and their mistakes are reported then.
    let unreported = &mut Mistakes::default();
    let patterns = Patterns::new(options, unreported);
    rules.iter().any(|rule| {
        patterns.parsed(rule, unreported).is_some_and(|(hir, _)| is_refused_by_0_16(rule, &hir))
    })
}

fn is_refused_by_0_16(rule: &Rule, hir: &Hir) -> bool {
    !hir.properties().is_utf8()
        || can_be_empty(hir)
        || rule.arguments.ignore == Some(Ignore::AsciiCase)
        || rule.arguments.allow_greedy.is_none() && repeats_dot_greedily(hir)
        || lends_bytes(rule)
}

/// Whether the match goes straight into a field of type `&[u8]`.
fn lends_bytes(rule: &Rule) -> bool {
    let mut fields = rule.variant.iter().flat_map(|variant| &variant.fields);
    rule.lends_text()
        && fields
            .any(|field| matches!(bare(&field.ty), Type::Reference(to) if is_byte_slice(&to.elem)))
}

/// logos does not look for this inside another repeat.
fn repeats_dot_greedily(hir: &Hir) -> bool {
    const DOTS: [Dot; 3] = [Dot::AnyChar, Dot::AnyCharExceptLF, Dot::AnyCharExceptCRLF];
    match hir.kind() {
        HirKind::Repetition(repeat) => {
            repeat.greedy && repeat.max.is_none() && DOTS.map(Hir::dot).contains(&repeat.sub)
        }
        other => other.subs().iter().any(repeats_dot_greedily),
    }
}
