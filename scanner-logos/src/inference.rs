//! Infers `()` for what a closure such as `|_| Err(error)` leaves open. In logos 0.13 nothing else
//! fits a variant without a field, but since 0.14 a token does too.
//!
//! It also infers the lexer's own error type for `|_| Ok(token)`. logos 0.14 and 0.15 take no other
//! beside a token, but 0.16 takes any that converts.

use crate::callback::FilterResult;
use core::marker::PhantomData;
use core::ops::Deref;
use scanner_runtime::Filter;

/// Stands for a closure's result type. Method lookup takes its own `prefer_unit` if `R` can still
/// be a `UnitResult`, which then decides `R`, and otherwise that of `Decided`.
pub struct Inference<R>(PhantomData<R>);

pub struct Decided;

pub trait UnitResult {}

impl UnitResult for () {}
impl UnitResult for Filter<()> {}
impl<E> UnitResult for Result<(), E> {}
impl<E> UnitResult for FilterResult<(), E> {}

impl<R> Inference<R> {
    #[inline(always)]
    pub fn of(_: &R) -> Self {
        Self(PhantomData)
    }
}

impl<R: UnitResult> Inference<R> {
    #[inline(always)]
    pub fn prefer_unit(&self) {}
}

/// As [`Inference`], for a closure in a lexer whose errors are `E`s.
pub struct ErrorInference<R, E>(PhantomData<(R, E)>);

pub trait FailsWith<E> {}

impl<E> FailsWith<E> for () {}
impl<V, E> FailsWith<E> for Result<V, E> {}
impl<V, E> FailsWith<E> for FilterResult<V, E> {}

impl<R, E> ErrorInference<R, E> {
    #[inline(always)]
    pub fn of(_: &R) -> Self {
        Self(PhantomData)
    }
}

impl<R: FailsWith<E>, E> ErrorInference<R, E> {
    #[inline(always)]
    pub fn prefer_own_error(&self) {}
}

impl<R, E> Deref for ErrorInference<R, E> {
    type Target = Decided;

    #[inline(always)]
    fn deref(&self) -> &Decided {
        &Decided
    }
}

impl Decided {
    #[inline(always)]
    pub fn prefer_own_error(&self) {}

    #[inline(always)]
    pub fn prefer_unit(&self) {}
}

impl<R> Deref for Inference<R> {
    type Target = Decided;

    #[inline(always)]
    fn deref(&self) -> &Decided {
        &Decided
    }
}
