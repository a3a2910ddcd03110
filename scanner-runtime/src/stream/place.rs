//! Where a stream's item lies.

use super::State;
use crate::base::scan_state::ScanState;
use crate::base::source::Sealed;
use crate::stream::window::Window;
use crate::{Location, Scanner, Streamable};
use core::fmt;
use core::ops::Range;

/// Comes with each item of a [`Stream`](crate::Stream), and answers for it while the item borrows
/// the stream.
pub struct Place<'b, T: Streamable>(&'b Window<T>);

impl<'b, T: Streamable> Place<'b, T> {
    #[inline]
    pub(super) fn new(window: &'b Window<T>) -> Self {
        Self(window)
    }

    /// The item's byte range within the whole input.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.0.span()
    }

    /// The item's text. Each byte of invalid UTF-8 shows as U+001A.
    #[inline]
    pub fn slice(&self) -> &'b T::Input {
        &self.0.visible()[self.0.engine().range()]
    }

    /// The line and column where the item starts.
    pub fn location(&self) -> Location {
        let engine = self.0.engine();
        engine.location(<T::Token<'b>>::__table(), self.0.visible().raw_bytes(), engine.start())
    }

    /// The scan state after the item.
    pub fn state(&self) -> State<T> {
        ScanState::from_id(self.0.engine().scan())
    }

    /// The stream's extras.
    pub fn extras(&self) -> &'b T::Context {
        self.0.extras()
    }
}

impl<T: Streamable> fmt::Debug for Place<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Place").field("span", &self.span()).finish_non_exhaustive()
    }
}
