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

    /// The bytes that an edit replaces, and their new text.
    ///
    /// A client that compares UTF-16 may replace half of a surrogate pair. The other half becomes
    /// U+FFFD, which is as long in UTF-16, so that later positions still agree.
    pub fn replacement(&self, range: Range, mut text: String) -> Result<(Span, String), String> {
        let (mut start, mut end) = (self.offset(range.start), self.offset(range.end));
        let is_inside = |offset| !self.string.is_char_boundary(offset);
        if start > end || (start == end && is_inside(start)) {
            let [start, end] =
                [range.start, range.end].map(|at| format!("{}:{}", at.line, at.character));
            return Err(format!(
                "the range from {start} to {end} is reversed or inside a character"
            ));
        }
        if is_inside(start) {
            start = self.offset(Position::new(range.start.line, range.start.character - 1));
            text.insert(0, char::REPLACEMENT_CHARACTER);
        }
        if is_inside(end) {
            end = self.offset(Position::new(range.end.line, range.end.character + 1));
            text.push(char::REPLACEMENT_CHARACTER);
        }
        Ok((start..end, text))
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

    /// A column past the end of its line means that end, and a line past the last the text's end.
    fn offset(&self, Position { line, character }: Position) -> usize {
        let offset = self.index.line(line).and_then(|whole_line| {
            let width = Utf16.measure(&self.string[self.without_line_end(whole_line)]);
            let col = character.min(width as u32);
            self.index.offset(self.index.to_utf8(Utf16, WideLineCol { line, col })?)
        });
        offset.map_or(self.string.len(), usize::from)
    }

    fn without_line_end(&self, range: TextRange) -> Span {
        let start = usize::from(range.start());
        start..start + self.string[range].trim_end_matches(['\r', '\n']).len()
    }
}

impl Cursor<'_> {
    pub fn go_to(&mut self, offset: usize) -> Position {
        let Text { string, index } = self.text;
        // No position lies between CR and LF.
        let splits_line_end =
            string[..offset].ends_with('\r') && string[offset..].starts_with('\n');
        let offset = offset - usize::from(splits_line_end);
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
