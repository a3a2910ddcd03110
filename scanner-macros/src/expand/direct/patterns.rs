//! Sets of bytes and characters, as a person would write them.

use crate::automata::direct::Interval;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn has_range(intervals: &[Interval]) -> bool {
    intervals.iter().any(|&(first, last)| last > first + 1)
}

pub fn bytes(intervals: &[Interval]) -> TokenStream {
    alternatives(intervals.iter().copied(), byte)
}

pub fn characters(intervals: &[Interval]) -> TokenStream {
    let is_surrogate = |code: u32| char::from_u32(code).is_none();
    let intervals = intervals.iter().map(|&(first, last)| {
        (
            if is_surrogate(first) { 0xE000 } else { first },
            if is_surrogate(last) { 0xD7FF } else { last },
        )
    });
    alternatives(intervals, |code| {
        // An escape shows what a mark or a control would hide.
        let character = char::from_u32(code).unwrap_or_default();
        let escape = (!character.is_alphanumeric()).then(|| format!("'\\u{{{code:X}}}'"));
        escape.and_then(|text| text.parse().ok()).unwrap_or_else(|| Literal::character(character))
    })
}

/// The runtime's `Run` of these bytes, if there are any.
pub fn run(intervals: &[Interval]) -> Option<TokenStream> {
    let mut class = Vec::new();
    for (index, &(first, last)) in intervals.iter().enumerate() {
        // A lone byte before a hyphen would read as the start of a range.
        let precedes_hyphen = intervals.get(index + 1).is_some_and(|next| next.0 == b'-'.into());
        class.push(first as u8);
        if first < last || precedes_hyphen {
            class.extend([b'-', last as u8]);
        }
    }
    let class = Literal::byte_string(&class);
    (!intervals.is_empty()).then(|| quote!(const { &Run::of(#class) }))
}

fn alternatives(
    intervals: impl Iterator<Item = Interval>,
    literal: impl Fn(u32) -> Literal,
) -> TokenStream {
    let alternatives = intervals.map(|(first, last)| {
        let (low, high) = (literal(first), literal(last));
        match last - first {
            0 => quote!(#low),
            1 => quote!(#low | #high),
            _ => quote!(#low..=#high),
        }
    });
    quote!(#(#alternatives)|*)
}

fn byte(byte: u32) -> Literal {
    Literal::byte_character(byte as u8)
}
