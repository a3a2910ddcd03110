//! Prints the source in colour. It keeps what is read until then, as a stream drops skipped text.

use crate::output::is_unsafe;
use anstyle::{AnsiColor, Style};
use std::io::{self, Write};
use std::ops::Range;

pub const ERROR: Style = AnsiColor::Red.on_default().underline();
/// Skipped text waits for the next token, unless there is more of it than this.
const LONGEST_WAIT: u64 = 1 << 16;

#[derive(Default)]
pub struct Painter {
    /// The source from `kept_from` on.
    kept: Vec<u8>,
    kept_from: u64,
    printed: u64,
}

impl Painter {
    pub fn keep(&mut self, source: &[u8]) {
        self.kept.drain(..(self.printed - self.kept_from) as usize);
        self.kept_from = self.printed;
        self.kept.extend(source);
    }

    /// Prints the skipped text before `span`, which is white space and comments, and then `span`.
    pub fn paint(&mut self, to: &mut impl Write, span: Range<u64>, with: Style) -> io::Result<()> {
        if span.start < self.printed {
            return Ok(());
        }
        for (end, style) in [(span.start, style("Comment")), (span.end, with)] {
            let [from, until] = [self.printed, end].map(|at| (at - self.kept_from) as usize);
            let text = String::from_utf8_lossy(&self.kept[from..until]);
            let style = if text.trim().is_empty() { Style::new() } else { style };
            write!(to, "{style}{}{style:#}", printable(&text))?;
            self.printed = end;
        }
        Ok(())
    }

    /// Learns that no more tokens start before `offset`.
    pub fn pass(&mut self, to: &mut impl Write, offset: u64) -> io::Result<()> {
        if offset > self.printed + LONGEST_WAIT {
            self.paint(to, offset..offset, Style::new())?;
        }
        Ok(())
    }

    pub fn finish(&mut self, to: &mut impl Write) -> io::Result<()> {
        let end = self.kept_from + self.kept.len() as u64;
        self.paint(to, end..end, Style::new())
    }
}

/// The languages name their variants alike.
pub fn style(name: &str) -> Style {
    let color = match name {
        "Number" | "Int" | "Float" => AnsiColor::Cyan,
        "Lifetime" => AnsiColor::Yellow,
        _ if name.starts_with("Kw") => AnsiColor::Magenta,
        _ if name.ends_with("Str") || name == "Char" || name == "Byte" => AnsiColor::Green,
        _ if name.starts_with("Template") || name == "Regex" => AnsiColor::Green,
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
