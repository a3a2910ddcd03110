//! The texts to scan: real files, and variations made from them.

use crate::ours::{C, Json};
use anyhow::{Context, Result};
use scanner_runtime::Scanner;
use std::fs;
use std::path::Path;

/// The source files of a dependency that match `pattern`.
pub fn from_package(name: &str, pattern: &str) -> Result<Vec<String>> {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let metadata = cargo_metadata::MetadataCommand::new().manifest_path(manifest).exec()?;
    let versions = metadata.packages.iter().filter(|package| *package.name == name);
    let package = versions.max_by_key(|package| &package.version).context("no such package")?;
    files(package.manifest_path.with_file_name("").as_std_path(), pattern)
}

pub fn concatenated(folder: &Path, pattern: &str) -> Result<String> {
    Ok(files(folder, pattern)?.concat())
}

fn files(folder: &Path, pattern: &str) -> Result<Vec<String>> {
    let pattern = format!("{}/{pattern}", glob::Pattern::escape(&folder.to_string_lossy()));
    let mut texts = Vec::new();
    for path in glob::glob(&pattern)? {
        texts.push(String::from_utf8_lossy(&fs::read(path?)?).into_owned());
    }
    anyhow::ensure!(texts.iter().any(|text| !text.is_empty()), "nothing matches {pattern}");
    Ok(texts)
}

pub fn minified(json: &str) -> String {
    Json::lexer(json).spanned().map(|(_, span)| &json[span]).collect()
}

/// An array with each paragraph of `text` as a string.
pub fn as_json_strings(text: &str) -> Result<String> {
    Ok(serde_json::to_string(&text.split("\n\n").collect::<Vec<_>>())?)
}

/// `code` with 2 KB of `prose` as a comment after every 2 KB.
pub fn with_long_comments(code: &str, prose: &str) -> String {
    let prose: Vec<char> = prose.replace("*/", "").chars().collect();
    let mut comments = prose.chunks(2000).cycle().map(String::from_iter);
    interleave(code, 2000, || format!(" /* {} */ ", comments.next().unwrap_or_default()))
}

/// `prose` in lengths of 2,000 characters, without those that would end a string or a comment.
pub fn long_runs(prose: &str) -> Vec<String> {
    let prose =
        Vec::from_iter(prose.replace("*/", "").chars().filter(|c| !"\"\\\n\t".contains(*c)));
    prose.chunks(2000).map(String::from_iter).collect()
}

pub fn with_errors(code: &str) -> String {
    interleave(code, 200, || " @ ".into())
}

/// `code` with one of JavaScript's templates after every 2 KB.
pub fn with_templates(code: &str) -> String {
    interleave(code, 2000, || " `expected ${wanted}, found ${items[0]}` ".into())
}

/// Inserts text after the first token past every `gap` bytes.
fn interleave(code: &str, gap: usize, mut insertion: impl FnMut() -> String) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    for (_, span) in C::lexer(code).spanned() {
        if span.end >= copied + gap {
            text += &code[copied..span.end];
            text += &insertion();
            copied = span.end;
        }
    }
    text + &code[copied..]
}

/// The pieces that hold no error by themselves, since lexers recover from errors differently.
pub fn whole<'s, T: Scanner<'s, Source = str, Extras = ()>>(
    pieces: impl Iterator<Item = &'s str>,
) -> Vec<&'s str> {
    pieces.filter(|piece| T::lexer(piece).all(|item| item.is_ok())).collect()
}

/// `text` with its errors blanked out, for the same reason.
pub fn without_errors<T: for<'s> Scanner<'s, Source = str, Extras = ()>>(text: &str) -> String {
    let mut text = text.to_owned();
    loop {
        let errors: Vec<_> = T::lexer(&text)
            .spanned()
            .filter(|(item, _)| item.is_err())
            .map(|(_, span)| span)
            .collect();
        if errors.is_empty() {
            return text;
        }
        for span in errors {
            let length = text[span.clone()].chars().next().map_or(0, char::len_utf8);
            text.replace_range(span.start..span.start + length, &" ".repeat(length));
        }
    }
}
