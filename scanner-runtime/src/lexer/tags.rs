//! From a match to its token's variant alone, which is what `Tokens` keeps.

use super::scanner::{HasNoFields, Lexer, Outcome, Scanner};
use super::source::Source;
use core::marker::PhantomData;
use scanner_driver::table::RuleId;

/// A token's variant without its fields: a kind, or the token itself if it has none.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`Tokens` cannot hold `{Self}`",
    label = "neither an enum of kinds nor a token enum without fields",
    note = "`Tokens` keeps only each token's variant and span, and does not borrow the text",
    note = "add `#[scanner(kind = Kind)]` to the token enum, and use `Tokens<Kind>`",
    note = "that enum can have no generics but the source's lifetime"
)]
pub trait Tag<'s>: Sized {
    type Source: Source + ?Sized;
    type Error;
    type Extras;
    type Token: Scanner<'s, Source = Self::Source, Error = Self::Error, Extras = Self::Extras>;

    /// The tag of a rule that does nothing but name it. Any other number gives `None`.
    fn without_action(rule: u32, source: &'s Self::Source) -> Option<Self>;

    /// The tag of a rule whose only action is a `begin`.
    fn only_begins(rule: RuleId) -> Option<Self>;

    /// Runs a rule that has an action.
    fn act(
        rule: RuleId,
        lexer: &mut Lexer<'s, Self::Token>,
        match_start: usize,
    ) -> Outcome<Self, Self::Error>;

    fn of(token: Self::Token) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'s, T: HasNoFields + Scanner<'s>> Tag<'s> for T {
    type Source = T::Source;
    type Error = T::Error;
    type Extras = T::Extras;
    type Token = T;

    #[inline(always)]
    fn without_action(rule: u32, source: &'s T::Source) -> Option<T> {
        // A token without fields takes nothing from its text.
        if rule < T::PLAIN_RULES as u32 {
            Some(T::__plain(RuleId(rule as u16), source, 0..0))
        } else {
            None
        }
    }

    #[inline(always)]
    fn only_begins(rule: RuleId) -> Option<T> {
        T::__only_begins(rule)
    }

    #[inline(always)]
    fn act(rule: RuleId, lexer: &mut Lexer<'s, T>, match_start: usize) -> Outcome<T, T::Error> {
        T::__apply(rule, lexer, match_start)
    }

    #[inline(always)]
    fn of(token: T) -> T {
        token
    }
}

/// What a rule gives if its action ran with `Skip` in the place of a token that was not built.
#[doc(hidden)]
#[inline(always)]
pub fn tag_unless_failed<K, T, E>(outcome: Outcome<T, E>, tag: K) -> Outcome<K, E> {
    match outcome {
        Outcome::Skip => Outcome::Emit(tag),
        outcome => outcome.map(|_| tag),
    }
}

/// `Conversion::<S, F>::CANNOT_FAIL` tells whether any part of a source `S` makes a field `F`. The
/// path finds an inherent constant if so, even through an alias, and else that of [`MayFail`].
#[doc(hidden)]
#[derive(Debug)]
pub struct Conversion<S: ?Sized, F>(PhantomData<F>, PhantomData<S>);

#[doc(hidden)]
pub trait MayFail {
    const CANNOT_FAIL: bool = false;
}

impl<S: ?Sized, F> MayFail for Conversion<S, F> {}

/// Each type is a field that holds text, and then one that holds bytes in the same way.
macro_rules! cannot_fail {
    ($($text:ty, $bytes:ty;)*) => {$(
        impl Conversion<str, $text> {
            pub const CANNOT_FAIL: bool = true;
        }

        impl<S: ?Sized> Conversion<S, $bytes> {
            pub const CANNOT_FAIL: bool = true;
        }
    )*};
}

cannot_fail! {
    &str, &[u8];
}

#[cfg(feature = "alloc")]
cannot_fail! {
    alloc::string::String, alloc::vec::Vec<u8>;
    alloc::borrow::Cow<'_, str>, alloc::borrow::Cow<'_, [u8]>;
    alloc::boxed::Box<str>, alloc::boxed::Box<[u8]>;
    alloc::rc::Rc<str>, alloc::rc::Rc<[u8]>;
}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
cannot_fail! {
    alloc::sync::Arc<str>, alloc::sync::Arc<[u8]>;
}
