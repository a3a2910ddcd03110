//! Words a mistake inside a pattern. A span cannot point into a literal on stable Rust, so the
//! message draws its own caret.

use super::look_ahead;
use crate::automata::MAX_FOLDED;
use crate::automata::pattern::{MAX_EXPANSION, MAX_NESTING, PatternError, Problem};
use regex_syntax::{ast, hir};

/// How many characters to show on each side of the caret, and under it.
const MARGIN: usize = 40;

pub fn describe(error: &PatternError) -> String {
    let (problem, help) = explain(error);
    let help = help.map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    format!("{problem}\n{}{help}", caret(error))
}

fn explain(error: &PatternError) -> (String, Option<&'static str>) {
    use ast::ErrorKind as Syntax;
    let marked = &error.text[error.at.clone()];
    match &error.problem {
        Problem::Syntax(Syntax::UnsupportedLookAround) if !marked.contains('<') => {
            ("a pattern cannot contain look-ahead".into(), Some(look_ahead::help(error)))
        }
        Problem::Syntax(kind @ Syntax::GroupNameDuplicate { .. }) => (
            format!("invalid regex: {kind}"),
            Some(
                "if the two are in different branches of a `|`, write two rules on the variant, \
                 one for each branch; otherwise rename one",
            ),
        ),
        Problem::Syntax(Syntax::UnsupportedLookAround) => (
            "a pattern cannot contain look-behind".into(),
            Some("use `^` or `\\b`, or have the earlier token `begin` a scan state"),
        ),
        Problem::Syntax(Syntax::UnsupportedBackreference) => back_reference(),
        Problem::Syntax(Syntax::EscapeUnrecognized) if matches!(marked, r"\k" | r"\g") => {
            back_reference()
        }
        Problem::Syntax(Syntax::NestLimitExceeded(_)) => (
            format!("this pattern nests deeper than the limit of {MAX_NESTING} levels"),
            Some("for text that nests, use scan states with `push` and `pop`"),
        ),
        Problem::Syntax(
            kind @ (Syntax::RepetitionMissing
            | Syntax::GroupUnclosed
            | Syntax::GroupUnopened
            | Syntax::ClassUnclosed
            | Syntax::RepetitionCountUnclosed
            | Syntax::RepetitionCountDecimalEmpty),
        ) => (
            format!("invalid regex: {kind}"),
            Some("to match the character itself, put `\\` before it, or use `#[token]`"),
        ),
        Problem::Syntax(kind) => (format!("invalid regex: {kind}"), None),
        Problem::Meaning(hir::ErrorKind::InvalidUtf8) => (
            "this pattern can match invalid UTF-8, but the scanner reads `&str`".into(),
            Some("add `#[scanner(bytes)]` to scan `&[u8]`, or match whole characters"),
        ),
        Problem::Meaning(kind) => (format!("invalid regex: {kind}"), None),
        Problem::SubpatternInClass => (
            "a subpattern cannot stand inside a class".into(),
            Some("use an alternation, as in `(?:(?&name)|[a-z])`"),
        ),
        Problem::TooMuchFolding => (
            format!(
                "this pattern has more than the limit of {MAX_FOLDED} characters to match in any case"
            ),
            Some("put its largest classes under `(?-i:...)`"),
        ),
        Problem::ExpansionTooLong => (
            format!(
                "subpatterns lengthen this pattern by more than the limit of {MAX_EXPANSION} bytes"
            ),
            Some("use a repeat in place of copies"),
        ),
    }
}

fn back_reference() -> (String, Option<&'static str>) {
    (
        "a pattern cannot contain a back-reference".into(),
        Some(
            "match the opening text, then find its end in a callback with `look_ahead` and `bump`",
        ),
    )
}

fn caret(error: &PatternError) -> String {
    let PatternError { text, at, .. } = error;
    let shown = |text: &str| text.chars().take(MARGIN).map(visible).collect::<String>();
    let cut = |text: &str| if text.chars().nth(MARGIN).is_some() { "..." } else { "" };
    let before = &text[..at.start];
    let from = before.char_indices().nth_back(MARGIN - 1).map_or(0, |(index, _)| index);
    let lead = format!("{}{}", cut(before), shown(&before[from..]));
    let rest = &text[at.start..];
    let carets = "^".repeat(width(&shown(&text[at.clone()])).max(1));
    format!("    {lead}{}{}\n    {}{carets}", shown(rest), cut(rest), " ".repeat(width(&lead)))
}

/// Control, combining and direction characters would garble the terminal or the caret.
fn visible(character: char) -> String {
    match character {
        '\\' | '\'' | '"' => character.into(),
        _ => character.escape_debug().collect(),
    }
}

/// Terminal columns, where East Asian scripts and emoji take two.
fn width(text: &str) -> usize {
    let is_wide = |character: &char| {
        matches!(u32::from(*character), 0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3
            | 0xF900..=0xFAFF | 0xFF00..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD)
    };
    text.chars().count() + text.chars().filter(is_wide).count()
}
