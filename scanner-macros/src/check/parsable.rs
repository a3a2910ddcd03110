//! Warns of a field that none of its rule's matches can fill, and finds the likely cure.

use super::patterns::Patterns;
use crate::automata::Unit;
use crate::automata::groups::{Captures, GroupId, always_takes_part};
use crate::automata::parsable::{Primitive, may_parse, may_parse_with_radix};
use crate::mistakes::Mistakes;
use crate::parse::{Consumption, Grammar, Rule, inside_option};
use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use std::cell::LazyCell;
use syn::Type;
use syn::ext::IdentExt;

/// `rules` have their patterns, and `captures` has an entry for each.
pub fn warn(
    rules: &[(&Rule, &Hir)],
    captures: &[Option<Captures>],
    grammar: &Grammar,
    patterns: &Patterns,
    mistakes: &mut Mistakes,
) {
    let (unit, held) = (grammar.options.unit(), LazyCell::new(|| held_text(rules)));
    let more_has_callback = rules.iter().any(|(rule, _)| rule.is_more && rule.callback.is_some());
    // A callback fills the field itself, or may give another token.
    let rules = rules.iter().zip(captures).filter(|((rule, _), _)| rule.callback.is_none());
    for (&(rule, pattern), captures) in rules {
        for (index, field) in rule.fields().into_iter().enumerate() {
            if rule.escapes_of(&field.ty).is_some() {
                continue;
            }
            let name = type_name(inside_option(&field.ty).unwrap_or(&field.ty));
            let group = captures.as_ref().map_or(Some(GroupId(0)), |all| all.fields[index]);
            let (Some(name), Some(text)) = (name, group.and_then(|it| part(pattern, it))) else {
                continue;
            };
            let is_whole = group == Some(GroupId(0));
            let text = match rule.consumption {
                // That callback may hold any text, and enter any state.
                _ if is_whole && more_has_callback => continue,
                _ if !is_whole || !rule.may_follow_more => text,
                Consumption::Consume => &Hir::concat(vec![held.clone(), text.clone()]),
                Consumption::Rescan => &Hir::alternation(vec![held.clone(), text.clone()]),
            };
            let radix = rule.radix_of(&field.ty).map(|radix| radix.base);
            let Some(primitive) = primitive(&name, radix.unwrap_or(10)) else { continue };
            let misfit = Misfit { rule, pattern, text, name: &name, primitive, radix, unit };
            if misfit.may_parse(text, primitive) {
                continue;
            }
            let subject = match &field.ident {
                _ if is_whole => "this pattern".to_owned(),
                Some(name) => format!("the group for `{}`", name.unraw()),
                None => format!("the group for field {index}"),
            };
            let message = format!(
                "nothing that {subject} matches parses as `{name}`, so `{}` cannot be made of it\n\
                 help: {}",
                rule.name(),
                misfit.cure(patterns),
            );
            mistakes.warn("FIELD_NEVER_PARSES", &rule.pattern, message);
        }
    }
}

/// Matches whatever `more` rules can hold, since it takes them in any order.
fn held_text(rules: &[(&Rule, &Hir)]) -> Hir {
    let pieces = rules.iter().filter(|(rule, _)| rule.is_more).map(|&(_, piece)| piece.clone());
    let sub = Hir::alternation(pieces.collect()).into();
    Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub })
}

/// A field of the type `name`, and the `text` within its rule's `pattern` that never parses as that.
struct Misfit<'a> {
    rule: &'a Rule<'a>,
    pattern: &'a Hir,
    text: &'a Hir,
    name: &'a str,
    primitive: Primitive,
    radix: Option<u32>,
    unit: Unit,
}

