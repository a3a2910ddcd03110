//! The safe twin of each primitive in `unchecked.rs`, which describes them.

use core::marker::PhantomData;

#[macro_export]
macro_rules! trusted {
    ($(#[$attribute:meta])* pub $_keyword:ident fn $($rest:tt)*) => {
        $(#[$attribute])* pub fn $($rest)*
    };
    ($_keyword:ident $block:block) => {
        $block
    };
}

pub trait Integer: Copy {
    fn read(bytes: &[u8], first: usize, index: usize) -> Self;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Integer for $type {
            #[inline(always)]
            fn read(bytes: &[u8], first: usize, index: usize) -> Self {
                Self::from_ne_bytes(bytes.as_chunks().0[first + index])
            }
        }
    )*};
}
integers!(u8 u16 u32 u64);

#[derive(Clone, Copy)]
pub struct Integers<'a, I>(&'a [u8], PhantomData<I>);

impl<'a, I: Integer> Integers<'a, I> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes, PhantomData)
    }

    #[inline(always)]
    pub fn get(self, first: usize, index: usize) -> I {
        I::read(self.0, first, index)
    }
}
