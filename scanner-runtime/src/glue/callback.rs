//! Turns what callbacks return into outcomes.

use super::action::guard_progress;
use crate::lexer::error::{Error, ErrorKind, Problem};
use crate::lexer::running::InCallback;
use crate::lexer::scanner::{Lexer, Outcome, Scanner};
use core::marker::PhantomData;

/// Returned by a callback to drop the match.
///
/// ```
/// use scanner_runtime::{Scanner, Skip};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[token("#", |lexer| { lexer.bump(lexer.remainder().len()); Skip })]
///     Comment,
/// }
///
/// assert_eq!(Token::lexer("# to the end").next(), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// Returned by a callback that decides between a token and none.
///
/// ```
/// use scanner_runtime::{Filter, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[regex(" +", |lexer| match lexer.slice().len() {
///         1 => Filter::Skip,
///         width => Filter::Emit(width),
///     })]
///     Gap(usize),
/// }
///
/// assert_eq!(Token::lexer(" ").next(), None);
/// assert_eq!(Token::lexer("   ").next(), Some(Ok(Token::Gap(3))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Produce the token, with this value.
    Emit(T),
    /// Drop the match.
    Skip,
}

/// Returned by a field's callback that may give another token, such as a keyword that it looks up.
///
/// ```
/// use scanner_runtime::{Instead, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+", |lexer| match lexer.slice() {
///         "if" => Instead::Token(Token::If),
///         name => Instead::Field(name),
///     })]
///     Name(&'s str),
///     If,
/// }
///
/// assert!(Token::lexer("if x").eq([Ok(Token::If), Ok(Token::Name("x"))]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instead<F, T> {
    /// Produce the rule's own token, with this value.
    Field(F),
    /// Produce this token instead.
    Token(T),
}

/// What a callback returned for a field of type `F`.
///
/// Generated code calls `into_outcome` on it, and method look-up tries the field's own type, then a
/// `Result` or `Option` of it, then the rest. That order lets `.into()` and `.parse()` infer their
/// types, where one trait with several impls would leave them ambiguous.
#[doc(hidden)]
#[derive(Debug)]
pub struct Returned<R, F>(Option<R>, PhantomData<F>);

#[doc(hidden)]
#[inline(always)]
pub fn call_for_field<'s, T: Scanner<'s>, F, R>(
    lexer: &mut Lexer<'s, T>,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> Returned<R, F> {
    Returned(Some(callback(lexer)), PhantomData)
}

impl<F> Returned<F, F> {
    #[inline(always)]
    pub fn into_outcome<'s, T: Scanner<'s>>(
        self,
        _: &Lexer<'s, T>,
        wrap: impl FnOnce(F) -> T,
    ) -> Outcome<T, T::Error> {
        self.0.map_or(Outcome::Skip, |value| Outcome::Emit(wrap(value)))
    }
}

#[doc(hidden)]
pub trait ReturnedResult<F, E> {
    fn into_outcome<'s, T: Scanner<'s>>(
        self,
        lexer: &Lexer<'s, T>,
        wrap: impl FnOnce(F) -> T,
    ) -> Outcome<T, T::Error>
    where
        E: CallbackError<T::Error>;
}

impl<F, E> ReturnedResult<F, E> for Returned<Result<F, E>, F> {
    #[inline(always)]
    fn into_outcome<'s, T: Scanner<'s>>(
        self,
        lexer: &Lexer<'s, T>,
        wrap: impl FnOnce(F) -> T,
    ) -> Outcome<T, T::Error>
    where
        E: CallbackError<T::Error>,
    {
        self.0.map_or(Outcome::Skip, |result| result.map(Filter::Emit).into_field(lexer, wrap))
    }
}

#[doc(hidden)]
pub trait ReturnedOption<F> {
    fn into_outcome<'s, T: Scanner<'s>>(
        self,
        lexer: &Lexer<'s, T>,
        wrap: impl FnOnce(F) -> T,
    ) -> Outcome<T, T::Error>;
}

impl<F> ReturnedOption<F> for Returned<Option<F>, F> {
    #[inline(always)]
    fn into_outcome<'s, T: Scanner<'s>>(
        self,
        lexer: &Lexer<'s, T>,
        wrap: impl FnOnce(F) -> T,
    ) -> Outcome<T, T::Error> {
        self.0.map_or(Outcome::Skip, |option| option.map(Instead::Field).into_field(lexer, wrap))
    }
}

