//! The three forms of output. None lets the source's control characters reach the terminal.

use crate::languages::Piece;
use crate::painter::{self, Painter};
use std::fmt::Debug;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    List,
    Count,
    Color,
}

pub struct Output {
    pub format: Format,
    writer: BufWriter<StdoutLock<'static>>,
    pub count: u64,
    painter: Painter,
}

impl Output {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            writer: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            count: 0,
            painter: Painter::default(),
        }
    }

    /// Takes the source as it is read, ahead of its tokens.
    pub fn source(&mut self, bytes: &[u8]) {
        if self.format == Format::Color {
            self.painter.keep(bytes);
        }
    }

    /// Learns that the scan has come to `offset`, if only with a token that is not shown.
    #[inline]
    pub fn pass(&mut self, offset: u64) -> io::Result<()> {
        match self.format {
            Format::Color => self.painter.pass(&mut self.writer, offset),
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn token(&mut self, piece: Piece<impl Debug>) -> io::Result<()> {
        self.count += 1;
        let Piece { token, start, text } = piece;
        let span = start..start + text.len() as u64;
        match self.format {
            Format::Count => Ok(()),
            Format::List => {
                write!(self.writer, "{span:?}\t{token:?}\t")?;
                self.json_string(text)
            }
            Format::Color => {
                self.painter.paint(&mut self.writer, span, painter::style(&format!("{token:?}")))
            }
        }
    }

    pub fn error(&mut self, span: Range<u64>) -> io::Result<()> {
        if self.format == Format::Color {
            self.painter.paint(&mut self.writer, span, painter::ERROR)?;
        }
        self.flush()
    }

    pub fn finish(&mut self) -> io::Result<()> {
        match self.format {
            Format::List => {}
            Format::Count => writeln!(self.writer, "{}", self.count)?,
            Format::Color => self.painter.finish(&mut self.writer)?,
        }
        self.flush()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }

    fn json_string(&mut self, text: &str) -> io::Result<()> {
        let json = serde_json::to_string(text)?;
        if !json.contains(is_unsafe) {
            return writeln!(self.writer, "{json}");
        }
        let escape = |c| if is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
        writeln!(self.writer, "{}", json.chars().map(escape).collect::<String>())
    }
}

/// `text` on one line, with every control character spelt out.
pub fn one_line(text: &str) -> String {
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().collect() } else { String::from(c) })
        .collect()
}

/// Whether a terminal may act on the character, or reorder text around it.
pub fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
