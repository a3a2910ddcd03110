//! What an engine keeps on the heap, once it needs to.

use super::cells::{OnceCell, RefCell};
use super::dependencies::Dependencies;
use super::lines::KnownLocation;
use super::location::Location;
use super::pointers::Counted;
use crate::vector::InstructionSet;
use scanner_driver::walk::failures::Failures;
use scanner_driver::walk::matcher::Progress;

/// The caches that a clone does without.
#[derive(Default)]
pub struct Local {
    #[cfg(feature = "alloc")]
    pub blocks: crate::block::Blocks,
    pub lines: OnceCell<Lines>,
    pub progress: Option<Progress>,
    pub setup: Setup,
}

/// What a clone shares. It is copied when one of its holders changes it.
#[derive(Clone, Default)]
pub struct Shared {
    pub frame: Frame,
    /// Whoever wants to know what the items depend on.
    pub dependencies: Option<Counted<Dependencies>>,
    // The rest are caches on which linear time depends.
    /// Where to count lines from, if not from the first byte in hand.
    pub known_location: Option<KnownLocation>,
    pub failures: Failures,
    #[cfg(feature = "alloc")]
    pub searches: super::searches::Searches,
}

/// Where the first byte in hand lies in the whole input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    pub offset: u64,
    pub location: Location,
}

impl Default for Frame {
    #[inline]
    fn default() -> Self {
        Self { offset: 0, location: Location { line: 1, column: 1 } }
    }
}

/// The last location given, so that each question costs only the distance from it.
pub struct Lines {
    pub last: RefCell<KnownLocation>,
    /// The engine's shared memory with a recent location, ready for a clone to take.
    pub for_clones: RefCell<Option<Counted<Shared>>>,
}

/// What tests and benchmarks can choose for a lexer. The default is what users get.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Setup {
    /// The walk to use wherever it can be, whether or not it pays.
    pub walk: Option<Walk>,
    /// The widest instructions for blocks. It does not affect when they are scanned.
    pub instructions: Option<InstructionSet>,
}

impl Setup {
    pub const DEFAULT: Self = Self { walk: None, instructions: None };
    pub const MATCHER: Self = Self { walk: Some(Walk::Matcher), instructions: None };
    pub const TOKEN: Self = Self { walk: Some(Walk::Token), instructions: None };

    pub const fn blocks(instructions: InstructionSet) -> Self {
        Self { walk: Some(Walk::Blocks), instructions: Some(instructions) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    Matcher,
    Token,
    Blocks,
}
