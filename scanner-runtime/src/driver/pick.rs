//! Takes one token from a constant array, with no branch and whether or not it is `Copy`.

use crate::table::RuleId;
use core::mem::ManuallyDrop;

/// The others are forgotten, which lets the compiler read straight from the constant.
#[doc(hidden)]
#[inline(always)]
pub fn pick<T, const N: usize>(tokens: ManuallyDrop<[T; N]>, rule: RuleId) -> T {
    // SAFETY: the array is owned here and never dropped, so this moves the token out.
    unsafe { (&raw const tokens[rule.0 as usize]).read() }
}
