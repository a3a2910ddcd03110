//! Texts and sets of characters, written for people.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use scanner_driver::table::Unit;

/// Sorted inclusive ranges.
pub type Ranges = Vec<(u32, u32)>;

/// A Unicode class has hundreds of ranges, and the first few say enough.
const MOST_RANGES: usize = 8;

/// The most bytes to show from each end of a text.
const SHOWN_BYTES: usize = 24;
const SHOWN_OF_PATTERN: usize = 60;

/// `text` as a string literal that is safe to print. A long one loses its middle.
#[inline]
pub fn quoted(text: &[u8]) -> String {
    let literal = |text: &[u8]| {
        let mut shown = String::from('"');
        for chunk in text.utf8_chunks() {
            shown += &escaped(chunk.valid(), "'");
            chunk.invalid().iter().for_each(|byte| shown += &format!(r"\x{byte:02X}"));
        }
        shown + "\""
    };
    if text.len() <= 2 * SHOWN_BYTES + 8 {
        return literal(text);
    }
    let boundary = |at| (at..at + 4).find(|&at| !matches!(text[at], 0x80..0xC0)).unwrap_or(at);
    let (head, tail) = (boundary(SHOWN_BYTES), boundary(text.len() - SHOWN_BYTES));
    format!("{}...{}", literal(&text[..head]), literal(&text[tail..]))
}

/// A regex or an expression, made safe to print. A long one loses its end.
#[inline]
pub fn code(pattern: &str) -> String {
    let end = pattern.char_indices().nth(SHOWN_OF_PATTERN).map_or(pattern.len(), |(at, _)| at);
    escaped(&pattern[..end], r#"'"\"#) + if end < pattern.len() { "..." } else { "" }
}

#[inline]
fn escaped(text: &str, kept: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match kept.contains(character) {
            true => shown.push(character),
            false => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// A lone character, a class in regex syntax, or `any`.
#[inline]
pub fn label(ranges: &[(u32, u32)], unit: Unit) -> String {
    let last = if unit == Unit::Char { char::MAX.into() } else { 0xFF };
    let ranges = merged(ranges);
    let mut gaps = Ranges::new();
    let mut next = 0;
    for &(low, high) in ranges.iter().chain(&[(last + 1, last + 1)]) {
        gaps.extend((next < low).then(|| (next, low - 1)));
        next = high + 1;
    }
    match ranges[..] {
        _ if gaps.is_empty() => "any".into(),
        [(low, high)] if low == high => character(low, unit, ""),
        _ if gaps.len() < ranges.len() => format!("[^{}]", members(&gaps, unit)),
        _ => format!("[{}]", members(&ranges, unit)),
    }
}

/// The member that reads best in an example.
#[inline]
pub fn sample(ranges: &[(u32, u32)]) -> u32 {
    let readable = (b'a'..=b'z').chain(b'0'..=b'9').chain(b' '..=b'~').map(u32::from);
    let contains = |unit: &u32| ranges.iter().any(|&(low, high)| (low..=high).contains(unit));
    readable.chain([0xE9]).find(contains).unwrap_or(ranges[0].0)
}

#[inline]
fn merged(ranges: &[(u32, u32)]) -> Ranges {
    let mut ranges = ranges.to_vec();
    ranges.sort();
    ranges.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1 + 1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    ranges
}

#[inline]
fn members(ranges: &[(u32, u32)], unit: Unit) -> String {
    let member = |code| character(code, unit, "[]^-");
    let mut text = String::new();
    for &(low, high) in ranges.iter().take(MOST_RANGES) {
        text += &match high - low {
            0 => member(low),
            1 => member(low) + &member(high),
            _ => format!("{}-{}", member(low), member(high)),
        };
    }
    if ranges.len() > MOST_RANGES {
        text += &format!(" and {} more ranges", ranges.len() - MOST_RANGES);
    }
    text
}

#[inline]
fn character(code: u32, unit: Unit, special: &str) -> String {
    match char::from_u32(code) {
        Some('\n') => r"\n".into(),
        Some('\r') => r"\r".into(),
        Some('\t') => r"\t".into(),
        Some(plain) if plain == '\\' || special.contains(plain) => format!("\\{plain}"),
        Some(plain @ '!'..='~') => plain.into(),
        _ if code < 0x80 || unit == Unit::Byte => format!(r"\x{code:02X}"),
        // Further on lie combining marks and right-to-left scripts, which would garble a range.
        Some(letter @ ('\0'..='\u{2AF}' | '\u{391}'..='\u{481}')) if letter.is_alphabetic() => {
            letter.into()
        }
        _ => format!(r"\u{{{code:X}}}"),
    }
}
