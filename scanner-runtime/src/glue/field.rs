//! Fills a field that has no callback from the matched text.

use crate::base::error::Fault;
use crate::base::source::Sealed;
use crate::lexer::scanner::Outcome;
use crate::{Lexer, Scanner, Source};
use core::marker::PhantomData;
use core::str::FromStr;

/// `Field::<F>::read` fills a field that has no callback from the match, and `convert` from a group.
/// For `&str` and `&[u8]` the path finds an inherent function, even through an alias; for any other
/// type it falls back to [`ParseField`].
#[doc(hidden)]
#[derive(Debug)]
pub struct Field<F>(PhantomData<F>);

impl<'s> Field<&'s str> {
    #[inline(always)]
    pub fn read<T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<&'s str, T::Error> {
        or_invalid(Self::convert(lexer.slice()), lexer)
    }

    #[inline(always)]
    pub fn convert<S: Source + ?Sized>(text: &'s S) -> Option<&'s str> {
        text.to_text()
    }
}

impl<'s> Field<&'s [u8]> {
    #[inline(always)]
    pub fn read<T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<&'s [u8], T::Error> {
        Outcome::Emit(lexer.slice().raw_bytes())
    }

    #[inline(always)]
    pub fn convert<S: Source + ?Sized>(text: &'s S) -> Option<&'s [u8]> {
        Some(text.raw_bytes())
    }
}

#[doc(hidden)]
pub trait ParseField<F> {
    #[inline]
    fn read<'s, T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<F, T::Error>
    where
        F: FromText,
    {
        or_invalid(Self::convert(lexer.slice()), lexer)
    }

    #[inline(always)]
    fn convert<S: Source + ?Sized>(text: &S) -> Option<F>
    where
        F: FromText,
    {
        text.to_text().and_then(F::from_text)
    }
}

impl<F> ParseField<F> for Field<F> {}

#[inline(always)]
pub(super) fn or_invalid<'s, T: Scanner<'s>, F>(
    value: Option<F>,
    lexer: &Lexer<'s, T>,
) -> Outcome<F, T::Error> {
    let error = || Fault::InvalidValue.at(lexer.engine.in_whole(lexer.engine.range()));
    value.map_or_else(|| Outcome::Raised(error()), Outcome::Emit)
}

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be made from the matched text",
    label = "neither `&str`, `&[u8]` nor `FromStr`",
    note = "give the rule a callback that returns the value, or implement `FromStr`"
)]
pub trait FromText: Sized {
    fn from_text(text: &str) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<F: FromStr> FromText for F {
    #[inline]
    fn from_text(text: &str) -> Option<Self> {
        text.parse().ok()
    }
}
