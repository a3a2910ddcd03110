//! The options in `#[logos(...)]`.

use super::arguments::{
    Arguments, Callback, Ignore, another, boolean, is_named, pattern, set_once, up_to_comma,
};
use crate::automata::Unit;
use crate::mistakes::{Mistakes, fail, unknown};
use crate::parse::Literal;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, Lifetime, LitStr, Path, Token, Type, parenthesized, token};

#[derive(Default)]
pub struct Options {
    pub extras: Option<Type>,
    pub error: Option<Type>,
    pub error_callback: Option<Callback>,
    pub layer: Option<Path>,
    pub lifetime: Option<SourceLifetime>,
    pub export_dir: Option<LitStr>,
    pub subpatterns: Vec<(Ident, Literal)>,
    pub types: Vec<ConcreteType>,
    pub skips: Vec<Arguments>,
    /// What the lexer reads, if `utf8`, `source` or the patterns say so.
    pub unit: Option<Unit>,
    /// Whether to warn of the rules that logos 0.13 ranks the other way round.
    pub compares_with_0_13: bool,
    pub utf8: Option<bool>,
    source: Option<Unit>,
}

pub enum SourceLifetime {
    Declared(Lifetime),
    Fresh,
}

/// `type T = ...`.
pub struct ConcreteType {
    pub parameter: Ident,
    pub value: Type,
    /// Whether its lifetimes all mean the source's, as they do until `lifetime` has been given.
    pub borrows_source: bool,
}

