//! Which enums can be kept.

use crate::lexer::scanner::{HasNoFields, Outcome};
use crate::lexer::tags::Tag;
use crate::{Error, Lexer, Scanner, Source};
use scanner_driver::table::RuleId;

/// An enum that [`Tokens`](crate::Tokens) can hold: one that the option `kind` generates, or a token
/// enum that is `Copy` and has no fields. The scanner's extras must be `Clone` and `PartialEq`, and
/// borrow nothing. Every such enum implements this.
///
/// ```
/// use scanner_runtime::{Scanner, Storable, Tokens};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// fn count<T: Storable<Text = str, Extras = ()>>(text: &str) -> usize {
///     Tokens::<T>::new(text).len()
/// }
///
/// assert_eq!(count::<Kind>("one, two"), 3);
/// ```
pub trait Storable: Copy + 'static {
    /// The same as [`Scanner::Source`].
    type Text: Source + AsRef<Self::Text> + ?Sized;
    /// The same as [`Scanner::Error`].
    type Failure: From<Error> + 'static;
    /// The same as [`Scanner::Extras`].
    type Extras: Clone + PartialEq + 'static;
    /// The token enum, for a source that lives for `'s`.
    type Token<'s>: Scanner<'s, Source = Self::Text, Error = Self::Failure, Extras = Self::Extras>;

    #[doc(hidden)]
    fn __without_action(rule: u32, text: &Self::Text) -> Option<Self>;

    #[doc(hidden)]
    fn __only_begins(rule: RuleId) -> Option<Self>;

    #[doc(hidden)]
    fn __act<'s>(
        rule: RuleId,
        lexer: &mut Lexer<'s, Self::Token<'s>>,
        match_start: usize,
    ) -> Outcome<Self, Self::Failure>;

    #[doc(hidden)]
    fn __of(token: Self::Token<'_>) -> Self;
}

impl<T, S, E, X> Storable for T
where
    T: for<'s> Tag<'s, Source = S, Error = E, Extras = X> + Copy + 'static,
    S: Source + AsRef<S> + ?Sized,
    E: From<Error> + 'static,
    X: Clone + PartialEq + 'static,
{
    type Text = S;
    type Failure = E;
    type Extras = X;
    type Token<'s> = <T as Tag<'s>>::Token;

    #[inline(always)]
    fn __without_action(rule: u32, text: &S) -> Option<Self> {
        T::without_action(rule, text)
    }

    #[inline(always)]
    fn __only_begins(rule: RuleId) -> Option<Self> {
        T::only_begins(rule)
    }

    #[inline(always)]
    fn __act<'s>(
        rule: RuleId,
        lexer: &mut Lexer<'s, Self::Token<'s>>,
        match_start: usize,
    ) -> Outcome<Self, E> {
        T::act(rule, lexer, match_start)
    }

    #[inline(always)]
    fn __of(token: Self::Token<'_>) -> Self {
        T::of(token)
    }
}

/// A token enum that is `Copy`, and has no fields and no extras. Every such scanner implements this.
///
/// It is [`Storable`] as it is, so generic code can both keep it and scan with it.
///
/// ```
/// use scanner_runtime::{Compact, Scanner};
///
/// #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// fn tokens<T: Compact<Text = str>>(text: &str) -> Vec<T> {
///     T::lexer(text).flatten().collect()
/// }
///
/// assert_eq!(tokens::<Token>("one"), [Token::Word]);
/// ```
pub trait Compact:
    Copy
    + HasNoFields
    + 'static
    + for<'s> Scanner<
        's,
        Source = <Self as Compact>::Text,
        Error = <Self as Compact>::Failure,
        Extras = (),
    >
{
    /// The same as [`Scanner::Source`].
    type Text: Source + AsRef<Self::Text> + ?Sized;
    /// The same as [`Scanner::Error`].
    type Failure: From<Error> + 'static;
}

impl<T, S, E> Compact for T
where
    T: Copy + HasNoFields + 'static,
    T: for<'s> Scanner<'s, Source = S, Error = E, Extras = ()>,
    S: Source + AsRef<S> + ?Sized,
    E: From<Error> + 'static,
{
    type Text = S;
    type Failure = E;
}
