//! A rule's ordinary text: what is left without the characters that its author did not ask for.
//!
//! `(?i)s` brings in the long s, `\d` the digits of every script, and `\w`, `.` and `[^a]` most of
//! Unicode. A character that is named, as in `[а-я]` or `\p{Greek}`, is asked for and stays.

use super::Rule;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

/// Where the characters that a rule loses came from.
#[derive(Clone, Copy, PartialEq)]
pub enum Excess {
    CaseFolding,
    Classes,
}

pub struct Trimmer {
    /// What a class holds if it is as wide as `\w`.
    letters: ClassUnicode,
    /// The rare parts of `\d` and `\s`.
    rare: [ClassUnicode; 2],
    ascii: ClassUnicode,
}

impl Trimmer {
    pub fn new() -> Self {
        let class = |pattern| match regex_syntax::parse(pattern).map(Hir::into_kind) {
            Ok(HirKind::Class(Class::Unicode(class))) => class,
            _ => unreachable!("regex-syntax is built with its Unicode tables"),
        };
        Self {
            letters: class(r"[\w--\d--\x00-\x7F]"),
            rare: [class(r"[\d--0-9]"), class(r"[\s--\t\n\r ]")],
            ascii: class(r"[\x00-\x7F]"),
        }
    }

    /// `None` if there is nothing to cut, or if the rule is there for whatever others leave.
    pub fn rule(&self, rule: &Rule) -> Option<(Rule, Excess)> {
        if self.is_catch_all(&rule.pattern) {
            return None;
        }
        let mut excess = None;
        let pattern = self.hir(&rule.pattern, &mut excess);
        let followed_by = rule.followed_by.as_ref().map(|context| self.hir(context, &mut excess));
        excess.map(|excess| (Rule { pattern, followed_by, ..rule.clone() }, excess))
    }

    /// Whether some match has only characters from wide classes, as for `\w+` but not `0x\w+`.
    fn is_catch_all(&self, hir: &Hir) -> bool {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => true,
            HirKind::Class(Class::Unicode(class)) => includes(class, &self.letters),
            HirKind::Class(_) | HirKind::Literal(_) => false,
            HirKind::Repetition(repeat) => repeat.min == 0 || self.is_catch_all(&repeat.sub),
            HirKind::Capture(capture) => self.is_catch_all(&capture.sub),
            HirKind::Concat(parts) => parts.iter().all(|part| self.is_catch_all(part)),
            HirKind::Alternation(branches) => branches.iter().any(|it| self.is_catch_all(it)),
        }
    }

    fn hir(&self, hir: &Hir, excess: &mut Option<Excess>) -> Hir {
        let mut each = |parts: &[Hir]| parts.iter().map(|part| self.hir(part, excess)).collect();
        match hir.kind() {
            HirKind::Concat(parts) => Hir::concat(each(parts)),
            HirKind::Alternation(branches) => Hir::alternation(each(branches)),
            HirKind::Capture(capture) => self.hir(&capture.sub, excess),
            HirKind::Repetition(repeat) => {
                Hir::repetition(Repetition { sub: self.hir(&repeat.sub, excess).into(), ..*repeat })
            }
            HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => {
                Hir::class(Class::Unicode(self.class(class.clone(), excess)))
            }
            _ => hir.clone(),
        }
    }

    fn class(&self, mut class: ClassUnicode, excess: &mut Option<Excess>) -> ClassUnicode {
        if includes(&class, &self.letters) {
            class.intersect(&self.ascii);
            *excess = Some(Excess::Classes);
        }
        for rare in &self.rare {
            if includes(&class, rare) {
                class.difference(rare);
                *excess = Some(Excess::Classes);
            }
        }
        // A larger class was not made by folding a few letters.
        const MOST_FOLDED: usize = 1000;
        if class.iter().map(ClassUnicodeRange::len).sum::<usize>() <= MOST_FOLDED {
            let members = class.iter().flat_map(|range| range.start()..=range.end());
            let odd =
                members.filter(|&member| usual_form(member).is_some_and(|it| has(&class, it)));
            let odd = ClassUnicode::new(odd.map(|odd| ClassUnicodeRange::new(odd, odd)));
            if !odd.ranges().is_empty() {
                class.difference(&odd);
                excess.get_or_insert(Excess::CaseFolding);
            }
        }
        class
    }
}

/// The small letter that `letter` is a third form of, as `ſ` is of `s` beside `S`.
fn usual_form(letter: char) -> Option<char> {
    fn only(mut letters: impl Iterator<Item = char>) -> Option<char> {
        letters.next().filter(|_| letters.next().is_none())
    }
    let capital = only(letter.to_uppercase())?;
    let small = only(capital.to_lowercase())?;
    // Greek and Turkish cannot be written without these two.
    let is_usual = matches!(letter, 'ς' | 'ı') || letter == small;
    (!is_usual && Some(letter) != only(small.to_uppercase())).then_some(small)
}

fn has(class: &ClassUnicode, member: char) -> bool {
    covers(class, &ClassUnicodeRange::new(member, member))
}

fn includes(class: &ClassUnicode, part: &ClassUnicode) -> bool {
    part.iter().all(|range| covers(class, range))
}

fn covers(class: &ClassUnicode, range: &ClassUnicodeRange) -> bool {
    let index = class.ranges().partition_point(|own| own.end() < range.end());
    class.ranges().get(index).is_some_and(|own| own.start() <= range.start())
}
