//! Running an action in a stream, where it may turn out to need more input.
//!
//! An action that needs bytes which have not arrived asks for them. The stream then drops whatever
//! it gives, and puts the engine back to the position before the match. However callbacks nest, peek
//! or rewind, there is thus one place to start again from.

use super::window::Window;
use crate::engine::Engine;
use crate::lexer::error::Problem;
use crate::lexer::scanner::{Lexer, Streamable};
use core::ptr;
use scanner_driver::walk::input::Ending;
use scanner_driver::{Fault, Phase, Position};

pub enum Conclusion {
    Stands,
    /// The item is this error, whatever the action gave.
    Failed(Problem),
    /// The engine is back before the match, and needs more input.
    Undone,
}

/// How the engine stood before an action.
pub struct Attempt<'w, T: Streamable> {
    /// Until the attempt is concluded.
    window: Option<&'w mut Window<T>>,
    /// Just after the match.
    matched: Position,
    match_start: usize,
    /// The fault that is being reported, if any.
    fault: Option<Fault>,
}

impl<'w, T: Streamable> Attempt<'w, T> {
    /// Runs `action` on the lexer over `source`, which is what `window` shows.
    #[inline(always)]
    pub fn make<'b, R>(
        window: &'w mut Window<T>,
        source: &'b T::Input,
        (match_start, fault): (usize, Option<Fault>),
        action: impl FnOnce(&mut Lexer<'b, T::Token<'b>>) -> R,
    ) -> (R, Conclusion) {
        let matched = window.engine().position.clone();
        let mut attempt = Self { window: None, matched, match_start, fault };
        let (window, mut has_same_text) = (attempt.window.insert(window), false);
        let result = window.lexer.run(source, |lexer| {
            let result = action(lexer);
            has_same_text = ptr::eq(lexer.source, source);
            result
        });
        let window = attempt.window.take().expect("just put there");
        (result, attempt.conclude(window, has_same_text))
    }

    #[inline(always)]
    fn conclude(&self, window: &mut Window<T>, has_same_text: bool) -> Conclusion {
        let saw_too_little = window.dependencies.missing_input.take() != 0;
        let is_replaced =
            window.engine().dependencies().is_none_or(|its| !ptr::eq(its, &*window.dependencies));
        let conclusion = if is_replaced && !self.adopt_engine(window, has_same_text) {
            Conclusion::Failed(if saw_too_little {
                Problem::PARTIAL_INPUT
            } else {
                Problem::OTHER_TEXT
            })
        } else if window.engine().needs_input {
            self.undo(window);
            return Conclusion::Undone;
        } else if saw_too_little {
            Conclusion::Failed(Problem::PARTIAL_INPUT)
        } else {
            Conclusion::Stands
        };
        window.repeated = 0;
        conclusion
    }

    #[cold]
    fn undo(&self, window: &mut Window<T>) {
        let (start, end) = (self.matched.start, self.match_start);
        // What the action has gone over, it will go over again.
        window.repeated += window.engine().position.end.saturating_sub(end) as u64;
        let mut before = self.matched.at(start..end);
        before.phase = if start < end { Phase::Holding } else { Phase::Scanning };
        // A fault in the text will be found again. One without text is the parser's, and must be kept.
        before.fault = self.fault.filter(|_| end == self.matched.end);
        window.engine_mut().restore(before);
        window.engine_mut().needs_input = false;
    }

    /// Deals with a callback that has put a new lexer in the place of its own. Returns whether that
    /// can go on, which takes the whole input. If not, the stream goes on after the match.
    #[cold]
    fn adopt_engine(&self, window: &mut Window<T>, has_same_text: bool) -> bool {
        let can_go_on = has_same_text && window.frame.offset == 0 && window.ending == Ending::Final;
        if !can_go_on {
            *window.engine_mut() = Engine::new();
            window.engine_mut().restore(self.matched.clone());
        }
        window.attach_engine();
        can_go_on
    }

    /// The stream goes on from where the callback left it, unless that was waiting for input.
    #[cold]
    fn conclude_after_panic(&self, window: &mut Window<T>) {
        // Running the callback again with the same input would only repeat the panic.
        if let Conclusion::Undone = self.conclude(window, false) {
            window.engine_mut().request_input();
        }
    }
}

impl<T: Streamable> Drop for Attempt<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(window) = self.window.take() {
            self.conclude_after_panic(window);
        }
    }
}
