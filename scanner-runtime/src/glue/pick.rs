//! Makes the token of a plain rule, with no branch and whether or not it is `Copy`.

#![allow(unsafe_code)]

use core::mem::ManuallyDrop;
use core::slice;
use scanner_driver::table::RuleId;

/// An enum that is nothing but its tag.
#[doc(hidden)]
pub trait Fieldless<const N: usize>: Sized {
    /// What [`pick`] would be given.
    const TOKENS: ManuallyDrop<[Self; N]>;
}

/// Whether [`pick`] is quicker than a `match`. Unoptimised, it copies the whole array.
#[doc(hidden)]
pub const fn is_worth_picking<T>() -> bool {
    !cfg!(debug_assertions) && size_of::<T>() <= 64
}

/// The others are forgotten, which lets the compiler read straight from the constant.
// Unoptimised, the array is made in this frame, and not in that of a parser that recurses.
#[doc(hidden)]
#[inline]
pub fn pick<T, const N: usize>(make: impl FnOnce() -> ManuallyDrop<[T; N]>, rule: RuleId) -> T {
    let tokens = make();
    // SAFETY: the array is owned here and never dropped, so this moves the token out.
    unsafe { (&raw const tokens[rule.0 as usize]).read() }
}

/// The same, without the load if the tags are consecutive. That saves a scan 6 to 8%.
#[doc(hidden)]
#[inline(always)]
pub fn pick_fieldless<T: Fieldless<N>, const N: usize>(rule: RuleId) -> T {
    // With a constant condition, even a debug build compiles only one way.
    if const { Tags::<T, N>::FIRST.is_none() } {
        return pick(|| T::TOKENS, rule);
    }
    let Some(first) = Tags::<T, N>::FIRST else { unreachable!() };
    assert!((rule.0 as usize) < N);
    let tag = (first + rule.0 as u32).to_le();
    // SAFETY: the tag begins with the very bytes of the constant's token for this rule.
    unsafe { (&raw const tag as *const T).read() }
}

struct Tags<T, const N: usize>(T);

impl<T: Fieldless<N>, const N: usize> Tags<T, N> {
    // SAFETY: this is evaluated at compile time.
    const FIRST: Option<u32> = unsafe { first_tag(&T::TOKENS) };
}

/// The first of `tokens` as a little-endian number, if each of the others is one more than the last.
///
/// # Safety
///
/// Only for compile time, when reading padding or a pointer is an error and not undefined.
const unsafe fn first_tag<T, const N: usize>(tokens: &ManuallyDrop<[T; N]>) -> Option<u32> {
    let size = size_of::<T>();
    if !matches!(size, 1 | 2 | 4) {
        return None;
    }
    // SAFETY: these are the array's own bytes.
    let mut rest = unsafe { slice::from_raw_parts(&raw const *tokens as *const u8, size * N) };
    let (mut first, mut index) = (0, 0);
    loop {
        // The compiler interprets this for each variant, and a call would be most of the time.
        let tag;
        (tag, rest) = match (size, rest) {
            (1, [a, rest @ ..]) => (*a as u32, rest),
            (2, [a, b, rest @ ..]) => (*a as u32 | (*b as u32) << 8, rest),
            (_, [a, b, c, d, rest @ ..]) => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
            _ => return Some(first),
        };
        if index == 0 {
            first = tag;
        }
        if tag as u64 != first as u64 + index {
            return None;
        }
        index += 1;
    }
}
