//! The options `subpattern` and `include`.

use super::arguments::Argument;
use super::{Literal, literal};
use crate::mistakes::{Mistakes, fail};
use proc_macro2::TokenTree;
use quote::ToTokens;
use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{env, fs};
use syn::LitStr;
use syn::ext::IdentExt;

#[derive(Default)]
pub struct Subpatterns {
    pub definitions: Vec<Definition>,
    indices: HashMap<String, usize>,
    /// The paths of the files that were read, as written.
    pub files: Vec<String>,
    /// Whether a mistake in an `include` may have hidden a definition.
    pub is_incomplete: bool,
}

pub struct Definition {
    pub name: String,
    pub pattern: Literal,
    /// `path:line`, for one from a file.
    pub place: Option<String>,
}

impl Subpatterns {
    pub fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// Reads `name = "pattern"`.
    pub(super) fn define(&mut self, definition: &Argument) -> syn::Result<()> {
        let TokenTree::Ident(name) = definition.head() else {
            return fail(definition, "expected `name = \"...\"`");
        };
        let pattern = Literal::parse(&definition.value("\"...\"")?)?;
        self.add(Definition { name: name.unraw().to_string(), pattern, place: None }, name)
    }

    /// Reads `include = "path"`, and that file.
    pub(super) fn include(&mut self, option: &Argument, mistakes: &mut Mistakes) {
        let before = mistakes.count();
        let result = self.read_file(option, mistakes);
        mistakes.take(result);
        self.is_incomplete |= mistakes.count() > before;
    }

    fn read_file(&mut self, option: &Argument, mistakes: &mut Mistakes) -> syn::Result<()> {
        let written = literal::text(&option.value("\"path\"")?, "a path in quotes")?;
        let path = written.value();
        if self.files.contains(&path) {
            return fail(written, format!("{path:?} is included twice\nhelp: keep only one"));
        }
        let text = read(&path).or_else(|problem| fail(&written, problem))?;
        for (line, number) in text.split('\n').map(trimmed).zip(1..) {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let place = format!("{path}:{number}");
            mistakes.at_place(Some(&place), |mistakes| {
                let result = self.read_line(line, &place, &written, mistakes);
                mistakes.take(result);
            });
        }
        self.files.push(path);
        Ok(())
    }

    fn read_line(
        &mut self,
        line: &str,
        place: &str,
        at: &LitStr,
        mistakes: &mut Mistakes,
    ) -> syn::Result<()> {
        let Some((name, pattern)) = line.split_once('=') else {
            return fail(at, "expected `name = pattern`\nhelp: a comment starts with `#`");
        };
        let (name, pattern) = (name.trim_end(), pattern.trim_start());
        if name.is_empty() || !name.chars().all(|it| it.is_alphanumeric() || it == '_') {
            let help =
                "help: write `name = pattern`, with only letters, digits and `_` in the name";
            return fail(at, format!("{name:?} is not a name\n{help}"));
        }
        if pattern.is_empty() {
            return fail(at, format!("`{name}` has no pattern\nhelp: for a space, write `[ ]`"));
        }
        let has_comment = [" # ", "\t# "].iter().any(|mark| pattern.contains(mark));
        if has_comment && !pattern.contains("(?x") {
            let message = format!(
                "{place}: the `#` and what follows it are part of the pattern of `{name}`\n\
                 help: put a comment on a line of its own, or write `\\#` to match the character"
            );
            mistakes.warn("COMMENT_IN_PATTERN", at, message);
        }
        let pattern = Literal::Text(LitStr::new(pattern, at.span()));
        self.add(Definition { name: name.into(), pattern, place: Some(place.into()) }, at)
    }

    fn add(&mut self, definition: Definition, at: impl ToTokens) -> syn::Result<()> {
        let name = &definition.name;
        if let Some(first) = self.index(name) {
            let place = self.definitions[first].place.as_ref();
            let note = place.map(|it| format!("\nnote: the first is at {it}")).unwrap_or_default();
            let problem = format!("the subpattern `{name}` is defined twice");
            return fail(at, format!("{problem}{note}\nhelp: keep only one"));
        }
        self.indices.insert(name.clone(), self.definitions.len());
        self.definitions.push(definition);
        Ok(())
    }
}

/// The file's text, with no byte-order mark and with `\n` for each line end.
fn read(path: &str) -> Result<String, String> {
    let manifest = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let bytes = read_regular_file(&manifest.join(path)).map_err(|problem| {
        let note = "note: the path starts at the folder of the crate's `Cargo.toml`";
        format!("cannot read {path:?}: {problem}\n{note}")
    })?;
    let help = "help: save it as UTF-8";
    if matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, ..] | [_, 0, ..]) {
        return Err(format!("{path}:1: this file is in UTF-16 or UTF-32\n{help}"));
    }
    let with_line_feeds = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n");
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    let text = with_line_feeds(chunk.valid().trim_start_matches('\u{FEFF}'));
    if !chunk.invalid().is_empty() {
        return Err(format!("{path}:{}: this line is not UTF-8\n{help}", text.split('\n').count()));
    }
    Ok(text)
}

/// Reading a pipe or a device might never end.
fn read_regular_file(path: &Path) -> Result<Vec<u8>, String> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => Err("it is not a file".into()),
        Err(error) if error.kind() == ErrorKind::NotFound => Err("there is no such file".into()),
        _ => fs::read(path).map_err(|error| error.to_string()),
    }
}

/// Without the white space at each end, except for a space that a `\` escapes.
fn trimmed(line: &str) -> &str {
    let (line, length) = (line.trim_start(), line.trim().len());
    let backslashes = line[..length].bytes().rev().take_while(|&byte| byte == b'\\').count();
    let keeps_space = backslashes % 2 == 1 && line[length..].starts_with(' ');
    &line[..length + usize::from(keeps_space)]
}
