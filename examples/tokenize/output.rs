//! The three forms of output. None lets the source's control characters reach the terminal.

use crate::languages::Piece;
use anstyle::{AnsiColor, Style};
use std::fmt::Debug;
use std::io::{self, BufWriter, StdoutLock, Write};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    List,
    Count,
    Color,
}

pub struct Output {
    format: Format,
    writer: BufWriter<StdoutLock<'static>>,
    count: u64,
    /// How much of the source has been printed in colour.
    printed: usize,
}

impl Output {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            writer: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            count: 0,
            printed: 0,
        }
    }

    /// `source` is needed only for colour.
    #[inline]
    pub fn token(&mut self, piece: Piece<impl Debug>, source: &str) -> io::Result<()> {
        self.count += 1;
        let Piece { token, start, text } = piece;
        match self.format {
            Format::Count => Ok(()),
            Format::List => {
                write!(self.writer, "{start}..{}\t{token:?}\t", start + text.len() as u64)?;
                self.json_string(text)
            }
            Format::Color => self.color(source, start as usize, text, style(&format!("{token:?}"))),
        }
    }

    pub fn error(&mut self, start: u64, text: &str, source: &str) -> io::Result<()> {
        if self.format == Format::Color {
            self.color(source, start as usize, text, AnsiColor::Red.on_default().underline())?;
        }
        self.flush()
    }

    pub fn finish(&mut self, source: &str) -> io::Result<()> {
        match self.format {
            Format::List => {}
            Format::Count => writeln!(self.writer, "{}", self.count)?,
            Format::Color => self.color(source, source.len(), "", Style::new())?,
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

    /// Prints the skipped text before `start`, which is white space and comments, and then `text`.
    fn color(
        &mut self,
        source: &str,
        start: usize,
        text: &str,
        text_style: Style,
    ) -> io::Result<()> {
        let Some(skipped) = source.get(self.printed..start) else { return Ok(()) };
        self.printed = start + text.len();
        for (text, style) in [(skipped, style("Comment")), (text, text_style)] {
            let style = if text.trim().is_empty() { Style::new() } else { style };
            write!(self.writer, "{style}{}{style:#}", printable(text))?;
        }
        Ok(())
    }
}

/// The four languages name their variants alike.
fn style(name: &str) -> Style {
    let color = match name {
        "Number" | "Int" | "Float" => AnsiColor::Cyan,
        "Lifetime" => AnsiColor::Yellow,
        _ if name.starts_with("Kw") => AnsiColor::Magenta,
        _ if name.ends_with("Str") || name == "Char" || name == "Byte" => AnsiColor::Green,
        _ if name.ends_with("Comment") || name == "Shebang" => AnsiColor::BrightBlack,
        _ => return Style::new(),
    };
    color.on_default()
}

/// `text` with control characters spelt out, but for tabs and line ends.
fn printable(text: &str) -> String {
    let mut shown = String::new();
    for (at, character) in text.char_indices() {
        match character {
            // By itself it would have the next line overwrite this one.
            '\r' if !text[at..].starts_with("\r\n") => shown.push('\n'),
            '\t' | '\n' | '\r' => shown.push(character),
            _ if is_unsafe(character) => shown.extend(character.escape_unicode()),
            _ => shown.push(character),
        }
    }
    shown
}

/// `text` on one line, with every control character spelt out.
pub fn one_line(text: &str) -> String {
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().collect() } else { String::from(c) })
        .collect()
}

/// Whether a terminal may act on the character, or reorder text around it.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
