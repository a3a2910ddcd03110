//! Infers `()` for what a closure such as `|_| Err(error)` leaves open. In logos 0.13 nothing else
//! fits a variant without a field, but since 0.14 a token does too.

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

impl Decided {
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
