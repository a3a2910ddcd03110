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

/// # Safety
///
/// There must be a value.
#[inline(always)]
pub unsafe fn present<T>(value: Option<T>) -> T {
    // SAFETY: the caller answers for it.
    unsafe { value.unwrap_unchecked() }
}

/// `N` words from `at` on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn room<const N: usize>(words: &mut [u16], at: usize) -> &mut [u16; N] {
    assert!(N <= words.len() && at <= words.len() - N);
    // SAFETY: they are within `words`.
    unsafe { &mut *((words as *mut [u16] as *mut u16).wrapping_add(at) as *mut [u16; N]) }
}

#[cfg(feature = "alloc")]
pub use quartet::Quartet;

#[cfg(feature = "alloc")]
mod quartet {
    use alloc::vec::Vec;
    use core::mem::MaybeUninit;
    use core::slice;

    /// Four arrays of up to `N` words, laid out so that one pointer reaches all of them.
    #[derive(Default)]
    pub struct Quartet<const N: usize> {
        /// The arrays, `N` apart, are in its spare capacity.
        memory: Vec<u16>,
        /// How much of each has been cleared. A short block does not pay for the rest.
        cleared: usize,
    }

    impl<const N: usize> Quartet<N> {
        /// The arrays, each at least `length` long.
        #[inline]
        pub fn arrays(&mut self, length: usize) -> [&mut [u16]; 4] {
            if self.cleared < length {
                self.clear(length);
            }
            let (memory, cleared) = (self.memory.as_mut_ptr(), self.cleared);
            // SAFETY: the arrays are apart, within the capacity, and this much of each is cleared.
            let array = |array| unsafe {
                slice::from_raw_parts_mut(memory.wrapping_add(array * N), cleared)
            };
            [array(0), array(1), array(2), array(3)]
        }

        /// The first `length` words of an array, which `arrays` has lent.
        #[inline]
        pub fn first(&self, array: usize, length: usize) -> &[u16] {
            let start = self.memory.as_ptr().wrapping_add(array % 4 * N);
            // SAFETY: this much of each array is cleared.
            unsafe { slice::from_raw_parts(start, length.min(self.cleared)) }
        }

        /// An even number, the cursor for index 0. Each further word adds 2.
        #[inline]
        pub fn origin(&self) -> usize {
            self.memory.as_ptr().expose_provenance()
        }

        /// # Safety
        ///
        /// `cursor` must count from `origin` to a word that `arrays` has lent, and `array` be below 4.
        #[inline(always)]
        pub unsafe fn get(&self, array: usize, cursor: usize) -> u16 {
            // SAFETY: the caller answers for it.
            unsafe { *core::ptr::with_exposed_provenance::<u16>(cursor).wrapping_add(array * N) }
        }

        #[cold]
        fn clear(&mut self, length: usize) {
            self.memory.reserve_exact(4 * N);
            for array in self.memory.spare_capacity_mut()[..4 * N].chunks_exact_mut(N) {
                array[self.cleared..length].fill(MaybeUninit::new(0));
            }
            self.cleared = length;
        }
    }
}
