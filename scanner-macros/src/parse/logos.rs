//! What to write instead of the logos spellings that Scanner does not take.

use super::arguments::{Argument, Shape};
use quote::ToTokens;
use syn::{Attribute, Meta};

pub fn attribute(attribute: &Attribute) -> Option<String> {
    let Meta::Path(path) = &attribute.meta else { return None };
    let name = path.get_ident()?.to_string();
    let instead = match name.as_str() {
        "error" => "remove the variant: errors are the `Err` items of the lexer",
        "end" => "write `#[eof]`",
        _ => return None,
    };
    Some(message(&format!("#[{name}]"), instead))
}

pub fn option(argument: &Argument) -> Option<String> {
    let name = argument.name()?;
    let (spelling, instead) = match (name.as_str(), argument.shape()) {
        ("skip", Shape::Other) => ("skip \"...\"", "write `skip = \"...\"`"),
        ("subpattern", Shape::Other) => {
            ("subpattern name = \"...\"", "write `subpattern(name = \"...\")`")
        }
        ("error", Shape::Call) => (
            "error(..)",
            "write `error = Type`, and build the error in `impl From<scanner_runtime::Error>`",
        ),
        ("utf8" | "source", _) => (&*name, "write `bytes` to scan `&[u8]`; the default is `&str`"),
        ("type", _) => (&*name, "remove it: the derive is generic over the enum's type parameters"),
        ("lifetime", _) => (&*name, "remove it: the enum's first lifetime is that of the source"),
        ("export_dir", _) => (&*name, "remove it, and call `inspect().graphviz()` or `.mermaid()`"),
        _ => return None,
    };
    Some(message(spelling, instead))
}

pub fn rule_argument(argument: &Argument) -> Option<String> {
    let text = argument.to_token_stream().to_string().replace(' ', "");
    let (spelling, instead) = match text.trim_start_matches("callback=").trim_start_matches("::") {
        "logos::skip" => ("logos::skip", "write `skip`"),
        "ignore(ascii_case)" => (
            "ignore(ascii_case)",
            "write `ignore(case)`, or `(?i-u)` in a regex to fold ASCII letters only",
        ),
        text if text.starts_with("allow_greedy=") => {
            ("allow_greedy", "remove it: greedy repeats are always allowed")
        }
        _ => return None,
    };
    Some(message(spelling, instead))
}

fn message(spelling: &str, instead: &str) -> String {
    format!("`{spelling}` is logos's spelling\nhelp: {instead}")
}