#[doc(hidden)]
pub trait ReturnedOther<R, F> {
    fn into_outcome<'s, T: Scanner<'s>>(
        self,
        lexer: &Lexer<'s, T>,
        wrap: impl FnOnce(F) -> T,
    ) -> Outcome<T, T::Error>
    where
        R: FieldResult<'s, T, F>;
}

impl<R, F> ReturnedOther<R, F> for &mut Returned<R, F> {
    #[inline(always)]
    fn into_outcome<'s, T: Scanner<'s>>(
        self,
        lexer: &Lexer<'s, T>,
        wrap: impl FnOnce(F) -> T,
    ) -> Outcome<T, T::Error>
    where
        R: FieldResult<'s, T, F>,
    {
        self.0.take().map_or(Outcome::Skip, |returned| returned.into_field(lexer, wrap))
    }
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

/// Puts the value of a `reject` or `reject_eof` in the place of the error that it has raised.
#[inline(always)]
pub fn reject_with<'s, T: Scanner<'s>, E: CallbackError<T::Error>>(
    outcome: Outcome<T, T::Error>,
    lexer: &mut Lexer<'s, T>,
    value: impl FnOnce() -> E,
) -> Outcome<T, T::Error> {
    match outcome {
        Outcome::Raised(error) if error.kind() == ErrorKind::Rejected => {
            // A message must cover this item, and not that of a callback which has called `next`.
            Outcome::Error(value().convert(InCallback::enter(lexer).lexer))
        }
        other => other,
    }
}

/// Runs the callback of the option `error`. What it asks in vain causes no further error, since that
/// could go on for ever.
pub fn call_for_error<'s, T: Scanner<'s>>(
    error: Error,
    lexer: &mut Lexer<'s, T>,
    callback: impl FnOnce(Error, &mut Lexer<'s, T>) -> T::Error,
) -> T::Error {
    let start = lexer.engine.position.start;
    let error = guard_progress(lexer, start, |lexer| callback(error, lexer));
    lexer.engine.position.fault = None;
    error
}

#[inline(always)]
pub(crate) fn failure<'s, T: Scanner<'s>, V>(
    lexer: &Lexer<'s, T>,
    problem: Problem,
) -> Outcome<V, T::Error> {
    Outcome::Raised(problem.at(lexer.error_span()))
}

#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but the variant's field is `{F}`",
    label = "returns `{Self}`",
    note = "return the field's type, or an `Option`, `Result`, `Filter` or `Result<Filter<_>, _>` of it",
    note = "the error of a `Result` must convert to the scanner's error type"
)]
pub trait FieldResult<'s, T: Scanner<'s>, F> {
    fn into_field(self, lexer: &Lexer<'s, T>, wrap: impl FnOnce(F) -> T) -> Outcome<T, T::Error>;
}

#[diagnostic::do_not_recommend]
impl<'s, T: Scanner<'s>, F> FieldResult<'s, T, F> for Option<Instead<F, T>> {
    #[inline(always)]
    fn into_field(self, lexer: &Lexer<'s, T>, wrap: impl FnOnce(F) -> T) -> Outcome<T, T::Error> {
        self.map_or_else(|| failure(lexer, Problem::REFUSED), |value| value.into_field(lexer, wrap))
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: Scanner<'s>, F> FieldResult<'s, T, F> for Instead<F, T> {
    #[inline(always)]
    fn into_field(self, _: &Lexer<'s, T>, wrap: impl FnOnce(F) -> T) -> Outcome<T, T::Error> {
        Outcome::Emit(match self {
            Instead::Field(value) => wrap(value),
            Instead::Token(token) => token,
        })
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: Scanner<'s>, F, E: CallbackError<T::Error>> FieldResult<'s, T, F>
    for Result<Instead<F, T>, E>
{
    #[inline(always)]
    fn into_field(self, lexer: &Lexer<'s, T>, wrap: impl FnOnce(F) -> T) -> Outcome<T, T::Error> {
        match self {
            Ok(value) => value.into_field(lexer, wrap),
            Err(error) => Outcome::Error(error.convert(lexer)),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: Scanner<'s>, F> FieldResult<'s, T, F> for Filter<F> {
    #[inline(always)]
    fn into_field(self, _: &Lexer<'s, T>, wrap: impl FnOnce(F) -> T) -> Outcome<T, T::Error> {
        match self {
            Filter::Emit(value) => Outcome::Emit(wrap(value)),
            Filter::Skip => Outcome::Skip,
        }
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: Scanner<'s>, F, E: CallbackError<T::Error>> FieldResult<'s, T, F>
    for Result<Filter<F>, E>
{
    #[inline(always)]
    fn into_field(self, lexer: &Lexer<'s, T>, wrap: impl FnOnce(F) -> T) -> Outcome<T, T::Error> {
        match self {
            Ok(filter) => FieldResult::<T, F>::into_field(filter, lexer, wrap),
            Err(error) => Outcome::Error(error.convert(lexer)),
        }
    }
}

#[diagnostic::on_unimplemented(
    message = "a callback for a rule without a field cannot return `{Self}`",
    label = "returns `{Self}`",
    note = "give the variant a field, or return `()`, `bool`, `Skip`, a `{T}`, \
            or an `Option`, `Result` or `Filter` of one of them",
    note = "the error of a `Result` must convert to the scanner's error type"
)]
pub trait UnitResult<'s, T: Scanner<'s>> {
    fn into_token(self, lexer: &Lexer<'s, T>, plain: Outcome<T, T::Error>) -> Outcome<T, T::Error>;
}

macro_rules! unit_results {
    ($([$($generics:tt)*] $type:ty => |$value:pat_param, $lexer:pat_param, $plain:pat_param| $body:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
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
    [] () => |(), _, plain| plain;
    [] bool => |accepted, lexer, plain| if accepted { plain } else { failure(lexer, Problem::REFUSED) };
    [] Skip => |Skip, _, _| Outcome::Skip;
    [] T => |token, _, _| Outcome::Emit(token);
    [R: UnitResult<'s, T>] Option<R> => |option, lexer, plain| match option {
        Some(result) => result.into_token(lexer, plain),
        None => failure(lexer, Problem::REFUSED),
    };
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

/// Any error that `?` may return from a closure to a scanner with the default error type. Most of
/// them cannot become an [`Error`] until the token's span is known.
#[derive(Debug)]
pub struct Failure(Cause);

#[derive(Debug)]
enum Cause {
    Error(Error),
    Message(&'static str),
    Problem(Problem),
}

impl From<Error> for Failure {
    #[inline]
    fn from(error: Error) -> Self {
        Self(Cause::Error(error))
    }
}

impl From<&'static str> for Failure {
    #[inline]
    fn from(message: &'static str) -> Self {
        Self(Cause::Message(message))
    }
}

#[diagnostic::do_not_recommend]
impl CallbackError<Error> for Failure {
    fn convert<'s, T: Scanner<'s>>(self, lexer: &Lexer<'s, T>) -> Error {
        match self.0 {
            Cause::Error(error) => error,
            Cause::Message(message) => lexer.error(message),
            Cause::Problem(problem) => problem.at(lexer.error_span()),
        }
    }
}

/// `From` cannot serve for these, because it would not know the span.
macro_rules! problems {
    ($($type:ty => $problem:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl CallbackError<Error> for $type {
            fn convert<'s, T: Scanner<'s>>(self, lexer: &Lexer<'s, T>) -> Error {
                Problem::$problem.at(lexer.error_span())
            }
        }

        impl From<$type> for Failure {
            #[inline]
            fn from(_: $type) -> Self {
                Self(Cause::Problem(Problem::$problem))
            }
        }
    )*};
}

problems! {
    () => REFUSED,
    core::convert::Infallible => REFUSED,
    core::char::CharTryFromError => INVALID_VALUE,
    core::char::ParseCharError => INVALID_VALUE,
    core::num::ParseFloatError => INVALID_VALUE,
    core::num::ParseIntError => INVALID_VALUE,
    core::num::TryFromIntError => INVALID_VALUE,
    core::str::ParseBoolError => INVALID_VALUE,
    core::str::Utf8Error => INVALID_VALUE
}
