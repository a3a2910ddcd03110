//! What one escape means in each language.

use super::Flaw;
use scanner_driver::character;

pub trait Syntax {
    /// The first byte of every escape.
    const LEAD: u8 = b'\\';
    /// Whether escapes of single bytes may spell a character's UTF-8 in a text field.
    const SPELLS_UTF8: bool = false;

    /// Whether `text`, which starts with `LEAD`, starts with an escape.
    #[inline(always)]
    fn is_escape(_text: &[u8]) -> bool {
        true
    }

    /// The meaning of the escape that `text` starts with, and its length.
    fn read(text: &[u8]) -> Escape;
}

pub type Escape = (Value, usize);

// With a tag of a whole word, the compiler keeps it and the character in two registers.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Value {
    Char(char),
    /// A byte that is not ASCII.
    Byte(u8),
    /// A line continuation.
    Nothing,
    Bad(Flaw),
}

#[derive(Debug)]
pub struct Json;

#[derive(Debug)]
pub struct Rust;

#[derive(Debug)]
pub struct C;

#[derive(Debug)]
pub struct Doubled<const QUOTE: char>;

impl Syntax for Json {
    #[inline(always)]
    fn read(text: &[u8]) -> Escape {
        let letters = const { &letter_table(b"\"\\/bfnrt", b"\"\\/\x08\x0C\n\r\t") };
        if let Some(value) = by_letter(letters, text.get(1)) {
            return (value, 2);
        }
        let Some(first) = utf16_unit(text) else {
            return match text {
                [_, b'u', rest @ ..] => malformed(2, rest),
                _ => unknown(text, 1),
            };
        };
        if let 0xD800..0xDC00 = first
            && let Some(second @ 0xDC00..0xE000) = utf16_unit(&text[6..])
        {
            return (code_point(0x1_0000 + ((first - 0xD800) << 10) + (second - 0xDC00)), 12);
        }
        (code_point(first), 6)
    }
}

/// The value of `\uXXXX`.
#[inline(always)]
fn utf16_unit(text: &[u8]) -> Option<u32> {
    let [b'\\', b'u', digits @ ..] = text.first_chunk::<6>()? else { return None };
    hexadecimal(digits)
}

impl Syntax for Rust {
    #[inline]
    fn read(text: &[u8]) -> Escape {
        let letters = const { &letter_table(b"\"'\\0nrt", b"\"'\\\0\n\r\t") };
        match &text[1..] {
            [b'x', rest @ ..] => match rest.first_chunk::<2>().and_then(hexadecimal) {
                Some(value) => (byte(value), 4),
                None => malformed(2, rest),
            },
            [b'u', b'{', rest @ ..] => {
                let inside = rest.iter().take_while(|&&it| it.is_ascii_hexdigit() || it == b'_');
                let (length, digits) = (inside.clone().count(), inside.filter(|&&it| it != b'_'));
                let is_closed = rest.get(length) == Some(&b'}');
                if !is_closed || !rest[0].is_ascii_hexdigit() || digits.clone().count() > 6 {
                    return (Value::Bad(Flaw::Malformed), 3 + length + usize::from(is_closed));
                }
                (code_point(digits.fold(0, |value, &it| value << 4 | digit(it))), 4 + length)
            }
            [b'u', ..] => (Value::Bad(Flaw::Malformed), 2),
            rest @ ([b'\n', ..] | [b'\r', b'\n', ..]) => {
                let is_blank = |byte: &&u8| b" \t\n\r".contains(byte);
                (Value::Nothing, 1 + rest.iter().take_while(is_blank).count())
            }
            rest => by_letter(letters, rest.first()).map_or_else(|| unknown(text, 1), |it| (it, 2)),
        }
    }
}

impl Syntax for C {
    const SPELLS_UTF8: bool = true;

