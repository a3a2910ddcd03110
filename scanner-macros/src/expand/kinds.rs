//! The enum of kinds and the set of them, for the option `kind`.

use super::companions::{debug_impl, docs_or, extra_derives};
use super::generics::Signature;
use super::lints::{self, generated};
use super::sets;
use super::tags::tag_impl;
use crate::automata::Compiled;
use crate::parse::{GeneratedEnum, Grammar, Kind};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Attribute;
use syn::ext::IdentExt;

/// The two types, and their impls.
pub fn items(
    grammar: &Grammar,
    compiled: Option<&Compiled>,
    signature: &Signature,
    runtime: &TokenStream,
) -> Option<(TokenStream, TokenStream)> {
    let chosen = grammar.options.kind.as_ref()?;
    let (kind, set) = (&generated(&chosen.name), &generated(&set_name(chosen)));
    let impls = [
        token_impls(grammar, compiled, signature, kind),
        kind_impls(grammar, kind, set),
        set_impls(grammar, kind, set),
    ];
    Some((definitions(grammar, chosen, runtime), quote!(#(#impls)*)))
}

pub fn set_name(kind: &GeneratedEnum) -> Ident {
    format_ident!("{}Set", kind.name.unraw(), span = kind.name.span())
}

fn definitions(grammar: &Grammar, chosen: &GeneratedEnum, runtime: &TokenStream) -> TokenStream {
    let (input, kind, set) = (grammar.input, &chosen.name, set_name(chosen));
    let named = |attributes: &[Attribute], name| {
        let attributes = attributes.iter().filter(|attribute| attribute.path().is_ident(name));
        quote!(#(#attributes)*)
    };
    let variants = grammar.kinds.iter().map(|Kind { variant, .. }| {
        let (docs, allowed) = (named(&variant.attrs, "doc"), lints::allowed(&variant.attrs));
        let name = &variant.ident;
        quote!(#docs #allowed #name)
    });
    let docs = docs_or(Some(&chosen.docs), &format!("The kinds of `{}`.", input.ident.unraw()));
    let set_docs = format!("A set of `{}`s. It displays as \"a, b or c\".", kind.unraw());
    let (allowed, growing) = (lints::allowed(&input.attrs), named(&input.attrs, "non_exhaustive"));
    let always = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
    let derives = extra_derives(Some(chosen), &always);
    let (visibility, words) = (&input.vis, grammar.kinds.len().div_ceil(64));
    let common = quote! {
        ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq,
        ::core::hash::Hash
    };
    quote! {
        use #runtime::FromText as _;

        #docs
        #allowed
        #growing
        #[derive(#common, ::core::cmp::PartialOrd, ::core::cmp::Ord, #(#derives,)*)]
        #visibility enum #kind { #(#variants,)* }

        #[doc = #set_docs]
        #allowed
        #[derive(#common)]
        #visibility struct #set(#runtime::__private::Bits<#words>);
    }
}

fn token_impls(
    grammar: &Grammar,
    compiled: Option<&Compiled>,
    signature: &Signature,
    kind: &Ident,
) -> TokenStream {
    let declared = &grammar.input.generics;
    let Signature { lifetime, self_type, generics } = signature;
    // The inherent impl uses each lifetime once, which a lint would lay at the user's door.
    let mut own = declared.clone();
    own.lifetimes_mut().map(|it| &mut it.lifetime).for_each(|it| {
        it.set_span(it.apostrophe.resolved_at(Span::call_site()));
    });
    let (own_parameters, _, own_bounds) = own.split_for_impl();
    let (parameters, _, bounds) = generics.split_for_impl();
    let variants = grammar.kinds.iter().map(|kind| generated(&kind.variant.ident));
    let arms = variants.map(|variant| quote!(Self::#variant { .. } => #kind::#variant,));
    let is_plain = declared.where_clause.is_none()
        && declared.params.len() == declared.lifetimes().filter(|it| it.bounds.is_empty()).count()
        && declared.params.len() <= 1;
    let has_token = is_plain.then(|| {
        let tag_impl = tag_impl(grammar, compiled, signature, kind);
        quote! {
            #tag_impl

            #[automatically_derived]
            impl __scanner::HasToken for #kind {
                type Token<#lifetime> = #self_type;
            }
        }
    });
    quote! {
        impl #own_parameters #self_type #own_bounds {
            /// This token's variant, without its fields.
            #[inline]
            #[must_use]
            pub const fn kind(&self) -> #kind {
                match *self { #(#arms)* }
            }
        }

        #[automatically_derived]
        impl #parameters __scanner::HasKind<#lifetime> for #self_type #bounds {
            type Kind = #kind;

            #[inline]
            fn kind(&self) -> #kind {
                Self::kind(self)
            }
        }

        #has_token
    }
}

fn kind_impls(grammar: &Grammar, kind: &Ident, set: &Ident) -> TokenStream {
    let (kinds, labelled_sets) = (&grammar.kinds, sets::labelled(&grammar.options.sets, set));
    let by_text = in_order_of_text(kinds);
    let variants = kinds.iter().map(|kind| generated(&kind.variant.ident));
    let names = Vec::from_iter(kinds.iter().map(|kind| kind.variant.ident.unraw().to_string()));
    let (count, labels) = (kinds.len(), kinds.iter().map(|kind| &kind.label));
    let texts = kinds.iter().map(|kind| match &kind.text {
        Some(text) => quote!(::core::option::Option::Some(#text)),
        None => quote!(::core::option::Option::None),
    });
    // A variant of this name, as SQL has, would hide the constant. The trait still has it.
    let all = (!names.iter().any(|name| name == "ALL")).then(|| {
        quote! {
            /// Every kind, in the order of declaration.
            pub const ALL: &'static [Self] = <Self as __scanner::TokenKind>::ALL;
        }
    });
    let ends =
        Vec::from_iter(kinds.iter().filter(|it| it.is_end).map(|it| generated(&it.variant.ident)));
    let is_end = (!ends.is_empty()).then(|| {
        quote! {
            fn __is_end(self) -> ::core::primitive::bool {
                #(self == Self::#ends)||*
            }
        }
    });
    // An inherent function needs no import in other modules. But an older program may have its own.
    let from_text = grammar.options.has_large_grammar_option().then(|| {
        quote! {
            /// The first kind whose `text()` is exactly this.
            #[inline]
            #[must_use]
            pub fn from_text(__text: &::core::primitive::str) -> ::core::option::Option<Self> {
                <Self as __scanner::FromText>::from_text(__text)
            }
        }
    });
    let debug = debug_impl(kind, &names);
    let (text, index) =
        (quote!(&'static ::core::primitive::str), quote!(as ::core::primitive::usize));
    quote! {
        #debug

        impl #kind {
            #all

            /// The text of a variant whose rules are all one literal.
            #[must_use]
            pub const fn text(self) -> ::core::option::Option<#text> {
                const __TEXTS: &[::core::option::Option<#text>; #count] = &[#(#texts),*];
                __TEXTS[self #index]
            }

            #from_text
        }

        #[automatically_derived]
        impl __scanner::TokenKind for #kind {
            type Set = #set;
            const ALL: &'static [Self] = &[#(Self::#variants),*];
            const __BY_TEXT: &'static [::core::primitive::u8] = #by_text;
            #labelled_sets

            #[inline]
            fn text(self) -> ::core::option::Option<#text> {
                #kind::text(self)
            }

            fn label(self) -> #text {
                static __LABELS: [#text; #count] = [#(#labels),*];
                __LABELS[self #index]
            }

            #is_end
        }

        #[automatically_derived]
        impl __scanner::Kinds<#kind> for #kind {
            #[inline]
            fn includes(self, __kind: #kind) -> ::core::primitive::bool {
                self == __kind
            }

            #[inline]
            fn to_set(self) -> #set {
                #set(__scanner::Bits::EMPTY.with(self #index))
            }
        }

        #[automatically_derived]
        impl ::core::fmt::Display for #kind {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __formatter.pad(__scanner::TokenKind::label(*self))
            }
        }

        #[automatically_derived]
        impl ::core::convert::From<#kind> for ::core::primitive::u16 {
            #[inline]
            fn from(__kind: #kind) -> Self {
                __kind as Self
            }
        }

        #[automatically_derived]
        impl ::core::convert::TryFrom<::core::primitive::u16> for #kind {
            type Error = __scanner::UnknownKind;

            #[inline]
            fn try_from(
                __number: ::core::primitive::u16,
            ) -> ::core::result::Result<Self, __scanner::UnknownKind> {
                __scanner::kind_of_number(__number)
            }
        }

        #[automatically_derived]
        impl<__K: __scanner::Kinds<#kind>> ::core::ops::BitOr<__K> for #kind {
            type Output = #set;

            #[inline]
            fn bitor(self, __other: __K) -> #set {
                __scanner::Kinds::to_set(self) | __other
            }
        }
    }
}

