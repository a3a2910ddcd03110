//! The trait that the derive implements, and the iterators that users hold.

use crate::source::Source;
use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut, Range};
use scanner_runtime::__private::Matches;

/// A range of byte offsets into the source.
pub type Span = Range<usize>;

/// A token enum that can scan a source which lives for `'source`. Implement it with the derive.
pub trait Logos<'source>: Sized {
    /// The type of [`Lexer::extras`]: `()`, or the option `extras`.
    type Extras;
    /// `str`, or `[u8]` with the option `utf8 = false`.
    type Source: Source + ?Sized + 'source;
    /// The error of an item: `()`, or the option `error`.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Scans one item from the start of the lexer's span, which `next` first moves to its end.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// A lexer at the start of `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer at the start of `source`, with the given [`Lexer::extras`].
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }

    // The derive replaces this.

    #[doc(hidden)]
    #[inline]
    fn __next(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>> {
        let end = lexer.span().end;
        lexer.matches.set_span(end..end);
        Self::lex(lexer)
    }
}

/// An iterator over the tokens of a source. Scanning goes on after an error.
pub struct Lexer<'source, Token: Logos<'source>> {
    /// State of your own, for callbacks and parsers.
    pub extras: Token::Extras,
    pub(crate) source: &'source Token::Source,
    pub(crate) matches: Matches,
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Token::__next(self)
    }
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// A lexer at the start of `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer at the start of `source`, with the given extras.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { extras, source, matches: Matches::in_whole_input() }
    }

    /// A lexer over the first part of an input. Where more input could change an item, it gives
    /// `None`, with an empty span at the place to go on from.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Like [`new_partial`](Self::new_partial), with the given extras.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { extras, source, matches: Matches::in_partial_input() }
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// The byte range of the last item.
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.matches.span()
    }

    #[doc(hidden)]
    #[deprecated = "call `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the last item.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.__part(self.span())
    }

    /// All that follows the last item.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.__rest(self.span().end)
    }

    /// Grows the token by `n` bytes.
    ///
    /// # Panics
    ///
    /// If the token would end beyond the source, or inside a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let end = self.span().end.checked_add(n).filter(|&end| self.source.is_boundary(end));
        // Programs that expect the panic know it by these words.
        let Some(end) = end else { panic!("Invalid Lexer bump") };
        self.matches.extend(end);
    }

    /// Yields each item with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// Goes on from here with another token enum, converting the extras.
    #[inline]
    pub fn morph<Other>(self) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Other::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with the given extras.
    #[inline]
    pub fn morph_with_extras<Other>(self, extras: Other::Extras) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    #[inline]
    pub fn morph_default_extras<Other>(self) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`morph`](Self::morph), with what `convert` makes of the extras.
    #[inline]
    pub fn morph_map_extras<Other, F>(self, convert: F) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Other::Extras,
    {
        let Self { extras, source, matches } = self;
        let matches = matches.for_other_table();
        Lexer { extras: convert(extras), source, matches }
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self { extras: self.extras.clone(), source: self.source, matches: self.matches.clone() }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Lexer"))
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

/// Yields each item with its span, and dereferences to the lexer. [`Lexer::spanned`] makes one.
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
