//! Running an action in a stream, where it may turn out to need more input.
//!
//! A stream keeps no `Lexer`, since that would borrow its own buffer. For each action it moves its
//! engine and extras into one, and back afterwards.

use super::window::Window;
use crate::base::error::Fault;
use crate::base::frame::Ending;
use crate::base::source::Source;
use crate::engine::suspension::ResumePoint;
use crate::engine::{Engine, Phase};
use crate::lexer::scanner::{Lexer, Scanner};
use core::ops::Range;
use core::{mem, ptr};

pub enum Conclusion {
    Stands,
    /// The item is this error, whatever the action gave.
    Failed(Fault),
    /// The engine is back before the match, and needs more input.
    Undone,
}

/// Runs `action` on a lexer over `source`, which is what `window` shows.
#[inline(always)]
pub fn attempt<'b, T: Scanner<'b>, R>(
    window: &mut Window<T::Source>,
    extras: &mut Option<T::Extras>,
    source: &'b T::Source,
    action: impl FnOnce(&mut Lexer<'b, T>) -> R,
) -> (R, Conclusion) {
    let (matched, before) = (window.engine.range(), window.engine.resume_point());
    let engine = mem::replace(&mut window.engine, Engine::new());
    let lexer = extras.take().map(|extras| Lexer { engine, source, extras });
    let mut attempt = Attempt { window, extras, source, lexer, matched, before };
    let result =
        action(attempt.lexer.as_mut().expect("the extras are away only during an attempt"));
    (result, attempt.conclude())
}

struct Attempt<'w, 'b, T: Scanner<'b>> {
    window: &'w mut Window<T::Source>,
    extras: &'w mut Option<T::Extras>,
    source: &'b T::Source,
    lexer: Option<Lexer<'b, T>>,
    matched: Range<usize>,
    before: ResumePoint,
}

impl<'b, T: Scanner<'b>> Attempt<'_, 'b, T> {
    #[inline(always)]
    fn conclude(&mut self) -> Conclusion {
        let Some(Lexer { engine, source, extras }) = self.lexer.take() else {
            return Conclusion::Stands;
        };
        let window = &mut *self.window;
        (window.engine, *self.extras) = (engine, Some(extras));
        let saw_too_little = window.dependencies.take_missing_input();
        let is_own =
            window.engine.dependencies().is_some_and(|its| ptr::eq(its, &*window.dependencies));
        if !is_own
            && !adopt_engine(window, ptr::eq(source, self.source), &self.matched, &self.before)
        {
            return Conclusion::Failed(if saw_too_little {
                Fault::PartialInput
            } else {
                Fault::OtherText
            });
        }
        if window.engine.phase() == Phase::NeedsInput {
            undo(&mut window.engine, &self.matched, &self.before);
            return Conclusion::Undone;
        }
        if saw_too_little { Conclusion::Failed(Fault::PartialInput) } else { Conclusion::Stands }
    }
}

/// After a callback's panic, the stream goes on from where that left it.
impl<'b, T: Scanner<'b>> Drop for Attempt<'_, 'b, T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        fn conclude<'b, T: Scanner<'b>>(attempt: &mut Attempt<'_, 'b, T>) {
            // Running the callback again with the same input would only repeat the panic.
            if let Conclusion::Undone = attempt.conclude() {
                attempt.window.engine.request_input();
            }
        }
        if self.lexer.is_some() {
            conclude(self);
        }
    }
}

#[cold]
fn undo(engine: &mut Engine, matched: &Range<usize>, before: &ResumePoint) {
    // A fault in the text will be found again. One without text is the parser's, and must be kept.
    let fault = before.fault.filter(|_| matched.is_empty());
    engine.resume(matched.start, &ResumePoint { phase: Phase::Scanning, fault, ..before.clone() });
}

/// Deals with a callback that has put a new lexer in the place of its own. Returns whether that can
/// go on, which takes the whole input. If not, the stream goes on after the match.
#[cold]
fn adopt_engine<S: Source + ?Sized>(
    window: &mut Window<S>,
    has_same_text: bool,
    matched: &Range<usize>,
    before: &ResumePoint,
) -> bool {
    let can_go_on =
        has_same_text && window.frame.offset == 0 && window.frame.ending == Ending::Nothing;
    if !can_go_on {
        window.engine = Engine::new();
        window.engine.resume(matched.end, &ResumePoint { fault: None, ..before.clone() });
        window.engine.extend_back(matched.start);
    }
    window.attach_engine();
    can_go_on
}
