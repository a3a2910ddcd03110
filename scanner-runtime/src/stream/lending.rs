//! Lends a stream's buffer to its lexer, for one item.
//!
//! Keeping the lexer between tokens is what lets a stream use blocks at the speed of a slice. That
//! cannot be written in safe Rust, so this file upholds two rules instead:
//!
//! - The lexer's source is empty except during a [`Loan`], so no reference into the buffer exists
//!   while the window is changed, moved or dropped.
//! - A loan is made only at the lifetime of a borrow of the whole window. The token type, and so
//!   any callback, is generic over that lifetime and the extras cannot name it, so nothing that
//!   points into the buffer outlives the borrow.

#![allow(unsafe_code)]

use super::window::{Item, Verdict, Window};
use crate::base::source::Sealed;
use crate::base::unlikely;
use crate::engine::suspension::Conclusion;
use crate::engine::{Engine, Event};
use crate::table::RuleId;
use crate::{Error, Lexer, Scanner, Streamable};
use core::ops::ControlFlow;

/// A window that gives items.
pub type Lender<T> = Window<T>;

/// The lexer, between loans.
pub struct Parked<T: Streamable>(Lexer<'static, T::Token<'static>>);

impl<T: Streamable> Parked<T> {
    pub fn new(extras: T::Context) -> Self {
        Self(Lexer::new(Self::nothing(), extras))
    }

    #[inline(always)]
    pub fn engine(&self) -> &Engine {
        &self.0.engine
    }

    #[inline(always)]
    pub fn engine_mut(&mut self) -> &mut Engine {
        &mut self.0.engine
    }

    pub fn extras(&self) -> &T::Context {
        &self.0.extras
    }

    pub fn extras_mut(&mut self) -> &mut T::Context {
        &mut self.0.extras
    }

    #[inline(always)]
    fn nothing() -> &'static T::Input {
        T::Input::from_raw(&[], |_| "")
    }
}

/// The lexer, with the buffer as its source until this is dropped.
struct Loan<'w, 'b, T: Streamable>(&'w mut Lexer<'b, T::Token<'b>>);

impl<T: Streamable> Drop for Loan<'_, '_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.source = Parked::<T>::nothing();
    }
}

impl<T: Streamable> Window<T> {
    /// The lexer's next item. Whenever it has none, `refill` makes room for another try or gives
    /// the result.
    #[inline(always)]
    pub fn next<'b, E>(
        &'b mut self,
        refill: impl FnMut(&mut Self) -> ControlFlow<Result<Option<Error>, E>>,
    ) -> Result<Option<(Item<'b, T>, &'b Self)>, E> {
        let plain_rules = <T::Token<'b>>::PLAIN_RULES;
        let event = match self.engine_mut().pop_or_walk(<T::Token<'b>>::__table(), plain_rules) {
            Some(event) if const { !<T::Token<'b>>::FORM.is_direct() } => event,
            // SAFETY: no item comes out of this.
            _ => unsafe { self.lend() }.0.walk(),
        };
        let rule = RuleId(event.0);
        // SAFETY: `self` is borrowed for `'b`, and is changed further only if no item came out.
        let item = unsafe {
            if event.0 >= plain_rules {
                unlikely();
                self.next_after(event, refill)?
            } else if const { size_of::<T::Token<'b>>() < size_of::<&T::Input>() } {
                // The token has no room for text, so it needs no loan.
                Some(Ok(<T::Token<'b>>::__plain(rule, self.lexer())))
            } else {
                Some(Ok(<T::Token<'b>>::__plain(rule, self.lend().0)))
            }
        };
        Ok(item.map(|item| (item, &*self)))
    }

    /// # Safety
    ///
    /// As for [`lend`](Self::lend).
    #[inline(never)]
    unsafe fn next_after<'b, E>(
        &mut self,
        mut event: Event,
        mut refill: impl FnMut(&mut Self) -> ControlFlow<Result<Option<Error>, E>>,
    ) -> Result<Option<Item<'b, T>>, E> {
        if let Some(Conclusion::Undone) = self.conclude() {
            event = Event::NOTHING;
        }
        loop {
            if event == Event::AGAIN {
                // SAFETY: no item comes out of this.
                event = unsafe { self.lend() }.0.next_event();
            }
            self.begin_attempt();
            // SAFETY: `refill` runs only once any item has been dropped, and the caller answers for
            // the rest.
            let step = unsafe { self.lend() }.0.act_on(event);
            let stop = match self.judge(step) {
                Verdict::Item(item) => return Ok(Some(item)),
                Verdict::Error(error) => ControlFlow::Break(Ok(Some(error))),
                Verdict::Again => ControlFlow::Continue(()),
                Verdict::Refill => refill(self),
            };
            if let ControlFlow::Break(result) = stop {
                // SAFETY: the caller answers for it.
                return result.map(|error| error.map(|error| unsafe { self.error_item(error) }));
            }
            event = Event::AGAIN;
        }
    }

    /// # Safety
    ///
    /// As for [`lend`](Self::lend).
    #[inline]
    unsafe fn error_item<'b>(&mut self, error: Error) -> Item<'b, T> {
        if !<T::Token<'b>>::MAKES_ERRORS {
            return Err(error.into());
        }
        self.begin_attempt();
        // SAFETY: the caller answers for it.
        let error = unsafe { self.lend() }.0.convert_at_once(error);
        self.conclude();
        Err(error)
    }

    /// # Safety
    ///
    /// If an item comes out of the lexer, the buffer must not change or be dropped during `'b`.
    #[inline(always)]
    unsafe fn lend<'b>(&mut self) -> Loan<'_, 'b, T> {
        let source: *const T::Input = self.visible();
        // SAFETY: the caller answers for the lifetime.
        let (lexer, source) = unsafe { (self.lexer(), &*source) };
        lexer.source = source;
        Loan(lexer)
    }

    /// # Safety
    ///
    /// As for [`lend`](Self::lend).
    #[inline(always)]
    unsafe fn lexer<'b>(&mut self) -> &mut Lexer<'b, T::Token<'b>> {
        // SAFETY: the two are `repr(C)`, with the same fields but for the source's lifetime.
        unsafe { &mut *(&raw mut self.lexer.0).cast() }
    }
}
