//! A Pascal-like scanner that gives type and value pairs, with a symbol table.
//!
//! `cargo run --example pascal -- 'BEGIN p↑ := 715..816 edn'`

use scanner_runtime::{Lexer, Scanner};
use std::collections::HashMap;

/// The variant is the type, and the field the value.
#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(kind = Kind, extras = Symbols, skip = r"\s+", skip = r"\{[^}]*\}")]
#[rustfmt::skip]
enum Token {
    #[token("begin", ignore(case))] Begin,
    #[token("end", ignore(case))] End,
    #[token("if", ignore(case))] If,
    #[token("then", ignore(case))] Then,
    #[token("else", ignore(case))] Else,
    #[regex("[A-Za-z][A-Za-z0-9]*", intern)] Identifier(Symbol),
    #[regex("[0-9]+")] Integer(i64),
    // `715.` is a real, but not in `715..816`.
    #[regex(r"[0-9]+\.", not_followed_by = r"\.")]
    #[regex(r"[0-9]+(\.[0-9]+|(\.[0-9]+)?[eE][+-]?[0-9]{1,2})")] Real(f64),
    #[token("<", |_| Relation::Less)]
    #[token("<=", |_| Relation::LessOrEqual)]
    #[token("=", |_| Relation::Equal)]
    #[token("<>", |_| Relation::NotEqual)]
    #[token(">", |_| Relation::Greater)]
    #[token(">=", |_| Relation::GreaterOrEqual)] Relation(Relation),
    #[regex("[-+*/]")] Operator(char),
    #[token(":=")] Assign,
    #[token("↑")] #[token("^")] Pointer,
    #[token("..")] Range,
    #[regex(r"[();:,.\[\]]")] Punctuation(char),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Relation {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Symbol(usize);

/// Each name, in lower case, with its symbol.
type Symbols = HashMap<String, Symbol>;

fn intern(lexer: &mut Lexer<Token>) -> Symbol {
    let (name, fresh) = (lexer.slice().to_lowercase(), Symbol(lexer.extras.len()));
    *lexer.extras.entry(name).or_insert(fresh)
}

/// A keyword that is one deletion, insertion, replacement or swap away. A parser would ask this
/// about an identifier that it did not expect.
fn did_you_mean(name: &str) -> Option<&'static str> {
    let literals = Kind::ALL.iter().filter_map(|kind| kind.text());
    let mut keywords = literals.filter(|text| text.starts_with(char::is_alphabetic));
    keywords.find(|keyword| strsim::osa_distance(&name.to_lowercase(), keyword) == 1)
}

fn main() -> Result<(), &'static str> {
    let argument =
        std::env::args_os().nth(1).unwrap_or("BEGIN p↑ := 715..816; If P <> 1.5 tehn End".into());
    let source = argument.to_str().ok_or("the argument is not UTF-8")?;
    let mut lexer = Token::lexer(source);
    while let Some(item) = lexer.next() {
        print!("{}\t{:?}\t", lexer.location(), lexer.slice());
        match (item, did_you_mean(lexer.slice())) {
            (Ok(token @ Token::Identifier(_)), Some(keyword)) => {
                println!("{token:?}, or did you mean `{keyword}`?")
            }
            (Ok(token), _) => println!("{token:?}"),
            (Err(error), _) => println!("{error}"),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::Relation::*;
    use super::Token::*;
    use super::{Scanner, Symbol, Token, did_you_mean};

    fn scan(source: &str) -> Vec<Token> {
        Token::lexer(source).map(Result::unwrap).collect()
    }

    #[test]
    fn names_and_keywords_in_any_case() {
        let (p, q) = (Identifier(Symbol(0)), Identifier(Symbol(1)));
        assert_eq!(scan("BeGiN p↑ := q {note} P end"), [Begin, p, Pointer, Assign, q, p, End]);
    }

    #[test]
    fn numbers_are_converted() {
        assert_eq!(
            scan("715..816 715. 1.5E2"),
            [Integer(715), Range, Integer(816), Real(715.0), Real(150.0)]
        );
    }

    #[test]
    fn relations() {
        let expected = [Less, LessOrEqual, NotEqual, Equal, Greater, GreaterOrEqual].map(Relation);
        assert_eq!(scan("< <= <> = > >="), expected);
    }

    #[test]
    fn one_edit_from_a_keyword() {
        assert_eq!(["BEGN", "beggin", "begon", "Bgein"].map(did_you_mean), [Some("begin"); 4]);
        assert_eq!(["bgn", "count", "begin"].map(did_you_mean), [None; 3]);
    }
}
