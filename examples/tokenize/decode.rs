//! Reads UTF-8 as it is, and UTF-16 with a byte-order mark as UTF-8.

use encoding_rs::{Decoder, DecoderResult, Encoding};
use std::collections::VecDeque;
use std::io::{self, Cursor, Read};

/// The text as UTF-8, and the encoding that it was taken to be in.
pub fn as_utf8<'r>(
    mut reader: impl Read + 'r,
) -> io::Result<(Box<dyn Read + 'r>, &'static Encoding)> {
    // One byte first, so as not to wait for a second that a prompt has not been given.
    let mut start = Vec::new();
    reader.by_ref().take(1).read_to_end(&mut start)?;
    if let [0xFE | 0xFF] = start[..] {
        reader.by_ref().take(1).read_to_end(&mut start)?;
    }
    Ok(match Encoding::for_bom(&start) {
        Some((encoding, _)) => {
            let decoder = Some(encoding.new_decoder_without_bom_handling());
            (Box::new(Transcoder { reader, decoder, ready: VecDeque::new() }), encoding)
        }
        None => (Box::new(Cursor::new(start).chain(reader)), encoding_rs::UTF_8),
    })
}

struct Transcoder<R> {
    reader: R,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    ready: VecDeque<u8>,
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.decoder.as_mut().filter(|_| self.ready.is_empty()) {
            let (mut input, mut output) = ([0; 4096], [0; 8192]);
            let count = self.reader.read(&mut input)?;
            let mut rest = &input[..count];
            loop {
                let (result, read, written) =
                    decoder.decode_to_utf8_without_replacement(rest, &mut output, count == 0);
                self.ready.extend(&output[..written]);
                rest = &rest[read..];
                match result {
                    DecoderResult::InputEmpty => break,
                    DecoderResult::OutputFull => {}
                    // Not U+FFFD, which would pass in silence within a string or a comment.
                    DecoderResult::Malformed(..) => self.ready.push_back(0xFF),
                }
            }
            if count == 0 {
                self.decoder = None;
            }
        }
        self.ready.read(buffer)
    }
}
