//! The safe twin of `lending.rs`. The engine and the extras move into a new lexer for each loan, and
//! a callback is lent input from a [shelf](super::shelf).

use super::shelf::{Keeper, Shelf};
use super::window::{Item, Verdict, Window};
use crate::base::frame::Ending;
use crate::base::source::Sealed;
use crate::engine::suspension::Conclusion;
use crate::engine::{Engine, Event};
use crate::table::RuleId;
use crate::{Error, Lexer, Scanner, Streamable};
use core::mem::swap;
use core::ops::{ControlFlow, Deref, DerefMut};

type Lent<'b, T> = (Item<'b, T>, &'b Window<T>);

pub struct Lender<T: Streamable> {
    window: Window<T>,
    shelf: Shelf,
}

impl<T: Streamable> Deref for Lender<T> {
    type Target = Window<T>;

    fn deref(&self) -> &Window<T> {
        &self.window
    }
}

/// No item is left by now, so the buffer can change without a copy.
impl<T: Streamable> DerefMut for Lender<T> {
    fn deref_mut(&mut self) -> &mut Window<T> {
        self.shelf.clear();
        &mut self.window
    }
}

impl<T: Streamable> Lender<T> {
    pub fn new(extras: T::Context) -> Self {
        Self { window: Window::new(extras), shelf: Shelf::default() }
    }

    #[inline(always)]
    pub fn next<'b, E>(
        &'b mut self,
        refill: impl FnMut(&mut Window<T>) -> ControlFlow<Result<Option<Error>, E>>,
    ) -> Result<Option<Lent<'b, T>>, E> {
        let (Self { window, shelf }, plain_rules) = (self, <T::Token<'b>>::PLAIN_RULES);
        let event = match window.engine_mut().pop_or_walk(<T::Token<'b>>::__table(), plain_rules) {
            Some(event) if const { !<T::Token<'b>>::FORM.is_direct() } => event,
            _ => window.lexer.lend(window.buffer.visible(), Lexer::walk),
        };
        let item = if event.0 < plain_rules {
            let plain = |lexer: &mut _| <T::Token<'b>>::__plain(RuleId(event.0), lexer);
            // A token with no room for text needs no source.
            let has_text = const { size_of::<T::Token<'b>>() >= size_of::<&T::Input>() };
            let source =
                if has_text { window.buffer.visible() } else { T::Input::from_raw(&[], |_| "") };
            Some(Ok(window.lexer.lend(source, plain)))
        } else {
            shelf.clear();
            window.next_after(event, Keeper::new(shelf), refill)?
        };
        Ok(item.map(|item| (item, &*window)))
    }
}

impl<T: Streamable> Window<T> {
    #[inline(never)]
    fn next_after<'b, E>(
        &mut self,
        mut event: Event,
        mut keeper: Keeper<'b>,
        mut refill: impl FnMut(&mut Self) -> ControlFlow<Result<Option<Error>, E>>,
    ) -> Result<Option<Item<'b, T>>, E> {
        if let Some(Conclusion::Undone) = self.conclude() {
            event = Event::NOTHING;
        }
        loop {
            while event == Event::AGAIN {
                event = self.lexer.lend(self.buffer.visible(), Lexer::next_event);
            }
            self.begin_attempt();
            let step = match event {
                Event::NOTHING => ControlFlow::Break(None),
                _ => self.lend_kept(&mut keeper, |lexer| lexer.act_on(event)),
            };
            let stop = match self.judge(step) {
                Verdict::Item(item) => return Ok(Some(item)),
                Verdict::Error(error) => ControlFlow::Break(Ok(Some(error))),
                Verdict::Again => ControlFlow::Continue(()),
                Verdict::Refill => {
                    self.buffer.is_overdrawn = keeper.is_overdrawn();
                    let is_prompt = event == Event::NOTHING || keeper.allows_prompt_retries();
                    self.grow_by(if is_prompt { 0 } else { self.pending() / 2 }, &mut refill)
                }
            };
            if let ControlFlow::Break(result) = stop {
                return result.map(|error| error.map(|error| self.error_item(error, &mut keeper)));
            }
            event = Event::AGAIN;
        }
    }

    /// Refills once, and then until the lexer sees `bytes` more or all that it ever will.
    fn grow_by<B>(
        &mut self,
        bytes: usize,
        mut refill: impl FnMut(&mut Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let wanted = self.pending() + bytes;
        refill(self)?;
        while bytes > 0
            && self.pending() < wanted
            && self.engine().frame().ending == Ending::Unknown
        {
            refill(self)?;
        }
        ControlFlow::Continue(())
    }

    fn pending(&self) -> usize {
        self.visible().raw_bytes().len() - self.engine().end()
    }

    fn error_item<'b>(&mut self, error: Error, keeper: &mut Keeper<'b>) -> Item<'b, T> {
        self.begin_attempt();
        let error = self.lend_kept(keeper, |lexer| lexer.convert_at_once(error));
        self.conclude();
        Err(error)
    }

    #[inline(always)]
    fn lend_kept<'b, R>(
        &mut self,
        keeper: &mut Keeper<'b>,
        borrower: impl FnOnce(&mut Lexer<'b, T::Token<'b>>) -> R,
    ) -> R {
        let valid = keeper.keep(&self.buffer.valid, self.span().start);
        self.lexer.lend(self.buffer.visible_in(valid), borrower)
    }
}

pub struct Parked<T: Streamable> {
    engine: Engine,
    /// Away only during a loan.
    extras: Option<T::Context>,
}

/// Gives the lexer's parts back, even if a callback panics.
struct Loan<'p, 'b, T: Streamable> {
    home: &'p mut Parked<T>,
    lexer: Option<Lexer<'b, T::Token<'b>>>,
}

impl<T: Streamable> Drop for Loan<'_, '_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(Lexer { engine, extras, .. }) = self.lexer.take() {
            *self.home = Parked { engine, extras: Some(extras) };
        }
    }
}

const AT_HOME: &str = "no loan is under way";

impl<T: Streamable> Parked<T> {
    pub fn new(extras: T::Context) -> Self {
        Self { engine: Engine::new(), extras: Some(extras) }
    }

    #[inline(always)]
    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    #[inline(always)]
    pub fn engine_mut(&mut self) -> &mut Engine {
        &mut self.engine
    }

    pub fn extras(&self) -> &T::Context {
        self.extras.as_ref().expect(AT_HOME)
    }

    pub fn extras_mut(&mut self) -> &mut T::Context {
        self.extras.as_mut().expect(AT_HOME)
    }

    #[inline(always)]
    fn lend<'b, R>(
        &mut self,
        source: &'b T::Input,
        borrower: impl FnOnce(&mut Lexer<'b, T::Token<'b>>) -> R,
    ) -> R {
        let mut lexer = Lexer::new(source, self.extras.take().expect(AT_HOME));
        swap(&mut lexer.engine, &mut self.engine);
        let mut loan = Loan { home: self, lexer: None };
        borrower(loan.lexer.insert(lexer))
    }
}
