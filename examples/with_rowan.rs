//! Builds a lossless rowan tree of S-expressions from `Tokens`, and again after each edit.
//!
//! `cargo run --example with_rowan -- '(add 1 (neg 2)) ; a comment'`

use rowan::{GreenNode, GreenNodeBuilder, NodeCache};
use scanner_runtime::{Changed, Scanner, Span, Tokens};
use std::process::ExitCode;

/// rowan recurses to drop a tree, so deeper lists are left flat.
const MOST_DEPTH: usize = 256;

/// Nothing is skipped, so the tree holds all of the text.
#[derive(Scanner, Clone, Copy)]
#[scanner(keep_bom, kind = Kind)]
#[allow(dead_code)]
enum Token {
    #[regex(r"\s+")]
    Space,
    #[regex(";[^\n]*")]
    Comment,
    #[regex(r#"[^\s;()"]+"#)]
    Atom,
    #[regex(r#""[^"]*""#)]
    Text,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    // No rule gives these. They are here to be kinds.
    Root,
    List,
    Error,
}

impl From<Kind> for rowan::SyntaxKind {
    fn from(kind: Kind) -> Self {
        Self(kind.into())
    }
}

impl rowan::Language for Kind {
    type Kind = Self;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Self {
        raw.0.try_into().unwrap_or(Kind::Error)
    }

    fn kind_to_raw(kind: Self) -> rowan::SyntaxKind {
        kind.into()
    }
}

struct Document {
    text: String,
    tokens: Tokens<Token>,
    /// Lets each tree share its small nodes with the last.
    cache: NodeCache,
}

impl Document {
    fn new() -> Self {
        Self { text: String::new(), tokens: Tokens::new(""), cache: NodeCache::default() }
    }

    fn replace(&mut self, range: Span, typed: &str) -> Changed {
        self.text.replace_range(range.clone(), typed);
        self.tokens.edit(&self.text, range, typed.len())
    }

    fn tree(&mut self) -> GreenNode {
        let (mut builder, mut depth) = (GreenNodeBuilder::with_cache(&mut self.cache), 0);
        builder.start_node(Kind::Root.into());
        for (item, span) in &self.tokens {
            let kind = match item {
                Ok(Token::Close) if depth == 0 => Kind::Error,
                item => item.map_or(Kind::Error, |token| token.kind()),
            };
            if kind == Kind::Open {
                depth += 1;
                if depth <= MOST_DEPTH {
                    builder.start_node(Kind::List.into());
                }
            }
            builder.token(kind.into(), &self.text[span]);
            if kind == Kind::Close {
                if depth <= MOST_DEPTH {
                    builder.finish_node();
                }
                depth -= 1;
            }
        }
        (0..=depth.min(MOST_DEPTH)).for_each(|_| builder.finish_node());
        builder.finish()
    }

    fn root(&mut self) -> rowan::SyntaxNode<Kind> {
        rowan::SyntaxNode::new_root(self.tree())
    }
}

fn main() -> ExitCode {
    let Some(Ok(text)) = std::env::args_os().nth(1).map(|argument| argument.into_string()) else {
        eprintln!("give an S-expression, in UTF-8");
        return ExitCode::FAILURE;
    };
    let mut document = Document::new();
    document.replace(0..0, &text);
    print!("{:#?}", document.root());
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lists(document: &mut Document) -> Vec<String> {
        let root = document.root();
        assert_eq!(root.text(), document.text.as_str());
        let lists = root.descendants().filter(|node| node.kind() == Kind::List);
        lists.map(|list| list.to_string()).collect()
    }

    #[test]
    fn the_tree_follows_the_edits_and_loses_no_text() {
        let mut document = Document::new();
        document.replace(0..0, "\u{FEFF}(a (b) c)) ; (\n");
        assert_eq!(lists(&mut document), ["(a (b) c)", "(b)"]);

        assert_eq!(document.replace(7..8, "bé").inserted, 5..6);
        assert_eq!(lists(&mut document), ["(a (bé) c)", "(bé)"]);

        document.replace(6..6, "\"");
        assert_eq!(lists(&mut document), ["(a \"(bé) c)) ; (\n"]);
        assert_eq!(document.root().last_token().unwrap().kind(), Kind::Error);
    }

    #[test]
    fn kinds_survive_being_numbered() {
        for &kind in Kind::ALL {
            assert_eq!(<Kind as rowan::Language>::kind_from_raw(kind.into()), kind);
        }
    }

    #[test]
    fn deep_lists_do_not_overflow_the_stack() {
        let mut document = Document::new();
        document.replace(0..0, &["(".repeat(20_000), ")".repeat(10_000)].concat());
        assert_eq!(document.root().descendants().count(), 1 + MOST_DEPTH);
    }
}
