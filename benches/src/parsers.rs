//! A recursive-descent parser for JSON: on `Peeking`, and on logos with `Peekable`.
//!
//! Both can say where a mistake is and what was expected. They write the same flat tree into a
//! vector that is reused, since with a vector for each array most of the time is the allocator's.

use anyhow::{Result, ensure};
use harness::race::{Contestant, Races};
use std::hint::black_box;

type Parse = for<'s> fn(&'s str, &mut Tree<'s>) -> bool;

pub fn run(races: &mut Races, name: &str, json: &str) -> Result<()> {
    let parsers: [(_, Parse); 2] = [("logos", with_logos::parse), ("Scanner", with_scanner::parse)];
    let [theirs, ours] = parsers.map(|(_, parse)| {
        let mut tree = Tree::new();
        parse(json, &mut tree).then_some(tree)
    });
    ensure!(theirs.is_some() && theirs == ours, "{name}: the parsers fail, or build other trees");
    let contestants = parsers.map(|(name, parse)| {
        let mut tree = Tree::new();
        Contestant::new(name, move || {
            tree.clear();
            parse(json, &mut tree);
            black_box(&tree).len() as u64
        })
    });
    races.run(&format!("{name}, parsed with look-ahead"), json.len(), contestants.into())
}

/// An array or an object comes after its contents.
type Tree<'s> = Vec<Node<'s>>;

#[derive(PartialEq)]
enum Node<'s> {
    Null,
    Boolean(bool),
    Number(&'s str),
    Text(&'s str),
    Array { length: usize },
    Object { length: usize },
}

/// Defines `Token`, with the same rules for either derive.
macro_rules! tokens {
    ($(#[$options:meta])*) => {
        $(#[$options])*
        pub enum Token<'s> {
            #[token("{")] LeftBrace,
            #[token("}")] RightBrace,
            #[token("[")] LeftBracket,
            #[token("]")] RightBracket,
            #[token(":")] Colon,
            #[token(",")] Comma,
            #[token("true")] True,
            #[token("false")] False,
            #[token("null")] Null,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number(&'s str),
            #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] Text(&'s str),
        }
    };
}

mod with_scanner {
    use super::{Node, Tree};
    use scanner_runtime::{ExpectError, Peeking, Scanner};

    tokens! {
        #[derive(Scanner)]
        #[scanner(skip = r"[ \t\r\n]+", kind = Kind)]
    }

    type Tokens<'s> = Peeking<'s, Token<'s>>;
    type Parsed<T> = Result<T, Box<ExpectError<Kind>>>;

    #[inline(never)]
    pub fn parse<'s>(text: &'s str, tree: &mut Tree<'s>) -> bool {
        value(&mut Token::lexer(text).peeking(), tree).is_ok()
    }

    fn value<'s>(tokens: &mut Tokens<'s>, tree: &mut Tree<'s>) -> Parsed<()> {
        use Kind::*;
        const STARTS: KindSet =
            KindSet::of(&[LeftBrace, LeftBracket, True, False, Null, Number, Text]);
        let node = match tokens.expect(STARTS)? {
            Token::LeftBrace => Node::Object { length: list(tokens, tree, RightBrace, member)? },
            Token::LeftBracket => Node::Array { length: list(tokens, tree, RightBracket, value)? },
            Token::True => Node::Boolean(true),
            Token::False => Node::Boolean(false),
            Token::Number(text) => Node::Number(text),
            Token::Text(text) => Node::Text(text),
            _ => Node::Null,
        };
        tree.push(node);
        Ok(())
    }

    fn member<'s>(tokens: &mut Tokens<'s>, tree: &mut Tree<'s>) -> Parsed<()> {
        if let Token::Text(key) = tokens.expect(Kind::Text)? {
            tree.push(Node::Text(key));
        }
        tokens.expect(Kind::Colon)?;
        value(tokens, tree)
    }

    fn list<'s>(
        tokens: &mut Tokens<'s>,
        tree: &mut Tree<'s>,
        close: Kind,
        item: impl Fn(&mut Tokens<'s>, &mut Tree<'s>) -> Parsed<()>,
    ) -> Parsed<usize> {
        let (mut length, mut goes_on) = (0, !tokens.at(close));
        while goes_on {
            item(tokens, tree)?;
            (length, goes_on) = (length + 1, tokens.eat(Kind::Comma).is_some());
        }
        tokens.expect(close)?;
        Ok(length)
    }
}

