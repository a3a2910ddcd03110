//! Which token enums can be kept.

use crate::lexer::scanner::HasNoFields;
use crate::{Error, Scanner, Source};

/// A token enum that [`Tokens`](crate::Tokens) can hold: it is `Copy`, and has no fields and no
/// extras. Every such scanner implements this.
pub trait Compact:
    Copy
    + HasNoFields
    + 'static
    + for<'s> Scanner<
        's,
        Source = <Self as Compact>::Text,
        Error = <Self as Compact>::Failure,
        Extras: NoExtras,
    >
{
    /// The same as [`Scanner::Source`].
    type Text: Source + AsRef<Self::Text> + ?Sized;
    /// The same as [`Scanner::Error`].
    type Failure: From<Error> + 'static;
}

impl<T, S, E> Compact for T
where
    T: Copy + HasNoFields + 'static,
    T: for<'s> Scanner<'s, Source = S, Error = E, Extras: NoExtras>,
    S: Source + AsRef<S> + ?Sized,
    E: From<Error> + 'static,
{
    type Text = S;
    type Failure = E;
}

#[diagnostic::on_unimplemented(
    message = "`Tokens` cannot hold the tokens of a scanner with the extras `{Self}`",
    label = "this scanner has extras",
    note = "`Tokens` scans parts of the text out of order, and cannot know the extras there",
    note = "keep what the callbacks need in scan states, or collect `lexer.spanned()`"
)]
pub trait NoExtras: Default {}

#[diagnostic::do_not_recommend]
impl NoExtras for () {}
