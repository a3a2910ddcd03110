//! The `Tokens` of any of the languages, behind one interface.

use crate::javascript;
use crate::languages::{c::C, json::Json, python::Python, rust::Rust};
use lsp_types::SemanticTokenType as Type;
use scanner_runtime::{Error, Span, Storable, Tokens};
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
        "javascript" | "js" | "mjs" | "cjs" => Box::new(Tokens::<javascript::Kind>::new(text)),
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
        let mut known = HashMap::new();
        Box::new(self.iter().filter_map(move |(item, span)| {
            let token = item.ok()?;
            let index = known.entry(discriminant(&token)).or_insert_with(|| type_index(&token));
            Some(((*index)?, span))
        }))
    }

    fn errors(&self) -> Box<dyn Iterator<Item = Error> + '_> {
        Box::new(self.errors().map(|(error, _)| error))
    }
}

/// The languages name their variants alike.
fn type_index(token: &impl Debug) -> Option<u32> {
    let name = format!("{token:?}");
    let wanted = match name.as_str() {
        "Margin" | "Newline" => return None,
        "Number" | "Int" | "Float" => Type::NUMBER,
        "Char" | "Byte" | "Template" => Type::STRING,
        "Regex" => Type::REGEXP,
        _ if name.starts_with("Kw") => Type::KEYWORD,
        _ if name.ends_with("Ident") || name.ends_with("Lifetime") => Type::VARIABLE,
        _ if name.ends_with("Str") => Type::STRING,
        _ if name.ends_with("Comment") || name == "Shebang" => Type::COMMENT,
        _ => Type::OPERATOR,
    };
    TYPES.iter().position(|known| *known == wanted).map(|index| index as u32)
}