/// Each option, and an example of it.
const FORMS: [(&str, &str); 11] = [
    ("skip", r#"skip " +""#),
    ("extras", "extras = Type"),
    ("error", "error = Type"),
    ("utf8", "utf8 = false"),
    ("source", "source = [u8]"),
    ("subpattern", r#"subpattern name = "...""#),
    ("lifetime", "lifetime = 'a"),
    ("type", "type T = Type"),
    ("crate", "crate = path"),
    ("export_dir", r#"export_dir = "path""#),
    ("compare_with", r#"compare_with = "0.13""#),
];

impl Options {
    pub fn parse(attributes: &[Attribute], mistakes: &mut Mistakes) -> Self {
        let mut options = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("logos")) {
            mistakes.take(attribute.parse_args_with(|input: ParseStream| {
                while another(input)? {
                    options.parse_one(input)?;
                }
                Ok(())
            }));
        }
        options
    }

    pub fn unit(&self) -> Unit {
        self.unit.unwrap_or(Unit::Char)
    }

    /// The path to `scanner-logos`.
    pub fn layer(&self) -> proc_macro2::TokenStream {
        self.layer.as_ref().map_or(quote::quote!(::logos), ToTokens::to_token_stream)
    }

    fn parse_one(&mut self, input: ParseStream) -> syn::Result<()> {
        let name = &input.call(Ident::parse_any)?;
        let is_assigned = input.parse::<Option<Token![=]>>()?.is_some();
        match (name.to_string().as_str(), is_assigned) {
            ("extras", true) => set_once(&mut self.extras, input.parse()?, name)?,
            ("error", true) => set_once(&mut self.error, input.parse()?, name)?,
            ("utf8", true) => {
                let utf8 = boolean(input)?;
                set_once(&mut self.utf8, utf8, name)?;
                self.set_unit(if utf8 { Unit::Char } else { Unit::Byte }, name)?;
            }
            ("source", true) => {
                let unit = unit_of_source(&input.parse()?)?;
                set_once(&mut self.source, unit, name)?;
                self.set_unit(unit, name)?;
            }
            ("compare_with", true) if is_0_13(input) => self.compares_with_0_13 = true,
            ("lifetime", true) => set_once(&mut self.lifetime, input.parse()?, name)?,
            ("export_dir", true) => set_once(&mut self.export_dir, input.parse()?, name)?,
            ("crate", true) => self.layer = Some(input.parse()?),
            ("error", false) if input.peek(token::Paren) => self.parse_error(name, input)?,
            ("skip", false) if input.peek(token::Paren) => {
                let list;
                parenthesized!(list in input);
                // logos takes `ignore(case)` here, and does not act on it.
                let mut skip: Arguments = list.parse()?;
                skip.ignore.take_if(|ignore| *ignore == Ignore::Case);
                self.skips.push(skip);
            }
            ("skip", false) => {
                self.skips.push(Arguments::of_pattern(pattern(input)?));
                // logos gives no meaning to anything more before the comma.
                up_to_comma(input)?;
            }
            ("subpattern", false) if is_named(input) => {
                self.subpatterns.push((defined_name(input)?, pattern(input)?));
            }
            ("type", false) if is_named(input) => {
                let (parameter, value) = (defined_name(input)?, input.parse()?);
                let borrows_source = self.lifetime.is_none();
                self.types.push(ConcreteType { parameter, value, borrows_source });
            }
            (other, _) => {
                let message = match FORMS.iter().find(|(known, _)| *known == other) {
                    Some((_, form)) => format!("malformed `{other}`\nhelp: write `{form}`"),
                    None => unknown("option", other, &FORMS.map(|(known, _)| known)),
                };
                return fail(name, message);
            }
        }
        Ok(())
    }

    fn set_unit(&mut self, unit: Unit, name: &Ident) -> syn::Result<()> {
        if self.unit.replace(unit).is_some_and(|earlier| earlier != unit) {
            return fail(name, "`source` and `utf8` disagree\nhelp: keep only one");
        }
        Ok(())
    }

    /// `error(Type)`, `error(Type, callback)` or `error(Type, callback = callback)`.
    fn parse_error(&mut self, name: &Ident, input: ParseStream) -> syn::Result<()> {
        let list;
        parenthesized!(list in input);
        set_once(&mut self.error, list.parse()?, name)?;
        if another(&list)? {
            if is_named(&list) {
                let name = list.call(Ident::parse_any)?;
                if name != "callback" {
                    return fail(&name, unknown("argument", &name.to_string(), &["callback"]));
                }
                list.parse::<Token![=]>()?;
            }
            self.error_callback = Some(list.parse()?);
            another(&list)?;
        }
        Ok(())
    }
}

impl Parse for SourceLifetime {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(Lifetime) {
            return input.parse().map(Self::Declared);
        }
        let mistake = input.error("expected one of the enum's lifetimes, or `none`");
        input.parse().ok().filter(|word: &Ident| word == "none").map(|_| Self::Fresh).ok_or(mistake)
    }
}

fn unit_of_source(source: &Type) -> syn::Result<Unit> {
    match bare(source) {
        text if is_primitive(text, "str") => Ok(Unit::Char),
        bytes if is_byte_slice(bytes) => Ok(Unit::Byte),
        _ => {
            let message = "the derive scans `str` and `[u8]`, and no other `Source`\n\
                help: write `source = str` or `source = [u8]`, and lend the lexer such a slice";
            fail(source, message)
        }
    }
}

pub fn is_byte_slice(written: &Type) -> bool {
    matches!(bare(written), Type::Slice(slice) if is_primitive(&slice.elem, "u8"))
}

fn is_primitive(written: &Type, name: &str) -> bool {
    let Type::Path(written) = bare(written) else { return false };
    written.path.segments.last().is_some_and(|last| last.ident == name)
}

/// Without parentheses, or the invisible group that a macro's `$source:ty` arrives in.
pub fn bare(written: &Type) -> &Type {
    match written {
        Type::Paren(inner) => bare(&inner.elem),
        Type::Group(inner) => bare(&inner.elem),
        _ => written,
    }
}

fn is_0_13(input: ParseStream) -> bool {
    input.parse().is_ok_and(|version: LitStr| version.value() == "0.13")
}

/// `name =`.
fn defined_name(input: ParseStream) -> syn::Result<Ident> {
    let name = input.call(Ident::parse_any)?;
    input.parse::<Token![=]>()?;
    Ok(name)
}
