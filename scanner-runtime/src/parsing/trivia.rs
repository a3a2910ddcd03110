//! Tokens that `Peeking` hides from a parser, and keeps for whoever wants them.
//!
//! `Peeking` reaches this code only through the function pointers that `with_trivia` stores, so a
//! program that does not call it has none of it.

use super::kinds::{HasKind, Kinds};
use super::peeking::{Item, Peeking, Purpose};
use crate::lexer::scanner::{Lexer, Scanner};
use crate::lexer::source::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use scanner_driver::Phase;

pub(super) struct Trivia<'s, T: Scanner<'s>> {
    pub fill_first: fn(&mut Peeking<'s, T>, Purpose),
    pub next_visible: fn(&mut Peeking<'s, T>) -> Item<T, T::Error>,
    kinds: T::__KindSet,
    /// Each hidden token, with the number of the item that it comes before.
    hidden: Vec<(usize, T, Span)>,
    /// How many items have been scanned, which is also the number of the next.
    scanned: usize,
    /// Whether the last scan met the end of the input.
    is_at_end: bool,
}

impl<'s, T: HasKind<'s>> Peeking<'s, T> {
    /// Hides tokens of these kinds, such as comments, from every method but [`trivia`](Self::trivia).
    ///
    /// Kinds that are hidden already stay so. What was peeked at is scanned again.
    ///
    /// ```
    /// use scanner_runtime::Scanner;
    ///
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip = " +", kind = Kind)]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    ///     #[regex("#[a-z]*")]
    ///     Comment,
    /// }
    ///
    /// let mut tokens = Token::lexer("#one two").peeking().with_trivia(Kind::Comment);
    /// assert!(tokens.trivia().eq([(&Token::Comment, 0..4)]));
    /// assert_eq!(tokens.next(), Some(Ok(Token::Word)));
    /// ```
    #[must_use]
    pub fn with_trivia(mut self, kinds: impl Kinds<T::Kind>) -> Self {
        self.unpeek();
        let earlier = self.trivia.as_ref().map(|trivia| trivia.kinds).unwrap_or_default();
        self.trivia = Some(Box::new(Trivia {
            fill_first: Self::fill_first_visible,
            next_visible: Self::next_visible,
            kinds: earlier | kinds.to_set(),
            hidden: Vec::new(),
            scanned: 0,
            is_at_end: false,
        }));
        self
    }

    /// The hidden tokens between the last item taken and the next, or the end of the input.
    ///
    /// It peeks at the next item, and takes nothing.
    pub fn trivia(
        &mut self,
    ) -> impl DoubleEndedIterator<Item = (&T, Span)> + ExactSizeIterator + Clone {
        self.peek();
        let further = self.further_count();
        let hidden = self.trivia.as_ref().map_or(&[][..], |trivia| {
            let next_item = trivia.scanned - further - 1;
            &trivia.hidden[trivia.count_before(next_item)..trivia.count_before(next_item + 1)]
        });
        hidden.iter().map(|(_, token, span)| (token, span.clone()))
    }

    fn fill_first_visible(&mut self, purpose: Purpose) {
        // With nothing peeked at, the lexer is ahead only if a callback has panicked.
        if !self.is_ahead
            && let Some(trivia) = &mut self.trivia
        {
            trivia.start_afresh(&self.lexer);
        }
        self.prepare_to_scan(purpose);
        self.first = Some(self.next_visible());
    }

    fn next_visible(&mut self) -> Item<T, T::Error> {
        let peeked_count = self.further_count() + 1;
        let Some(trivia) = &mut self.trivia else { return self.lexer.next() };
        trivia.drop_before(trivia.scanned.saturating_sub(peeked_count));
        loop {
            match self.lexer.next() {
                Some(Ok(token)) if trivia.kinds.includes(token.kind()) => {
                    trivia.hidden.push((trivia.scanned, token, self.lexer.span()));
                }
                item => {
                    (trivia.scanned, trivia.is_at_end) = (trivia.scanned + 1, item.is_none());
                    return item;
                }
            }
        }
    }
}

impl<'s, T: Scanner<'s>> Trivia<'s, T> {
    /// Forgets all that was hidden, unless `lexer` is about to meet the same end again.
    fn start_afresh(&mut self, lexer: &Lexer<'s, T>) {
        if core::mem::take(&mut self.is_at_end) && lexer.engine.position.phase == Phase::Done {
            self.scanned -= 1;
        } else {
            self.hidden.clear();
        }
    }

    /// Waits until half the list can go, so that time is linear however far the parser peeks.
    fn drop_before(&mut self, item: usize) {
        if self.hidden.get(self.hidden.len() / 2).is_some_and(|(before, ..)| *before < item) {
            self.hidden.drain(..self.count_before(item));
        }
    }

    fn count_before(&self, item: usize) -> usize {
        self.hidden.partition_point(|(before, ..)| *before < item)
    }
}

impl<'s, T: Scanner<'s> + Clone> Clone for Trivia<'s, T> {
    fn clone(&self) -> Self {
        Self { hidden: self.hidden.clone(), ..*self }
    }
}
