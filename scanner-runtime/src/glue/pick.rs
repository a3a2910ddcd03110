//! Makes the token of a plain rule, with no branch and whether or not it is `Copy`.

#![allow(unsafe_code)]

use crate::table::RuleId;
use core::mem::ManuallyDrop;

/// An enum that is nothing but its tag.
#[doc(hidden)]
pub trait Fieldless<const N: usize>: Sized {
    /// What [`pick`] would be given.
    const TOKENS: ManuallyDrop<[Self; N]>;
}

/// The others are forgotten, which lets the compiler read straight from the constant.
#[doc(hidden)]
#[inline(always)]
pub fn pick<T, const N: usize>(tokens: ManuallyDrop<[T; N]>, rule: RuleId) -> T {
    // SAFETY: the array is owned here and never dropped, so this moves the token out.
    unsafe { (&raw const tokens[rule.0 as usize]).read() }
}

/// The same, without the load if the tags are consecutive. That saves a scan 6 to 8%.
#[doc(hidden)]
#[inline(always)]
pub fn pick_fieldless<T: Fieldless<N>, const N: usize>(rule: RuleId) -> T {
    // SAFETY: this is evaluated at compile time.
    let Some(first) = (const { unsafe { first_tag(&T::TOKENS) } }) else {
        return pick(T::TOKENS, rule);
    };
    assert!((rule.0 as usize) < N);
    let tag = (first + rule.0 as u32).to_le();
    // SAFETY: the tag begins with the very bytes of the constant's token for this rule.
    unsafe { (&raw const tag as *const T).read() }
}

/// The first of `tokens` as a little-endian number, if each of the others is one more than the last.
///
/// # Safety
///
/// Only for compile time, when reading padding or a pointer is an error and not undefined.
const unsafe fn first_tag<T, const N: usize>(tokens: &ManuallyDrop<[T; N]>) -> Option<u32> {
    if !matches!(size_of::<T>(), 1 | 2 | 4) {
        return None;
    }
    let (tokens, mut first, mut index) = (&raw const *tokens as *const T, 0, 0);
    while index < N {
        let mut bytes = [0; 4];
        // SAFETY: the token is within the array, and no larger than `bytes`.
        unsafe { (tokens.add(index) as *const u8).copy_to(bytes.as_mut_ptr(), size_of::<T>()) };
        let tag = u32::from_le_bytes(bytes);
        if index == 0 {
            first = tag;
        }
        if tag as u64 != first as u64 + index as u64 {
            return None;
        }
        index += 1;
    }
    Some(first)
}
