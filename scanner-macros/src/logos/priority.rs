//! A rule's priority as logos counts it today, and as logos 0.13 did.

use super::grammar::Rule;
use crate::automata::Unit;
use crate::automata::pattern::Source;
use crate::parse::{Literal, Notation};
use regex_syntax::ast::{self, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// Ordered by `current`, so that `in_0_13` only settles what logos 0.16 would refuse as a tie.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Priority {
    pub current: usize,
    pub in_0_13: usize,
}

impl Priority {
    /// `hir` is what `source` was parsed to.
    pub fn of(rule: &Rule, source: &Source, has_flag_i: bool, hir: &Hir) -> Self {
        if let Some(given) = rule.arguments.priority {
            return Self { current: given, in_0_13: given };
        }
        let length = match (rule.notation, &rule.arguments.pattern) {
            (Notation::Token, Literal::Text(text)) => text.value().len(),
            (Notation::Token, Literal::Bytes(bytes)) => bytes.value().len(),
            (Notation::Regex, _) => least_length(hir),
        };
        let current = length.saturating_mul(2);
        if matches!(rule.notation, Notation::Token) && rule.arguments.ignore.is_none() {
            return Self { current, in_0_13: current };
        }
        let mut flags = Flags { ignores_case: has_flag_i, is_unicode: source.unit == Unit::Char };
        let ast = ast::parse::Parser::new().parse(&source.text);
        Self { current, in_0_13: ast.map_or(current, |ast| count_as_0_13(&ast, &mut flags)) }
    }
}

/// The characters in the shortest match, or the bytes of a literal that is not text.
fn least_length(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Class(_) => 1,
        HirKind::Literal(literal) => {
            str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count())
        }
        HirKind::Repetition(repeat) => {
            least_length(&repeat.sub).saturating_mul(repeat.min as usize)
        }
        HirKind::Capture(capture) => least_length(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(least_length).fold(0, usize::saturating_add),
        HirKind::Alternation(branches) => branches.iter().map(least_length).min().unwrap_or(0),
    }
}

/// A character counts 2 and a class 1. This reads the syntax tree, because logos 0.13 tells `a|b`
/// from `[ab]`, and `a` from `[a]`, where today's HIR does not.
fn count_as_0_13(ast: &Ast, flags: &mut Flags) -> usize {
    match ast {
        Ast::Empty(_) | Ast::Assertion(_) => 0,
        Ast::Flags(set) => {
            flags.apply(&set.flags);
            0
        }
        Ast::Literal(literal) if !flags.makes_class_of(literal.c) => 2,
        Ast::Literal(_)
        | Ast::Dot(_)
        | Ast::ClassUnicode(_)
        | Ast::ClassPerl(_)
        | Ast::ClassBracketed(_) => 1,
        Ast::Repetition(repeat) => {
            use RepetitionRange::{AtLeast, Bounded, Exactly};
            let least = match repeat.op.kind {
                RepetitionKind::ZeroOrOne | RepetitionKind::ZeroOrMore => 0,
                RepetitionKind::OneOrMore => 1,
                RepetitionKind::Range(Exactly(least) | AtLeast(least) | Bounded(least, _)) => least,
            };
            count_as_0_13(&repeat.ast, flags).saturating_mul(least as usize)
        }
        Ast::Group(group) => {
            let mut inner = *flags;
            group.flags().into_iter().for_each(|set| inner.apply(set));
            count_as_0_13(&group.ast, &mut inner)
        }
        Ast::Concat(parts) => {
            parts.asts.iter().map(|part| count_as_0_13(part, flags)).fold(0, usize::saturating_add)
        }
        Ast::Alternation(branches) => {
            branches.asts.iter().map(|branch| count_as_0_13(branch, flags)).min().unwrap_or(0)
        }
    }
}

#[derive(Clone, Copy)]
struct Flags {
    ignores_case: bool,
    is_unicode: bool,
}

impl Flags {
    fn apply(&mut self, set: &ast::Flags) {
        self.ignores_case = set.flag_state(Flag::CaseInsensitive).unwrap_or(self.ignores_case);
        self.is_unicode = set.flag_state(Flag::Unicode).unwrap_or(self.is_unicode);
    }

    /// Whether `character` stands for the class of its cases.
    fn makes_class_of(self, character: char) -> bool {
        let has_unicode_cases = || {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            class.case_fold_simple();
            class.literal().is_none()
        };
        self.ignores_case
            && (character.is_ascii_alphabetic() || self.is_unicode && has_unicode_cases())
    }
}
