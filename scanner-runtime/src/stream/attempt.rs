//! Running an action in a stream, where it may turn out to need more input.

use super::window::Window;
use crate::base::error::Fault;
use crate::base::frame::Ending;
use crate::engine::suspension::ResumePoint;
use crate::engine::{Engine, Phase};
use crate::lexer::scanner::{Lexer, Streamable};
use core::ops::Range;
use core::ptr;

pub enum Conclusion {
    Stands,
    /// The item is this error, whatever the action gave.
    Failed(Fault),
    /// The engine is back before the match, and needs more input.
    Undone,
}

/// How the engine stood before an action.
pub struct Attempt<'w, T: Streamable> {
    /// Until the attempt is concluded.
    window: Option<&'w mut Window<T>>,
    matched: Range<usize>,
    before: ResumePoint,
}

impl<'w, T: Streamable> Attempt<'w, T> {
    /// Runs `action` on the lexer over `source`, which is what `window` shows.
    #[inline(always)]
    pub fn make<'b, R>(
        window: &'w mut Window<T>,
        source: &'b T::Input,
        action: impl FnOnce(&mut Lexer<'b, T::Token<'b>>) -> R,
    ) -> (R, Conclusion) {
        let (matched, before) = (window.engine().range(), window.engine().resume_point());
        let mut attempt = Self { window: None, matched, before };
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
        let saw_too_little = window.dependencies.take_missing_input();
        let is_replaced =
            window.engine().dependencies().is_none_or(|its| !ptr::eq(its, &*window.dependencies));
        if is_replaced && !self.adopt_engine(window, has_same_text) {
            Conclusion::Failed(if saw_too_little { Fault::PartialInput } else { Fault::OtherText })
        } else if window.engine().phase() == Phase::NeedsInput {
            self.undo(window.engine_mut());
            Conclusion::Undone
        } else if saw_too_little {
            Conclusion::Failed(Fault::PartialInput)
        } else {
            Conclusion::Stands
        }
    }

    #[cold]
    fn undo(&self, engine: &mut Engine) {
        // A fault in the text will be found again. One without text is the parser's, and must be kept.
        let fault = self.before.fault.filter(|_| self.matched.is_empty());
        let point = ResumePoint { phase: Phase::Scanning, fault, ..self.before.clone() };
        engine.resume(self.matched.start, &point);
    }

    /// Deals with a callback that has put a new lexer in the place of its own. Returns whether that
    /// can go on, which takes the whole input. If not, the stream goes on after the match.
    #[cold]
    fn adopt_engine(&self, window: &mut Window<T>, has_same_text: bool) -> bool {
        let is_whole = window.frame.offset == 0 && window.frame.ending == Ending::Nothing;
        let can_go_on = has_same_text && is_whole;
        if !can_go_on {
            let engine = window.engine_mut();
            *engine = Engine::new();
            engine.resume(self.matched.end, &ResumePoint { fault: None, ..self.before.clone() });
            engine.extend_back(self.matched.start);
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
