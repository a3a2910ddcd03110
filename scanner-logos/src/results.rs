//! What each type that a callback may return means for the match.

use crate::callback::FilterResult;
use crate::lexer::Logos;
use core::convert::identity;
use scanner_runtime::{Filter, Skip};

/// What becomes of a match.
pub enum Produced<T, E> {
    Token(T),
    Skip,
    Error(E),
    /// The error that unmatched text would give.
    Refusal,
}

/// The result of a callback on a variant of `T` whose field is a `V`, which is `()` for none.
#[diagnostic::on_unimplemented(
    message = "a callback for a field of type `{V}` cannot return `{Self}`",
    note = "return the field's type, alone or in an `Option`, `Result`, `Filter` or `FilterResult`",
    note = "a variant with no field also takes `bool`, `Skip` or a token"
)]
pub trait TokenResult<'s, V, T: Logos<'s>> {
    fn produce(self, variant: impl FnOnce(V) -> T) -> Produced<T, T::Error>;
}

/// The result of a callback in the option `skip`.
#[diagnostic::on_unimplemented(
    message = "a callback in `skip` cannot return `{Self}`",
    note = "return `()` or `Skip`, alone or in a `Result`"
)]
pub trait SkipResult<'s, T: Logos<'s>> {
    fn produce(self) -> Produced<T, T::Error>;
}

/// Each line is the generics, the field's type, the result's type, and what the result produces.
macro_rules! token_results {
    ($variant:ident; $([$($generics:tt)*] $field:ty, $result:ty { $($arms:tt)* })*) => {$(
        impl<'s, T: Logos<'s>, $($generics)*> TokenResult<'s, $field, T> for $result {
            #[inline(always)]
            #[allow(unused_variables, reason = "some results name no variant")]
            fn produce(self, $variant: impl FnOnce($field) -> T) -> Produced<T, T::Error> {
                match self { $($arms)* }
            }
        }
    )*};
}

token_results! { variant;
    [V] V, V {
        value => Produced::Token(variant(value)),
    }
    [V] V, Option<V> {
        Some(value) => Produced::Token(variant(value)),
        None => Produced::Refusal,
    }
    [V, E: Into<T::Error>] V, Result<V, E> {
        Ok(value) => Produced::Token(variant(value)),
        Err(error) => Produced::Error(error.into()),
    }
    [V] V, Filter<V> {
        Filter::Emit(value) => Produced::Token(variant(value)),
        Filter::Skip => Produced::Skip,
    }
    [V, E: Into<T::Error>] V, FilterResult<V, E> {
        FilterResult::Emit(value) => Produced::Token(variant(value)),
        FilterResult::Skip => Produced::Skip,
        FilterResult::Error(error) => Produced::Error(error.into()),
    }
    [] (), bool {
        true => Produced::Token(variant(())),
        false => Produced::Refusal,
    }
    [] (), Skip {
        Skip => Produced::Skip,
    }
    [E: Into<T::Error>] (), Result<Skip, E> {
        result => SkipResult::produce(result),
    }
    [] (), T {
        token => Produced::Token(token),
    }
    [E: Into<T::Error>] (), Result<T, E> {
        result => TokenResult::<T, T>::produce(result, identity),
    }
    [] (), Filter<T> {
        filter => TokenResult::<T, T>::produce(filter, identity),
    }
    [E: Into<T::Error>] (), FilterResult<T, E> {
        filter => TokenResult::<T, T>::produce(filter, identity),
    }
}

macro_rules! skip_results {
    ($($success:ty),*) => {$(
        impl<'s, T: Logos<'s>> SkipResult<'s, T> for $success {
            #[inline(always)]
            fn produce(self) -> Produced<T, T::Error> {
                Produced::Skip
            }
        }

        impl<'s, T: Logos<'s>, E: Into<T::Error>> SkipResult<'s, T> for Result<$success, E> {
            #[inline(always)]
            fn produce(self) -> Produced<T, T::Error> {
                self.map_or_else(|error| Produced::Error(error.into()), |_| Produced::Skip)
            }
        }
    )*};
}

skip_results!((), Skip);