/// The numbers of the kinds that have a text, packed as the runtime searches them.
fn in_order_of_text(kinds: &[Kind]) -> Literal {
    let texts = kinds.iter().zip(0..=u16::MAX).filter_map(|(it, at)| Some((it.text.as_ref()?, at)));
    let mut texts = Vec::from_iter(texts);
    texts.sort();
    Literal::byte_string(&Vec::from_iter(texts.iter().flat_map(|(_, at)| at.to_le_bytes())))
}

fn set_impls(grammar: &Grammar, kind: &Ident, set: &Ident) -> TokenStream {
    let declared = sets::constants(&grammar.options.sets, kind);
    let (bool, usize) = (quote!(::core::primitive::bool), quote!(::core::primitive::usize));
    let formatting = [(quote!(Debug), quote!(debug_set)), (quote!(Display), quote!(display_set))];
    let formatting = formatting.map(|(name, function)| {
        quote! {
            #[automatically_derived]
            impl ::core::fmt::#name for #set {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __scanner::#function::<#kind>(*self, __formatter)
                }
            }
        }
    });
    quote! {
        #(#formatting)*

        impl #set {
            /// The set with no kinds.
            pub const EMPTY: Self = Self(__scanner::Bits::EMPTY);
            #declared

            /// The set of these kinds.
            #[inline]
            #[must_use]
            pub const fn of(mut __kinds: &[#kind]) -> Self {
                let mut __bits = __scanner::Bits::EMPTY;
                while let [__first, __rest @ ..] = __kinds {
                    __bits = __bits.with(*__first as #usize);
                    __kinds = __rest;
                }
                Self(__bits)
            }

            /// The kinds that are in either set.
            #[inline]
            #[must_use]
            pub const fn union(self, __other: Self) -> Self {
                Self(self.0.union(__other.0))
            }

            /// Whether this kind is in the set.
            #[inline]
            #[must_use]
            pub const fn contains(&self, __kind: #kind) -> #bool {
                self.0.contains(__kind as #usize)
            }

            /// How many kinds are in the set.
            #[inline]
            #[must_use]
            pub const fn len(&self) -> #usize {
                self.0.count()
            }

            /// Whether the set has no kinds.
            #[inline]
            #[must_use]
            pub const fn is_empty(&self) -> #bool {
                self.len() == 0
            }

            /// The kinds in the set, in the order of declaration.
            #[inline]
            #[must_use]
            pub fn iter(&self) -> __scanner::KindsIter<#kind> {
                __scanner::KindsIter::new(*self)
            }
        }

        #[automatically_derived]
        impl __scanner::Kinds<#kind> for #set {
            #[inline]
            fn includes(self, __kind: #kind) -> #bool {
                self.contains(__kind)
            }

            #[inline]
            fn to_set(self) -> Self {
                self
            }
        }

        #[automatically_derived]
        impl ::core::default::Default for #set {
            #[inline]
            fn default() -> Self {
                Self::EMPTY
            }
        }

        #[automatically_derived]
        impl ::core::convert::From<#kind> for #set {
            #[inline]
            fn from(__kind: #kind) -> Self {
                __scanner::Kinds::to_set(__kind)
            }
        }

        #[automatically_derived]
        impl<__K: __scanner::Kinds<#kind>> ::core::ops::BitOr<__K> for #set {
            type Output = Self;

            #[inline]
            fn bitor(self, __other: __K) -> Self {
                self.union(__scanner::Kinds::to_set(__other))
            }
        }

        #[automatically_derived]
        impl<__K: __scanner::Kinds<#kind>> ::core::ops::BitOrAssign<__K> for #set {
            #[inline]
            fn bitor_assign(&mut self, __other: __K) {
                *self = *self | __other;
            }
        }

        #[automatically_derived]
        impl ::core::iter::FromIterator<#kind> for #set {
            fn from_iter<__I: ::core::iter::IntoIterator<Item = #kind>>(__kinds: __I) -> Self {
                let __kinds = ::core::iter::IntoIterator::into_iter(__kinds);
                ::core::iter::Iterator::fold(__kinds, Self::EMPTY, ::core::ops::BitOr::bitor)
            }
        }

        #[automatically_derived]
        impl ::core::iter::IntoIterator for #set {
            type Item = #kind;
            type IntoIter = __scanner::KindsIter<#kind>;

            #[inline]
            fn into_iter(self) -> __scanner::KindsIter<#kind> {
                self.iter()
            }
        }
    }
}
