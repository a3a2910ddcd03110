//! Chooses the error type of a closure that uses `?` and names none.
//!
//! `|lexer| Ok(lexer.slice().parse::<u8>()? + 1)` returns a `Result<u8, _>` that rustc cannot
//! complete. Generated code shows the closure to an [`Inference`] and then calls `settle` on that.
//! Method look-up takes the first `settle` whose receiver fits, which fixes an error type that is
//! still open and passes over one that is not.

use super::callback::Failure;
use crate::lexer::error::Error;
use crate::lexer::scanner::{Lexer, Scanner};
use core::marker::PhantomData;

/// `R` is what a callback returns, and `E` the scanner's error type.
#[derive(Debug)]
pub struct Inference<R, E>(PhantomData<(R, E)>);

impl<R, E> Inference<R, E> {
    pub const NEW: Self = Self(PhantomData);

    #[inline(always)]
    pub fn observe<'s, T, C>(&self, callback: C) -> C
    where
        T: Scanner<'s, Error = E>,
        C: FnOnce(&mut Lexer<'s, T>) -> R,
    {
        callback
    }
}

impl<V> Inference<Result<V, Failure>, Error> {
    #[inline(always)]
    pub fn settle(self) {}
}

pub trait FailsWithOwnError: Sized {
    #[inline(always)]
    fn settle(self) {}
}

impl<V, E> FailsWithOwnError for Inference<Result<V, E>, E> {}

pub trait FailsOtherwise {
    #[inline(always)]
    fn settle(&self) {}
}

impl<R, E> FailsOtherwise for Inference<R, E> {}
