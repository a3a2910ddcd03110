//! Finds a file's encoding, and reads it as UTF-8.

use crate::charset::Charset;
use crate::head::{Declaration, Head};
use encoding_rs::{Decoder, DecoderResult, UTF_16BE, UTF_16LE};
use std::collections::VecDeque;
use std::io::{self, Read};

/// Stands for bytes that mean nothing. U+FFFD would pass in silence within a string or a comment.
const NOT_UTF8: u8 = 0xFF;

pub struct Decoded<'r> {
    pub reader: Box<dyn Read + 'r>,
    pub charset: Charset,
    /// A declaration that could not be followed, so that the file is read as UTF-8.
    pub unknown: Option<Declaration>,
}

/// A byte-order mark decides, then `chosen`, then a comment if the language `may_declare` in one.
pub fn as_utf8<'r>(
    reader: impl Read + 'r,
    chosen: Option<Charset>,
    may_declare: bool,
) -> io::Result<Decoded<'r>> {
    let (mut head, mut unknown) = (Head::new(reader), None);
    let (charset, mark_length) = if head.starts_with(b"\xEF\xBB\xBF")? {
        // The scanner passes over this one, and its offsets are then those of the file.
        (Charset::UTF_8, 0)
    } else if head.starts_with(b"\xFF\xFE\0\0")? || head.starts_with(b"\0\0\xFE\xFF")? {
        return Err(io::Error::other("the file is in UTF-32; convert it to UTF-8"));
    } else if head.starts_with(b"\xFF\xFE")? {
        (Charset::Web(UTF_16LE), 2)
    } else if head.starts_with(b"\xFE\xFF")? {
        (Charset::Web(UTF_16BE), 2)
    } else if let Some(charset) = chosen {
        (charset, 0)
    } else if may_declare && let Some(declaration) = head.declaration()? {
        // The comment could not have been read if the file were in UTF-16.
        let charset = Charset::named(&declaration.name).filter(|charset| !charset.is_utf16());
        unknown = charset.is_none().then_some(declaration);
        (charset.unwrap_or(Charset::UTF_8), 0)
    } else {
        (Charset::UTF_8, 0)
    };
    let reader = head.into_reader(mark_length);
    let decoding = match charset {
        _ if charset == Charset::UTF_8 => {
            return Ok(Decoded { reader: Box::new(reader), charset, unknown });
        }
        Charset::Web(encoding) => Decoding::Web(encoding.new_decoder_without_bom_handling()),
        _ => Decoding::ByteByByte(charset),
    };
    let reader = Transcoder { reader, decoding, has_ended: false, ready: VecDeque::new() };
    Ok(Decoded { reader: Box::new(reader), charset, unknown })
}

struct Transcoder<R> {
    reader: R,
    decoding: Decoding,
    has_ended: bool,
    ready: VecDeque<u8>,
}

enum Decoding {
    Web(Decoder),
    ByteByByte(Charset),
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() && !self.has_ended {
            let mut input = [0; 4096];
            let count = self.reader.read(&mut input)?;
            self.has_ended = count == 0;
            self.decoding.decode(&input[..count], &mut self.ready);
        }
        self.ready.read(buffer)
    }
}

impl Decoding {
    /// An empty `input` is the end.
    fn decode(&mut self, mut input: &[u8], ready: &mut VecDeque<u8>) {
        let (mut output, is_last) = ([0; 8192], input.is_empty());
        match self {
            Self::Web(decoder) => loop {
                let (result, read, written) =
                    decoder.decode_to_utf8_without_replacement(input, &mut output, is_last);
                ready.extend(&output[..written]);
                input = &input[read..];
                match result {
                    DecoderResult::InputEmpty => break,
                    DecoderResult::OutputFull => {}
                    DecoderResult::Malformed(..) => ready.push_back(NOT_UTF8),
                }
            },
            Self::ByteByByte(charset) => {
                for &byte in input {
                    match charset.character(byte) {
                        Some(character) => ready.extend(character.encode_utf8(&mut output).bytes()),
                        None => ready.push_back(NOT_UTF8),
                    }
                }
            }
        }
    }
}
