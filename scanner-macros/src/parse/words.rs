//! The text of a `#[token]`: a literal, `any(..)`, or the variant's name.

use super::arguments::{self, Argument, Shape};
use super::{Literal, Notation, Options};
use crate::automata::Unit;
use crate::mistakes::{Mistakes, fail};
use proc_macro2::TokenTree;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, LitStr, Variant};

/// The text of a `#[token]` that gives none.
pub fn of_variant(variant: &Variant, attribute: &Attribute, options: &Options) -> Literal {
    let name = variant.ident.unraw().to_string();
    let text = options.renaming.map_or(name.clone(), |renaming| renaming.apply(&name));
    Literal::Text(LitStr::new(&text, attribute.path().span()))
}

/// Whether a token's first argument is meant as its text, even if it is a wrong one.
pub fn is_text(argument: &Argument) -> bool {
    match argument.tokens() {
        [TokenTree::Literal(_), ..] => true,
        [path @ .., bang, TokenTree::Group(_)] if arguments::is(bang, '!') => {
            path.iter().all(|it| matches!(it, TokenTree::Ident(_)) || arguments::is(it, ':'))
        }
        _ => is_list(argument),
    }
}

/// A rule's pattern, and the words of `any` if there are several. The pattern is then a regex for
/// them, to show in messages.
pub fn parse(
    argument: &Argument,
    notation: Notation,
    mistakes: &mut Mistakes,
) -> Option<(Literal, Vec<Literal>)> {
    if !is_list(argument) {
        return Some((mistakes.take(Literal::parse(argument))?, Vec::new()));
    }
    let listed = mistakes.take(match notation {
        Notation::Token => argument.inner("\"a\", \"b\""),
        Notation::Regex => {
            fail(argument, "`any` is for `#[token]`\nhelp: in a regex, join the choices with `|`")
        }
    })?;
    let words = Vec::from_iter(listed.iter().map(|word| mistakes.take(Literal::parse(word))));
    let mut words = words.into_iter().collect::<Option<Vec<_>>>()?;
    if words.len() == 1 {
        return Some((words.remove(0), words));
    }
    let branches = words.iter().map(|word| match word.source(Notation::Token) {
        source if source.unit == Unit::Byte => format!("(?-u:{})", source.text),
        source => source.text,
    });
    let pattern = LitStr::new(&Vec::from_iter(branches).join("|"), argument.head().span());
    Some((Literal::Text(pattern), words))
}

fn is_list(argument: &Argument) -> bool {
    argument.name().as_deref() == Some("any") && argument.shape() == Shape::Call
}
