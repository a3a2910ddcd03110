//! The argument `radix`, and the fields that it applies to.

use super::arguments::Argument;
use super::{Rule, inside_option};
use crate::mistakes::fail;
use syn::{LitInt, Type};

#[derive(Clone)]
pub struct Radix {
    pub base: u32,
    written: Argument,
}

impl Radix {
    pub fn parse(argument: &Argument) -> syn::Result<Self> {
        let value = argument.value("16")?;
        match value.parse::<LitInt>("").and_then(|base| base.base10_parse()) {
            Ok(base @ 2..=36) => Ok(Self { base, written: argument.clone() }),
            _ => fail(
                value,
                "expected a base from 2 to 36\nhelp: for hexadecimal, write `radix = 16`",
            ),
        }
    }
}

impl Rule<'_> {
    /// The radix of a field of this type. Text beside a number, such as its suffix, has none.
    pub fn radix_of(&self, field: &Type) -> Option<&Radix> {
        self.radix.as_ref().filter(|_| may_be_number(field) && self.escapes_of(field).is_none())
    }

    /// The types of the fields that `radix` may apply to. Only rustc can tell which are numbers.
    pub fn possible_numbers(&self) -> Vec<&Type> {
        let types = self.fields().into_iter().map(|it| inside_option(&it.ty).unwrap_or(&it.ty));
        types.filter(|field| self.radix_of(field).is_some()).collect()
    }

    pub(super) fn check_radix(&self) -> syn::Result<()> {
        let Some(Radix { written, .. }) = &self.radix else { return Ok(()) };
        let fields = self.fields();
        if !fields.iter().any(|field| self.radix_of(&field.ty).is_some()) {
            let help = "help: give the variant a field such as `u64`, or remove `radix`";
            fail(written, format!("this rule has no number for `radix` to fill\n{help}"))
        } else if fields.len() == 1 && self.callback.is_some() {
            fail(
                written,
                "the callback fills the field, so `radix` cannot\nhelp: remove one of them",
            )
        } else {
            Ok(())
        }
    }
}

fn may_be_number(field: &Type) -> bool {
    const OTHERS: [&str; 3] = ["String", "char", "bool"];
    match inside_option(field).unwrap_or(field) {
        Type::Group(forwarded) => may_be_number(&forwarded.elem),
        Type::Paren(wrapped) => may_be_number(&wrapped.elem),
        Type::Path(path) => path.path.segments.last().is_some_and(|last| {
            (last.arguments.is_none() || last.ident == "NonZero")
                && !OTHERS.iter().any(|other| last.ident == other)
        }),
        other => matches!(other, Type::Macro(_)),
    }
}
