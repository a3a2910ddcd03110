//! A calculator whose parser LALRPOP generates.
//!
//! `cargo run -p calculator -- '2 * (3 + 4.5)'`

use lalrpop_util::{ParseError, lalrpop_mod};
use scanner_runtime::{Error, Scanner};
use std::process::ExitCode;

lalrpop_mod!(grammar);

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip = r"\s+")]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number(f64),
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
}

fn evaluate(source: &str) -> Result<f64, ParseError<usize, Token, Error>> {
    grammar::SumParser::new().parse(Token::lexer(source).triples())
}

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1).unwrap_or("2 * (3 + 4.5)".into());
    let Some(source) = argument.to_str() else {
        eprintln!("the argument is not UTF-8");
        return ExitCode::FAILURE;
    };
    match evaluate(source) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            let error = error.map_error(|error| format!("{error} at {:?}", error.span()));
            eprintln!("{}", error.map_token(|token| format!("{token:?}")));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_precedence() {
        assert_eq!(evaluate("1 + 2 * -(3 - 4.5) / 6"), Ok(1.5));
    }

    #[test]
    fn errors_of_both_stages_have_spans() {
        assert!(
            matches!(evaluate("1 + $$"), Err(ParseError::User { error }) if error.span() == (4..6))
        );
        assert!(matches!(
            evaluate("1 + )"),
            Err(ParseError::UnrecognizedToken { token: (4, Token::Close, 5), .. })
        ));
    }
}
