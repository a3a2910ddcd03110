#![doc = include_str!("../README.md")]
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
#![warn(missing_docs)]

mod callback;
#[doc(hidden)]
mod glue;
#[doc(hidden)]
mod inference;
mod lexer;
#[doc(hidden)]
mod results;
pub mod source;

pub use callback::{FilterResult, skip};
pub use lexer::{Lexer, Logos, Span, SpannedIter};
pub use scanner_runtime::{Filter, Skip};
pub use source::Source;

#[cfg(feature = "export_derive")]
#[doc = include_str!("derive.md")]
pub use scanner_macros::Logos;

/// For generated code. Anything here may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::glue::{Item, RECOVERY, Rules, call, lex_again, next, same};
    pub use crate::inference::{ErrorInference, Inference};
    pub use crate::results::{Produced, SkipResult, TokenResult};
    pub use scanner_runtime::__private::*;
}
