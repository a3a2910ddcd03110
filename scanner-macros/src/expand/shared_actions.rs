//! Rules in a row that differ only in their variant and the state they enter share one arm.
//!
//! The jump to an arm is mispredicted at nearly every token, whereas choosing those within it is
//! a look-up. It also leaves the compiler one copy of the callback.

use super::actions::{self, allowed};
use crate::automata::{Change, ScanId};
use crate::parse::{Grammar, Product, Rule};
use proc_macro2::TokenStream;
use quote::quote;
use std::mem::discriminant;
use syn::Variant;

/// rustc checks a `match` in time quadratic in its arms.
pub const MOST_SHARERS: usize = 128;

/// Whether `second` can share the arm of `first`.
pub fn can_share(first: &Rule, second: &Rule, grammar: &Grammar) -> bool {
    first.label + 1 == second.label
        && discriminant(&first.change) == discriminant(&second.change)
        && first.consumption == second.consumption
        && likeness(first, grammar).is_some_and(|first| Some(first) == likeness(second, grammar))
}

/// The token of `variant`, or of the sharer whose label is `__rule`.
pub fn construct(variant: &Variant, sharers: &[&Rule], value: TokenStream) -> TokenStream {
    let own = actions::construct(variant, value.clone());
    let others = sharers.iter().filter_map(|sharer| {
        let (label, other) =
            (sharer.label, sharer.variant().filter(|other| other.ident != variant.ident)?);
        let token = actions::construct(other, value.clone());
        Some(quote!(#label => #token,))
    });
    let others: Vec<_> = others.collect();
    if others.is_empty() { own } else { quote!(match __rule.0 { #(#others)* _ => #own }) }
}

/// The number of the state that `rule` enters, or the sharer whose label is `__rule` does.
pub fn state_entered(rule: &Rule, sharers: &[&Rule]) -> TokenStream {
    let entered = |rule: &Rule| match rule.change {
        Change::Begin(ScanId(id)) | Change::Push(ScanId(id)) => id as u16,
        Change::Stay | Change::Pop => 0,
    };
    let (own, label) = (entered(rule), rule.label);
    let others = Vec::from_iter(sharers.iter().map(|sharer| entered(sharer)));
    if others.iter().all(|&other| other == own) {
        return quote!(#own);
    }
    let index = quote!(::core::primitive::usize::from(__rule.0.wrapping_sub(#label)));
    quote!(<[_]>::get(&[#own, #(#others),*], #index).copied().unwrap_or(#own))
}

/// All else that goes into the arm, if the rule can share one.
fn likeness(rule: &Rule, grammar: &Grammar) -> Option<String> {
    let Product::Token(variant) = rule.product else { return None };
    let callback = &rule.callback;
    let (types, allowed) = (variant.fields.iter().map(|field| &field.ty), allowed(rule));
    let text = quote!(#allowed #(#types)* ; #callback).to_string();
    let is_simple = (callback.is_some() || variant.fields.is_empty())
        && rule.followed_by.is_none()
        && !rule.may_take_groups(&grammar.options);
    (is_simple && !may_differ(&text)).then_some(text)
}

/// The same words in two places can be two statics, two line numbers or two crates.
pub fn may_differ(code: &str) -> bool {
    ["static ", "!", "$"].iter().any(|word| code.replace("'static", "").contains(word))
}
