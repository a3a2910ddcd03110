//! The token enums, and the little that the program needs to know about each.

pub mod c;
mod indentation;
pub mod json;
pub mod python;
pub mod rust;

use scanner_runtime::{Compact, Error, Streamable};
use std::fmt::Debug;

pub trait Language:
    Compact<Text = str, Failure = Error>
    + for<'b> Streamable<Input = str, Context = (), Token<'b> = Self>
    + Debug
    + Send
{
    type Layout: Layout<Self>;

    /// Whether a comment such as `# coding: latin-1` counts.
    const MAY_DECLARE_ENCODING: bool = false;
}

/// A token, its offset and its text.
pub struct Piece<'a, T> {
    pub token: T,
    pub start: u64,
    pub text: &'a str,
}

/// Stands between the scanner and the output, to add or drop tokens.
pub trait Layout<T>: Default {
    fn push(
        &mut self,
        piece: Piece<T>,
        emit: &mut impl FnMut(Piece<T>),
    ) -> Result<(), &'static str> {
        emit(piece);
        Ok(())
    }

    fn finish(&mut self, _end: u64, _emit: &mut impl FnMut(Piece<T>)) {}
}

impl<T> Layout<T> for () {}
