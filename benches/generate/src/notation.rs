//! Patterns in the notations of the lexers that do not take the regex crate's.

use crate::{Kind, Rule};
use regex_syntax::hir::{Class, Hir, HirKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Re2c,
    Flex,
    Lexgen,
}

pub fn write(rule: &Rule, notation: Notation) -> String {
    let pattern = if rule.kind == Kind::Token {
        regex_syntax::escape(&rule.pattern)
    } else {
        rule.pattern.clone()
    };
    let unicode = notation == Notation::Lexgen;
    let mut parser = regex_syntax::ParserBuilder::new().unicode(unicode).utf8(unicode).build();
    notation.hir(&parser.parse(&pattern).unwrap())
}

impl Notation {
    fn hir(self, hir: &Hir) -> String {
        let space = if self == Self::Flex { "" } else { " " };
        let join = |parts: Vec<String>, between| format!("({})", parts.join(between));
        let each = |parts: &[Hir]| parts.iter().map(|part| self.hir(part)).collect();
        match hir.kind() {
            HirKind::Literal(literal) => join(
                literal.0.iter().map(|&byte| self.class([(byte.into(), byte.into())])).collect(),
                space,
            ),
            HirKind::Class(Class::Bytes(class)) => {
                self.class(class.iter().map(|r| (r.start().into(), r.end().into())))
            }
            HirKind::Class(Class::Unicode(class)) => {
                self.class(class.iter().map(|r| (r.start().into(), r.end().into())))
            }
            HirKind::Repetition(repeat) => match (self.hir(&repeat.sub), repeat.min, repeat.max) {
                (sub, 0, None) => format!("({sub}*)"),
                (sub, 1, None) => format!("({sub}+)"),
                (sub, 0, Some(1)) => format!("({sub}?)"),
                (sub, min, max) if Some(min) == max => join(vec![sub; min as usize], space),
                _ => panic!("no notation for {hir}"),
            },
            HirKind::Capture(capture) => self.hir(&capture.sub),
            HirKind::Concat(parts) => join(each(parts), space),
            HirKind::Alternation(branches) => join(each(branches), "|"),
            HirKind::Empty | HirKind::Look(_) => panic!("no notation for {hir}"),
        }
    }

    fn class(self, ranges: impl IntoIterator<Item = (u32, u32)>) -> String {
        let range = |(low, high)| match self {
            Self::Lexgen => format!("'\\u{{{low:x}}}'-'\\u{{{high:x}}}' "),
            // re2c is fastest with a zero as the sentinel, which no rule may then match.
            Self::Re2c => format!("\\x{:02x}-\\x{high:02x}", u32::max(low, 1)),
            Self::Flex => format!("\\x{low:02x}-\\x{high:02x}"),
        };
        format!("[{}]", ranges.into_iter().map(range).collect::<String>())
    }
}
