//! Rules in a row that have the same callback share one arm, and choose their variant afterwards.
//!
//! The jump to an arm is mispredicted at nearly every token, whereas that choice compiles to a
//! look-up. It also leaves the compiler one copy of the callback.

use super::actions::{self, allowed};
use crate::parse::{Grammar, Product, Rule};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Variant;

/// Whether `second` can share the arm of `first`.
pub fn are_twins(first: &Rule, second: &Rule, grammar: &Grammar) -> bool {
    first.label + 1 == second.label
        && (first.change, first.consumption) == (second.change, second.consumption)
        && likeness(first, grammar).is_some_and(|first| Some(first) == likeness(second, grammar))
}

/// The token of `variant`, or of the twin whose label is `__rule`.
pub fn construct(variant: &Variant, twins: &[&Rule], value: TokenStream) -> TokenStream {
    let own = actions::construct(variant, value.clone());
    let others = twins.iter().filter_map(|twin| {
        let (label, other) =
            (twin.label, twin.variant().filter(|other| other.ident != variant.ident)?);
        let token = actions::construct(other, value.clone());
        Some(quote!(#label => #token,))
    });
    let others: Vec<_> = others.collect();
    if others.is_empty() { own } else { quote!(match __rule.0 { #(#others)* _ => #own }) }
}

/// All else that goes into the arm, if the rule can share one.
fn likeness(rule: &Rule, grammar: &Grammar) -> Option<String> {
    let (Product::Token(variant), Some(callback)) = (&rule.product, &rule.callback) else {
        return None;
    };
    let (types, allowed) = (variant.fields.iter().map(|field| &field.ty), allowed(rule));
    let text = quote!(#allowed #(#types)* ; #callback).to_string();
    let is_simple = rule.followed_by.is_none() && !rule.may_take_groups(&grammar.options);
    (is_simple && !may_differ(&text)).then_some(text)
}

/// The same words in two places can be two statics, two line numbers or two crates.
pub fn may_differ(code: &str) -> bool {
    ["static ", "!", "$"].iter().any(|word| code.replace("'static", "").contains(word))
}
