//! Fills a field that has no callback from the matched text.

use crate::lexer::error::Problem;
use crate::lexer::scanner::{Lexer, Outcome, Scanner};
use crate::lexer::source::{Sealed, Source};
use core::marker::PhantomData;
use core::str::FromStr;

/// `Field::<F>::read` fills a field that has no callback from the match, and `convert` from a group.
/// For text and bytes, borrowed or owned, the path finds an inherent function, even through an alias;
/// for any other type it falls back to [`ParseField`]. `BORROWS` tells whether `F` names the source's
/// lifetime, which no impl can ask.
#[doc(hidden)]
#[derive(Debug)]
pub struct Field<F, const BORROWS: bool>(PhantomData<F>);

impl<'s, const BORROWS: bool> Field<&'s str, BORROWS> {
    #[inline(always)]
    pub fn read<T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<&'s str, T::Error> {
        or_invalid(Self::convert(lexer.slice()), lexer)
    }

    #[inline(always)]
    pub fn convert<S: Source + ?Sized>(text: &'s S) -> Option<&'s str> {
        text.to_text()
    }
}

impl<'s, const BORROWS: bool> Field<&'s [u8], BORROWS> {
    #[inline(always)]
    pub fn read<T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<&'s [u8], T::Error> {
        Outcome::Emit(lexer.slice().raw_bytes())
    }

    #[inline(always)]
    pub fn convert<S: Source + ?Sized>(text: &'s S) -> Option<&'s [u8]> {
        Some(text.raw_bytes())
    }
}

/// The fields that hold text or bytes and have no `FromStr`.
#[cfg(feature = "alloc")]
mod owned {
    use super::{Field, Lexer, Outcome, Scanner, Source, or_invalid};
    use alloc::borrow::Cow;

    /// Each line has the impl's generics, the field, `BORROWS`, the borrowed form, and the conversion.
    macro_rules! fields {
        ($([$($generics:tt)*] $field:ty, $borrows:tt, $text:ty => $convert:expr;)*) => {$(
            impl<'s, $($generics)*> Field<$field, $borrows> {
                #[inline]
                pub fn read<T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<$field, T::Error> {
                    or_invalid(Self::convert(lexer.slice()), lexer)
                }

                #[inline]
                pub fn convert<S: Source + ?Sized>(text: &'s S) -> Option<$field> {
                    Field::<&'s $text, true>::convert(text).map($convert)
                }
            }
        )*};
    }

    fields! {
        [] Cow<'s, str>, true, str => Cow::Borrowed;
        [] Cow<'s, [u8]>, true, [u8] => Cow::Borrowed;
        ['any] Cow<'any, str>, false, str => |text| Cow::Owned(text.into());
        ['any] Cow<'any, [u8]>, false, [u8] => |bytes| Cow::Owned(bytes.into());
        [const B: bool] alloc::vec::Vec<u8>, B, [u8] => From::from;
        [const B: bool] alloc::boxed::Box<str>, B, str => From::from;
        [const B: bool] alloc::boxed::Box<[u8]>, B, [u8] => From::from;
        [const B: bool] alloc::rc::Rc<str>, B, str => From::from;
        [const B: bool] alloc::rc::Rc<[u8]>, B, [u8] => From::from;
    }

    #[cfg(target_has_atomic = "ptr")]
    fields! {
        [const B: bool] alloc::sync::Arc<str>, B, str => From::from;
        [const B: bool] alloc::sync::Arc<[u8]>, B, [u8] => From::from;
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

impl<F, const BORROWS: bool> ParseField<F> for Field<F, BORROWS> {}

#[inline(always)]
pub(super) fn or_invalid<'s, T: Scanner<'s>, F>(
    value: Option<F>,
    lexer: &Lexer<'s, T>,
) -> Outcome<F, T::Error> {
    value.map_or_else(|| Outcome::Raised(lexer.over_item(Problem::INVALID_VALUE)), Outcome::Emit)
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
