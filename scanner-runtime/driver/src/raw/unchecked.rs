//! The primitives without checks. Pointers stand where slice methods would, because those are
//! several calls in a debug build.

#![allow(unsafe_code)]

use core::marker::PhantomData;

/// Wraps an `unsafe` block or function, which under `forbid_unsafe` loses the keyword.
#[macro_export]
macro_rules! trusted {
    ($($code:tt)*) => {
        $($code)*
    };
}

/// For a plain dereference, in place of `read_unaligned`.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Unaligned<T>(pub T);

/// An integer, so that any bytes are one. No other crate can implement this.
pub trait Integer: Copy + Sealed {}

impl<I: Copy + Sealed> Integer for I {}

use sealed::Sealed;

mod sealed {
    pub trait Sealed {}

    impl Sealed for u8 {}
    impl Sealed for u16 {}
    impl Sealed for u32 {}
    impl Sealed for u64 {}
}

/// Bytes, read as numbers in the processor's order.
#[derive(Clone, Copy)]
pub struct Integers<'a, I>(*const Unaligned<I>, PhantomData<&'a [u8]>);

impl<'a, I: Integer> Integers<'a, I> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes as *const [u8] as *const Unaligned<I>, PhantomData)
    }

    /// The number at `first + index`. Only the read waits for `index`.
    ///
    /// # Safety
    ///
    /// The number must be within the bytes.
    #[inline(always)]
    pub unsafe fn get(self, first: usize, index: usize) -> I {
        // SAFETY: the caller answers for it.
        unsafe { (*self.0.wrapping_add(first).wrapping_add(index)).0 }
    }
}
