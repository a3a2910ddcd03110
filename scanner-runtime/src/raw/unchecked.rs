//! The primitives without checks. Pointers stand where slice methods would, because those are
//! several calls in a debug build.

#![allow(unsafe_code)]

use core::marker::PhantomData;

macro_rules! trusted {
    ($($code:tt)*) => {
        $($code)*
    };
}
pub(crate) use trusted;

/// For a plain dereference, in place of `read_unaligned`.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Unaligned<T>(pub T);

/// An integer, so that any bytes are one.
pub trait Word: Copy {}

impl Word for u8 {}
impl Word for u16 {}
impl Word for u32 {}
impl Word for u64 {}

/// Bytes, read as words in the processor's order.
#[derive(Clone, Copy)]
pub struct Words<'a, W>(*const Unaligned<W>, PhantomData<&'a [u8]>);

impl<'a, W: Word> Words<'a, W> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes as *const [u8] as *const Unaligned<W>, PhantomData)
    }

    /// The word at `first + index`. Only the read waits for `index`.
    ///
    /// # Safety
    ///
    /// The word must be within the bytes.
    #[inline(always)]
    pub unsafe fn get(self, first: usize, index: usize) -> W {
        // SAFETY: the caller answers for it.
        unsafe { (*self.0.wrapping_add(first).wrapping_add(index)).0 }
    }
}

/// Writes each of `eight` plus `addend` from `at` on. No sum may overflow.
///
/// # Safety
///
/// There must be eight words from `at` on.
#[inline(always)]
pub unsafe fn write_sums(words: &mut [u16], at: usize, eight: &[u16; 8], addend: u16) {
    let addends = 0x0001_0001_0001_0001 * addend as u64;
    let place = (words as *mut [u16] as *mut u16).wrapping_add(at);
    // SAFETY: `eight` is 16 plain bytes, and the caller answers for the place.
    unsafe {
        let [low, high] = (*(eight as *const _ as *const Unaligned<[u64; 2]>)).0;
        *(place as *mut _) = Unaligned([low + addends, high + addends]);
    }
}

/// `N` words from `at` on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn room<const N: usize>(words: &mut [u16], at: usize) -> &mut [u16; N] {
    assert!(N <= words.len() && at <= words.len() - N);
    // SAFETY: they are within `words`.
    unsafe { &mut *((words as *mut [u16] as *mut u16).wrapping_add(at) as *mut [u16; N]) }
}
