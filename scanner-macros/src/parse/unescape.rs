//! The argument `unescape`, and the fields that it applies to.

use super::arguments::{Argument, Shape};
use super::{Rule, inside_option};
use crate::mistakes::{fail, unknown};
use quote::ToTokens;
use syn::{Lit, Type};

#[derive(Clone)]
pub struct Unescape {
    pub syntax: EscapeSyntax,
    written: Argument,
}

#[derive(Clone, Copy)]
pub enum EscapeSyntax {
    Json,
    Rust,
    C,
    Doubled(char),
}

impl Unescape {
    pub fn parse(argument: &Argument) -> syn::Result<Self> {
        const NAMES: [&str; 4] = ["json", "rust", "c", "doubled"];
        let value = argument.value("json")?;
        let syntax = match value.name().as_deref() {
            Some("json") => value.word().map(|()| EscapeSyntax::Json),
            Some("rust") => value.word().map(|()| EscapeSyntax::Rust),
            Some("c") => value.word().map(|()| EscapeSyntax::C),
            Some("doubled") => quote_of(&value).map(EscapeSyntax::Doubled),
            Some(name) if value.shape() != Shape::Other => {
                fail(value.head(), unknown("kind of escape", name, &NAMES))
            }
            _ => fail(value, "expected `json`, `rust`, `c` or `doubled('\"')`"),
        };
        Ok(Self { syntax: syntax?, written: argument.clone() })
    }
}

fn quote_of(doubled: &Argument) -> syn::Result<char> {
    let quote = match doubled.inner("").as_deref() {
        Ok([quote]) => quote.parse("").ok(),
        _ => None,
    };
    match quote {
        Some(Lit::Char(quote)) => Ok(quote.value()),
        Some(Lit::Byte(quote)) if quote.value().is_ascii() => Ok(quote.value().into()),
        _ => fail(doubled, "expected one character, as in `doubled('\"')`"),
    }
}

impl Rule<'_> {
    /// The escapes in a field of this type. A number beside the text has none.
    pub fn escapes_of(&self, field: &Type) -> Option<EscapeSyntax> {
        const NUMBERS: &str = "u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool";
        let syntax = self.unescape.as_ref()?.syntax;
        let name = inside_option(field).unwrap_or(field).to_token_stream().to_string();
        let is_number =
            NUMBERS.split(' ').any(|it| it == name) || (name == "u8" && self.radix.is_some());
        (!is_number).then_some(syntax)
    }

    pub(super) fn check_unescape(&self) -> syn::Result<()> {
        let Some(Unescape { written, .. }) = &self.unescape else { return Ok(()) };
        let fields = self.fields();
        if !fields.iter().any(|field| self.escapes_of(&field.ty).is_some()) {
            let help = "help: give the variant a field such as `String`, or remove `unescape`";
            return fail(written, format!("this rule has no text for `unescape` to fill\n{help}"));
        }
        if fields.len() == 1 && self.callback.is_some() {
            let help = "help: remove one of them";
            return fail(
                written,
                format!("the callback fills the field, so `unescape` cannot\n{help}"),
            );
        }
        fields.iter().try_for_each(|it| refuse_reference(inside_option(&it.ty).unwrap_or(&it.ty)))
    }
}

fn refuse_reference(field: &Type) -> syn::Result<()> {
    let reference = match field {
        Type::Group(forwarded) => return refuse_reference(&forwarded.elem),
        Type::Reference(reference) => reference,
        _ => return Ok(()),
    };
    let lifetime = reference.lifetime.as_ref().map_or("'s".to_owned(), ToString::to_string);
    let target = if matches!(*reference.elem, Type::Slice(_)) { "[u8]" } else { "str" };
    let message = format!(
        "decoded text is not part of the source, so `unescape` cannot fill a reference\n\
         help: use `Cow<{lifetime}, {target}>`, which borrows if there is no escape"
    );
    fail(field, message)
}
