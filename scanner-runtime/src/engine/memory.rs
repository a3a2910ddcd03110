//! What an engine keeps on the heap, once it needs to.

use super::dependencies::Dependencies;
use crate::base::cells::{OnceCell, RefCell};
use crate::base::frame::Frame;
use crate::base::lines::KnownLocation;
use crate::base::pointers::Counted;
use crate::base::scan_state::ScanId;
use crate::base::stack::Below;
use crate::walk::failures::Failures;
use crate::walk::matcher::Progress;

/// What only saves time, and a clone does without.
#[derive(Default)]
pub struct Local {
    #[cfg(feature = "alloc")]
    pub blocks: crate::block::Blocks,
    pub lines: OnceCell<Lines>,
    pub suspended: Option<Suspended>,
    #[cfg(feature = "alloc")]
    pub searches: alloc::vec::Vec<Searched>,
    /// The text of `more` rules before the match of a running callback that has groups.
    pub prefix: core::ops::Range<usize>,
    pub setup: Setup,
}

/// What a clone needs too. It is copied when one of its holders changes it.
#[derive(Clone)]
pub struct Shared {
    pub frame: Frame,
    /// Where to count lines from, if not from the first byte in hand.
    pub known_location: Option<KnownLocation>,
    pub below: Below,
    pub failures: Failures,
    pub dependencies: Option<Counted<Dependencies>>,
}

impl Default for Shared {
    fn default() -> Self {
        let (known_location, below, failures, dependencies) = Default::default();
        Self { frame: Frame::WHOLE, known_location, below, failures, dependencies }
    }
}

/// The last location given, so that each question costs only the distance from it.
pub struct Lines {
    pub last: RefCell<KnownLocation>,
    /// The engine's shared memory with a recent location, ready for a clone to take.
    pub for_clones: RefCell<Option<Counted<Shared>>>,
}

/// How far the matcher had got when a stream's input ran out. It is a fact about the text, so it
/// needs no undoing.
#[derive(Clone, Copy)]
pub struct Suspended {
    /// Where the token starts in the whole input, and in which scan state.
    pub token: (u64, ScanId),
    pub progress: Progress,
}

/// A range of the whole input in which `close` does not start.
#[cfg(feature = "alloc")]
pub struct Searched {
    pub close: alloc::boxed::Box<[u8]>,
    pub range: core::ops::Range<u64>,
}

/// What tests and benchmarks can choose for a lexer. The default is what users get.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Setup {
    /// The walk to use wherever it can be, whether or not it pays.
    pub walk: Option<Walk>,
    /// The widest instructions for blocks. It does not affect when they are scanned.
    pub instructions: Option<crate::vector::InstructionSet>,
}

impl Setup {
    pub const DEFAULT: Self = Self { walk: None, instructions: None };
    pub const MATCHER: Self = Self { walk: Some(Walk::Matcher), instructions: None };
    pub const TOKEN: Self = Self { walk: Some(Walk::Token), instructions: None };

    pub const fn blocks(instructions: crate::vector::InstructionSet) -> Self {
        Self { walk: Some(Walk::Blocks), instructions: Some(instructions) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    Matcher,
    Token,
    Blocks,
}
