//! The fields that a rule without a callback gives, as `attributes.md` has them.

use crate::attributes::{Action, Variant};
use crate::matching::Groups;
use std::ops::Range;

pub enum Misfit {
    Unparsable,
    BadEscape(Range<usize>),
}

/// The token as `Debug` shows it.
pub fn debug(
    variant: &Variant,
    action: &Action,
    text: &[u8],
    token: Range<usize>,
    groups: &Groups,
) -> Result<String, Misfit> {
    let Variant { name, fields, .. } = variant;
    let group = |key: &str| {
        let number = key.parse().ok().or(groups.iter().position(|(name, _)| *name == Some(key)));
        number.map(|number| groups[number].1.clone())
    };
    let value = |ty: &str, span: Range<usize>| {
        let bytes = match &action.unescape {
            Some(syntax) if !ty.starts_with("i16") => unescape(syntax, text, span)?.into(),
            _ => text[span].to_vec(),
        };
        value(ty, &bytes, action.radix).ok_or(Misfit::Unparsable)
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
            (Some(ty), Some(span)) => format!("Some({})", value(ty, span)?),
            (None, span) => value(ty, span.unwrap())?,
        };
        Ok(if field.is_empty() { value } else { format!("{field}: {value}") })
    });
    let values = values.collect::<Result<Vec<_>, _>>()?.join(", ");
    Ok(match fields.first() {
        None => name.clone(),
        Some((field, _)) if field.is_empty() => format!("{name}({values})"),
        Some(_) => format!("{name} {{ {values} }}"),
    })
}

/// Knows only JSON's escapes of two characters. Other tests compare the rest with oracles.
fn unescape(syntax: &str, text: &[u8], span: Range<usize>) -> Result<String, Misfit> {
    let encoded = str::from_utf8(&text[span.clone()]).unwrap();
    if syntax != "json" {
        return Ok(encoded.replace(&syntax.repeat(2), syntax));
    }
    let (mut characters, mut decoded) = (encoded.char_indices(), String::new());
    while let Some((at, character)) = characters.next() {
        if character != '\\' {
            decoded.push(character);
            continue;
        }
        characters.next();
        let end = characters.offset();
        let value = serde_json::from_str::<char>(&format!("\"{}\"", &encoded[at..end]));
        decoded.push(value.or(Err(Misfit::BadEscape(span.start + at..span.start + end)))?);
    }
    Ok(decoded)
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
