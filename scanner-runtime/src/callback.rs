//! Turns what callbacks return, and the text of fields without one, into outcomes.

use crate::action::Outcome;
use crate::error::Fault;
use crate::source::Sealed;
use crate::{Error, Lexer, Scanner};
use core::marker::PhantomData;
use core::str::FromStr;

/// Returned by a callback to drop the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// Returned by a callback that decides between a token and none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Produce the token, with this value.
    Emit(T),
    /// Drop the match.
    Skip,
}

#[doc(hidden)]
#[inline(always)]
pub fn call_for_field<'s, T: Scanner<'s>, F, R: FieldResult<'s, T, F>>(
    lexer: &mut Lexer<'s, T>,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> Outcome<F, T::Error> {
    callback(lexer).into_field(lexer)
}

/// `plain` is the outcome if the callback has no objection.
#[inline(always)]
pub fn call_for_unit<'s, T: Scanner<'s>, R: UnitResult<'s, T>>(
    lexer: &mut Lexer<'s, T>,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
    plain: Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    callback(lexer).into_token(lexer, plain)
}

#[cold]
fn failure<'s, T: Scanner<'s>, V>(lexer: &Lexer<'s, T>, fault: Fault) -> Outcome<V, T::Error> {
    Outcome::Error(lexer.session.error(fault).into())
}