impl Misfit<'_> {
    fn may_parse(&self, text: &Hir, primitive: Primitive) -> bool {
        let search = if self.radix.is_some() { may_parse_with_radix } else { may_parse };
        search(text, self.unit, primitive)
    }

    fn cure(&self, patterns: &Patterns) -> String {
        // The radix comes first: the group of `0x([0-9a-f]+)` may parse, but in the wrong base.
        let cure =
            self.other_radix().or_else(|| self.group(patterns)).or_else(|| self.other_type());
        cure.unwrap_or_else(|| match self.primitive {
            _ if self.rule.fields().len() > 1 => {
                "leave only the value inside the group, or make the field a text".to_owned()
            }
            Primitive::Bool => "give the value in a callback, such as `|_| true`".to_owned(),
            _ => "put only the value in a group and take that with `group = 1`, or convert the \
                  text in a callback"
                .to_owned(),
        })
    }

    fn other_radix(&self) -> Option<String> {
        let (Primitive::Integer { .. }, name) = (self.primitive, self.name) else { return None };
        let starts = Extractor::new().limit_literal_len(2).extract(self.text);
        let starts_with = |prefix: &[u8]| {
            let starts = starts.literals().unwrap_or_default();
            !starts.is_empty() && starts.iter().all(|it| it.as_bytes().eq_ignore_ascii_case(prefix))
        };
        let prefixed =
            [(b"0x", 16), (b"0o", 8), (b"0b", 2)].into_iter().find(|it| starts_with(it.0));
        let radix = prefixed.map(|(_, radix)| radix).or(has_hex_digits(self.text).then_some(16))?;
        if let Some(given) = self.radix {
            return (given != radix).then(|| format!("for base {radix}, write `radix = {radix}`"));
        }
        let is_whole = self.rule.fields().len() == 1 && self.text == self.pattern;
        let digits = match self.unit {
            Unit::Char => "&lexer.slice()[2..]",
            Unit::Byte => "str::from_utf8(&lexer.slice()[2..]).unwrap_or_default()",
        };
        Some(match prefixed {
            Some(_) if is_whole => format!(
                "a field is read in base 10; for base {radix}, add the callback \
                 `|lexer| {name}::from_str_radix({digits}, {radix})`"
            ),
            _ => format!(
                "a field is read in base 10; for base {radix}, build the value in a callback, with \
                 `{name}::from_str_radix(digits, {radix})`"
            ),
        })
    }

    fn group(&self, patterns: &Patterns) -> Option<String> {
        /// Each try searches the group's pattern.
        const MOST_TRIES: usize = 16;
        let [field] = self.rule.fields()[..] else { return None };
        let (groups, _) = patterns.groups(self.rule);
        let numbered = groups.iter().filter(|group| group.is_numbered).zip(1..);
        let numbered = numbered.map(|(group, number): (_, usize)| (group.id, number.to_string()));
        let named =
            groups.iter().filter_map(|it| Some((it.id, format!("{:?}", it.name.as_ref()?))));
        let (_, group) = named.chain(numbered).take(MOST_TRIES).find(|&(id, _)| {
            (inside_option(&field.ty).is_some() || always_takes_part(self.pattern, id))
                && part(self.pattern, id).is_some_and(|it| self.may_parse(it, self.primitive))
        })?;
        Some(format!("give the rule `group = {group}`, so that the field takes only that part"))
    }

    fn other_type(&self) -> Option<String> {
        let Primitive::Integer { .. } = self.primitive else { return None };
        let radix = self.radix.unwrap_or(10);
        let fits = |name: &&str| {
            let other = primitive(name, radix).filter(|&it| radix == 10 || it != Primitive::Float);
            other.is_some_and(|other| self.may_parse(self.text, other))
        };
        let name = ["i32", "i64", "u64", "i128", "u128", "f64"].into_iter().find(fits)?;
        Some(format!("give the field a type that can hold such values, such as `{name}`"))
    }
}

/// The last name of a type that is written `u8` or `core::primitive::u8`.
fn type_name(field: &Type) -> Option<String> {
    match field {
        Type::Group(forwarded) => type_name(&forwarded.elem),
        Type::Paren(wrapped) => type_name(&wrapped.elem),
        Type::Path(path) if path.qself.is_none() => {
            let mut names = path.path.segments.iter().rev().map(|segment| &segment.ident);
            let last = names.next()?;
            names.next().is_none_or(|module| module == "primitive").then(|| last.to_string())
        }
        _ => None,
    }
}

fn primitive(name: &str, radix: u32) -> Option<Primitive> {
    let bits = match (name, name.strip_prefix(['i', 'u'])) {
        ("f32" | "f64", _) => return Some(Primitive::Float),
        ("bool", _) => return Some(Primitive::Bool),
        ("char", _) => return Some(Primitive::Char),
        // The macro does not know the target, so it assumes the widest.
        (_, Some("size")) => 64,
        (_, Some(bits @ ("8" | "16" | "32" | "64" | "128"))) => bits.parse().ok()?,
        _ => return None,
    };
    Some(Primitive::Integer { is_signed: name.starts_with('i'), bits, radix })
}

fn part(pattern: &Hir, group: GroupId) -> Option<&Hir> {
    match pattern.kind() {
        _ if group == GroupId(0) => Some(pattern),
        HirKind::Capture(capture) if capture.index == group.0 => Some(&capture.sub),
        kind => kind.subs().iter().find_map(|sub| part(sub, group)),
    }
}

/// Whether the pattern has a class such as `[0-9a-f]`.
fn has_hex_digits(pattern: &Hir) -> bool {
    let HirKind::Class(class) = pattern.kind() else {
        return pattern.kind().subs().iter().any(has_hex_digits);
    };
    let holds = |byte: u8| match class {
        Class::Bytes(class) => class.iter().any(|it| (it.start()..=it.end()).contains(&byte)),
        Class::Unicode(class) => {
            class.iter().any(|it| (it.start()..=it.end()).contains(&byte.into()))
        }
    };
    [b"9af", b"9AF"].iter().any(|digits| digits.iter().all(|&digit| holds(digit)))
        && !holds(b'g')
        && !holds(b'G')
}
