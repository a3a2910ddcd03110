//! The fields that a rule without a callback gives, as `attributes.md` has them.

use crate::attributes::{Action, Variant};
use crate::matching::Groups;
use std::ops::Range;

/// The token as `Debug` shows it, unless a field does not parse.
pub fn debug(
    variant: &Variant,
    action: &Action,
    text: &[u8],
    token: Range<usize>,
    groups: &Groups,
) -> Option<String> {
    let Variant { name, fields } = variant;
    let group = |key: &str| {
        let number = key.parse().ok().or(groups.iter().position(|(name, _)| *name == Some(key)));
        number.map(|number| groups[number].1.clone())
    };
    let values = fields.iter().enumerate().map(|(index, (field, ty))| {
        let span = match (&action.group, group(field)) {
            (Some(key), _) => group(key).unwrap(),
            (_, Some(named)) => named,
            _ if fields.len() == 1 => Some(token.clone()),
            _ => groups[index + 1].1.clone(),
        };
        let value = match (ty.strip_prefix("Option<"), span) {
            (Some(_), None) => "None".into(),
            (Some(ty), Some(span)) => format!("Some({})", value(ty, &text[span], action.radix)?),
            (None, span) => value(ty, &text[span.unwrap()], action.radix)?,
        };
        Some(if field.is_empty() { value } else { format!("{field}: {value}") })
    });
    let values = values.collect::<Option<Vec<_>>>()?.join(", ");
    Some(match fields.first() {
        None => name.clone(),
        Some((field, _)) if field.is_empty() => format!("{name}({values})"),
        Some(_) => format!("{name} {{ {values} }}"),
    })
}

fn value(ty: &str, bytes: &[u8], radix: Option<u32>) -> Option<String> {
    if ty.contains("[u8]") {
        return Some(format!("{bytes:?}"));
    }
    let text = str::from_utf8(bytes).ok()?;
    if ty.contains("str") || ty.contains("String") {
        return Some(format!("{text:?}"));
    }
    assert!(ty.starts_with("i16"), "the model does not know the type `{ty}`");
    let number = match radix {
        Some(radix) => i16::from_str_radix(&without_prefix(text, radix).replace('_', ""), radix),
        None => text.parse(),
    };
    Some(number.ok()?.to_string())
}

/// Keeps the sign.
fn without_prefix(text: &str, radix: u32) -> String {
    let (sign, rest) = text.split_at(text.starts_with(['+', '-']).into());
    let prefixes = [(16, "0x"), (16, "0X"), (8, "0o"), (8, "0O"), (2, "0b"), (2, "0B")];
    let digits = prefixes.iter().filter(|it| it.0 == radix).find_map(|it| rest.strip_prefix(it.1));
    format!("{sign}{}", digits.unwrap_or(rest))
}
