//! Where a variant's fields get their text.

use super::arguments::Argument;
use super::{Notation, Options, Product, Rule};
use crate::automata::Unit;
use crate::mistakes::fail;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Field, GenericArgument, Ident, LitInt, LitStr, PathArguments, Type};

/// The value of a `group` argument.
#[derive(Clone)]
pub struct Pick {
    pub group: GroupName,
    pub written: Argument,
}

#[derive(Clone)]
pub enum GroupName {
    Number(usize),
    Name(String),
}

impl Pick {
    pub fn parse(argument: &Argument) -> syn::Result<Self> {
        let value = argument.value("1")?;
        let group = if let Ok(name) = value.parse::<Ident>("") {
            GroupName::Name(name.unraw().to_string())
        } else if let Ok(name) = value.parse::<LitStr>("") {
            GroupName::Name(name.value())
        } else {
            GroupName::Number(value.parse::<LitInt>("a group's number or name")?.base10_parse()?)
        };
        Ok(Self { group, written: argument.clone() })
    }
}

impl<'a> Rule<'a> {
    /// The fields that a match fills.
    pub fn fields(&self) -> Vec<&'a Field> {
        match self.product {
            Product::Token(variant) => variant.fields.iter().collect(),
            Product::Skipped(_) | Product::Rejected(_) => Vec::new(),
        }
    }

    /// Whether the fields may come from groups. For a lone field, only the parsed pattern
    /// can make that certain.
    pub fn may_take_groups(&self, options: &Options) -> bool {
        match self.fields()[..] {
            [] => false,
            [_] if self.pick.is_some() => true,
            [_] if self.callback.is_some() || self.needless_callback.is_some() => false,
            [field] if inside_option(&field.ty).is_some() => true,
            [Field { ident: Some(name), .. }] if self.notation == Notation::Regex => {
                let (group, text) = (format!("<{}>", name.unraw()), self.pattern.text());
                let mut subpatterns = options.subpatterns.definitions.iter();
                text.contains(&group)
                    || text.contains("(?&")
                        && subpatterns.any(|to| to.pattern.text().contains(&group))
            }
            [_] => false,
            _ => true,
        }
    }

    /// Whether the only field has the type of `lexer.slice()`.
    pub(super) fn lends_slice(&self, options: &Options) -> bool {
        matches!(self.fields()[..], [field] if is_slice_of_source(&field.ty, options.unit()))
    }

    /// Checks that a `group` argument has a field to fill.
    pub(super) fn check_pick(&self) -> syn::Result<()> {
        let Some(Pick { written, .. }) = &self.pick else { return Ok(()) };
        let message = match self.fields().len() {
            0 => "this rule has no field for the group to fill\nhelp: remove `group`",
            1 if self.callback.is_none() => return Ok(()),
            1 => "the callback fills the field, so `group` cannot\nhelp: remove one of them",
            _ => {
                "`group` is for a variant with one field\n\
                 help: remove it; named fields take the groups of their names, and others take \
                 them in order"
            }
        };
        fail(written, message)
    }
}

/// The `T` of a type that is written `Option<T>`.
pub fn inside_option(field: &Type) -> Option<&Type> {
    let path = match field {
        Type::Group(forwarded) => return inside_option(&forwarded.elem),
        Type::Paren(wrapped) => return inside_option(&wrapped.elem),
        Type::Path(path) => &path.path,
        _ => return None,
    };
    match &path.segments.last().filter(|last| last.ident == "Option")?.arguments {
        PathArguments::AngleBracketed(generics) => match generics.args.first()? {
            GenericArgument::Type(inner) => Some(inner),
            _ => None,
        },
        _ => None,
    }
}

fn is_slice_of_source(field: &Type, unit: Unit) -> bool {
    match field {
        Type::Group(forwarded) => is_slice_of_source(&forwarded.elem, unit),
        Type::Reference(reference) => {
            let target = reference.elem.to_token_stream().to_string();
            let source = if unit == Unit::Char { "str" } else { "[u8]" };
            reference.mutability.is_none() && target == source
        }
        _ => false,
    }
}