mod with_logos {
    use super::{Node, Tree};
    use logos::{Logos, Span, SpannedIter};
    use std::iter::Peekable;
    use std::mem::discriminant;

    tokens! {
        #[derive(Logos)]
        #[logos(skip r"[ \t\r\n]+")]
    }

    type Tokens<'s> = Peekable<SpannedIter<'s, Token<'s>>>;
    /// An error is what was expected, and the place of what was found.
    type Parsed<T> = Result<T, Box<(&'static str, Option<Span>)>>;

    #[inline(never)]
    pub fn parse<'s>(text: &'s str, tree: &mut Tree<'s>) -> bool {
        value(&mut Token::lexer(text).spanned().peekable(), tree).is_ok()
    }

    fn value<'s>(tokens: &mut Tokens<'s>, tree: &mut Tree<'s>) -> Parsed<()> {
        use Token::*;
        let node = match tokens.next() {
            Some((Ok(LeftBrace), _)) => {
                Node::Object { length: list(tokens, tree, RightBrace, member)? }
            }
            Some((Ok(LeftBracket), _)) => {
                Node::Array { length: list(tokens, tree, RightBracket, value)? }
            }
            Some((Ok(True), _)) => Node::Boolean(true),
            Some((Ok(False), _)) => Node::Boolean(false),
            Some((Ok(Null), _)) => Node::Null,
            Some((Ok(Number(text)), _)) => Node::Number(text),
            Some((Ok(Text(text)), _)) => Node::Text(text),
            other => return Err(Box::new(("a value", other.map(|(_, span)| span)))),
        };
        tree.push(node);
        Ok(())
    }

    fn member<'s>(tokens: &mut Tokens<'s>, tree: &mut Tree<'s>) -> Parsed<()> {
        match tokens.next() {
            Some((Ok(Token::Text(key)), _)) => tree.push(Node::Text(key)),
            other => return Err(Box::new(("a string", other.map(|(_, span)| span)))),
        }
        expect(tokens, &Token::Colon, "`:`")?;
        value(tokens, tree)
    }

    fn list<'s>(
        tokens: &mut Tokens<'s>,
        tree: &mut Tree<'s>,
        close: Token<'s>,
        item: impl Fn(&mut Tokens<'s>, &mut Tree<'s>) -> Parsed<()>,
    ) -> Parsed<usize> {
        let (mut length, mut goes_on) = (0, !at(tokens, &close));
        while goes_on {
            item(tokens, tree)?;
            (length, goes_on) = (length + 1, eat(tokens, &Token::Comma));
        }
        expect(tokens, &close, "`,` or the closing bracket")?;
        Ok(length)
    }

    #[inline]
    fn at<'s>(tokens: &mut Tokens<'s>, wanted: &Token<'s>) -> bool {
        matches!(tokens.peek(), Some((Ok(token), _)) if discriminant(token) == discriminant(wanted))
    }

    #[inline]
    fn eat<'s>(tokens: &mut Tokens<'s>, wanted: &Token<'s>) -> bool {
        at(tokens, wanted) && tokens.next().is_some()
    }

    #[inline]
    fn expect<'s>(tokens: &mut Tokens<'s>, wanted: &Token<'s>, name: &'static str) -> Parsed<()> {
        if eat(tokens, wanted) {
            return Ok(());
        }
        Err(Box::new((name, tokens.peek().map(|(_, span)| span.clone()))))
    }
}
