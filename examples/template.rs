//! A template language: text is whatever no rule matches, and `{{ name | filter }}` is filled in.
//!
//! `cargo run --example template -- 'Hello, {{ who | upper }}! {# a comment #}' who=world`

use scanner_runtime::{Lexer, Scanner};
use std::collections::HashMap;
use std::process::ExitCode;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(states(Tag, Comment), keep_bom, skip = (r"\s+", state(Tag)))]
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
    Name(&'s str),
    #[regex(r"\|\s*(\w+)", group = 1, state(Tag))]
    Filter(&'s str),
    #[token("}}", state(Tag), pop)]
    Close,
}

type Values<'v> = HashMap<&'v str, &'v str>;

fn render(template: &str, values: &Values) -> Result<String, String> {
    let mut lexer = Token::lexer(template);
    fill(&mut lexer, values).map_err(|problem| format!("{}: {problem}", lexer.location()))
}

fn fill<'s>(lexer: &mut Lexer<'s, Token<'s>>, values: &Values) -> Result<String, String> {
    let (mut output, mut value) = (String::new(), None);
    for token in lexer {
        value = match (token?, value) {
            (Token::Text(text), _) => {
                output.push_str(text);
                None
            }
            (Token::Open, _) => None,
            (Token::Name(name), None) => {
                Some(values.get(name).ok_or(format!("`{name}` has no value"))?.to_string())
            }
            (Token::Filter("upper"), Some(value)) => Some(value.to_uppercase()),
            (Token::Filter("lower"), Some(value)) => Some(value.to_lowercase()),
            (Token::Filter(name), Some(_)) => return Err(format!("`{name}` is not a filter")),
            (Token::Close, Some(value)) => {
                output.push_str(&value);
                None
            }
            (_, None) => return Err("expected a name".into()),
            (_, Some(_)) => return Err("expected a filter or `}}`".into()),
        };
    }
    Ok(output)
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
