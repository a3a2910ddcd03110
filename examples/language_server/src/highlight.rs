//! The tokens of any of the languages, behind one interface.

use crate::languages::{Language, Layout, Piece};
use crate::languages::{c::C, javascript::JavaScript, json::Json, python::Python, rust::Rust};
use lsp_types::SemanticTokenType as Type;
use scanner_runtime::{Error, Scanner, Span, Storable, Tokens};
use std::collections::HashMap;
use std::fmt::Debug;
use std::mem::discriminant;

pub const TYPES: [Type; 7] = [
    Type::KEYWORD,
    Type::VARIABLE,
    Type::NUMBER,
    Type::STRING,
    Type::REGEXP,
    Type::COMMENT,
    Type::OPERATOR,
];

pub trait Highlighter {
    fn edit(&mut self, text: &str, span: Span, length: usize);

    /// Each token that has a colour, as an index into [`TYPES`].
    fn highlights(&self) -> Box<dyn Iterator<Item = (u32, Span)> + '_>;

    fn errors(&self) -> Box<dyn Iterator<Item = Error> + '_>;
}

/// `name` is a language ID or a file's extension.
pub fn for_language(name: &str, text: &str) -> Option<Box<dyn Highlighter>> {
    Some(match name {
        "c" | "h" => Box::new(Tokens::<C>::new(text)),
        "javascript" | "js" | "mjs" | "cjs" => Box::new(JavaScriptItems::new(text)),
        "json" => Box::new(Tokens::<Json>::new(text)),
        "python" | "py" => Box::new(Tokens::<Python>::new(text)),
        "rust" | "rs" => Box::new(Tokens::<Rust>::new(text)),
        _ => return None,
    })
}

impl<T: Storable<Text = str, Failure = Error> + Debug> Highlighter for Tokens<T> {
    fn edit(&mut self, text: &str, span: Span, length: usize) {
        self.edit(text, span, length);
    }

    fn highlights(&self) -> Box<dyn Iterator<Item = (u32, Span)> + '_> {
        Box::new(highlights(self.iter().filter_map(|(item, span)| Some((item.ok()?, span)))))
    }

    fn errors(&self) -> Box<dyn Iterator<Item = Error> + '_> {
        Box::new(self.errors().map(|(error, _)| error))
    }
}

/// In JavaScript the caller decides what a `/` is, and `Tokens` has no caller. So each edit scans the
/// whole text.
struct JavaScriptItems {
    tokens: Vec<(JavaScript, Span)>,
    errors: Vec<Error>,
}

impl JavaScriptItems {
    fn new(text: &str) -> Self {
        let (mut lexer, mut layout) =
            (JavaScript::lexer(text), <JavaScript as Language>::Layout::default());
        let (mut tokens, mut errors) = (Vec::new(), Vec::new());
        while let Some(item) = lexer.next() {
            match item {
                Ok(token) if layout.refuses(token) => JavaScript::rescan(&mut lexer),
                Ok(token) => {
                    let (start, text) = (lexer.span().start as u64, lexer.slice());
                    _ = layout.push(Piece { token, start, text }, &mut |_| {});
                    // `let` can be a name, but seldom is.
                    let colored_as = if text == "let" { JavaScript::KwVar } else { token };
                    tokens.push((colored_as, lexer.span()));
                }
                Err(error) => errors.push(error),
            }
        }
        Self { tokens, errors }
    }
}

impl Highlighter for JavaScriptItems {
    fn edit(&mut self, text: &str, _: Span, _: usize) {
        *self = Self::new(text);
    }

    fn highlights(&self) -> Box<dyn Iterator<Item = (u32, Span)> + '_> {
        Box::new(highlights(self.tokens.iter().cloned()))
    }

    fn errors(&self) -> Box<dyn Iterator<Item = Error> + '_> {
        Box::new(self.errors.iter().cloned())
    }
}

fn highlights(
    tokens: impl Iterator<Item = (impl Debug, Span)>,
) -> impl Iterator<Item = (u32, Span)> {
    let mut known = HashMap::new();
    tokens.filter_map(move |(token, span)| {
        let index = known.entry(discriminant(&token)).or_insert_with(|| type_index(&token));
        Some(((*index)?, span))
    })
}

/// The languages name their variants alike.
fn type_index(token: &impl Debug) -> Option<u32> {
    let name = format!("{token:?}");
    let wanted = match name.as_str() {
        "Margin" | "Newline" => return None,
        "Number" | "Int" | "Float" => Type::NUMBER,
        "Char" | "Byte" => Type::STRING,
        "PrivateName" => Type::VARIABLE,
        "Regex" => Type::REGEXP,
        _ if name.starts_with("Kw") => Type::KEYWORD,
        _ if name.ends_with("Ident") || name.ends_with("Lifetime") => Type::VARIABLE,
        _ if name.ends_with("Str") || name.starts_with("Template") => Type::STRING,
        _ if name.ends_with("Comment") || name == "Shebang" => Type::COMMENT,
        _ => Type::OPERATOR,
    };
    TYPES.iter().position(|known| *known == wanted).map(|index| index as u32)
}
