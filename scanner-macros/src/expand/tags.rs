//! How `Tokens` gets a match's kind without running a `begin` or building the fields that cannot fail.

use super::actions::{
    allowed, construct, drop_context, finished, length_limit, lexer_name, start_name,
};
use super::generics::Signature;
use super::lints::generated;
use crate::automata::{Change, Compiled, ScanId, Unit};
use crate::parse::{Grammar, Product, Rule, has_no_fields, inside_option};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::Variant;

pub fn tag_impl(
    grammar: &Grammar,
    compiled: Option<&Compiled>,
    signature: &Signature,
    kind: &Ident,
) -> TokenStream {
    let Signature { lifetime, self_type, .. } = signature;
    let (lexer, none) = (&lexer_name(), quote!(::core::option::Option::None));
    let (mut table, mut arms) = (Vec::new(), Vec::new());
    for (id, rule) in grammar.rules.iter().enumerate() {
        let (Product::Token(variant), None, Some(compiled)) =
            (&rule.product, &rule.callback, compiled)
        else {
            continue;
        };
        let (label, name) = (rule.label, generated(&variant.ident));
        let some = quote!(::core::option::Option::Some(#kind::#name));
        let entry = if rule.plain_variant(&grammar.options).is_some() {
            some
        } else if let Some(cannot_fail) = cannot_fail(rule, variant, grammar) {
            if rule.change != Change::Stay || !rule.takes_match_as_it_is(&grammar.options) {
                let split = compiled.splits[id].as_ref().map(|split| drop_context(split, lexer));
                let action = action_without_token(rule, grammar, lexer);
                arms.push(quote! {
                    #label if #cannot_fail => {
                        let __action = |#lexer: &mut __scanner::Lexer<#lifetime, #self_type>| {
                            #split
                            #action
                        };
                        __scanner::tag_unless_failed(__action(#lexer), #kind::#name)
                    }
                });
                continue;
            }
            quote!(if #cannot_fail { #some } else { #none })
        } else {
            continue;
        };
        table.resize(table.len().max(usize::from(label) + 1), none.clone());
        table[usize::from(label)] = entry;
    }
    // Numbers past the table's end are brought to this entry, which takes no branch.
    let last = table.len();
    table.push(none.clone());
    let only_begin = arms_that_only_begin(grammar, |variant| {
        let name = generated(&variant.ident);
        quote!(#kind::#name)
    });
    let scanner = quote!(<#self_type as __scanner::Scanner<#lifetime>>);
    let start = start_name();
    let fallback_import = quote!(
        use __scanner::MayFail as _;
    );
    quote! {
        #[automatically_derived]
        impl<#lifetime> __scanner::Tag<#lifetime> for #kind {
            type Source = #scanner::Source;
            type Error = #scanner::Error;
            type Extras = #scanner::Extras;
            type Token = #self_type;

            #[inline]
            fn without_action(
                __rule: ::core::primitive::u32,
                _: &#lifetime #scanner::Source,
            ) -> ::core::option::Option<Self> {
                #fallback_import
                let __kinds = const { &[#(#table),*] };
                __kinds[::core::cmp::min(__rule, #last as _) as ::core::primitive::usize]
            }

            #[inline]
            fn only_begins(__rule: __scanner::RuleId) -> ::core::option::Option<Self> {
                #fallback_import
                match __rule.0 { #only_begin _ => #none }
            }

            #[inline]
            fn act(
                __rule: __scanner::RuleId,
                #lexer: &mut __scanner::Lexer<#lifetime, #self_type>,
                #start: ::core::primitive::usize,
            ) -> __scanner::Outcome<Self, #scanner::Error> {
                #fallback_import
                match __rule.0 {
                    #(#arms)*
                    _ => #scanner::__apply(__rule, #lexer, #start).map(<Self as __scanner::Tag>::of),
                }
            }

            #[inline]
            fn of(__token: #self_type) -> Self {
                __scanner::HasKind::kind(&__token)
            }
        }
    }
}

/// A constant that tells whether the variant's fields can be left unbuilt. `None` if it has none,
/// or they are certain to be needed.
fn cannot_fail(rule: &Rule, variant: &Variant, grammar: &Grammar) -> Option<TokenStream> {
    let source = match grammar.options.unit() {
        Unit::Char => quote!(::core::primitive::str),
        Unit::Byte => quote!([::core::primitive::u8]),
    };
    let types = variant.fields.iter().map(|field| inside_option(&field.ty).unwrap_or(&field.ty));
    // In this impl `Self` would be the kind.
    let names_self = variant.fields.to_token_stream().to_string().contains("Self");
    (!variant.fields.is_empty() && !names_self && rule.unescape.is_none())
        .then(|| quote!(#(__scanner::Conversion::<#source, #types>::CANNOT_FAIL)&*))
}

/// `Scanner::__only_begins`, for an enum without fields that has such a rule.
pub fn only_begins_method(grammar: &Grammar) -> Option<TokenStream> {
    let arms = has_no_fields(grammar.input)
        .then(|| arms_that_only_begin(grammar, |variant| construct(variant, TokenStream::new())));
    arms.filter(|arms| !arms.is_empty()).map(|arms| {
        quote! {
            #[inline]
            fn __only_begins(__rule: __scanner::RuleId) -> ::core::option::Option<Self> {
                match __rule.0 { #arms _ => ::core::option::Option::None }
            }
        }
    })
}

/// A `match` arm for each rule whose only action is a `begin`, if its fields cannot fail.
fn arms_that_only_begin(grammar: &Grammar, tag: impl Fn(&Variant) -> TokenStream) -> TokenStream {
    let arm = |rule: &Rule| {
        let variant = rule.variant_if_only_begins(&grammar.options)?;
        let guard = match variant.fields.is_empty() {
            true => None,
            false => Some(cannot_fail(rule, variant, grammar).map(|holds| quote!(if #holds))?),
        };
        let (label, allowed, tag) = (rule.label, allowed(rule), tag(variant));
        Some(quote!(#allowed #label #guard => ::core::option::Option::Some(#tag),))
    };
    grammar.rules.iter().filter_map(arm).collect()
}

/// All else that the rule does. It gives `Skip` unless it fails.
fn action_without_token(rule: &Rule, grammar: &Grammar, lexer: &Ident) -> TokenStream {
    let id = |ScanId(id)| id as u16;
    let change = match rule.change {
        Change::Stay => quote!(Stay),
        Change::Begin(state) => {
            let state = id(state);
            quote!(Begin(__scanner::ScanId(#state)))
        }
        Change::Push(state) => {
            let state = id(state);
            quote!(Push(__scanner::ScanId(#state)))
        }
        Change::Pop => quote!(Pop),
    };
    let (start, limit) =
        (start_name(), length_limit(rule, grammar, quote!(<Self as __scanner::Tag>::Token)));
    let action = quote! {
        __scanner::act(#lexer, #start, #limit, __scanner::Change::#change, |_| __scanner::Outcome::Skip)
    };
    finished(rule, action)
}
