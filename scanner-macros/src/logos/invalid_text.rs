//! Up to logos 0.15, a repeat such as `[^"]*` runs over bytes that are not UTF-8. In 0.16 and here
//! it stops at them, which the tests of a crate that reads `[u8]` could easily miss.

use super::grammar::Rule;
use super::options::Options;
use crate::automata::Unit;
use crate::mistakes::Mistakes;
use regex_syntax::hir::{Class, Hir, HirKind};

/// An enum with the option `utf8` was written for logos 0.16, and gets no warning.
pub fn warn_if_it_stops(rule: &Rule, hir: &Hir, options: &Options, mistakes: &mut Mistakes) {
    if options.unit() == Unit::Byte && options.utf8.is_none() && repeats_wide_class(hir, false) {
        let message = format!(
            "this rule for `{}` stops at bytes that are not UTF-8, which logos 0.15 and earlier match\n\
             help: to match them, write the class as `(?-u:[^...])`; otherwise add `#[logos(utf8 = false)]`",
            rule.name()
        );
        mistakes.warn("invalid_utf8", &rule.arguments.pattern, message);
    }
}

/// A wide class holds every character outside ASCII. logos 0.15 reads one as bytes only where it is
/// a whole branch of the repeat.
fn repeats_wide_class(hir: &Hir, is_repeated: bool) -> bool {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            let last = class.ranges().last();
            is_repeated && last.is_some_and(|it| it.start().is_ascii() && it.end() == char::MAX)
        }
        HirKind::Repetition(repeat) => repeats_wide_class(&repeat.sub, true),
        HirKind::Concat(parts) => parts.iter().any(|part| repeats_wide_class(part, false)),
        other => other.subs().iter().any(|part| repeats_wide_class(part, is_repeated)),
    }
}
