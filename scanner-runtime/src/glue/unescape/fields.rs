//! The types that decoded text can fill.

use super::decode::{Encoded, Output};
use super::syntax::Syntax;
use super::{Flaw, Flawed};
use crate::lexer::source::Source;

/// `BORROWS` tells whether the type names the source's lifetime, which no impl can ask.
#[diagnostic::on_unimplemented(
    message = "`unescape` cannot fill a field of type `{Self}`",
    label = "cannot hold decoded text",
    note = "use `Cow<'s, str>`, which borrows if there is no escape, or `String`, `Vec<u8>`, `char` or `u8`",
    note = "all but `char` and `u8` need the feature `alloc`"
)]
pub trait FromEscaped<'s, const BORROWS: bool>: Sized {
    fn from_escaped<X: Syntax, S: Source + ?Sized>(encoded: Encoded<'s, S>)
    -> Result<Self, Flawed>;
}

#[diagnostic::do_not_recommend]
impl<'s, const B: bool> FromEscaped<'s, B> for char {
    #[inline]
    fn from_escaped<X: Syntax, S: Source + ?Sized>(
        encoded: Encoded<'s, S>,
    ) -> Result<Self, Flawed> {
        Single::decode::<X, _>(encoded.as_text()?, Flaw::NotOneCharacter)
    }
}

#[diagnostic::do_not_recommend]
impl<'s, const B: bool> FromEscaped<'s, B> for u8 {
    #[inline]
    fn from_escaped<X: Syntax, S: Source + ?Sized>(
        encoded: Encoded<'s, S>,
    ) -> Result<Self, Flawed> {
        Single::decode::<X, _>(encoded.as_bytes(), Flaw::NotOneByte)
    }
}

/// An output that should get one character or one byte.
enum Single<U> {
    Empty,
    One(U),
    Several,
}

impl<U> Single<U> {
    #[inline]
    fn decode<X: Syntax, S: Source + ?Sized>(encoded: Encoded<S>, flaw: Flaw) -> Result<U, Flawed>
    where
        Self: Output<S>,
    {
        let mut output = Self::Empty;
        encoded.decode::<X>(0, &mut output)?;
        if let Self::One(unit) = output { Ok(unit) } else { Err(Flawed(flaw, 0..encoded.len())) }
    }

    #[inline]
    fn add(&mut self, unit: U) {
        *self = if let Self::Empty = self { Self::One(unit) } else { Self::Several };
    }
}

impl Output<str> for Single<char> {
    #[inline]
    fn add_run(&mut self, run: &str) {
        run.chars().take(2).for_each(|character| self.add(character));
    }

    #[inline]
    fn add_char(&mut self, character: char) {
        self.add(character);
    }
}

impl Output<[u8]> for Single<u8> {
    #[inline]
    fn add_run(&mut self, run: &[u8]) {
        run.iter().take(2).for_each(|&byte| self.add(byte));
    }

    #[inline]
    fn add_char(&mut self, character: char) {
        self.add_run(character.encode_utf8(&mut [0; 4]).as_bytes());
    }

    #[inline]
    fn add_byte(&mut self, byte: u8) {
        self.add(byte);
    }
}

#[cfg(feature = "alloc")]
mod owned {
    use super::{Encoded, Flawed, FromEscaped, Output, Source, Syntax};
    use alloc::borrow::{Cow, ToOwned};
    use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};

    /// Each line has the impl's generics, the field, `BORROWS`, and the way to it from a `Cow`.
    macro_rules! fields {
        ($([$($generics:tt)*] $field:ty, $borrows:tt, $cow:ident => $convert:expr;)*) => {$(
            #[diagnostic::do_not_recommend]
            impl<'s, $($generics)*> FromEscaped<'s, $borrows> for $field {
                #[inline(always)]
                fn from_escaped<X: Syntax, S: Source + ?Sized>(
                    encoded: Encoded<'s, S>,
                ) -> Result<Self, Flawed> {
                    $cow::<X, S>(encoded).map($convert)
                }
            }
        )*};
    }

    fields! {
        [] Cow<'s, str>, true, text => From::from;
        [] Cow<'s, [u8]>, true, bytes => From::from;
        [] Cow<'_, str>, false, text => |text| Cow::Owned(text.into());
        [] Cow<'_, [u8]>, false, bytes => |bytes| Cow::Owned(bytes.into());
        [const B: bool] String, B, text => From::from;
        [const B: bool] Vec<u8>, B, bytes => From::from;
        [const B: bool] Box<str>, B, text => From::from;
        [const B: bool] Box<[u8]>, B, bytes => From::from;
        [const B: bool] Rc<str>, B, text => From::from;
        [const B: bool] Rc<[u8]>, B, bytes => From::from;
    }

    #[cfg(target_has_atomic = "ptr")]
    fields! {
        [const B: bool] alloc::sync::Arc<str>, B, text => From::from;
        [const B: bool] alloc::sync::Arc<[u8]>, B, bytes => From::from;
    }

    #[inline(always)]
    fn text<X: Syntax, S: Source + ?Sized>(encoded: Encoded<S>) -> Result<Cow<str>, Flawed> {
        borrow_or_decode::<X, _>(encoded.as_text()?, String::with_capacity)
    }

    #[inline(always)]
    fn bytes<X: Syntax, S: Source + ?Sized>(encoded: Encoded<S>) -> Result<Cow<[u8]>, Flawed> {
        borrow_or_decode::<X, _>(encoded.as_bytes(), Vec::with_capacity)
    }

    #[inline(always)]
    fn borrow_or_decode<X: Syntax, S: Source + ToOwned<Owned: Output<S>> + ?Sized>(
        encoded: Encoded<S>,
        with_capacity: impl FnOnce(usize) -> S::Owned,
    ) -> Result<Cow<S>, Flawed> {
        match encoded.find_first::<X>() {
            Some(first) => decode::<X, S, _>(encoded.text, encoded.padded, first, with_capacity)
                .map(Cow::Owned),
            None => Ok(Cow::Borrowed(encoded.text)),
        }
    }

    /// No escape is shorter than its value, so one allocation is enough.
    #[inline(never)]
    fn decode<X: Syntax, S: Source + ?Sized, O: Output<S>>(
        text: &S,
        padded: &[u8],
        first: usize,
        with_capacity: impl FnOnce(usize) -> O,
    ) -> Result<O, Flawed> {
        let encoded = Encoded { text, padded };
        let mut output = with_capacity(encoded.len());
        encoded.decode::<X>(first, &mut output).map(|()| output)
    }

    impl Output<str> for String {
        #[inline(always)]
        fn add_run(&mut self, run: &str) {
            self.push_str(run);
        }

        #[inline(always)]
        fn add_char(&mut self, character: char) {
            self.push(character);
        }
    }

    impl Output<[u8]> for Vec<u8> {
        #[inline(always)]
        fn add_run(&mut self, run: &[u8]) {
            self.extend_from_slice(run);
        }

        #[inline(always)]
        fn add_char(&mut self, character: char) {
            match character.is_ascii() {
                true => self.push(character as u8),
                false => self.add_run(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }

        #[inline(always)]
        fn add_byte(&mut self, byte: u8) {
            self.push(byte);
        }
    }
}
