#![doc = include_str!("../README.md")]
#![no_std]
#![deny(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
mod action;
mod adaptors;
mod callback;
#[allow(unsafe_code)]
mod driver;
mod engine;
mod error;
mod field;
mod input;
mod inspect;
mod lexer;
mod location;
mod scanner;
mod source;
mod state;
#[cfg(feature = "alloc")]
mod stream;
#[doc(hidden)]
mod table;

pub use adaptors::{Peeking, Spanned, Triples};
pub use callback::{Filter, Skip};
pub use error::{Error, ErrorKind};
#[cfg(feature = "alloc")]
pub use inspect::BackUp;
pub use inspect::{Inspection, Rule};
pub use lexer::{Checkpoint, Lexer};
pub use location::Location;
pub use scanner::Streamable;
pub use scanner::{HasEof, Scanner};
pub use source::Source;
pub use state::MAX_STATE_DEPTH;
#[cfg(feature = "alloc")]
pub use stream::{DEFAULT_TOKEN_LIMIT, Fed, Feeder, Place, Stream};

#[doc = include_str!("derive.md")]
pub use scanner_macros::Scanner;

/// A range of byte offsets into the source.
pub type Span = core::ops::Range<usize>;

/// For generated code and this project's own tests. Anything here may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::action::{Change, Outcome, act, drop_context, drop_last, isolate, reject};
    pub use crate::callback::{ReturnedOther, ReturnedResult, call_for_field, call_for_unit};
    pub use crate::driver::Driver;
    pub use crate::driver::cache::Cache;
    #[cfg(feature = "alloc")]
    pub use crate::driver::first_pass;
    pub use crate::driver::pick::{Fieldless, pick, pick_fieldless};
    pub use crate::field::{Field, ParseField};
    pub use crate::inspect::Description;
    pub use crate::state::{ScanId, ScanState};
    pub use crate::table::{Guard, Parts, RuleId, Table, Unit};
    pub use crate::{Error, HasEof, Lexer, Scanner, Streamable};
}
