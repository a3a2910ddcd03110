//! Patterns as logos reads them: its subpatterns, and what it refuses.

use super::arguments::Ignore;
use super::ascii_case;
use super::grammar::Rule;
use super::options::Options;
use super::priority::Priority;
use crate::automata::Unit;
use crate::automata::pattern::{Source, can_be_empty};
use crate::mistakes::{Mistakes, unknown};
use crate::parse::{Literal, Notation};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

/// How long a pattern may be with its subpatterns filled in, each of which can double it.
const MAX_LENGTH: usize = 1_000_000;

pub struct Patterns {
    input: Unit,
    names: Vec<String>,
    /// Each as a group, in each `Mode`. `None` for one with a mistake, which its users then keep
    /// quiet about.
    groups: Vec<Option<[String; 2]>>,
}

/// Whose literal decides if a subpattern is Unicode.
#[derive(Clone, Copy)]
enum Mode {
    /// The subpattern's, as in logos 0.16.
    Own,
    /// The rule's, as in the versions that have `ignore(ascii_case)`.
    Inherited,
}

impl Patterns {
    pub fn new(options: &Options, mistakes: &mut Mistakes) -> Self {
        let mut patterns = Self { input: options.unit(), names: Vec::new(), groups: Vec::new() };
        for (name, pattern) in &options.subpatterns {
            if patterns.names.contains(&name.to_string()) {
                mistakes.add(name, format!("`{name}` is defined twice\nhelp: rename one"));
            }
            let groups = patterns.as_groups(pattern, mistakes);
            patterns.names.push(name.to_string());
            patterns.groups.push(groups);
        }
        patterns
    }

    /// The rule's pattern and its priority, unless logos would refuse it.
    pub fn checked(&self, rule: &Rule, mistakes: &mut Mistakes) -> Option<(Hir, Priority)> {
        let (hir, priority) = self.parsed(rule, mistakes)?;
        if let Some((problem, help)) = self.objection(&hir) {
            let message = format!("this rule for `{}` {problem}\nhelp: {help}", rule.name());
            mistakes.add(&rule.arguments.pattern, message);
            return None;
        }
        Some((hir, priority))
    }

    pub fn parsed(&self, rule: &Rule, mistakes: &mut Mistakes) -> Option<(Hir, Priority)> {
        let (pattern, ignore) = (&rule.arguments.pattern, rule.arguments.ignore);
        let mode = if ignore == Some(Ignore::AsciiCase) { Mode::Inherited } else { Mode::Own };
        let source = match rule.notation {
            Notation::Token => pattern.source(Notation::Token),
            Notation::Regex => self.fill_in(pattern, mode, mistakes)?,
        };
        // In a byte string the flag `i` folds ASCII alone.
        let folds_afterwards = ignore == Some(Ignore::AsciiCase) && source.unit == Unit::Char;
        let has_flag_i = ignore.is_some() && !folds_afterwards;
        let hir = parse(&source, has_flag_i, pattern, mistakes)?;
        let priority = Priority::of(rule, &source, has_flag_i, &hir);
        Some((if folds_afterwards { ascii_case::fold(hir) } else { hir }, priority))
    }

    fn as_groups(&self, subpattern: &Literal, mistakes: &mut Mistakes) -> Option<[String; 2]> {
        let own = self.fill_in(subpattern, Mode::Own, mistakes)?;
        parse(&own, false, subpattern, mistakes)?;
        let inherited = self.fill_in(subpattern, Mode::Inherited, mistakes)?;
        let flag = if own.unit == Unit::Char { "u" } else { "-u" };
        Some([format!("(?{flag}:{})", own.text), format!("(?:{})", inherited.text)])
    }

    /// logos replaces the text `(?&name)` wherever it stands, even in a class or a comment.
    fn fill_in(&self, pattern: &Literal, mode: Mode, mistakes: &mut Mistakes) -> Option<Source> {
        let source = pattern.source(Notation::Regex);
        let mut pieces = source.text.split("(?&");
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let is_name = |name: &str| {
                !name.is_empty() && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
                    || self.names.iter().any(|known| known == name)
            };
            let Some((name, rest)) = piece.split_once(')').filter(|(name, _)| is_name(name)) else {
                text.extend(["(?&", piece]);
                continue;
            };
            let Some(index) = self.names.iter().position(|known| known == name) else {
                mistakes.add(pattern, self.unknown_subpattern(name));
                return None;
            };
            text.extend([self.groups[index].as_ref()?[mode as usize].as_str(), rest]);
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
    fn objection(&self, hir: &Hir) -> Option<(&'static str, &'static str)> {
        let properties = hir.properties();
        Some(if self.input == Unit::Char && !properties.is_utf8() {
            (
                "can match invalid UTF-8, but the lexer reads `&str`",
                "add `#[logos(utf8 = false)]` to read `&[u8]`, or match whole characters",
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
        } else {
            return None;
        })
    }
}

fn parse(source: &Source, has_flag_i: bool, at: &Literal, mistakes: &mut Mistakes) -> Option<Hir> {
    let mut parser = ParserBuilder::new();
    parser.utf8(false).unicode(source.unit == Unit::Char).case_insensitive(has_flag_i);
    parser.build().parse(&source.text).map_err(|error| mistakes.add(at, error)).ok()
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
