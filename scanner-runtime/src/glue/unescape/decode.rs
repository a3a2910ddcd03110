//! The loop that finds each escape, and copies the text between escapes whole.

use super::syntax::{Escape, Syntax, Value};
use super::{Flaw, Flawed};
use crate::lexer::source::Source;
use scanner_driver::character;
use scanner_driver::vector::{ByteRange, VECTOR_LEN, count_within};

const CHUNK_LEN: usize = 4 * VECTOR_LEN;

/// The text of a field.
pub struct Encoded<'s, S: ?Sized> {
    pub text: &'s S,
    /// The text and whatever follows it, so that a vector can be read across the text's end.
    pub padded: &'s [u8],
}

/// Where decoded text or bytes go.
pub trait Output<S: ?Sized> {
    fn add_run(&mut self, run: &S);

    fn add_char(&mut self, character: char);

    /// Only an output of bytes is given one.
    fn add_byte(&mut self, _byte: u8) {}
}

impl<'s, S: Source + ?Sized> Encoded<'s, S> {
    #[inline(always)]
    pub fn as_text(&self) -> Result<Encoded<'s, str>, Flawed> {
        let text = self.text.to_text().ok_or_else(|| first_invalid(self.text.raw_bytes()))?;
        Ok(Encoded { text, padded: self.padded })
    }

    #[inline(always)]
    pub fn as_bytes(&self) -> Encoded<'s, [u8]> {
        Encoded { text: self.text.raw_bytes(), padded: self.padded }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.text.raw_bytes().len()
    }

    /// Where the first escape starts. Most texts have none, so long ones are first searched coarsely.
    #[inline(always)]
    pub fn find_first<X: Syntax>(&self) -> Option<usize> {
        let chunks = self.text.raw_bytes().as_chunks::<CHUNK_LEN>().0.iter();
        // With no early exit within a chunk, the compiler vectorises this.
        let lacks_lead =
            |chunk: &&[u8; _]| chunk.iter().fold(true, |all, &it| all & (it != X::LEAD));
        self.find::<X>(CHUNK_LEN * chunks.take_while(lacks_lead).count())
    }

    /// Where the first escape from `at` on starts.
    #[inline(always)]
    pub fn find<X: Syntax>(&self, mut at: usize) -> Option<usize> {
        let bytes = self.text.raw_bytes();
        while at < bytes.len() {
            if let Some(vector) = self.padded[at..].first_chunk() {
                let count = count_within(vector, 0, const { &[all_but(X::LEAD)] });
                if count >= VECTOR_LEN {
                    at += VECTOR_LEN;
                    continue;
                }
                at += count;
            } else {
                at += bytes[at..].iter().position(|&byte| byte == X::LEAD)?;
            }
            if at < bytes.len() && X::is_escape(&bytes[at..]) {
                return Some(at);
            }
            at += 1;
        }
        None
    }

    /// No escape starts before `first`.
    #[inline(always)]
    pub fn decode<X: Syntax>(
        &self,
        first: usize,
        output: &mut impl Output<S>,
    ) -> Result<(), Flawed> {
        let (bytes, mut at) = (self.text.raw_bytes(), first);
        output.add_run(&self.text[0..first]);
        while at < bytes.len() {
            let rest = &bytes[at..];
            if rest[0] != X::LEAD || !X::is_escape(rest) {
                let end = self.find::<X>(at).unwrap_or(bytes.len());
                output.add_run(&self.text[at..end]);
                at = end;
                continue;
            }
            let (value, length) = match X::read(rest) {
                (Value::Byte(_), length) if S::IS_TEXT && X::SPELLS_UTF8 => {
                    spelt_character::<X>(rest).unwrap_or((Value::Bad(Flaw::NotUtf8), length))
                }
                (Value::Byte(_), length) if S::IS_TEXT => (Value::Bad(Flaw::OutOfRange), length),
                escape => escape,
            };
            match value {
                Value::Char(character) => output.add_char(character),
                Value::Byte(byte) => output.add_byte(byte),
                Value::Nothing => {}
                Value::Bad(flaw) => return Err(Flawed(flaw, at..at + length)),
            }
            at += length;
        }
        Ok(())
    }
}

/// The character whose UTF-8 the escapes at the start of `text` spell.
fn spelt_character<X: Syntax>(text: &[u8]) -> Option<Escape> {
    let (mut encoded, mut count, mut at) = ([0; 4], 0, 0);
    while text.get(at) == Some(&X::LEAD) {
        let (value, length) = X::read(&text[at..]);
        at += length;
        match value {
            Value::Byte(byte) => (*encoded.get_mut(count)?, count) = (byte, count + 1),
            Value::Char(_) | Value::Bad(_) => return None,
            Value::Nothing => {}
        }
        if let Some(character) = character::decode(&encoded[..count]) {
            return Some((Value::Char(character), at));
        }
    }
    None
}

#[cold]
fn first_invalid(bytes: &[u8]) -> Flawed {
    let first = bytes.utf8_chunks().next();
    let (start, length) = first.map_or((0, 0), |it| (it.valid().len(), it.invalid().len()));
    Flawed(Flaw::NotUtf8, start..start + length)
}

/// The bias takes `byte` to the least signed byte, which alone is not above the bound.
const fn all_but(byte: u8) -> ByteRange {
    let mut range = [0x80; 2 * VECTOR_LEN];
    let mut index = 0;
    while index < VECTOR_LEN {
        range[index] = 0x80_u8.wrapping_sub(byte);
        index += 1;
    }
    range
}
