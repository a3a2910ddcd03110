//! Looks at the start of a file for what it says of its own encoding.

use std::io::{self, Cursor, Read};

/// Bounds the memory spent on a file whose first lines never end.
const LONGEST: usize = 1 << 20;

/// Reads only when it must, so as not to wait for text that a prompt has not been given.
pub struct Head<R> {
    reader: R,
    bytes: Vec<u8>,
    has_ended: bool,
}

/// The name in a comment such as `# coding: latin-1`.
pub struct Declaration {
    pub name: String,
    pub line: usize,
    pub column: usize,
}

impl<R: Read> Head<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, bytes: Vec::new(), has_ended: false }
    }

    pub fn starts_with(&mut self, mark: &[u8]) -> io::Result<bool> {
        for (at, &wanted) in mark.iter().enumerate() {
            if self.byte(at)? != Some(wanted) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// As PEP 263 has it: in a comment on the first line, or on the second if the first has no code.
    pub fn declaration(&mut self) -> io::Result<Option<Declaration>> {
        let mut start = 0;
        for line in [1, 2] {
            let mut end = self.skip(start, |byte| b" \t\x0C".contains(&byte))?;
            if self.byte(end)? == Some(b'#') {
                end = self.skip(end, |byte| !b"\r\n".contains(&byte))?;
            }
            if let Some((at, name)) = declared_name(&self.bytes[start..end]) {
                return Ok(Some(Declaration { name, line, column: at + 1 }));
            }
            start = match (line, self.byte(end)?) {
                (1, Some(b'\r')) if self.byte(end + 1)? == Some(b'\n') => end + 2,
                (1, Some(b'\r' | b'\n')) => end + 1,
                _ => break,
            };
        }
        Ok(None)
    }

    /// The whole file, but for the first `count` bytes, which must have been looked at.
    pub fn into_reader(self, count: usize) -> impl Read {
        // A terminal that has signalled its end would wait again.
        let rest = self.reader.take(if self.has_ended { 0 } else { u64::MAX });
        let mut bytes = Cursor::new(self.bytes);
        bytes.set_position(count as u64);
        bytes.chain(rest)
    }

    fn skip(&mut self, mut at: usize, is_skipped: impl Fn(u8) -> bool) -> io::Result<usize> {
        while self.byte(at)?.is_some_and(&is_skipped) {
            at += 1;
        }
        Ok(at)
    }

    fn byte(&mut self, at: usize) -> io::Result<Option<u8>> {
        while (self.bytes.len()..LONGEST).contains(&at) && !self.has_ended {
            let mut chunk = [0; 4096];
            let count = self.reader.read(&mut chunk)?;
            self.bytes.extend(&chunk[..count]);
            self.has_ended = count == 0;
        }
        Ok(self.bytes.get(at).copied())
    }
}

/// The first name that follows `coding:` or `coding=`, and its offset.
fn declared_name(comment: &[u8]) -> Option<(usize, String)> {
    let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_.".contains(byte);
    (0..comment.len()).find_map(|at| {
        let rest = comment[at..].strip_prefix(b"coding")?;
        let rest = rest.strip_prefix(b":").or(rest.strip_prefix(b"="))?.trim_ascii_start();
        let name = String::from_iter(rest.iter().take_while(is_in_name).map(|&b| char::from(b)));
        (!name.is_empty()).then_some((comment.len() - rest.len(), name))
    })
}
