//! Scan states, and the stack of those that `push` has left.

use crate::base::error::Fault;
use crate::table::State;
use core::fmt::Debug;

/// How many `push`es can be open at once: 1,048,576, or 16 without the feature `alloc`.
pub const MAX_STATE_DEPTH: usize = if cfg!(feature = "alloc") { 1 << 20 } else { INLINE_DEPTH };

const INLINE_DEPTH: usize = 16;

/// A scan state's number; 0 is `Initial`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScanId(pub u16);

impl ScanId {
    #[inline(always)]
    pub(crate) fn restart(self) -> State {
        State(self.0 as u32)
    }
}

#[doc(hidden)]
pub trait ScanState: Copy + Debug + Eq {
    fn id(self) -> ScanId;
    fn from_id(id: ScanId) -> Self;
}

impl ScanState for () {
    fn id(self) -> ScanId {
        ScanId(0)
    }

    fn from_id(_: ScanId) {}
}

/// Unused inline slots are zero, so equal stacks compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stack {
    depth: u32,
    inline: [ScanId; INLINE_DEPTH],
    #[cfg(feature = "alloc")]
    deeper: alloc::vec::Vec<ScanId>,
}

impl Stack {
    pub const EMPTY: Self = Self {
        depth: 0,
        inline: [ScanId(0); INLINE_DEPTH],
        #[cfg(feature = "alloc")]
        deeper: alloc::vec::Vec::new(),
    };

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.depth == 0
    }

    #[inline]
    pub fn push(&mut self, state: ScanId) -> Result<(), Fault> {
        match self.inline.get_mut(self.depth as usize) {
            Some(slot) => *slot = state,
            #[cfg(feature = "alloc")]
            None if (self.depth as usize) < MAX_STATE_DEPTH => self.deeper.push(state),
            None => return Err(Fault::StateOverflow),
        }
        self.depth += 1;
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Result<ScanId, Fault> {
        self.depth = self.depth.checked_sub(1).ok_or(Fault::StrayPop)?;
        #[cfg(feature = "alloc")]
        if let Some(state) = self.deeper.pop() {
            return Ok(state);
        }
        Ok(core::mem::take(&mut self.inline[self.depth as usize]))
    }
}
