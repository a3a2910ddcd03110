//! Patterns as logos reads them: its subpatterns, its priorities, and what it refuses.

use super::grammar::Rule;
use super::options::Options;
use crate::automata::Unit;
use crate::automata::pattern::{Case, Source, can_be_empty};
use crate::mistakes::{Mistakes, unknown};
use crate::parse::{Literal, Notation};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Dot, Hir, HirKind};

/// How long a pattern may be with its subpatterns filled in, each of which can double it.
const MAX_LENGTH: usize = 1_000_000;

pub struct Patterns {
    input: Unit,
    names: Vec<String>,
    /// Each as a group. `None` for one with a mistake, which its users then keep quiet about.
    groups: Vec<Option<String>>,
}

impl Patterns {
    pub fn new(options: &Options, mistakes: &mut Mistakes) -> Self {
        let mut patterns = Self { input: options.unit(), names: Vec::new(), groups: Vec::new() };
        for (name, pattern) in &options.subpatterns {
            if patterns.names.contains(&name.to_string()) {
                mistakes.add(name, format!("`{name}` is defined twice\nhelp: rename one"));
            }
            let group = patterns.fill_in(pattern, mistakes).and_then(|source| {
                parse(&source, Case::Sensitive, pattern, mistakes)?;
                let flag = if source.unit == Unit::Char { "u" } else { "-u" };
                Some(format!("(?{flag}:{})", source.text))
            });
            patterns.names.push(name.to_string());
            patterns.groups.push(group);
        }
        patterns
    }

    /// The rule's pattern and its priority.
    pub fn of(&self, rule: &Rule, mistakes: &mut Mistakes) -> Option<(Hir, usize)> {
        let pattern = &rule.arguments.pattern;
        let source = match rule.notation {
            Notation::Token => pattern.source(Notation::Token),
            Notation::Regex => self.fill_in(pattern, mistakes)?,
        };
        let hir = parse(&source, rule.arguments.case, pattern, mistakes)?;
        if let Some((problem, help)) = self.objection(&hir, rule) {
            let message = format!("this rule for `{}` {problem}\nhelp: {help}", rule.name());
            mistakes.add(pattern, message);
            return None;
        }
        let length = match (rule.notation, pattern) {
            (Notation::Token, Literal::Text(text)) => text.value().len(),
            (Notation::Token, Literal::Bytes(bytes)) => bytes.value().len(),
            (Notation::Regex, _) => least_length(&hir),
        };
        Some((hir, rule.arguments.priority.unwrap_or(length.saturating_mul(2))))
    }

    /// logos replaces the text `(?&name)` wherever it stands, even in a class or a comment.
    fn fill_in(&self, pattern: &Literal, mistakes: &mut Mistakes) -> Option<Source> {
        let source = pattern.source(Notation::Regex);
        let mut pieces = source.text.split("(?&");
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let is_name = |name: &str| {
                !name.is_empty() && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
            };
            let Some((name, rest)) = piece.split_once(')').filter(|(name, _)| is_name(name)) else {
                text.extend(["(?&", piece]);
                continue;
            };
            let Some(index) = self.names.iter().position(|known| known == name) else {
                mistakes.add(pattern, self.unknown_subpattern(name));
                return None;
            };
            text.extend([self.groups[index].as_deref()?, rest]);
            if text.len() > MAX_LENGTH {
                let message = format!(
                    "subpatterns make this pattern longer than the limit of {MAX_LENGTH} bytes\n\
                     help: use a repeat in place of copies"
                );
                mistakes.add(pattern, message);
                return None;
            }
        }
        Some(Source { text, unit: source.unit })
    }

    fn unknown_subpattern(&self, name: &str) -> String {
        if self.names.is_empty() {
            let help = format!("define it first, as in `#[logos(subpattern {name} = \"...\")]`");
            return format!("unknown subpattern `{name}`\nhelp: {help}");
        }
        unknown("subpattern", name, &self.names)
    }

    /// Why logos would refuse the pattern, and the cure.
    fn objection(&self, hir: &Hir, rule: &Rule) -> Option<(&'static str, &'static str)> {
        let properties = hir.properties();
        Some(if self.input == Unit::Char && !properties.is_utf8() {
            (
                "can match invalid UTF-8, but the lexer reads `&str`",
                "add `#[logos(utf8 = false)]` to read `&[u8]`, or match whole characters",
            )
        } else if can_be_empty(hir) {
            (
                "matches the empty string, so the lexer could not move on",
                "require a character, for example with `+` in place of `*`",
            )
        } else if properties.look_set().contains_word_unicode() {
            (
                "has a Unicode word boundary, which logos does not allow",
                "write the ASCII form, such as `(?-u:\\b)`, or use `#[derive(Scanner)]`",
            )
        } else if starts_with_anchor(hir) {
            (
                "starts with an anchor, which logos does not allow",
                "look at `source()` in a callback, or use `#[derive(Scanner)]`",
            )
        } else if rule.arguments.allow_greedy != Some(true) && repeats_dot_greedily(hir) {
            (
                "repeats a dot without bound, so it takes the rest of the line or of the input",
                "if that is meant, add `allow_greedy = true`",
            )
        } else {
            return None;
        })
    }
}

fn parse(source: &Source, case: Case, at: &Literal, mistakes: &mut Mistakes) -> Option<Hir> {
    let mut parser = ParserBuilder::new();
    parser.utf8(false).unicode(source.unit == Unit::Char).case_insensitive(case != Case::Sensitive);
    parser.build().parse(&source.text).map_err(|error| mistakes.add(at, error)).ok()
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

fn starts_with_anchor(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Look(_) => true,
        HirKind::Concat(parts) => {
            let solid = parts.iter().position(|part| !can_be_empty(part));
            parts.iter().take(solid.map_or(usize::MAX, |at| at + 1)).any(starts_with_anchor)
        }
        other => other.subs().iter().any(starts_with_anchor),
    }
}

/// logos does not look for this inside another repeat.
fn repeats_dot_greedily(hir: &Hir) -> bool {
    const DOTS: [Dot; 6] = [
        Dot::AnyChar,
        Dot::AnyCharExceptLF,
        Dot::AnyCharExceptCRLF,
        Dot::AnyByte,
        Dot::AnyByteExceptLF,
        Dot::AnyByteExceptCRLF,
    ];
    match hir.kind() {
        HirKind::Repetition(repeat) => {
            repeat.greedy && repeat.max.is_none() && DOTS.map(Hir::dot).contains(&repeat.sub)
        }
        other => other.subs().iter().any(repeats_dot_greedily),
    }
}
