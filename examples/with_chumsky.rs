//! Feeds `Tokens` to chumsky, to work out a sum.
//!
//! `cargo run --example with_chumsky -- '2 * (3 + 4)'`

use chumsky::input::{IterInput, ValueInput};
use chumsky::prelude::*;
use scanner_runtime::{Scanner, Tokens};
use std::process::ExitCode;

/// The parser recurses at each parenthesis.
const MOST_DEPTH: usize = 64;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip = r"\s+")]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// Any other text, so that the parser reports it with what it expected.
    #[fallback]
    Unknown,
}

fn sum<'t, I>(text: &'t str) -> impl Parser<'t, I, f64, extra::Err<Rich<'t, Token>>>
where
    I: ValueInput<'t, Token = Token, Span = SimpleSpan>,
{
    recursive(|sum| {
        let number = just(Token::Number).try_map(|_, span: SimpleSpan| {
            text[span.into_range()]
                .parse::<f64>()
                .map_err(|error| Rich::custom(span, error.to_string()))
        });
        let factor = number.or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let times = just(Token::Star).ignore_then(factor.clone());
        let product = factor.foldl(times.repeated(), |left, right| left * right);
        let plus = just(Token::Plus).ignore_then(product.clone());
        product.foldl(plus.repeated(), |left, right| left + right)
    })
}

fn evaluate(text: &str) -> Result<f64, String> {
    let tokens = Tokens::<Token>::new(text);
    let spanned = tokens.iter().map(|(item, span)| (item.unwrap_or(Token::Unknown), span.into()));
    let mut depth = 0_usize;
    for (token, SimpleSpan { start, .. }) in spanned.clone() {
        depth = (depth + usize::from(token == Token::Open))
            .saturating_sub((token == Token::Close).into());
        if depth > MOST_DEPTH {
            return Err(format!("byte {start}: nested more than {MOST_DEPTH} deep"));
        }
    }
    // chumsky backtracks by cloning the iterator.
    let input = IterInput::new(spanned, SimpleSpan::from(text.len()..text.len()));
    let result = sum(text).parse(input).into_result();
    result.map_err(|errors| format!("byte {}: {:?}", errors[0].span().start, errors[0].reason()))
}

fn main() -> ExitCode {
    let text = std::env::args_os().nth(1).and_then(|argument| argument.into_string().ok());
    let result = text.ok_or("give a sum, in UTF-8".into()).and_then(|text| evaluate(&text));
    let result = result.map(|value| println!("{value}")).map_err(|problem| eprintln!("{problem}"));
    if result.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    use super::evaluate;

    #[test]
    fn products_bind_tighter() {
        assert_eq!(evaluate("1 + 2 * (3 + 0.5)"), Ok(8.0));
        assert_eq!(evaluate(&("1 + ".repeat(5000) + "1")), Ok(5001.0));
    }

    #[test]
    fn mistakes_are_placed() {
        let problem = |text: &str| evaluate(text).unwrap_err();
        assert!(problem("1 + @").starts_with("byte 4: ") && problem("1 + @").contains("Unknown"));
        assert!(problem("(1").starts_with("byte 2: ") && problem("(1").contains("Close"));
        assert_eq!(problem(&"(".repeat(9999)), "byte 64: nested more than 64 deep");
    }
}
