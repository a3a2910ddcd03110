//! The safe twin of each primitive in `unchecked.rs`, which describes them.

use core::marker::PhantomData;

macro_rules! trusted {
    ($(#[$attribute:meta])* pub $_keyword:ident fn $($rest:tt)*) => {
        $(#[$attribute])* pub fn $($rest)*
    };
    ($_keyword:ident $block:block) => {
        $block
    };
}
pub(crate) use trusted;

pub trait Word: Copy {
    fn read(bytes: &[u8], first: usize, index: usize) -> Self;
}

macro_rules! words {
    ($($type:ty)*) => {$(
        impl Word for $type {
            #[inline(always)]
            fn read(bytes: &[u8], first: usize, index: usize) -> Self {
                Self::from_ne_bytes(bytes.as_chunks().0[first + index])
            }
        }
    )*};
}
words!(u8 u16 u32 u64);

#[derive(Clone, Copy)]
pub struct Words<'a, W>(&'a [u8], PhantomData<W>);

impl<'a, W: Word> Words<'a, W> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes, PhantomData)
    }

    #[inline(always)]
    pub fn get(self, first: usize, index: usize) -> W {
        W::read(self.0, first, index)
    }
}

#[inline(always)]
pub fn write_sums(words: &mut [u16], at: usize, eight: &[u16; 8], addend: u16) {
    *room(words, at) = eight.map(|word| word + addend);
}

#[inline(always)]
pub fn room<const N: usize>(words: &mut [u16], at: usize) -> &mut [u16; N] {
    words[at..].first_chunk_mut().expect("room for the words")
}
