//! logos 0.12 and earlier have another interface, and every enum for them has an `#[error]` variant.

use super::grammar::{Grammar, Rule};
use super::signature::Signature;
use crate::mistakes::Mistakes;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Data, Meta};

const MESSAGE: &str = "`#[error]` is from logos 0.12 or earlier, and the interface of 0.13 and later is needed\n\
    help: remove `#[error]`, and move any `logos::skip` rule of this variant to `#[logos(skip \"...\")]`\n\
    help: the lexer yields `Result<Token, ()>`, so match `Ok(token)`, and `Err(())` in place of this variant\n\
    help: in callbacks, write `FilterResult<T, ()>` and `FilterResult::Error(())`";

/// All that the derive gives for such an enum.
pub fn refusal(grammar: &Grammar) -> Option<TokenStream> {
    let Data::Enum(data) = &grammar.input.data else { return None };
    let mut attributes = data.variants.iter().flat_map(|variant| &variant.attrs);
    let marker =
        attributes.find(|it| matches!(&it.meta, Meta::Path(path) if path.is_ident("error")))?;
    let error = syn::Error::new_spanned(marker, MESSAGE).into_compile_error();
    let Some(Signature { parameters, source, self_type }) =
        Signature::new(grammar, &mut Mistakes::default())
    else {
        return Some(error);
    };
    let layer = grammar.options.layer();
    let extras = grammar.options.extras.as_ref().map_or(quote!(()), ToTokens::to_token_stream);
    let input = match grammar.rules.iter().any(Rule::has_byte_string) {
        true => quote!([::core::primitive::u8]),
        false => quote!(::core::primitive::str),
    };
    // rustc says nothing more about a type that holds an error, so no use of an item adds another.
    Some(quote! {
        impl<#(#parameters),*> #layer::Logos<#source> for #self_type {
            type Extras = #extras;
            type Source = #input;
            type Error = [(); #error];

            fn lex(_: &mut #layer::Lexer<#source, Self>) -> #layer::__private::Item<#source, Self> {
                ::core::option::Option::None
            }
        }
    })
}
