//! The `match` that turns a rule's match into a token. Types are left to the runtime's traits.

use super::callbacks;
use super::dispatch::dispatch;
use super::generics::{Signature, borrows_source};
use super::groups;
use super::lints::{self, generated};
use super::shared_actions;
use super::table::table;
use super::units;
use super::{errors, unescape};
use crate::automata::groups::Captures;
use crate::automata::{Change, Compiled, RuleId, Split};
use crate::parse::{Consumption, Grammar, Product, Radix, Rule, has_no_fields};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Fields, Lifetime, Variant};

/// The trait's items that make tokens, and whether any rule has an action.
pub fn apply(
    grammar: &Grammar,
    compiled: Option<&Compiled>,
    signature: &Signature,
) -> (TokenStream, bool) {
    let lifetime = &signature.lifetime;
    let lexer = &lexer_name();
    let start = &start_name();
    let mut rules = Vec::from_iter(grammar.rules.iter().enumerate());
    rules.retain(|&(id, rule)| {
        // The last arm of the `match` skips, but does not name the variant.
        let is_dropped = matches!(rule.product, Product::Skipped(None))
            && compiled.is_some_and(|compiled| compiled.minimal.is_dropped(RuleId(id)));
        !is_dropped && rule.plain_variant(&grammar.options).is_none()
    });
    rules.sort_by_key(|(_, rule)| rule.label);
    let can_share =
        |(_, a): &(usize, &Rule), (_, b): &(usize, &Rule)| shared_actions::can_share(a, b, grammar);
    let arms = rules
        .chunk_by(can_share)
        .flat_map(|row| row.chunks(shared_actions::MOST_SHARERS))
        .map(|group| {
            let ((id, rule), sharers) =
                (group[0], Vec::from_iter(group[1..].iter().map(|&(_, sharer)| sharer)));
            let split = compiled.and_then(|compiled| compiled.splits[id].as_ref());
            let split = split.map(|split| drop_context(split, lexer));
            let offers_groups =
                compiled.is_some_and(|all| group.iter().any(|&(id, _)| all.programs[id].is_some()));
            let action = match compiled {
                None if rule.may_take_groups(&grammar.options) => quote!(__scanner::Outcome::Skip),
                _ => shared_action(
                    rule,
                    &sharers,
                    compiled.and_then(|all| all.groups[id].as_ref()),
                    offers_groups,
                    grammar,
                    lexer,
                ),
            };
            let action = finished(rule, action);
            let (first, last) = (rule.label, sharers.last().unwrap_or(&rule).label);
            let labels = if first == last { quote!(#first) } else { quote!(#first..=#last) };
            let allowed = allowed(rule);
            (
                first..=last,
                quote!(#allowed #labels => __in_own_frame(#lexer, |#lexer| { #split #action }),),
            )
        });
    let fallbacks = grammar.unmatched.fallbacks.entries.iter().map(|(_, rule)| {
        let (label, allowed, action) = (rule.label, allowed(rule), action(rule, grammar, lexer));
        (label..=label, quote!(#allowed #label => __in_own_frame(#lexer, |#lexer| #action),))
    });
    let needless_callbacks = grammar.rules.iter().filter_map(|rule| {
        let (callback, allowed) = (rule.needless_callback.as_ref()?, allowed(rule));
        Some(quote!(#allowed let _: fn(&mut __scanner::Lexer<#lifetime, Self>) -> _ = #callback;))
    });
    let arms = Vec::from_iter(arms.chain(fallbacks));
    // Unoptimised code gives each inlined local a slot of its own, so no action is always inlined.
    // A callback that recurses through `next` would pay for those of all the rules, at each level.
    let in_own_frame = (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn __in_own_frame<__L, __R>(
                #lexer: &mut __L,
                __action: impl ::core::ops::FnOnce(&mut __L) -> __R,
            ) -> __R {
                __action(#lexer)
            }
        }
    });
    let has_actions = !arms.is_empty();
    let dispatch = dispatch(arms, signature, lexer, start);
    let group = compiled.and_then(|compiled| groups::method(grammar, compiled));
    let plain = plain(grammar, lifetime);
    let has_callbacks = grammar.rules.iter().any(|rule| rule.callback.is_some());
    let items = quote! {
        #plain
        const HAS_CALLBACKS: ::core::primitive::bool = #has_callbacks;

        #[inline]
        fn __apply(
            __rule: __scanner::RuleId,
            #lexer: &mut __scanner::Lexer<#lifetime, Self>,
            #start: ::core::primitive::usize,
        ) -> __scanner::Outcome<Self, <Self as __scanner::Scanner<#lifetime>>::Error> {
            #in_own_frame
            #(#needless_callbacks)*
            #dispatch
        }
        #group
    };
    (items, has_actions)
}

/// `action`, and then what `consume = false` and `more` do with the text, and `reject` with its value.
pub fn finished(rule: &Rule, mut action: TokenStream) -> TokenStream {
    let (lexer, start) = (lexer_name(), start_name());
    if rule.consumption == Consumption::Rescan {
        let own_error = match rule.product {
            Product::Rejected(_) => quote!(Some(__scanner::ErrorKind::Rejected)),
            _ => quote!(None),
        };
        let own_error = quote!(::core::option::Option::#own_error);
        action = quote!(__scanner::without_consuming(#lexer, #start, #own_error, |#lexer| #action));
    }
    match &rule.product {
        Product::Rejected(rejection) => errors::with_value(rejection, action),
        _ if rule.is_more => quote!(__scanner::hold(#lexer, |#lexer| #action)),
        _ => action,
    }
}

/// The most bytes that the rule's token may have, for the token enum `token`.
pub fn length_limit(rule: &Rule, grammar: &Grammar, token: TokenStream) -> TokenStream {
    let (lexer, start) = (lexer_name(), start_name());
    match rule.product {
        Product::Skipped(_) => quote!(::core::primitive::usize::MAX),
        _ if may_end_held_text(rule, grammar) => quote!(__scanner::limit_of_held(#lexer, #start)),
        _ => quote!(<#token as __scanner::Scanner>::MAX_TOKEN_LEN),
    }
}

/// Whether the rule's token may be the text of `more` rules alone.
fn may_end_held_text(rule: &Rule, grammar: &Grammar) -> bool {
    rule.consumption == Consumption::Rescan && grammar.has_more()
}

/// The trait's method that moves the default error, or that makes the user's if they are not just converted.
pub fn error_method(grammar: &Grammar, lifetime: &Lifetime) -> Option<TokenStream> {
    if grammar.options.error.is_none() {
        return Some(quote! {
            #[inline(always)]
            fn __move_error(__error: __scanner::Error) -> __scanner::Error {
                __error.__by_fields()
            }
        });
    }
    let (callback, lexer) = (grammar.options.error_callback.as_ref()?, lexer_name());
    let error = Ident::new("__error", Span::mixed_site());
    let call = quote!(__scanner::call_for_error::<Self>(#error, #lexer, #callback));
    Some(quote! {
        const MAKES_ERRORS: ::core::primitive::bool = true;

        fn __error(
            #error: __scanner::Error,
            #lexer: &mut __scanner::Lexer<#lifetime, Self>,
        ) -> <Self as __scanner::Scanner<#lifetime>>::Error {
            #call
        }
    })
}

pub fn lexer_name() -> Ident {
    Ident::new("__lexer", Span::mixed_site())
}

/// Where the rule's own match starts, after any text that `more` rules hold.
pub fn start_name() -> Ident {
    Ident::new("__start", Span::mixed_site())
}

pub fn allowed(rule: &Rule) -> Option<TokenStream> {
    rule.variant().map(|variant| lints::allowed(&variant.attrs))
}

fn plain(grammar: &Grammar, lifetime: &Lifetime) -> TokenStream {
    let lenders: Vec<_> = (grammar.rules.iter())
        .filter_map(|rule| {
            let variant = rule.plain_variant(&grammar.options).filter(|v| !v.fields.is_empty())?;
            let (label, token) =
                (rule.label, construct(variant, quote!(__scanner::part(__source, __span))));
            Some(quote!(#label => #token,))
        })
        .collect();
    let count = (grammar.units.len() + lenders.len()) as u16;
    let unit = units::choose(grammar.input, &unit_tokens(grammar));
    quote! {
        const PLAIN_RULES: ::core::primitive::u16 = #count;

        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn __plain(
            __rule: __scanner::RuleId,
            __source: &#lifetime <Self as __scanner::Scanner<#lifetime>>::Source,
            __span: ::core::ops::Range<::core::primitive::usize>,
        ) -> Self {
            match __rule.0 {
                #(#lenders)*
                _ => #unit,
            }
        }
    }
}

pub fn fieldless_impl(grammar: &Grammar) -> Option<TokenStream> {
    let name = generated(&grammar.input.ident);
    let only_a_tag = units::fieldless_impl(grammar.input, &name, &unit_tokens(grammar));
    let (parameters, arguments, bounds) = grammar.input.generics.split_for_impl();
    has_no_fields(grammar.input).then(|| {
        quote! {
            #only_a_tag
            #[automatically_derived]
            impl #parameters __scanner::HasNoFields for #name #arguments #bounds {}
        }
    })
}

fn unit_tokens(grammar: &Grammar) -> Vec<TokenStream> {
    grammar.units.iter().map(|variant| construct(variant, TokenStream::new())).collect()
}

/// `Self::Variant`, with `value` in its field if it has one.
pub fn construct(variant: &Variant, value: TokenStream) -> TokenStream {
    let name = generated(&variant.ident);
    match &variant.fields {
        Fields::Unit => quote!(Self::#name),
        Fields::Unnamed(_) => quote!(Self::#name(#value)),
        Fields::Named(fields) => {
            let field = fields.named.iter().flat_map(|field| &field.ident).map(generated);
            quote!(Self::#name { #(#field: #value)* })
        }
    }
}

pub fn action(rule: &Rule, grammar: &Grammar, lexer: &Ident) -> TokenStream {
    shared_action(rule, &[], None, false, grammar, lexer)
}

fn shared_action(
    rule: &Rule,
    sharers: &[&Rule],
    groups: Option<&Captures>,
    offers_groups: bool,
    grammar: &Grammar,
    lexer: &Ident,
) -> TokenStream {
    let outcome = outcome(rule, sharers, groups, grammar);
    let is_limited =
        grammar.options.max_token_len.is_some() && !matches!(rule.product, Product::Skipped(_));
    let enter = |change: TokenStream| {
        let id = shared_actions::state_entered(rule, sharers);
        quote!(#change(__scanner::ScanId(#id)))
    };
    let change = match rule.change {
        Change::Stay if rule.callback.is_none() && !is_limited => return outcome,
        Change::Stay => quote!(Stay),
        Change::Begin(_) => enter(quote!(Begin)),
        Change::Push(_) => enter(quote!(Push)),
        Change::Pop => quote!(Pop),
    };
    let has_field = matches!(rule.product, Product::Token(variant) if !variant.fields.is_empty());
    let is_rejected = matches!(rule.product, Product::Rejected(_));
    if rule.callback.is_none() && !is_limited && !has_field && !is_rejected {
        return quote!(__scanner::change_state(#lexer, __scanner::Change::#change, #outcome));
    }
    let (start, limit) = (start_name(), length_limit(rule, grammar, quote!(Self)));
    let outcome = if offers_groups {
        quote!({ __scanner::offer_groups(#lexer, #start); #outcome })
    } else {
        outcome
    };
    quote!(__scanner::act(#lexer, #start, #limit, __scanner::Change::#change, |#lexer| #outcome))
}

fn outcome(
    rule: &Rule,
    sharers: &[&Rule],
    groups: Option<&Captures>,
    grammar: &Grammar,
) -> TokenStream {
    let lexer = &lexer_name();
    let value = Ident::new("__value", Span::mixed_site());
    let callback = callbacks::shared(rule, sharers);
    let plain = match &rule.product {
        Product::Rejected(rejection) => {
            let message = errors::message(rejection);
            return quote!(__scanner::reject(#lexer, #message));
        }
        Product::Skipped(None) => quote!(__scanner::Outcome::Skip),
        Product::Skipped(Some(variant)) => {
            // Naming the variant keeps rustc from calling it dead code.
            let token = construct(variant, TokenStream::new());
            quote!({ let _ = || #token; __scanner::Outcome::Skip })
        }
        Product::Token(variant) => match (groups, variant.fields.iter().next()) {
            (Some(captures), _) => groups::outcome(rule, variant, captures, grammar, lexer),
            (None, None) => {
                let token = shared_actions::construct(variant, sharers, TokenStream::new());
                quote!(__scanner::Outcome::Emit(#token))
            }
            (None, Some(syn::Field { ty, .. })) => {
                let token = shared_actions::construct(variant, sharers, quote!(#value));
                let wrap = quote!(|#value| #token);
                let Some(callback) = &callback else {
                    let borrows = borrows_source(ty, grammar);
                    let field = match (rule.escapes_of(ty), rule.radix_of(ty)) {
                        (Some(syntax), _) => unescape::read(syntax, ty, borrows, lexer),
                        (_, Some(Radix { base, .. })) => {
                            quote_spanned!(ty.span()=> __scanner::read_radix::<Self, #ty, #base>(#lexer))
                        }
                        (None, None) => {
                            quote_spanned!(ty.span()=> __scanner::Field::<#ty, #borrows>::read(#lexer))
                        }
                    };
                    let start = start_name();
                    let field = match may_end_held_text(rule, grammar) {
                        true => quote!(__scanner::read_held(#lexer, #start, |#lexer| #field)),
                        false => field,
                    };
                    return quote!(__scanner::Outcome::map(#field, #wrap));
                };
                return callbacks::for_field(callback, ty, &wrap, lexer);
            }
        },
    };
    let Some(callback) = &callback else { return plain };
    let call = |plain| callbacks::for_unit(callback, &plain, lexer);
    if groups.is_none() {
        return call(plain);
    }
    let call = call(quote!(#value));
    quote!({
        let #value = #plain;
        if #lexer.needs_input() { #value } else { #call }
    })
}

pub fn drop_context(split: &Split, lexer: &Ident) -> TokenStream {
    let start = start_name();
    match split {
        Split::TokenLength(length) => quote!(__scanner::keep_first(#lexer, #start, #length);),
        Split::ContextLength(length) => quote!(__scanner::drop_last(#lexer, #length);),
        Split::Search { token, context } => {
            let states = context.state_count as usize;
            let (token, context) = (table(token), table(context));
            quote! {
                static __TOKEN: __scanner::Table = #token;
                static __CONTEXT: __scanner::Table = #context;
                if !__scanner::drop_context::<_, #states>(#lexer, #start, &__TOKEN, &__CONTEXT) {
                    return __scanner::Outcome::Skip;
                }
            }
        }
    }
}
