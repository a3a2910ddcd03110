//! A template language: text is whatever no rule matches, and `{{ name | filter }}` is filled in.
//!
//! `cargo run --example template -- 'Hello, {{ who | upper }}! {# a comment #}' who=world`

use scanner_runtime::{Peeking, Scanner};
use std::collections::HashMap;
use std::process::ExitCode;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(kind = Kind, states(Tag, Comment), keep_bom, skip = (r"\s+", state(Tag)))]
#[scanner(skip = (r"\{#", push = Comment), skip = (r"#\}", state(Comment), pop))]
#[scanner(skip = ("[^#]+|#", state(Comment)))]
#[scanner(reject_eof("`{{` is never closed", state(Tag)))]
#[scanner(reject_eof = ("`{#` is never closed", state(Comment)))]
enum Token<'s> {
    #[fallback]
    Text(&'s str),
    #[token("{{", push = Tag)]
    Open,
    #[regex(r"\w+", state(Tag))]
    #[scanner(label = "a name")]
    Name(&'s str),
    #[regex(r"\|\s*(\w+)", group = 1, state(Tag))]
    #[scanner(label = "a filter")]
    Filter(&'s str),
    #[token("}}", state(Tag), pop)]
    Close,
}

type Values<'v> = HashMap<&'v str, &'v str>;
type Tokens<'s> = Peeking<'s, Token<'s>>;

fn render(template: &str, values: &Values) -> Result<String, String> {
    let (mut tokens, mut output) = (Token::lexer(template).peeking(), String::new());
    while let Some(token) = tokens.next() {
        let piece = match token {
            Ok(Token::Text(text)) => Ok(text.into()),
            Ok(_) => tag(&mut tokens, values),
            Err(error) => Err(error.into()),
        };
        output += &piece.map_err(|problem| format!("{}: {problem}", tokens.location()))?;
    }
    Ok(output)
}

/// What follows `{{`.
fn tag(tokens: &mut Tokens, values: &Values) -> Result<String, String> {
    let name = expect(tokens, Kind::Name)?;
    let mut value = values.get(name).ok_or(format!("`{name}` has no value"))?.to_string();
    while let Some(Token::Filter(filter)) = tokens.eat(Kind::Filter) {
        value = match filter {
            "upper" => value.to_uppercase(),
            "lower" => value.to_lowercase(),
            _ => return Err(format!("`{filter}` is not a filter")),
        };
    }
    expect(tokens, Kind::Close).map(|_| value)
}

/// The token's text. A wrong item is taken too, so that the message gets its location.
fn expect<'s>(tokens: &mut Tokens<'s>, kind: Kind) -> Result<&'s str, String> {
    let Err(error) = tokens.expect(kind) else { return Ok(tokens.slice()) };
    tokens.next().transpose()?;
    Err(format!("expected {}", error.expected()))
}

fn run() -> Result<String, String> {
    const USAGE: &str = "usage: template TEXT [NAME=VALUE...]";
    let arguments: Result<Vec<_>, _> = std::env::args_os().map(|a| a.into_string()).collect();
    let arguments = arguments.map_err(|argument| format!("{argument:?} is not UTF-8"))?;
    let [_, template, values @ ..] = &arguments[..] else { return Err(USAGE.into()) };
    let values: Option<Values> = values.iter().map(|pair| pair.split_once('=')).collect();
    render(template, &values.ok_or(USAGE)?)
}

fn main() -> ExitCode {
    let result = run().map(|output| println!("{output}")).map_err(|problem| eprintln!("{problem}"));
    if result.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    fn render(template: &str) -> Result<String, String> {
        super::render(template, &[("who", "World")].into())
    }

    #[test]
    fn text_is_copied_and_tags_are_filled() {
        let output = render("{ a } {{who}}, {{ who | upper }}{# {{ # #} }} {");
        assert_eq!(output.unwrap(), "{ a } World, WORLD }} {");
    }

    #[test]
    fn mistakes_are_placed() {
        assert_eq!(render("a\n{{ who").unwrap_err(), "2:7: `{{` is never closed");
        assert_eq!(render("{# a").unwrap_err(), "1:5: `{#` is never closed");
        assert_eq!(render("{{ what }}").unwrap_err(), "1:4: `what` has no value");
        assert_eq!(render("{{ who |title }}").unwrap_err(), "1:8: `title` is not a filter");
        assert_eq!(render("{{ }}").unwrap_err(), "1:4: expected a name");
    }
}
