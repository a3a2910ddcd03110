//! `unescape`, against logos with a callback and against serde_json.

use crate::inputs;
use anyhow::Result;
use harness::race::{Contestant, Races};
use logos::Logos;
use scanner_runtime::Scanner;
use std::borrow::Cow;
use std::hint::black_box;
use std::path::Path;

/// The same rules for both derives. They differ in how a string fills its field.
macro_rules! json {
    ($name:ident, $derive:ident, $options:meta, $($decoding:tt)*) => {
        #[derive($derive)]
        #[$options]
        #[rustfmt::skip]
        enum $name<'s> {
            #[token("{")] LBrace,
            #[token("}")] RBrace,
            #[token("[")] LBracket,
            #[token("]")] RBracket,
            #[token(":")] Colon,
            #[token(",")] Comma,
            #[token("true")] True,
            #[token("false")] False,
            #[token("null")] Null,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
            #[regex(r#""(([^"\\\x00-\x1F]|\\.)*)""#, $($decoding)*)] Str(Cow<'s, str>),
        }

        impl $name<'_> {
            #[inline(never)]
            fn checksum(text: &str) -> u64 {
                let mut sum = 0;
                for token in $name::lexer(text) {
                    sum += if let Ok($name::Str(string)) = token { checksum(&string) } else { 1 };
                }
                sum
            }
        }
    };
}

json!(Ours, Scanner, scanner(skip = r"[ \t\r\n]+"), group = 1, unescape = json);
json!(Theirs, Logos, logos(skip r"[ \t\r\n]+"), |lexer| unescape(lexer.slice()));

pub fn run(races: &mut Races, source: &str, json: Option<&Path>) -> Result<()> {
    if let Some(folder) = json {
        against_logos(races, "citm_catalog", &inputs::concatenated(folder, "citm_catalog.json")?)?;
    }
    // Each paragraph of the source is a string. Left as it is, it has an escape on every line.
    let plain = |text: &str| text.replace(['\n', '\r', '\t', '"', '\\'], " ");
    let paragraphs = || source.split("\n\n");
    let with_a_few = |text| plain(text).replacen(';', "\n", 2);
    for (escapes, texts) in [
        ("no escape", Vec::from_iter(paragraphs().map(plain))),
        ("a few escapes", Vec::from_iter(paragraphs().map(with_a_few))),
        ("many escapes", Vec::from_iter(paragraphs().map(str::to_owned))),
    ] {
        let quoted = texts.iter().map(serde_json::to_string);
        let strings = quoted.collect::<Result<Vec<_>, _>>()?;
        let array = format!("[{}]", strings.join(","));
        against_logos(races, &format!("long strings, {escapes}"), &array)?;
        against_serde_json(races, escapes, &strings)?;
    }
    let as_cyrillic = |word: &str| {
        String::from_iter(
            word.bytes().map(|byte| format!("\\u{:04x}", 0x430 + u32::from(byte % 32))),
        )
    };
    let words = Vec::from_iter(source.split_whitespace().take(50_000).map(as_cyrillic));
    let strings = Vec::from_iter(words.chunks(10).map(|words| format!("\"{}\"", words.join(" "))));
    against_serde_json(races, "every letter as `\\u`", &strings)
}

fn against_logos(races: &mut Races, name: &str, text: &str) -> Result<()> {
    let field = vec![
        Contestant::new("logos", || Theirs::checksum(text)),
        Contestant::new("Scanner", || Ours::checksum(text)),
    ];
    races.run(&format!("Decoded JSON, {name}"), text.len(), field)
}

/// Both sides are given one quoted string at a time, find its end, and make a `String`.
fn against_serde_json(races: &mut Races, escapes: &str, strings: &[String]) -> Result<()> {
    let total = |decode: fn(&str) -> Option<String>| {
        move || strings.iter().flat_map(|it| decode(it)).map(|it| checksum(&it)).sum()
    };
    let ours = total(|quoted| match Ours::lexer(quoted).next()? {
        Ok(Ours::Str(string)) => Some(string.into_owned()),
        _ => None,
    });
    let field = vec![
        Contestant::new("serde_json", total(|quoted| serde_json::from_str(quoted).ok())),
        Contestant::new("Scanner", ours),
    ];
    let bytes = strings.iter().map(String::len).sum();
    races.run(&format!("Decoding strings, {escapes}"), bytes, field)
}

#[inline(always)]
fn checksum(string: &str) -> u64 {
    let bytes = black_box(string).as_bytes();
    bytes.len() as u64 + bytes.get(bytes.len() / 2).map_or(0, |&byte| byte.into())
}

/// Borrows if it can, and otherwise allocates once and copies the text between escapes whole.
fn unescape(quoted: &str) -> Option<Cow<'_, str>> {
    let find = |text: &str| memchr::memchr(b'\\', text.as_bytes());
    let unit = |digits: Option<&str>| u16::from_str_radix(digits?, 16).ok();
    let mut rest = &quoted[1..quoted.len() - 1];
    let Some(mut at) = find(rest) else { return Some(rest.into()) };
    let mut decoded = String::with_capacity(rest.len());
    loop {
        decoded.push_str(&rest[..at]);
        rest = &rest[at..];
        let (character, length) = match rest.as_bytes()[1] {
            plain @ (b'"' | b'\\' | b'/') => (plain.into(), 2),
            b'b' => ('\x08', 2),
            b'f' => ('\x0C', 2),
            b'n' => ('\n', 2),
            b'r' => ('\r', 2),
            b't' => ('\t', 2),
            b'u' => match unit(rest.get(2..6))? {
                high @ 0xD800..0xDC00 if rest.get(6..8) == Some("\\u") => {
                    (char::decode_utf16([high, unit(rest.get(8..12))?]).next()?.ok()?, 12)
                }
                other => (char::from_u32(other.into())?, 6),
            },
            _ => return None,
        };
        decoded.push(character);
        rest = &rest[length..];
        match find(rest) {
            Some(next) => at = next,
            None => return Some((decoded + rest).into()),
        }
    }
}
