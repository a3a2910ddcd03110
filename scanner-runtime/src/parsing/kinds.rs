//! The traits of the enum and the set that the option `kind` generates.

use crate::lexer::scanner::Scanner;
use core::fmt::{self, Debug, Display};
use core::hash::Hash;
use core::iter::FusedIterator;
use core::ops::BitOr;

/// An enum of kinds, which the option `kind` generates. It displays as a message would name it.
///
/// ```
/// use scanner_runtime::{Scanner, TokenKind};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// fn literals<K: TokenKind>() -> Vec<&'static str> {
///     K::ALL.iter().filter_map(|kind| kind.text()).collect()
/// }
///
/// assert_eq!(literals::<Kind>(), [","]);
/// ```
pub trait TokenKind:
    Copy + Ord + Hash + Debug + Display + Into<u16> + TryFrom<u16> + Kinds<Self> + Send + Sync + 'static
{
    /// The set that is generated with it.
    type Set: Kinds<Self>
        + Default
        + Eq
        + Hash
        + Debug
        + Display
        + BitOr<Output = Self::Set>
        + IntoIterator<Item = Self>
        + Send
        + Sync;

    /// Every kind, in the order of declaration. A kind's index here is its `u16`.
    const ALL: &'static [Self];

    /// The text of a variant whose rules are all one literal.
    fn text(self) -> Option<&'static str>;

    /// A `u16` for each kind that has a text, in the order of those texts.
    #[doc(hidden)]
    const __BY_TEXT: &'static [u8] = &[];

    /// The declared sets that have labels, the largest first.
    #[doc(hidden)]
    const __LABELLED_SETS: &'static [(Self::Set, &'static str)] = &[];

    /// What the kind displays as.
    fn label(self) -> &'static str;

    /// Whether nothing but the end of the input gives this kind.
    #[doc(hidden)]
    fn __is_end(self) -> bool {
        false
    }
}

/// Finds a kind by its text. The derive imports this trait into the enum's module.
pub trait FromText: TokenKind {
    /// The first kind whose [`text`](TokenKind::text) is exactly `text`.
    fn from_text(text: &str) -> Option<Self> {
        let numbers = Self::__BY_TEXT.as_chunks().0;
        let kind = |&number: &[u8; 2]| Self::ALL.get(usize::from(u16::from_le_bytes(number)));
        let at = numbers.partition_point(|it| kind(it).and_then(|it| it.text()) < Some(text));
        kind(numbers.get(at)?).copied().filter(|kind| kind.text() == Some(text))
    }
}

impl<K: TokenKind> FromText for K {}

/// A token enum with the option `kind`.
///
/// ```
/// use scanner_runtime::{HasKind, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// fn describe<'s>(token: &impl HasKind<'s>) -> String {
///     token.kind().to_string()
/// }
///
/// assert_eq!(describe(&Token::Comma), "`,`");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no kinds",
    note = "add `#[scanner(kind = Kind)]` to the enum"
)]
pub trait HasKind<'s>:
    Scanner<'s, __KindSet = <<Self as HasKind<'s>>::Kind as TokenKind>::Set>
{
    /// The enum that the option names.
    type Kind: TokenKind;

    /// This token's variant, without its fields.
    fn kind(&self) -> Self::Kind;
}

/// An enum of kinds that knows its token enum.
///
/// The derive implements this unless the token enum has a generic parameter other than the source's
/// lifetime, or a bound.
///
/// ```
/// use scanner_runtime::{HasKind, HasToken, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// fn is<K: HasToken>(kind: K, token: &K::Token<'_>) -> bool {
///     token.kind() == kind
/// }
///
/// assert!(is(Kind::Comma, &Token::Comma));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not stand for one token enum",
    note = "it must come from `#[scanner(kind = ...)]` on an enum with no generics but one lifetime"
)]
pub trait HasToken: TokenKind {
    /// The token enum, for a source that lives for `'s`.
    type Token<'s>: HasKind<'s, Kind = Self>;
}

/// One kind of the enum `K`, or a set of them.
///
/// ```
/// use scanner_runtime::{Kinds, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// fn allows_comma(kinds: impl Kinds<Kind>) -> bool {
///     kinds.includes(Kind::Comma)
/// }
///
/// assert!(!allows_comma(Kind::Word));
/// assert!(allows_comma(Kind::Word | Kind::Comma));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a `{K}` nor a set of them",
    note = "join several kinds with `|`"
)]
pub trait Kinds<K>: Copy {
    /// Whether `kind` is this kind, or in this set.
    fn includes(self, kind: K) -> bool;

    /// The same kinds, as a set.
    fn to_set(self) -> K::Set
    where
        K: TokenKind;
}

/// The kinds in a set, in the order of declaration.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// assert!((Kind::Comma | Kind::Word).iter().eq([Kind::Word, Kind::Comma]));
/// ```
#[derive(Clone, Debug)]
pub struct KindsIter<K: TokenKind> {
    set: K::Set,
    unseen: core::slice::Iter<'static, K>,
}

impl<K: TokenKind> KindsIter<K> {
    /// Iterates over one kind or a set.
    pub fn new(kinds: impl Kinds<K>) -> Self {
        Self { set: kinds.to_set(), unseen: K::ALL.iter() }
    }
}

impl<K: TokenKind> Iterator for KindsIter<K> {
    type Item = K;

    fn next(&mut self) -> Option<K> {
        self.unseen.find(|&&kind| self.set.includes(kind)).copied()
    }
}

impl<K: TokenKind> FusedIterator for KindsIter<K> {}

/// The error of converting a `u16` that is the number of no kind.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +", kind = Kind)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(",")]
///     Comma,
/// }
///
/// assert_eq!(Kind::try_from(1), Ok(Kind::Comma));
/// assert!(Kind::try_from(2).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnknownKind(u16);

impl Display for UnknownKind {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "no kind has the number {}", self.0)
    }
}

impl core::error::Error for UnknownKind {}

#[doc(hidden)]
#[inline]
pub fn kind_of_number<K: TokenKind>(number: u16) -> Result<K, UnknownKind> {
    K::ALL.get(usize::from(number)).copied().ok_or(UnknownKind(number))
}

/// Writes "a, b or c". Kinds that share a label are named once, and so are those of a labelled
/// set if all of them are there.
pub fn display_set<K: TokenKind>(set: K::Set, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let kinds = || KindsIter::<K>::new(set);
    let label = |kind: K| {
        let mut sets = K::__LABELLED_SETS.iter();
        let whole = sets.find(|&&(members, _)| members.includes(kind) && set | members == set);
        whole.map_or(kind.label(), |&(_, label)| label)
    };
    let is_first = |&kind: &K| kinds().find(|&other| label(other) == label(kind)) == Some(kind);
    let mut labels = kinds().filter(is_first).map(label).peekable();
    formatter.write_str(labels.next().unwrap_or("nothing"))?;
    while let Some(label) = labels.next() {
        formatter.write_str(if labels.peek().is_some() { ", " } else { " or " })?;
        formatter.write_str(label)?;
    }
    Ok(())
}

#[doc(hidden)]
pub fn debug_set<K: TokenKind>(set: K::Set, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    formatter.debug_set().entries(set).finish()
}
