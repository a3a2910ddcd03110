//! The token enums, and the little that the program needs to know about each.

pub mod c;
mod indentation;
pub mod javascript;
pub mod json;
pub mod python;
pub mod rust;

use scanner_runtime::{Compact, Error, Lexer, Stream, Streamable};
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

    /// Whether the layout may [refuse](Layout::refuses) a token.
    const RESCANS: bool = false;

    /// Has the refused token's text scanned again, as something else.
    fn rescan(_: &mut Lexer<Self>) {}

    fn rescan_stream<R>(_: &mut Stream<Self, R>) {}
}

/// A token, its offset and its text.
pub struct Piece<'a, T> {
    pub token: T,
    pub start: u64,
    pub text: &'a str,
}

/// Stands between the scanner and the output, to add or drop tokens.
pub trait Layout<T>: Default {
    /// Whether `token` cannot come next, so that its text must be scanned again.
    fn refuses(&self, _token: T) -> bool {
        false
    }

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
