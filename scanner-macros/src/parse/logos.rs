//! What to write instead of the logos spellings that Scanner does not take.

use super::arguments::{Argument, Shape};
use quote::ToTokens;
use syn::{Attribute, Lifetime, Meta};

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
        ("utf8" | "source", _) if means_text(argument) => {
            (&*name, "remove it: a scanner reads `&str` unless it has the option `bytes`")
        }
        ("utf8" | "source", _) => (&*name, "write `bytes` to scan `&[u8]`; the default is `&str`"),
        ("type", _) => return Some(message(&name, &instead_of_type(argument))),
        ("lifetime", _) => return Some(message(&name, &instead_of_lifetime(argument))),
        ("export_dir", _) => (&*name, "remove it, and call `inspect().graphviz()` or `.mermaid()`"),
        _ => return None,
    };
    Some(message(spelling, instead))
}

/// Whether a `utf8` or `source` option asks for `&str`.
pub fn means_text(argument: &Argument) -> bool {
    argument.value("").is_ok_and(|value| matches!(value.name().as_deref(), Some("true" | "str")))
}

fn instead_of_type(argument: &Argument) -> String {
    let definition = argument.tail();
    let parameter = definition.as_ref().and_then(Argument::name).unwrap_or_else(|| "T".into());
    format!(
        "remove both it and the enum's parameter `{parameter}`, and write the type itself \
         wherever `{parameter}` stood\n\
         note: a type that borrows needs a lifetime on the enum, as in \
         `enum Token<'s> {{ Word(&'s str) }}`"
    )
}

fn instead_of_lifetime(argument: &Argument) -> String {
    match argument.value("").and_then(|value| value.parse::<Lifetime>("")) {
        Ok(lifetime) => format!(
            "remove it, and make `{lifetime}` the enum's first lifetime, there and wherever the \
             enum is named\n\
             note: the first lifetime is that of the source"
        ),
        Err(_) => {
            "remove it; if the enum has lifetimes, declare `'s` before them, and use it in a \
             variant such as `Unused(&'s ())`\n\
             note: the first lifetime is that of the source"
                .into()
        }
    }
}

pub fn rule_argument(argument: &Argument) -> Option<String> {
    let text = argument.to_token_stream().to_string().replace(' ', "");
    let (spelling, instead) = match text.trim_start_matches("callback=").trim_start_matches("::") {
        "logos::skip" => ("logos::skip", "write `skip`"),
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
