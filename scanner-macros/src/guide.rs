//! Turns the manual's Markdown into rustdoc for `scanner_runtime::guide`. Only rustdoc expands this.
//!
//! The pages link to each other as files, which is right in the repository and dead in rustdoc:
//!
//! | In the page | In rustdoc |
//! |---|---|
//! | `[text](states.md#errors)` | `[text](crate::guide::states#errors)` |
//! | `[text](../examples/a.rs)` | The text and the path, since the package has no such file |
//! | `![text](diagram.svg)` | The picture as a `data:` URL, since rustdoc copies no files |

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// A module for each page.
pub fn modules() -> io::Result<TokenStream> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder())? {
        files.push(entry?.file_name().to_string_lossy().into_owned());
    }
    files.sort();
    let module = |file: &String| {
        let name = format_ident!("{}", module_name(file)?);
        Some(page(file).map(|text| quote!(#[doc = #text] pub mod #name {})))
    };
    files.iter().filter_map(module).collect()
}

/// One page, as a string literal.
pub fn page(file: &str) -> io::Result<TokenStream> {
    let folder = folder();
    let text = rewrite_links(&fs::read_to_string(folder.join(file))?, &folder)?;
    Ok(quote!(#text))
}

pub fn report(error: io::Error) -> TokenStream {
    syn::Error::new(Span::call_site(), format!("cannot read the manual: {error}"))
        .into_compile_error()
}

fn folder() -> PathBuf {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let folder = package.join("guide");
    // Where git cannot make a symbolic link, as on Windows, it writes a file that holds the target.
    fs::read_to_string(&folder).map_or(folder, |target| package.join(target))
}

fn module_name(file: &str) -> Option<String> {
    let stem = file.strip_suffix(".md").filter(|stem| !stem.contains(['/', '.', ' ']))?;
    Some(stem.replace('-', "_"))
}

fn rewrite_links(mut rest: &str, folder: &Path) -> io::Result<String> {
    let mut output = String::new();
    let mut open_brackets = Vec::new();
    while let Some(first) = rest.chars().next() {
        if let Some((target, after)) = rest.strip_prefix("](").and_then(|it| it.split_once(')'))
            && let Some(start) = open_brackets.pop()
        {
            let text = output.split_off(start);
            let is_picture = output.ends_with('!');
            output += &link(&text[1..], target, is_picture, folder)?;
            rest = after;
            continue;
        }
        match first {
            '[' => open_brackets.push(output.len()),
            ']' => _ = open_brackets.pop(),
            _ => {}
        }
        let length = match first {
            '`' => code_length(rest),
            '\\' => rest.chars().take(2).map(char::len_utf8).sum(),
            _ => first.len_utf8(),
        };
        output += &rest[..length];
        rest = &rest[length..];
    }
    Ok(output)
}

/// The length of the code span or fenced block that `text` starts with. Either ends at the next
/// run of as many backticks.
fn code_length(text: &str) -> usize {
    let run_at = |start: usize| text[start..].bytes().take_while(|&byte| byte == b'`').count();
    let opening = run_at(0);
    let mut end = opening;
    while let Some(gap) = text[end..].find('`') {
        let run = run_at(end + gap);
        end += gap + run;
        if run == opening {
            return end;
        }
    }
    opening
}

fn link(text: &str, target: &str, is_picture: bool, folder: &Path) -> io::Result<String> {
    let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
    Ok(if let Some(path) = file.strip_prefix("../") {
        format!("{text} (`{path}` in the repository)")
    } else if let Some(module) = module_name(file) {
        format!("[{text}](crate::guide::{module}{anchor})")
    } else if file.is_empty() || file.contains(':') {
        format!("[{text}]({target})")
    } else if is_picture && file.ends_with(".svg") {
        let escape = |&byte: &u8| match byte {
            b'-' | b'.' | b'/' | b'=' => char::from(byte).to_string(),
            _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        let picture: String = fs::read(folder.join(file))?.iter().map(escape).collect();
        format!("[{text}](data:image/svg+xml,{picture})")
    } else {
        format!("{text} (`docs/{file}` in the repository)")
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn links_are_rewritten_and_code_is_not() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.svg"), "<svg />").unwrap();
        let rewrite = |text| super::rewrite_links(text, folder.path());
        for (text, expected) in [
            ("[é\n`]`](a-b.md#c)", "[é\n`]`](crate::guide::a_b#c)"),
            ("see [it](../examples/a.rs).", "see it (`examples/a.rs` in the repository)."),
            ("[a](a.svg)", "a (`docs/a.svg` in the repository)"),
            ("![a](a.svg)", "![a](data:image/svg+xml,%3Csvg%20/%3E)"),
        ] {
            assert_eq!(rewrite(text).unwrap(), expected);
        }
        for text in [
            "[a](#b) [a](https://example.com/a.md)",
            "`[a](a.md)` `` `[a](a.md)` `` \\[a](a.md) `",
            "```rust\n// `\n[a](a.md)\n```",
        ] {
            assert_eq!(rewrite(text).unwrap(), text);
        }
        assert!(rewrite("![a](missing.svg)").is_err());
    }
}
