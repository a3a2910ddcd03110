//! Pattern text to regex-syntax's HIR, with subpatterns filled in.

use super::context::Contexts;
use super::{Unit, folding};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::fmt::Write;
use std::ops::Range;

/// How deep groups, repeats and classes may nest.
pub const MAX_NESTING: u32 = 250;
/// How many bytes subpatterns may add to one pattern.
pub const MAX_EXPANSION: usize = 50_000;

/// A pattern in regex syntax.
#[derive(Clone, Debug)]
pub struct Source {
    pub text: String,
    /// `Byte` for a byte-string literal, whose classes and escapes are not Unicode.
    pub unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Sensitive,
    Insensitive,
    /// Only A to Z fold.
    AsciiInsensitive,
}

#[derive(Debug)]
pub enum Problem {
    Syntax(ast::ErrorKind),
    Meaning(hir::ErrorKind),
    SubpatternInClass,
    ExpansionTooLong,
    TooMuchFolding,
}

/// A problem at the bytes `at` of `text`.
#[derive(Debug)]
pub struct PatternError {
    pub problem: Problem,
    pub text: String,
    pub at: Range<usize>,
}

pub struct Expanded {
    pub source: Source,
    /// Where the subpatterns stand in it.
    pub borrowed: Vec<Range<usize>>,
}

/// A use of a subpattern: `(?&name)` at the bytes `at`.
pub struct Reference<'a> {
    pub name: &'a str,
    pub at: Range<usize>,
}

impl Source {
    pub fn literal(text: &str) -> Self {
        Self { text: regex_syntax::escape(text), unit: Unit::Char }
    }

    pub fn literal_bytes(bytes: &[u8]) -> Self {
        let mut text = String::new();
        bytes.iter().for_each(|byte| _ = write!(text, r"\x{byte:02X}"));
        Self { text, unit: Unit::Byte }
    }

    pub fn regex_bytes(bytes: &[u8]) -> Self {
        let mut text = String::new();
        for &byte in bytes {
            match byte {
                0..=0x7F => text.push(byte.into()),
                _ if ends_in_escape(&text) => _ = write!(text, "x{byte:02X}"),
                _ => _ = write!(text, r"\x{byte:02X}"),
            }
        }
        Self { text, unit: Unit::Byte }
    }

    /// Checks the syntax, and lists the subpatterns used.
    pub fn references(&self) -> Result<Vec<Reference<'_>>, PatternError> {
        let mut references = Vec::new();
        // `(?:name)` has the length of `(?&name)`, so errors keep their places.
        let mut stand_in = self.text.clone();
        for (start, _) in self.text.match_indices("(?&") {
            let rest = &self.text[start + 3..];
            let length =
                rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            if length > 0 && rest[length..].starts_with(')') && !ends_in_escape(&self.text[..start])
            {
                stand_in.replace_range(start + 2..start + 3, ":");
                references.push(Reference { name: &rest[..length], at: start..start + length + 4 });
            }
        }
        let parsed = parser().parse_with_comments(&stand_in).map_err(|e| self.syntax_error(&e))?;
        references.retain(|reference| {
            !parsed
                .comments
                .iter()
                .any(|comment| range(&comment.span).contains(&reference.at.start))
        });
        match references.iter().find(|reference| is_in_class(&parsed.ast, reference.at.start)) {
            Some(reference) => Err(self.error(Problem::SubpatternInClass, reference.at.clone())),
            None => Ok(references),
        }
    }

    /// Replaces each reference with a group that holds its subpattern.
    pub fn expand(&self, uses: &[(Range<usize>, &Source)]) -> Result<Expanded, PatternError> {
        let (mut text, mut borrowed) = (String::new(), Vec::new());
        let mut copied = 0;
        for (at, subpattern) in uses {
            let flags = match subpattern.unit {
                unit if unit == self.unit => "",
                Unit::Char => "u",
                Unit::Byte => "-u",
            };
            _ = write!(text, "{}(?{flags}:{}", &self.text[copied..at.start], subpattern.text);
            borrowed.push(text.len() - subpattern.text.len()..text.len());
            // A `#` comment at the subpattern's end would swallow the parenthesis.
            text.push_str(if subpattern.text.contains('#') { "(?x)\n)" } else { ")" });
            copied = at.end;
            if text.len() > copied + MAX_EXPANSION {
                return Err(self.error(Problem::ExpansionTooLong, at.clone()));
            }
        }
        text.push_str(&self.text[copied..]);
        Ok(Expanded { source: Self { text, unit: self.unit }, borrowed })
    }

    /// Parses a pattern that has no references left, for a scanner that reads `input`.
    pub fn parse(&self, case: Case, input: Unit) -> Result<Hir, PatternError> {
        let mut ast = parser().parse(&self.text).map_err(|error| self.syntax_error(&error))?;
        let mode = folding::Mode {
            ignores_case: case != Case::Sensitive,
            folds_only_ascii: case == Case::AsciiInsensitive,
            is_unicode: self.unit == Unit::Char,
        };
        if folding::fold_classes(&mut ast, mode).is_none() {
            return Err(self.error(Problem::TooMuchFolding, 0..self.text.len()));
        }
        hir::translate::TranslatorBuilder::new()
            .utf8(input == Unit::Char)
            .unicode(mode.is_unicode)
            .case_insensitive(mode.ignores_case)
            .multi_line(true)
            .build()
            .translate(&self.text, &ast)
            .map_err(|error| {
                self.error(Problem::Meaning(error.kind().clone()), range(error.span()))
            })
    }

    fn syntax_error(&self, error: &ast::Error) -> PatternError {
        self.error(Problem::Syntax(error.kind().clone()), range(error.span()))
    }

    fn error(&self, problem: Problem, at: Range<usize>) -> PatternError {
        PatternError { problem, text: self.text.clone(), at }
    }
}

