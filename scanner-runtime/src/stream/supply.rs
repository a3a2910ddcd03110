//! Decides how much of a stream's buffer the lexer sees, and what lies beyond that.

use crate::base::error::Fault;
use crate::base::frame::Ending;
use crate::base::source::Sealed;
use crate::engine::Phase;
use crate::stream::window::Window;
use crate::{Error, Streamable};
use core::ops::Range;

pub struct Supply {
    pub limit: usize,
    pub flow: Flow,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    Open,
    Finished,
    /// An error has left no safe place to resume.
    Halted,
}

pub enum Refill {
    Retry,
    Starved,
    /// With an error item, or at the end.
    Stop(Option<Error>),
}

impl Supply {
    /// Called when the lexer has no item.
    #[inline(never)]
    pub fn refill<T: Streamable>(&mut self, window: &mut Window<T>) -> Refill {
        let engine = window.engine_mut();
        if engine.phase() == Phase::Done {
            return Refill::Stop(None);
        }
        let (at, ending) = (engine.end(), engine.frame().ending);
        let shown = window.visible().raw_bytes().len();
        if ending == Ending::Invalid {
            return self.pass_invalid(window);
        }
        if shown - at > self.limit {
            return self.halt(window, Fault::StreamLimit, at..shown);
        }

        let (valid, rest) = window.contents();
        let length = valid.raw_bytes().len();
        let view = if length - at > self.limit {
            let past_limit = (at + self.limit + 1..length).find(|&end| valid.is_boundary(end));
            (past_limit.unwrap_or(length), Ending::Withheld)
        } else if self.invalid_length(window).is_some() {
            (length, Ending::Invalid)
        } else if rest.is_empty() && self.flow == Flow::Finished {
            (length, Ending::Nothing)
        } else {
            (length, Ending::Unknown)
        };
        window.show(view.0, view.1);
        if view == (shown, ending) { Refill::Starved } else { Refill::Retry }
    }

    /// The length of the invalid sequence after the valid input, once that is certain.
    fn invalid_length<T: Streamable>(&self, window: &Window<T>) -> Option<usize> {
        let rest = window.contents().1;
        let at_end = (self.flow == Flow::Finished).then_some(rest.len());
        if is_at_start(window) && matches!(rest, [0xFE | 0xFF]) {
            return at_end;
        }
        str::from_utf8(&rest[..rest.len().min(4)]).err()?.error_len().or(at_end)
    }

    fn pass_invalid<T: Streamable>(&mut self, window: &mut Window<T>) -> Refill {
        if is_at_start(window) && matches!(window.contents().1, [0xFE, 0xFF, ..] | [0xFF, 0xFE, ..])
        {
            let mark = window.replace_invalid(2);
            window.show(mark.end, Ending::Nothing);
            return self.halt(window, Fault::Utf16, mark);
        }
        let invalid = window.replace_invalid(self.invalid_length(window).unwrap_or(1));
        window.show(invalid.end, Ending::Unknown);
        stop_after(window, Fault::InvalidUtf8, invalid, Phase::Scanning)
    }

    fn halt<T: Streamable>(
        &mut self,
        window: &mut Window<T>,
        fault: Fault,
        span: Range<usize>,
    ) -> Refill {
        self.flow = Flow::Halted;
        stop_after(window, fault, span, Phase::Done)
    }

    /// Reads once.
    #[cfg(feature = "std")]
    #[inline(never)]
    pub fn read<T: Streamable>(
        &mut self,
        window: &mut Window<T>,
        reader: &mut impl std::io::Read,
    ) -> std::io::Result<()> {
        /// The safe buffer holds its input twice.
        const CHUNK: usize = if cfg!(feature = "forbid_unsafe") { 64 << 10 } else { 128 << 10 };
        if window.buffer.is_overdrawn() {
            let message = "with `forbid_unsafe`, one call holds at most 64 MiB of text that \
                           callbacks have skipped; call again to go on";
            return Err(std::io::Error::new(std::io::ErrorKind::OutOfMemory, message));
        }
        // Growing with the token keeps a callback that searches it from running too often.
        let pending = window.visible().raw_bytes().len() - window.engine().end();
        window.reserve(CHUNK.max(pending / 2))?;
        let count = loop {
            match window.append(|room| reader.read(room)) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        if count == 0 {
            self.flow = Flow::Finished;
        }
        Ok(())
    }
}

fn stop_after<T: Streamable>(
    window: &mut Window<T>,
    fault: Fault,
    range: Range<usize>,
    phase: Phase,
) -> Refill {
    let engine = window.engine_mut();
    engine.jump(range.clone(), phase);
    Refill::Stop(Some(fault.at(engine.in_whole(range))))
}

fn is_at_start<T: Streamable>(window: &Window<T>) -> bool {
    window.engine().frame().offset == 0 && window.contents().0.raw_bytes().is_empty()
}