    #[inline]
    fn read(text: &[u8]) -> Escape {
        let letters = const { &letter_table(b"\"'?\\abfnrtv", b"\"'?\\\x07\x08\x0C\n\r\t\x0B") };
        if let length @ 1.. = after_splices(text, 0) {
            return (Value::Nothing, length);
        }
        let at = after_splices(text, 1);
        let (start, base, counts) = match text.get(at) {
            Some(b'0'..=b'7') => (at, 8, 1..=3),
            Some(b'x') => (at + 1, 16, 1..=usize::MAX),
            Some(b'u') => (at + 1, 16, 4..=4),
            Some(b'U') => (at + 1, 16, 8..=8),
            letter => {
                return by_letter(letters, letter)
                    .map_or_else(|| unknown(text, at), |it| (it, at + 1));
            }
        };
        let (mut value, mut count, mut end) = (0_u32, 0, start);
        while count < *counts.end()
            && let next = after_splices(text, end)
            && let Some(digit) = text.get(next).map(|&it| digit(it)).filter(|&it| it < base)
        {
            (value, count, end) =
                (value.saturating_mul(base).saturating_add(digit), count + 1, next + 1);
        }
        match text[at] {
            _ if !counts.contains(&count) => (Value::Bad(Flaw::Malformed), end),
            b'u' | b'U' => (code_point(value), end),
            _ => (byte(value), end),
        }
    }
}

/// C joins lines before it reads escapes, so a backslash and a line end may stand even within one.
#[inline]
fn after_splices(text: &[u8], mut at: usize) -> usize {
    loop {
        match text[at..] {
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', b'\r' | b'\n', ..] => at += 2,
            _ => return at,
        }
    }
}

impl<const QUOTE: char> Syntax for Doubled<QUOTE> {
    const LEAD: u8 = QUOTE.encode_utf8(&mut [0; 4]).as_bytes()[0];

    #[inline(always)]
    fn is_escape(text: &[u8]) -> bool {
        let buffer = &mut [0; 4];
        let quote = QUOTE.encode_utf8(buffer).as_bytes();
        text.strip_prefix(quote).is_some_and(|rest| rest.starts_with(quote))
    }

    #[inline(always)]
    fn read(_: &[u8]) -> Escape {
        (Value::Char(QUOTE), 2 * QUOTE.len_utf8())
    }
}

/// What each ASCII letter stands for after a backslash, or 0xFF. A `match` would mispredict its jump.
const fn letter_table<const N: usize>(letters: &[u8; N], meanings: &[u8; N]) -> [u8; 128] {
    let (mut table, mut index) = ([0xFF; 128], 0);
    while index < N {
        table[letters[index] as usize] = meanings[index];
        index += 1;
    }
    table
}

#[inline(always)]
fn by_letter(table: &[u8; 128], letter: Option<&u8>) -> Option<Value> {
    let meaning = *table.get(usize::from(*letter?))?;
    meaning.is_ascii().then_some(Value::Char(meaning.into()))
}

/// A hexadecimal digit's value, and `u32::MAX` for any other byte.
#[inline(always)]
fn digit(byte: u8) -> u32 {
    const VALUES: [i8; 256] = {
        let (mut values, mut byte) = ([-1; 256], 0);
        while byte < 128 {
            if let Some(value) = (byte as u8 as char).to_digit(16) {
                values[byte] = value as i8;
            }
            byte += 1;
        }
        values
    };
    VALUES[usize::from(byte)] as u32
}

/// A byte that is no digit sets the high bits, so one test serves for all.
#[inline(always)]
fn hexadecimal<const N: usize>(digits: &[u8; N]) -> Option<u32> {
    let value = digits.iter().fold(0, |value, &it| value << 4 | digit(it));
    (value >> (4 * N) == 0).then_some(value)
}

#[inline(always)]
fn code_point(value: u32) -> Value {
    let flaw = if value < 0xE000 { Flaw::LoneSurrogate } else { Flaw::OutOfRange };
    char::from_u32(value).map_or(Value::Bad(flaw), Value::Char)
}

#[inline]
fn byte(value: u32) -> Value {
    match value {
        0..0x80 => Value::Char((value as u8).into()),
        0x80..0x100 => Value::Byte(value as u8),
        _ => Value::Bad(Flaw::OutOfRange),
    }
}

/// An escape with too few digits, which start at `start` and are the first of `rest`.
#[inline(always)]
fn malformed(start: usize, rest: &[u8]) -> Escape {
    (
        Value::Bad(Flaw::Malformed),
        start + rest.iter().take_while(|it| it.is_ascii_hexdigit()).count(),
    )
}

/// An escape that ends with the character at `at`, if there is one.
#[inline(always)]
fn unknown(text: &[u8], at: usize) -> Escape {
    let length = character::decode(&text[at..]).map_or(1, char::len_utf8);
    (Value::Bad(Flaw::Unknown), text.len().min(at + length))
}
