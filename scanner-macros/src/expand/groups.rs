//! The plans that find a rule's groups, and the token made of them.

use super::actions::start_name;
use super::generics::borrows_source;
use super::lints::generated;
use super::unescape;
use crate::automata::Compiled;
use crate::automata::groups::{Captures, Edge, Extent, Plan, Program, Search};
use crate::parse::{Grammar, Radix, Rule, inside_option};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Index, Variant};

/// The outcome of filling the fields of `variant`.
pub fn outcome(
    rule: &Rule,
    variant: &Variant,
    captures: &Captures,
    grammar: &Grammar,
    lexer: &Ident,
) -> TokenStream {
    let Captures { fields: taken, plans } = captures;
    let group = |index| format_ident!("__group{index}", span = Span::mixed_site());
    let groups: Vec<_> =
        (0..taken.len()).filter(|&index| taken[index].is_some()).map(group).collect();
    let numbers = rule.possible_numbers();
    let fields = variant.fields.iter().enumerate().map(|(index, field)| {
        let name = match &field.ident {
            Some(name) => generated(name).into_token_stream(),
            None => Index::from(index).into_token_stream(),
        };
        if taken[index].is_none() {
            return quote!(#name: ::core::option::Option::None);
        }
        let ty = inside_option(&field.ty).unwrap_or(&field.ty);
        let (group, borrows) = (group(index), borrows_source(ty, grammar));
        let convert = |text| match rule.radix_of(ty) {
            Some(Radix { base, .. }) if numbers.len() > 1 => quote_spanned! {ty.span()=>
                __scanner::MaybeNumber::<#ty>::convert::<#base, _>(
                    #text,
                    __scanner::Field::<#ty, #borrows>::convert,
                )
            },
            Some(Radix { base, .. }) => {
                quote_spanned!(ty.span()=> __scanner::from_radix::<#ty, #base>(#text))
            }
            None => match rule.escapes_of(ty) {
                Some(syntax) => unescape::convert(syntax, ty, borrows, text),
                None => {
                    quote_spanned!(ty.span()=> __scanner::Field::<#ty, #borrows>::convert(#text))
                }
            },
        };
        if inside_option(&field.ty).is_none() {
            let value = convert(quote!(#group?));
            return quote!(#name: #value?);
        }
        let value = convert(quote!(#group));
        quote!(#name: match #group {
            ::core::option::Option::Some(#group) => ::core::option::Option::Some(#value?),
            ::core::option::Option::None => ::core::option::Option::None,
        })
    });
    let slots = plans.ascii.iter().map(|plan| plan.slot_count).fold(plans.any.slot_count, Ord::max);
    let (count, name, any) = (groups.len(), generated(&variant.ident), plan(&plans.any));
    let start = start_name();
    let ascii = match plans.ascii.as_ref().map(plan) {
        Some(ascii) => quote!(Some(#ascii)),
        None => quote!(None),
    };
    let outcome = quote! {
        __scanner::from_groups::<Self, #count, #slots>(
            #lexer,
            #start,
            #any,
            ::core::option::Option::#ascii,
            |[#(#groups),*]| ::core::option::Option::Some(Self::#name { #(#fields),* }),
        )
    };
    let outcome = unescape::around_groups(rule, outcome, lexer);
    if numbers.len() < 2 {
        return outcome;
    }
    let check = quote_spanned! {variant.ident.span()=>
        const { __scanner::require_number(&[#(__scanner::MaybeNumber::<#numbers>::IS_NUMBER),*]) };
    };
    quote!({
        use __scanner::NoNumber as _;
        #check
        #outcome
    })
}

/// The trait's method that finds a group for a callback. No code comes of it unless one asks.
pub fn method(grammar: &Grammar, compiled: &Compiled) -> Option<TokenStream> {
    let arms = grammar.rules.iter().zip(&compiled.programs).filter_map(|(rule, program)| {
        let Program { groups, margins, steps, classes, .. } = program.as_ref()?;
        let (none, some) =
            (quote!(::core::option::Option::None), quote!(::core::option::Option::Some));
        let mut numbered = 0_usize;
        let entries = groups.iter().zip(margins).map(|(group, margins)| {
            numbered += usize::from(group.is_numbered);
            let number = if group.is_numbered { numbered } else { 0 };
            let name = group.name.as_ref().map_or(none.clone(), |name| quote!(#some(#name)));
            let margins =
                margins.map_or(none.clone(), |(before, after)| quote!(#some((#before, #after))));
            quote!((#number, #name, #margins))
        });
        let (label, count) = (rule.label, steps.len());
        let [steps, classes] = [steps, classes].map(|words| {
            Literal::byte_string(&Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes())))
        });
        Some(quote!(#label => __query.find::<#count>(&[#(#entries),*], #steps, #classes),))
    });
    let arms: Vec<_> = arms.collect();
    (!arms.is_empty()).then(|| {
        quote! {
            const OFFERS_GROUPS: ::core::primitive::bool = true;

            #[inline]
            fn __group(
                __rule: __scanner::RuleId,
                __query: &__scanner::GroupQuery<'_>,
            ) -> ::core::option::Option<::core::ops::Range<::core::primitive::usize>> {
                match __rule.0 {
                    #(#arms)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}

fn plan(Plan { groups, cuts, middle, search: planned, .. }: &Plan) -> TokenStream {
    let edge = |Edge { slot, offset }| quote!((#slot, #offset));
    let groups = groups.iter().map(|Extent { edges, needs_middle }| {
        let [start, end] = edges.map(edge);
        quote!(__scanner::Extent { edges: [#start, #end], needs_middle: #needs_middle })
    });
    let cuts = cuts.iter().map(|&(from, byte)| {
        let from = edge(from);
        quote!((#from, #byte))
    });
    let middle = middle.map(edge);
    let search = match planned.as_ref().map(search) {
        Some(search) => quote!(Some(&#search)),
        None => quote!(None),
    };
    quote!(&__scanner::Plan {
        groups: [#(#groups),*],
        cuts: &[#(#cuts),*],
        middle: [#(#middle),*],
        search: ::core::option::Option::#search,
    })
}

fn search(search: &Search) -> TokenStream {
    let Search { slot_count, tag_count, end_column, .. } = search;
    let [byte_columns, wide_columns, cells, programs] =
        [&search.byte_columns[..], &search.wide_columns, &search.cells, &search.programs]
            .map(Literal::byte_string);
    quote!(__scanner::Search {
        slot_count: #slot_count,
        tag_count: #tag_count,
        end_column: #end_column,
        byte_columns: #byte_columns,
        wide_columns: #wide_columns,
        cells: #cells,
        programs: #programs,
    })
}
