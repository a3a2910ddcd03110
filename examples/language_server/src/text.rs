//! A text, and the way between its byte offsets and the protocol's positions.

use line_index::WideEncoding::Utf16;
use line_index::{LineIndex, TextRange, TextSize, WideLineCol};
use lsp_types::{Position, Range};
use scanner_runtime::Span;

pub struct Text {
    string: String,
    index: LineIndex,
}

/// Gives the positions of offsets. In ascending order, each costs only its distance from the last.
pub struct Cursor<'t> {
    text: &'t Text,
    offset: usize,
    position: Position,
}

impl Text {
    pub fn new(string: String) -> Self {
        // The protocol also ends a line at a lone `\r`, and `LineIndex` does not.
        let index = LineIndex::new(&string.replace("\r\n", " \n").replace('\r', "\n"));
        Self { string, index }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn replace(&mut self, span: Span, with: &str) {
        self.string.replace_range(span, with);
        *self = Self::new(std::mem::take(&mut self.string));
    }

    pub fn span(&self, Range { start, end }: Range) -> Result<Span, String> {
        let span = self.offset(start).zip(self.offset(end)).filter(|_| start <= end);
        span.map(|(start, end)| start..end).ok_or_else(|| {
            let [start, end] = [start, end].map(|at| format!("{}:{}", at.line, at.character));
            format!(
                "the range from {start} to {end} is out of range, reversed or inside a character"
            )
        })
    }

    /// The parts of `span` on each line, without the line ends.
    pub fn lines_within(&self, span: Span) -> impl Iterator<Item = Span> {
        let [start, end] = [span.start, span.end].map(|offset| TextSize::new(offset as u32));
        let parts = self.index.lines(TextRange::new(start, end));
        parts.map(|part| self.without_line_end(part)).filter(|part| !part.is_empty())
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor { text: self, offset: 0, position: Position::default() }
    }

    /// As the protocol asks, a column past the end of its line means that end.
    fn offset(&self, Position { line, character }: Position) -> Option<usize> {
        let span = self.without_line_end(self.index.line(line)?);
        let col = character.min(Utf16.measure(&self.string[span]) as u32);
        let offset = self.index.offset(self.index.to_utf8(Utf16, WideLineCol { line, col })?)?;
        self.string.is_char_boundary(offset.into()).then_some(offset.into())
    }

    fn without_line_end(&self, range: TextRange) -> Span {
        let start = usize::from(range.start());
        start..start + self.string[range].trim_end_matches(['\r', '\n']).len()
    }
}

impl Cursor<'_> {
    pub fn go_to(&mut self, offset: usize) -> Position {
        let Text { string, index } = self.text;
        if offset < self.offset {
            *self = self.text.cursor();
        }
        while let Some(next) = index.line(self.position.line + 1).map(|line| line.start().into())
            && next <= offset
        {
            (self.offset, self.position) = (next, Position::new(self.position.line + 1, 0));
        }
        self.position.character += Utf16.measure(&string[self.offset..offset]) as u32;
        self.offset = offset;
        self.position
    }
}
