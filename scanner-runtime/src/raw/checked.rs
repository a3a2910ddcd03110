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
pub fn present<T>(value: Option<T>) -> T {
    value.expect("a value")
}

#[inline(always)]
pub fn room<const N: usize>(words: &mut [u16], at: usize) -> &mut [u16; N] {
    words[at..].first_chunk_mut().expect("room for the words")
}

#[cfg(feature = "alloc")]
#[derive(Default)]
pub struct Quartet<const N: usize>(Option<alloc::boxed::Box<[[u16; N]; 4]>>);

#[cfg(feature = "alloc")]
impl<const N: usize> Quartet<N> {
    #[inline]
    pub fn arrays(&mut self, _length: usize) -> [&mut [u16]; 4] {
        // By way of a `Vec`, so that they are not all on the stack at once.
        let make = || alloc::vec![[0; N]; 4].try_into().expect("four arrays");
        self.0.get_or_insert_with(make).each_mut().map(|array| &mut array[..])
    }

    #[inline]
    pub fn first(&self, array: usize, length: usize) -> &[u16] {
        self.0.as_ref().map_or(&[], |arrays| &arrays[array][..length])
    }

    #[inline]
    pub fn origin(&self) -> usize {
        0
    }

    #[inline(always)]
    pub fn get(&self, array: usize, cursor: usize) -> u16 {
        present(self.0.as_ref())[array][cursor / 2]
    }
}
