//! Lists declarations with their doc comments, which the parser itself never sees.
//!
//! `cargo run --example doc_comments -- $'/// Adds.\nfn add(a, b);'`

use scanner_runtime::{Peeking, Scanner};
use std::process::ExitCode;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(kind = Kind, skip = r"\s+")]
enum Token<'s> {
    #[regex(r"///([^\r\n]*)", group = 1)]
    Doc(&'s str),
    #[regex(r"//[^\r\n]*")]
    Comment,
    #[token("fn")]
    Fn,
    #[token("let")]
    Let,
    #[regex(r"\w+")]
    #[scanner(label = "a name")]
    Name,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
}

#[derive(Debug, PartialEq)]
struct Declaration<'s> {
    name: &'s str,
    doc: Vec<&'s str>,
}

type Tokens<'s> = Peeking<'s, Token<'s>>;

fn parse(source: &str) -> Result<Vec<Declaration<'_>>, String> {
    let mut tokens = Token::lexer(source).peeking().with_trivia(Kind::Doc | Kind::Comment);
    let mut declarations = Vec::new();
    while tokens.peek().is_some() {
        let parsed = declaration(&mut tokens);
        declarations.push(parsed.map_err(|error| format!("{}: {error}", tokens.peek_location()))?);
    }
    if !doc_lines(&mut tokens).is_empty() {
        return Err(format!("{}: the last doc comment documents nothing", tokens.peek_location()));
    }
    Ok(declarations)
}

/// `let NAME;` or `fn NAME(NAME, ...);`
fn declaration<'s>(tokens: &mut Tokens<'s>) -> Result<Declaration<'s>, String> {
    let doc = doc_lines(tokens);
    let keyword = tokens.expect(Kind::Fn | Kind::Let)?;
    tokens.expect(Kind::Name)?;
    let name = tokens.slice();
    if keyword == Token::Fn {
        tokens.expect(Kind::Open)?;
        while tokens.eat(Kind::Name).is_some() && tokens.eat(Kind::Comma).is_some() {}
        tokens.expect(Kind::Close)?;
    }
    tokens.expect(Kind::Semicolon)?;
    Ok(Declaration { name, doc })
}

/// The doc comments before the next token.
fn doc_lines<'s>(tokens: &mut Tokens<'s>) -> Vec<&'s str> {
    Vec::from_iter(tokens.trivia().filter_map(|(token, _span)| match token {
        Token::Doc(text) => Some(text.trim()),
        _ => None,
    }))
}

fn run() -> Result<(), String> {
    let [_, source] = &Vec::from_iter(std::env::args_os())[..] else {
        return Err("usage: doc_comments SOURCE".into());
    };
    for Declaration { name, doc } in parse(source.to_str().ok_or("the source is not UTF-8")?)? {
        println!("{name}: {:?}", doc.join("\n"));
    }
    Ok(())
}

fn main() -> ExitCode {
    let result = run().map_err(|problem| eprintln!("{problem}"));
    if result.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    use super::{Declaration, parse};

    #[test]
    fn each_declaration_gets_the_doc_comments_before_it() {
        let source = "/// Adds\n// a note\n/// two.\r\nfn add(a, // first\n b); let zero; // end";
        let add = Declaration { name: "add", doc: vec!["Adds", "two."] };
        assert_eq!(parse(source).unwrap(), [add, Declaration { name: "zero", doc: vec![] }]);
    }

    #[test]
    fn mistakes_are_placed() {
        assert_eq!(parse("let // a\n;").unwrap_err(), "2:1: expected a name, found `;`");
        assert_eq!(parse("/// a").unwrap_err(), "1:6: the last doc comment documents nothing");
    }
}
