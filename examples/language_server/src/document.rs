//! An open file: its text, its tokens, and what the client last got of them.

use crate::highlight::{Highlighter, for_language};
use crate::text::Text;
use lsp_types::{
    Diagnostic, DiagnosticSeverity, Position, Range, SemanticToken, SemanticTokens,
    SemanticTokensDelta, SemanticTokensEdit, SemanticTokensFullDeltaResult,
    TextDocumentContentChangeEvent,
};

pub struct Document {
    text: Text,
    tokens: Box<dyn Highlighter>,
    last_result: SemanticTokens,
}

impl Document {
    /// The file's extension stands in for a language ID that is not known.
    pub fn open(language: &str, uri: &str, text: String) -> Result<Self, String> {
        let path = uri.split(['?', '#']).next().unwrap_or(uri);
        let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
        let tokens = (for_language(language, &text).or_else(|| for_language(extension, &text)))
            .ok_or_else(|| format!("there is no lexer for the language `{language}`"))?;
        Ok(Self { text: Text::new(text), tokens, last_result: SemanticTokens::default() })
    }

    /// A change that does not fit leaves all as it was.
    pub fn change(&mut self, change: TextDocumentContentChangeEvent) -> Result<(), String> {
        let (span, inserted) = match change.range {
            Some(range) => self.text.replacement(range, change.text)?,
            None => (0..self.text.as_str().len(), change.text),
        };
        self.text.replace(span.clone(), &inserted);
        self.tokens.edit(self.text.as_str(), span, inserted.len());
        Ok(())
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut cursor = self.text.cursor();
        Vec::from_iter(self.tokens.errors().map(|error| Diagnostic {
            range: Range::new(cursor.go_to(error.span().start), cursor.go_to(error.span().end)),
            severity: Some(DiagnosticSeverity::ERROR),
            message: error.message().trim_end_matches(':').into(),
            ..Default::default()
        }))
    }

    /// A delta if `since` names the last result, and else all the tokens.
    pub fn semantic_tokens(
        &mut self,
        id: String,
        since: Option<String>,
    ) -> SemanticTokensFullDeltaResult {
        let result = SemanticTokens { result_id: Some(id), data: self.encode() };
        let old = std::mem::replace(&mut self.last_result, result);
        let SemanticTokens { result_id, data } = &self.last_result;
        if since.is_none() || since != old.result_id {
            return self.last_result.clone().into();
        }
        let edits = Vec::from_iter(difference(&old.data, data));
        SemanticTokensDelta { result_id: result_id.clone(), edits }.into()
    }

    /// Not every client takes a token of several lines, so each line of one is sent by itself.
    fn encode(&self) -> Vec<SemanticToken> {
        let (mut cursor, mut last, mut data) =
            (self.text.cursor(), Position::default(), Vec::new());
        for (token_type, span) in self.tokens.highlights() {
            for part in self.text.lines_within(span) {
                let (start, end) = (cursor.go_to(part.start), cursor.go_to(part.end));
                let margin = if start.line == last.line { last.character } else { 0 };
                data.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character - margin,
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                last = start;
            }
        }
        data
    }
}

/// The one edit that turns `old` into `new`, unless they are equal.
fn difference(old: &[SemanticToken], new: &[SemanticToken]) -> Option<SemanticTokensEdit> {
    const NUMBERS_PER_TOKEN: u32 = 5;
    let before = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[before..], &new[before..]);
    let after = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    (old != new).then(|| SemanticTokensEdit {
        start: before as u32 * NUMBERS_PER_TOKEN,
        delete_count: (old.len() - after) as u32 * NUMBERS_PER_TOKEN,
        data: Some(new[..new.len() - after].into()),
    })
}
