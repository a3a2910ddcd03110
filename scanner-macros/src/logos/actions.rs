//! What each rule does with its match. Callbacks' types are left to the traits of `scanner-logos`.

use super::arguments::Callback;
use super::grammar::{Grammar, PlainSkip, Rule};
use super::signature::Signature;
use crate::expand::shared_actions::may_differ;
use crate::expand::units;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Variant;
use syn::spanned::Spanned;

struct Writer<'a> {
    grammar: &'a Grammar<'a>,
    signature: &'a Signature,
    layer: TokenStream,
    lexer: Ident,
}

/// The items of the impl of `Rules`, and any other impl that they need.
pub fn rules(grammar: &Grammar, signature: &Signature) -> (TokenStream, Option<TokenStream>) {
    let (layer, lexer) = (grammar.options.layer(), Ident::new("__lexer", Span::mixed_site()));
    let writer = Writer { grammar, signature, layer, lexer };
    let (plain, apply, error) = (writer.plain(), writer.apply(), writer.error());
    (quote!(#plain #apply #error), writer.fieldless_impl())
}

impl Writer<'_> {
    fn plain(&self) -> TokenStream {
        let Self { grammar, layer, lexer, signature: Signature { source, .. } } = self;
        let lenders = Vec::from_iter(grammar.rules.iter().filter_map(|rule| {
            let variant = rule.variant.filter(|_| rule.lends_text())?;
            let (label, name) = (rule.label as u16, &variant.ident);
            let span = Span::call_site().located_at(variant.fields.span());
            Some(quote_spanned!(span=> #label => Self::#name(#lexer.slice()),))
        }));
        let count = grammar.units.len();
        let unit = match count {
            0 => quote!(::core::unreachable!()),
            _ => units::choose(grammar.input, &self.units()),
        };
        let plain_count = (count + lenders.len()) as u16;
        quote! {
            const PLAIN_RULES: ::core::primitive::u16 = #plain_count;

            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn __plain(__rule: __scanner::RuleId, #lexer: &#layer::Lexer<#source, Self>) -> Self {
                match __rule.0 {
                    #(#lenders)*
                    _ => #unit,
                }
            }
        }
    }

    fn units(&self) -> Vec<TokenStream> {
        let variants = self.grammar.units.iter().map(|variant| &variant.ident);
        variants.map(|variant| quote!(Self::#variant)).collect()
    }

    fn fieldless_impl(&self) -> Option<TokenStream> {
        let (input, tokens) = (self.grammar.input, self.units());
        units::fieldless_impl(input, &input.ident, &tokens).filter(|_| !tokens.is_empty())
    }

    /// Each callback has a function, since rustc checks one in time quadratic in its closures.
    /// Rules in a row share one as they do in the native derive, which saves a mispredicted jump.
    fn apply(&self) -> TokenStream {
        let Self { layer, lexer, signature: Signature { parameters, source, self_type }, .. } =
            self;
        let takes_lexer = quote!(#lexer: &mut #layer::Lexer<#source, #self_type>);
        let produced =
            quote!(__scanner::Produced<#self_type, <#self_type as #layer::Logos<#source>>::Error>);
        let called = Vec::from_iter(self.grammar.rules.iter().filter_map(|rule| {
            let callback = rule.arguments.callback.as_ref()?;
            Some((rule, callback, likeness(rule, callback)))
        }));
        let (functions, arms): (Vec<_>, Vec<_>) = called
            .chunk_by(|(.., first), (.., second)| first.is_some() && first == second)
            .map(|sharers| {
                let (rule, callback, _) = sharers[0];
                let sharers = Vec::from_iter(sharers.iter().map(|&(rule, ..)| rule));
                let (name, action) = (format_ident!("__rule_{}", rule.label), self.action(&sharers, callback));
                let labels = sharers.iter().map(|rule| rule.label as u16);
                let function = quote! {
                    #[inline]
                    fn #name<#(#parameters),*>(__rule: __scanner::RuleId, #takes_lexer) -> #produced {
                        #action
                    }
                };
                (function, quote!(#(#labels)|* => #name(__rule, #lexer),))
            })
            .unzip();
        quote! {
            #[inline]
            fn __apply(__rule: __scanner::RuleId, #takes_lexer) -> #produced {
                #(#functions)*
                match __rule.0 {
                    #(#arms)*
                    _ => __scanner::Produced::Skip,
                }
            }
        }
    }

    fn action(&self, sharers: &[&Rule], callback: &Callback) -> TokenStream {
        let Self { layer, signature: Signature { self_type, source, .. }, .. } = self;
        let (rule, call, construct) = (sharers[0], self.call(callback), self.construct(sharers));
        let produce = |call| {
            let span = Span::call_site().located_at(callback.span());
            match &construct {
                Some(construct) => quote_spanned! {span=>
                    __scanner::TokenResult::<_, #self_type>::produce(#call, #construct)
                },
                None => quote_spanned!(span=> __scanner::SkipResult::<#self_type>::produce(#call)),
            }
        };
        // The drivers never deliver a plain skip. Here rustc proves that they are right not to.
        let proof = match rule.plain_skip() {
            None if matches!(callback, Callback::Closure(_)) && !rule.has_field() => {
                return produce(quote!({
                    let __result = #call;
                    __scanner::Inference::of(&__result).prefer_unit();
                    __scanner::ErrorInference::<_, <#self_type as #layer::Logos<#source>>::Error>
                        ::of(&__result).prefer_own_error();
                    __result
                }));
            }
            None => return produce(call),
            Some(PlainSkip::Function) => {
                quote!(__scanner::same(#callback::<#self_type>, #layer::skip::<#self_type>))
            }
            Some(PlainSkip::Closure) => quote!(__scanner::same(#call, #layer::Skip)),
        };
        let skip = produce(quote!(#layer::Skip));
        quote!(#proof; #skip)
    }

    /// A closure from the field's value to the token of whichever sharer `__rule` is.
    fn construct(&self, sharers: &[&Rule]) -> Option<TokenStream> {
        let (name, has_field) = (&self.grammar.input.ident, sharers[0].has_field());
        let (parameter, field) =
            if has_field { (quote!(__value), quote!((__value))) } else { (quote!(()), quote!()) };
        let token =
            |rule: &Rule| rule.variant.map(|Variant { ident, .. }| quote!(#name::#ident #field));
        let (labels, others) = (
            sharers[1..].iter().map(|rule| rule.label as u16),
            sharers[1..].iter().map(|rule| token(rule)),
        );
        let first = token(sharers[0])?;
        Some(quote!(|#parameter| match __rule.0 { #(#labels => #others,)* _ => #first }))
    }

    fn error(&self) -> Option<TokenStream> {
        let Self { layer, lexer, signature: Signature { source, .. }, .. } = self;
        let call = self.call(self.grammar.options.error_callback.as_ref()?);
        Some(quote! {
            fn __error(
                #lexer: &mut #layer::Lexer<#source, Self>,
            ) -> <Self as #layer::Logos<#source>>::Error {
                ::core::convert::Into::into(#call)
            }
        })
    }

    fn call(&self, callback: &Callback) -> TokenStream {
        let (lexer, span) = (&self.lexer, Span::call_site().located_at(callback.span()));
        match callback {
            Callback::Closure(closure) => quote_spanned!(span=> __scanner::call(#lexer, #closure)),
            Callback::Function(function) => quote_spanned!(span=> #function(#lexer)),
        }
    }
}

/// What rules must have in common to share a function, if this one can share at all.
fn likeness(rule: &Rule, callback: &Callback) -> Option<String> {
    let types = rule.variant?.fields.iter().map(|field| &field.ty);
    Some(quote!(#(#types)* ; #callback).to_string()).filter(|code| !may_differ(code))
}
