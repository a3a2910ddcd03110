//! Fills the field of a rule with `radix`.

use super::field::or_invalid;
use crate::lexer::scanner::{Lexer, Outcome, Scanner};
use crate::lexer::source::Source;
use core::marker::PhantomData;
use core::num::NonZero;
use core::str::FromStr;

#[inline]
pub fn read_radix<'s, T: Scanner<'s>, F: FromDigits<RADIX>, const RADIX: u32>(
    lexer: &Lexer<'s, T>,
) -> Outcome<F, T::Error> {
    or_invalid(from_radix(lexer.slice()), lexer)
}

#[inline]
pub fn from_radix<F: FromDigits<RADIX>, const RADIX: u32>(
    text: &(impl Source + ?Sized),
) -> Option<F> {
    F::from_digits(text.raw_bytes())
}

/// One of several fields. For a number, even through an alias, a path finds the inherent items, and
/// for any other type it falls back to [`NoNumber`].
#[derive(Debug)]
pub struct MaybeNumber<F>(PhantomData<F>);

impl<F: FromDigits<10>> MaybeNumber<F> {
    pub const IS_NUMBER: bool = true;

    #[inline(always)]
    pub fn convert<'s, const RADIX: u32, S: Source + ?Sized>(
        text: &'s S,
        _: fn(&'s S) -> Option<F>,
    ) -> Option<F>
    where
        F: FromDigits<RADIX>,
    {
        from_radix::<F, RADIX>(text)
    }
}

pub trait NoNumber<F> {
    const IS_NUMBER: bool = false;

    #[inline(always)]
    fn convert<'s, const RADIX: u32, S: ?Sized>(
        text: &'s S,
        as_usual: fn(&'s S) -> Option<F>,
    ) -> Option<F> {
        as_usual(text)
    }
}

impl<F> NoNumber<F> for MaybeNumber<F> {}

#[track_caller]
pub const fn require_number(mut are_numbers: &[bool]) {
    while let [false, rest @ ..] = are_numbers {
        are_numbers = rest;
    }
    assert!(!are_numbers.is_empty(), "this rule has no number for `radix` to fill");
}

#[diagnostic::on_unimplemented(
    message = "`radix = {RADIX}` cannot fill a field of type `{Self}`",
    label = "not a primitive integer",
    note = "use an integer, or a float with `radix = 10`, or convert the text in a callback"
)]
pub trait FromDigits<const RADIX: u32>: Sized {
    fn from_digits(text: &[u8]) -> Option<Self>;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<const RADIX: u32> FromDigits<RADIX> for $type {
            #[inline]
            fn from_digits(text: &[u8]) -> Option<Self> {
                let (is_negative, digits) = split_sign(text);
                let mut value = None;
                for &byte in without_prefix::<RADIX>(digits).iter().filter(|&&byte| byte != b'_') {
                    let digit = char::from(byte).to_digit(RADIX)? as Self;
                    let shifted = Self::checked_mul(value.unwrap_or(0), RADIX as Self)?;
                    value = Some(match is_negative {
                        true => shifted.checked_sub(digit)?,
                        false => shifted.checked_add(digit)?,
                    });
                }
                value
            }
        }

        #[diagnostic::do_not_recommend]
        impl<const RADIX: u32> FromDigits<RADIX> for NonZero<$type> {
            #[inline]
            fn from_digits(text: &[u8]) -> Option<Self> {
                Self::new(FromDigits::<RADIX>::from_digits(text)?)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! floats {
    ($($type:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromDigits<10> for $type {
            #[inline]
            fn from_digits(text: &[u8]) -> Option<Self> {
                // Digits that round to infinity have overflowed, but `inf` has not.
                float(text).filter(|value: &Self| value.is_finite() || !text.iter().any(u8::is_ascii_digit))
            }
        }
    )*};
}

floats!(f32 f64);

#[inline]
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

#[inline]
fn without_prefix<const RADIX: u32>(digits: &[u8]) -> &[u8] {
    match (RADIX, digits) {
        (16, [b'0', b'x' | b'X', rest @ ..])
        | (8, [b'0', b'o' | b'O', rest @ ..])
        | (2, [b'0', b'b' | b'B', rest @ ..]) => rest,
        _ => digits,
    }
}

/// No later digit affects how an `f64` is rounded, except by not being zero.
const MOST_DIGITS: usize = 768;

fn float<F: FromStr>(text: &[u8]) -> Option<F> {
    if !text.contains(&b'_') {
        return str::from_utf8(text).ok()?.parse().ok();
    }
    // Rewritten as `+.DIGITSe+0000`, any number fits on the stack.
    let (is_negative, text) = split_sign(text);
    let mut parts = text.splitn(2, |byte| byte.eq_ignore_ascii_case(&b'e'));
    let (mantissa, exponent) = (parts.next()?, parts.next().map_or(Some(0), exponent)?);
    let mut buffer = [b'0'; MOST_DIGITS + 9];
    let (mut count, mut scale, mut is_fraction) = (0, exponent, false);
    mantissa.iter().find(|byte| byte.is_ascii_digit())?;
    for &byte in mantissa {
        match byte {
            b'_' => {}
            b'.' if !is_fraction => is_fraction = true,
            b'0' if count == 0 => scale -= i64::from(is_fraction),
            b'0'..=b'9' => {
                scale += i64::from(!is_fraction);
                count = (count + 1).min(MOST_DIGITS + 1);
                buffer[1 + count] = buffer[1 + count].max(byte);
            }
            _ => return None,
        }
    }
    let sign = |is_negative| if is_negative { b'-' } else { b'+' };
    let digit = |unit: i64| b'0' + (scale.abs().min(9999) / unit % 10) as u8;
    let end = 2 + count.max(1);
    buffer[..2].copy_from_slice(&[sign(is_negative), b'.']);
    buffer[end..end + 6].copy_from_slice(&[
        b'e',
        sign(scale < 0),
        digit(1000),
        digit(100),
        digit(10),
        digit(1),
    ]);
    str::from_utf8(&buffer[..end + 6]).ok()?.parse().ok()
}

/// A huge exponent is cut to one that still leaves only zero or infinity.
fn exponent(text: &[u8]) -> Option<i64> {
    let (is_negative, digits) = split_sign(text);
    let mut digits =
        digits.iter().filter(|&&byte| byte != b'_').map(|&byte| char::from(byte).to_digit(10));
    let first = i64::from(digits.next()??);
    let value = digits
        .try_fold(first, |value, digit| Some((value * 10 + i64::from(digit?)).min(1 << 58)))?;
    Some(if is_negative { -value } else { value })
}