/// Whether `hir` matches the empty string anywhere. `\<.*\>` does not, since its anchors never
/// hold at one place.
pub fn matches_empty(hir: &Hir) -> bool {
    fn places(hir: &Hir) -> Contexts {
        match hir.kind() {
            HirKind::Empty => Contexts::ALL,
            HirKind::Look(look) => Contexts::of_look(*look),
            HirKind::Literal(_) | HirKind::Class(_) => Contexts::NONE,
            HirKind::Repetition(repetition) if repetition.min == 0 => Contexts::ALL,
            HirKind::Alternation(all) => all.iter().map(places).fold(Contexts::NONE, Contexts::or),
            kind => kind.subs().iter().map(places).fold(Contexts::ALL, Contexts::and),
        }
    }
    can_be_empty(hir) && places(hir) != Contexts::NONE
}

/// Whether `hir` would match the empty string if all its anchors held.
pub fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_empty(&repetition.sub),
        HirKind::Capture(capture) => can_be_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(branches) => branches.iter().any(can_be_empty),
    }
}

pub fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

/// The class that `hir` amounts to, if it matches exactly one character or byte.
pub fn as_class(hir: &Hir) -> Option<Class> {
    match hir.kind() {
        HirKind::Class(class) => Some(class.clone()),
        HirKind::Capture(capture) => as_class(&capture.sub),
        HirKind::Literal(hir::Literal(bytes)) => match **bytes {
            [byte] => {
                Some(Class::Bytes(hir::ClassBytes::new([hir::ClassBytesRange::new(byte, byte)])))
            }
            _ => {
                let only: char = str::from_utf8(bytes).ok()?.parse().ok()?;
                Some(Class::Unicode(ClassUnicode::new([ClassUnicodeRange::new(only, only)])))
            }
        },
        _ => None,
    }
}

pub fn parser() -> ast::parse::Parser {
    ast::parse::ParserBuilder::new().empty_min_range(true).nest_limit(MAX_NESTING).build()
}

pub fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

fn is_in_class(ast: &Ast, offset: usize) -> bool {
    range(ast.span()).contains(&offset)
        && match ast {
            Ast::ClassBracketed(_) => true,
            Ast::Repetition(repetition) => is_in_class(&repetition.ast, offset),
            Ast::Group(group) => is_in_class(&group.ast, offset),
            Ast::Alternation(branches) => branches.asts.iter().any(|ast| is_in_class(ast, offset)),
            Ast::Concat(parts) => parts.asts.iter().any(|ast| is_in_class(ast, offset)),
            _ => false,
        }
}