#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but the variant's field is `{F}`",
    label = "returns `{Self}`",
    note = "return the field's type, or an `Option`, `Result`, `Filter` or `Result<Filter<_>, _>` of it"
)]
pub trait FieldResult<'s, T: Scanner<'s>, F> {
    fn into_field(self, lexer: &Lexer<'s, T>) -> Outcome<F, T::Error>;
}

#[diagnostic::do_not_recommend]
impl<'s, T: Scanner<'s>, F> FieldResult<'s, T, F> for F {
    #[inline(always)]
    fn into_field(self, _: &Lexer<'s, T>) -> Outcome<F, T::Error> {
        Outcome::Emit(self)
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: Scanner<'s>, F> FieldResult<'s, T, F> for Option<F> {
    #[inline(always)]
    fn into_field(self, lexer: &Lexer<'s, T>) -> Outcome<F, T::Error> {
        self.map_or_else(|| failure(lexer, Fault::Refused), Outcome::Emit)
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: Scanner<'s>, F> FieldResult<'s, T, F> for Filter<F> {
    #[inline(always)]
    fn into_field(self, _: &Lexer<'s, T>) -> Outcome<F, T::Error> {
        match self {
            Filter::Emit(value) => Outcome::Emit(value),
            Filter::Skip => Outcome::Skip,
        }
    }
}

impl<'s, T: Scanner<'s>, F, E: CallbackError<T::Error>> FieldResult<'s, T, F> for Result<F, E> {
    #[inline(always)]
    fn into_field(self, lexer: &Lexer<'s, T>) -> Outcome<F, T::Error> {
        self.map_or_else(|error| Outcome::Error(error.convert(lexer)), Outcome::Emit)
    }
}

impl<'s, T: Scanner<'s>, F, E: CallbackError<T::Error>> FieldResult<'s, T, F>
    for Result<Filter<F>, E>
{
    #[inline(always)]
    fn into_field(self, lexer: &Lexer<'s, T>) -> Outcome<F, T::Error> {
        match self {
            Ok(filter) => FieldResult::<T, F>::into_field(filter, lexer),
            Err(error) => Outcome::Error(error.convert(lexer)),
        }
    }
}

#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but there is no field to put it in",
    label = "returns `{Self}`",
    note = "give the variant a field, or return `()`, `bool`, `Skip`, a `{T}`, \
            or an `Option`, `Result` or `Filter` of one of them"
)]
pub trait UnitResult<'s, T: Scanner<'s>> {
    fn into_token(self, lexer: &Lexer<'s, T>, plain: Outcome<T, T::Error>) -> Outcome<T, T::Error>;
}

macro_rules! unit_results {
    ($($(#[$meta:meta])* [$($generics:tt)*] $type:ty => |$value:pat_param, $lexer:pat_param, $plain:pat_param| $body:expr;)*) => {$(
        $(#[$meta])*
        impl<'s, T: Scanner<'s>, $($generics)*> UnitResult<'s, T> for $type {
            #[inline(always)]
            fn into_token(self, $lexer: &Lexer<'s, T>, $plain: Outcome<T, T::Error>) -> Outcome<T, T::Error> {
                let $value = self;
                $body
            }
        }
    )*};
}

unit_results! {
    #[diagnostic::do_not_recommend]
    [] () => |(), _, plain| plain;
    #[diagnostic::do_not_recommend]
    [] bool => |accepted, lexer, plain| if accepted { plain } else { failure(lexer, Fault::Refused) };
    #[diagnostic::do_not_recommend]
    [] Skip => |Skip, _, _| Outcome::Skip;
    #[diagnostic::do_not_recommend]
    [] T => |token, _, _| Outcome::Emit(token);
    #[diagnostic::do_not_recommend]
    [R: UnitResult<'s, T>] Option<R> => |option, lexer, plain| match option {
        Some(result) => result.into_token(lexer, plain),
        None => failure(lexer, Fault::Refused),
    };
    #[diagnostic::do_not_recommend]
    [R: UnitResult<'s, T>] Filter<R> => |filter, lexer, plain| match filter {
        Filter::Emit(result) => result.into_token(lexer, plain),
        Filter::Skip => Outcome::Skip,
    };
    [R: UnitResult<'s, T>, E: CallbackError<T::Error>] Result<R, E> => |result, lexer, plain| match result {
        Ok(result) => result.into_token(lexer, plain),
        Err(error) => Outcome::Error(error.convert(lexer)),
    };
}

#[diagnostic::on_unimplemented(
    message = "this callback fails with `{Self}`, which does not convert to `{Target}`",
    label = "fails with `{Self}`",
    note = "return `lexer.error(\"message\")`, or set `#[scanner(error = Type)]` \
            to a type that implements `From<{Self}>`"
)]
pub trait CallbackError<Target> {
    fn convert<'s, T: Scanner<'s>>(self, lexer: &Lexer<'s, T>) -> Target;
}

#[diagnostic::do_not_recommend]
impl<Target, E: Into<Target>> CallbackError<Target> for E {
    fn convert<'s, T: Scanner<'s>>(self, _: &Lexer<'s, T>) -> Target {
        self.into()
    }
}

#[diagnostic::do_not_recommend]
impl CallbackError<Error> for &'static str {
    fn convert<'s, T: Scanner<'s>>(self, lexer: &Lexer<'s, T>) -> Error {
        lexer.error(self)
    }
}

/// `From` cannot serve for these, because it would not know the span.
macro_rules! faults {
    ($($type:ty => $fault:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl CallbackError<Error> for $type {
            fn convert<'s, T: Scanner<'s>>(self, lexer: &Lexer<'s, T>) -> Error {
                lexer.session.error(Fault::$fault)
            }
        }
    )*};
}

faults! {
    () => Refused,
    core::convert::Infallible => Refused,
    core::char::CharTryFromError => InvalidValue,
    core::char::ParseCharError => InvalidValue,
    core::num::ParseFloatError => InvalidValue,
    core::num::ParseIntError => InvalidValue,
    core::num::TryFromIntError => InvalidValue,
    core::str::ParseBoolError => InvalidValue,
    core::str::Utf8Error => InvalidValue
}

/// `Field::<F>::read` fills a field that has no callback. For `&str` and `&[u8]` the path finds an
/// inherent function, even through an alias; for any other type it falls back to [`ParseField`].
#[doc(hidden)]
#[derive(Debug)]
pub struct Field<F>(PhantomData<F>);

impl<'s> Field<&'s str> {
    #[inline(always)]
    pub fn read<T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<&'s str, T::Error> {
        lexer.slice().to_text().map_or_else(|| failure(lexer, Fault::InvalidValue), Outcome::Emit)
    }
}

impl<'s> Field<&'s [u8]> {
    #[inline(always)]
    pub fn read<T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<&'s [u8], T::Error> {
        Outcome::Emit(lexer.slice().raw_bytes())
    }
}

#[doc(hidden)]
pub trait ParseField<F> {
    #[inline]
    fn read<'s, T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> Outcome<F, T::Error>
    where
        F: FromText,
    {
        let value = lexer.slice().to_text().and_then(F::from_text);
        value.map_or_else(|| failure(lexer, Fault::InvalidValue), Outcome::Emit)
    }
}

impl<F> ParseField<F> for Field<F> {}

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
