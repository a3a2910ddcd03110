//! The head of the impl: which lifetime is the source's, and a type for each type parameter.

use super::grammar::Grammar;
use super::options::{ConcreteType, SourceLifetime};
use crate::mistakes::Mistakes;
use crate::parse::is;
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime, LifetimeParam};

pub struct Signature {
    pub parameters: Vec<LifetimeParam>,
    pub source: Lifetime,
    pub self_type: TokenStream,
}

impl Signature {
    /// `None` if no impl could be written.
    pub fn new(grammar: &Grammar, mistakes: &mut Mistakes) -> Option<Self> {
        let (generics, options) = (&grammar.input.generics, &grammar.options);
        let before = mistakes.count();
        let (parameters, source) = lifetimes(grammar, mistakes);
        for (index, ConcreteType { parameter, .. }) in options.types.iter().enumerate() {
            if options.types[..index].iter().any(|earlier| earlier.parameter == *parameter) {
                mistakes
                    .add(parameter, format!("`{parameter}` has two types\nhelp: keep only one"));
            } else if generics.type_params().all(|declared| declared.ident != *parameter) {
                let problem = format!("the enum has no type parameter `{parameter}`");
                mistakes.add(parameter, format!("{problem}\nhelp: remove the option"));
            }
        }
        let mut arguments = Vec::new();
        for parameter in &generics.params {
            match parameter {
                GenericParam::Lifetime(_) if options.lifetime.is_none() => {
                    arguments.push(quote!(#source));
                }
                GenericParam::Lifetime(own) => arguments.push(own.lifetime.to_token_stream()),
                GenericParam::Type(syn::TypeParam { ident, .. }) => {
                    match options.types.iter().find(|given| given.parameter == *ident) {
                        Some(ConcreteType { value, borrows_source: true, .. }) => {
                            arguments.push(borrowing_from(&source, value.to_token_stream()));
                        }
                        Some(given) => arguments.push(given.value.to_token_stream()),
                        None => mistakes.add(
                            ident,
                            format!(
                                "`{ident}` needs a type\nhelp: add `#[logos(type {ident} = ...)]`"
                            ),
                        ),
                    }
                }
                GenericParam::Const(constant) => mistakes.add(
                    constant,
                    "logos does not allow const parameters\nhelp: use `#[derive(Scanner)]`",
                ),
            }
        }
        let name = &grammar.input.ident;
        let self_type = quote!(#name<#(#arguments),*>);
        (mistakes.count() == before).then_some(Self { parameters, source, self_type })
    }
}

/// The impl's lifetimes, and the source's among them. Unless that is one of the enum's by the
/// option `lifetime`, options and callbacks know it as `'s`.
fn lifetimes(grammar: &Grammar, mistakes: &mut Mistakes) -> (Vec<LifetimeParam>, Lifetime) {
    let mut declared: Vec<_> = grammar.input.generics.lifetimes().cloned().collect();
    match &grammar.options.lifetime {
        Some(SourceLifetime::Declared(source)) => {
            if declared.iter().all(|own| own.lifetime != *source) {
                let help = "help: name one of its lifetimes, or write `lifetime = none`";
                mistakes.add(source, format!("the enum has no lifetime `{source}`\n{help}"));
            }
            return (declared, source.clone());
        }
        Some(SourceLifetime::Fresh) => {}
        None => {
            if let [first, second, ..] = declared.as_slice() {
                let message = format!(
                    "the enum has several lifetimes, and any could be the source's\n\
                     help: add `#[logos(lifetime = {})]`, or `#[logos(lifetime = none)]`",
                    first.lifetime
                );
                mistakes.add(second, message);
            }
            declared.clear();
        }
    }
    let mut name = String::from("'s");
    while declared.iter().any(|own| own.lifetime.to_string() == name) {
        name.push('_');
    }
    let source = Lifetime::new(&name, Span::call_site());
    declared.insert(0, LifetimeParam::new(source.clone()));
    (declared, source)
}

/// A type with `source` as the lifetime of each reference and as each lifetime argument.
fn borrowing_from(source: &Lifetime, written: TokenStream) -> TokenStream {
    let mut output: Vec<TokenTree> = Vec::new();
    let mut tokens = written.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let follows = |punct| output.last().is_some_and(|last| is(last, punct));
        match token {
            TokenTree::Group(group) => {
                let mut changed =
                    Group::new(group.delimiter(), borrowing_from(source, group.stream()));
                changed.set_span(group.span());
                output.push(changed.into());
            }
            TokenTree::Ident(ref word) if word == "for" => {
                output.push(token);
                output.extend(std::iter::from_fn(|| tokens.next_if(|next| !is(next, '>'))));
            }
            _ if is(&token, '\'') && (follows('&') || follows('<') || follows(',')) => {
                tokens.next();
                output.extend(source.to_token_stream());
            }
            _ if is(&token, '&') && tokens.peek().is_none_or(|next| !is(next, '\'')) => {
                output.extend(quote!(& #source));
            }
            _ => output.push(token),
        }
    }
    output.into_iter().collect()
}
